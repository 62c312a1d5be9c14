/* A wiring's cost is how far it departs from the names. All wirings of one cost are tried before any of the
 * next. Every steady input is pulsed after power-up, so a reset need not be known to be given. */
#include <limits.h>
#include <stdlib.h>

#include "base/memory.h"
#include "judge/discover/core_wiring.h"
#include "source/capture/channel_names.h"

enum {
    PROBE_BYTES = 16,
    PROBE_BITS = 8 * PROBE_BYTES,
    GLANCE_BYTES = 3,
    MOST_FLAWS = PROBE_BITS * 5 / 8, /* a core with a fault must still be found */
    MARK_WEIGHT = 3,                 /* the marks have few ones, so each counts for more */
    PATIENT_TRIES = 24,
    MOST_COST = 24,
    MOST_WORK = 100000000,
    WORK_TO_IMPROVE = 10000000, /* after data has landed with flaws, on the pins that the names give */
};

/* All odd, and with few ones, so that D/C# and the data line cannot pass for each other. */
static const uint16_t marks[PROBE_BYTES] = {0x11, 0x41, 0x05, 0x81, 0x03, 0x21, 0x09, 0x41,
                                            0x05, 0x11, 0x81, 0x09, 0x21, 0x03, 0x11, 0x05};
enum { ONES_IN_MARKS = 2 * PROBE_BYTES };

typedef struct {
    const core_inputs *inputs;
    core_bench *bench;
    uint16_t *untouched; /* a dump of the arrays when nothing moves */
    uint64_t most_work;
    unsigned tries;
    bool is_named; /* the strobe and data that are being tried */
    bool is_over;
    core_wiring best;
    const core_array *array;
    unsigned flaws;
} search;

typedef struct {
    uint16_t *idle, *zeros, *ones, *marks, *inverse;
} probe_dumps;

/* Each bit that was sent should decide one bit of the array, always the same one, and nothing else should
 * change. */
static unsigned count_flaws(const probe_dumps *dumps, unsigned first, unsigned end) {
    int landed = 0;
    int marked = 0;
    int stray = 0;
    for (unsigned i = first; i < end; i++) {
        unsigned reached = dumps->ones[i] ^ dumps->zeros[i];
        landed += __builtin_popcount(reached);
        marked += __builtin_popcount(dumps->marks[i] ^ dumps->zeros[i]);
        stray += __builtin_popcount((dumps->idle[i] ^ dumps->zeros[i]) & ~reached);
        stray += MARK_WEIGHT * __builtin_popcount((dumps->marks[i] ^ dumps->zeros[i]) &
                                                  (dumps->inverse[i] ^ dumps->zeros[i]));
    }
    return (unsigned)(abs(landed - PROBE_BITS) + MARK_WEIGHT * abs(marked - ONES_IN_MARKS) + stray);
}

static uint16_t *try_marks(core_bench *bench, const core_wiring *wiring, uint16_t kept, uint16_t flipped) {
    uint16_t bytes[PROBE_BYTES];
    for (size_t i = 0; i < PROBE_BYTES; i++)
        bytes[i] = (marks[i] & kept) ^ flipped;
    return bench_try(bench, wiring, bytes, PROBE_BYTES);
}

static void keep(search *hunt, const core_wiring *wiring, const core_array *array, unsigned flaws) {
    if (hunt->is_named && !hunt->array)
        hunt->most_work = hunt->bench->work + WORK_TO_IMPROVE;
    hunt->best = *wiring;
    hunt->array = array;
    hunt->flaws = flaws;
}

/* A design that only copies its inputs into an array as time passes is no core. */
static bool ignores_a_pause(core_bench *bench, const core_wiring *wiring, const probe_dumps *dumps) {
    bench_begin(bench, wiring);
    bench_send(bench, true, marks, PROBE_BYTES / 2);
    bench_rest(bench);
    bench_send(bench, true, marks + PROBE_BYTES / 2, PROBE_BYTES / 2);
    uint16_t *paused = bench_end(bench);
    bool agrees = true;
    for (unsigned i = 0; i < bench->arrays->words; i++)
        agrees &= !((paused[i] ^ dumps->marks[i]) & (dumps->ones[i] ^ dumps->zeros[i]));
    free(paused);
    return agrees;
}

static void probe(search *hunt, const core_wiring *wiring) {
    core_bench *bench = hunt->bench;
    probe_dumps dumps = {.idle = bench_try(bench, wiring, NULL, 0),
                         .zeros = try_marks(bench, wiring, 0, 0),
                         .ones = try_marks(bench, wiring, 0, UINT8_MAX),
                         .marks = try_marks(bench, wiring, UINT8_MAX, 0),
                         .inverse = try_marks(bench, wiring, UINT8_MAX, UINT8_MAX)};
    const core_array *nearest = NULL;
    unsigned least = UINT_MAX;
    for (size_t i = 0; i < bench->arrays->count; i++) {
        const core_array *array = &bench->arrays->items[i];
        unsigned flaws = count_flaws(&dumps, array->first_word, core_array_end(array));
        nearest = flaws < least ? array : nearest;
        least = flaws < least ? flaws : least;
    }
    unsigned of_all_banks = count_flaws(&dumps, 0, bench->arrays->words);
    least = of_all_banks < least ? of_all_banks : least;
    if (least < hunt->flaws && ignores_a_pause(bench, wiring, &dumps))
        keep(hunt, wiring, nearest, least);
    free(dumps.idle);
    free(dumps.zeros);
    free(dumps.ones);
    free(dumps.marks);
    free(dumps.inverse);
}

/* Most wirings write nothing, and most of the rest do not write what was sent. */
static void glance(search *hunt, const core_wiring *wiring) {
    static const uint16_t zeros[GLANCE_BYTES] = {0};
    uint16_t *marked = bench_try(hunt->bench, wiring, marks, GLANCE_BYTES);
    bool writes = !dumps_agree(hunt->bench, marked, hunt->untouched);
    uint16_t *zeroed = writes ? bench_try(hunt->bench, wiring, zeros, GLANCE_BYTES) : NULL;
    size_t ones = 0;
    for (unsigned i = 0; writes && i < hunt->bench->arrays->words; i++)
        ones += (size_t)__builtin_popcount(marked[i] ^ zeroed[i]);
    if (ones >= GLANCE_BYTES - 1 && ones <= (size_t)2 * GLANCE_BYTES * hunt->bench->arrays->count)
        probe(hunt, wiring);
    free(marked);
    free(zeroed);
}

static void try_wiring(search *hunt, core_wiring wiring) {
    wiring.resets = core_steady_inputs(hunt->inputs, &wiring);
    for (unsigned i = 0; i < hunt->inputs->count; i++)
        if (hunt->inputs->items[i].pad) /* a strap may be read during the reset */
            wiring.resets &= ~(1U << i);
    glance(hunt, &wiring);
    wiring.is_patient = true;
    if (hunt->flaws && hunt->tries++ < PATIENT_TRIES)
        glance(hunt, &wiring);
    hunt->is_over = !hunt->flaws || hunt->bench->work > hunt->most_work;
}

typedef enum { HELD_LOW, HELD_HIGH, CLOCKED, DRIVE_COUNT } drive;

static int cost_of_drive(const core_input *input, drive how) {
    if (how == CLOCKED)
        return input->is_clock ? 0 : input->port->width > 1 ? MOST_COST + 1 : 1 + (input->pin != 0);
    if (input->is_clock)
        return 2;
    return (how == HELD_HIGH) == input->rests_high ? 0 : 1 + (input->port->width >= 8);
}

/* Tries every way to drive the inputs in `open` that costs exactly `cost`. */
// NOLINTNEXTLINE(misc-no-recursion): once for each input
static void drive_the_rest(search *hunt, core_wiring wiring, uint32_t open, int cost) {
    if (hunt->is_over || cost < 0 || cost > 2 * __builtin_popcount(open))
        return;
    if (!open) {
        try_wiring(hunt, wiring);
        return;
    }
    unsigned index = (unsigned)__builtin_ctz(open);
    for (drive how = 0; how < DRIVE_COUNT; how++) {
        core_wiring next = wiring;
        next.high |= (uint32_t)(how == HELD_HIGH) << index;
        next.clocks |= (uint32_t)(how == CLOCKED) << index;
        if (__builtin_popcount(next.clocks) <= MOST_CLOCK_INPUTS)
            drive_the_rest(hunt, next, open & (open - 1),
                           cost - cost_of_drive(&hunt->inputs->items[index], how));
    }
}

enum { NAMED, VAGUELY_NAMED, UNNAMED, MISNAMED };

static int cost_of_pin(const core_inputs *inputs, unsigned index, ssd13xx_bus bus, uint32_t pin) {
    const core_input *input = &inputs->items[index];
    if (core_input_is(inputs, index, bus, pin))
        return input->is_vague ? VAGUELY_NAMED : NAMED;
    return input->pin || input->pad || input->is_clock || input->port->width > 8 ? MISNAMED : UNNAMED;
}

static unsigned input_named(const core_inputs *inputs, uint32_t pin) {
    unsigned index = 0;
    while (index < inputs->count && inputs->items[index].pin != pin)
        index++;
    return index;
}

/* Takes the data lines from input `first` on, and gives the cost, or -1 if they cannot start there. */
static int place_data(const core_inputs *inputs, unsigned first, core_wiring *wiring) {
    const core_input *input = &inputs->items[first];
    unsigned width = ssd13xx_bus_of(wiring->bus)->width;
    if (serial_pin(wiring->bus)) {
        wiring->data[0] = 1U << first;
        return cost_of_pin(inputs, first, wiring->bus, serial_pin(wiring->bus));
    }
    bool is_one_port = input->port->width == width && input->bit == 0;
    if (!is_one_port && (input->pin != 1 || input_named(inputs, 1U << width) < inputs->count))
        return -1;
    for (unsigned bit = 0; bit < width; bit++) {
        unsigned index = is_one_port ? first + bit : input_named(inputs, 1U << bit);
        if (index == inputs->count)
            return -1;
        wiring->data[bit] = 1U << index;
    }
    return !is_one_port || is_named_like_d(input->port) ? NAMED : VAGUELY_NAMED;
}

/* With a port for D/C#, a serial bus is likely to be 4-wire SPI, and without one it is not. */
static int cost_of_bus(const core_inputs *inputs, ssd13xx_bus bus) {
    bool has_dc = input_named(inputs, SSD13XX_DC) < inputs->count;
    bool uses_dc = ssd13xx_bus_of(bus)->pins & SSD13XX_DC;
    return has_dc != uses_dc;
}

typedef struct {
    core_wiring wiring; /* its bus, strobe and data */
    int cost;
    bool is_named;
} bus_option;

static size_t list_bus_options(const core_inputs *inputs, uint32_t buses, bus_option **options) {
    static const ssd13xx_bus order[] = {SSD13XX_SPI4,   SSD13XX_I2C,     SSD13XX_SPI3,
                                        SSD13XX_8080,   SSD13XX_6800,    SSD13XX_8080_9,
                                        SSD13XX_6800_9, SSD13XX_8080_16, SSD13XX_6800_16};
    size_t count = 0;
    for (const ssd13xx_bus *bus = order; bus < order + COUNT_OF(order); bus++)
        for (unsigned first = 0; buses >> *bus & 1 && first < inputs->count; first++) {
            core_wiring wiring = {.bus = *bus};
            int of_data = place_data(inputs, first, &wiring);
            uint32_t open = of_data < 0 ? 0 : core_steady_inputs(inputs, &wiring);
            for (; open; open &= open - 1) {
                unsigned strobe = (unsigned)__builtin_ctz(open);
                int of_strobe = cost_of_pin(inputs, strobe, *bus, strobe_pin(*bus));
                wiring.strobe = 1U << strobe;
                *APPEND(*options, count) =
                    (bus_option){wiring, of_data + of_strobe + cost_of_bus(inputs, *bus),
                                 of_data < UNNAMED && of_strobe < UNNAMED};
            }
        }
    return count;
}

/* Of "clk" and "spiClk", the second is the bus's. */
static int strobe_merit(const core_inputs *inputs, const bus_option *option) {
    return name_meaning_of(inputs->items[__builtin_ctz(option->wiring.strobe)].port->name).merit;
}

bool core_wiring_by_names(const core_inputs *inputs, uint32_t buses, core_wiring *wiring) {
    bus_option *options = NULL;
    size_t count = list_bus_options(inputs, buses, &options);
    bus_option best = {.wiring.bus = (ssd13xx_bus)__builtin_ctz(buses), .cost = INT_MAX};
    for (size_t i = 0; i < count; i++)
        if (options[i].is_named && (options[i].cost < best.cost ||
                                    (options[i].cost == best.cost &&
                                     strobe_merit(inputs, &options[i]) > strobe_merit(inputs, &best))))
            best = options[i];
    free(options);
    *wiring = best.wiring;
    uint32_t open = core_steady_inputs(inputs, wiring);
    for (unsigned i = 0; i < inputs->count; i++) {
        if (inputs->items[i].is_clock && __builtin_popcount(wiring->clocks) < MOST_CLOCK_INPUTS)
            wiring->clocks |= open & 1U << i;
        else if (inputs->items[i].rests_high)
            wiring->high |= open & 1U << i;
    }
    return best.is_named;
}

const core_array *core_wiring_search(core_bench *bench, uint32_t buses, core_wiring *wiring) {
    search hunt = {.inputs = bench->inputs,
                   .bench = bench,
                   .untouched = bench_try(bench, &(core_wiring){0}, NULL, 0),
                   .most_work = MOST_WORK,
                   .flaws = MOST_FLAWS + 1};
    bus_option *options = NULL;
    size_t count = list_bus_options(bench->inputs, buses, &options);
    for (int cost = 0; cost <= MOST_COST; cost++)
        for (const bus_option *option = options; option < options + count; option++) {
            hunt.is_named = option->is_named;
            drive_the_rest(&hunt, option->wiring, core_steady_inputs(bench->inputs, &option->wiring),
                           cost - option->cost);
        }
    free(options);
    free(hunt.untouched);
    if (hunt.array)
        *wiring = hunt.best;
    return hunt.array;
}
