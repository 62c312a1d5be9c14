#include "design/cells/cell_clocks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/units.h"

enum { RESET_EDGES = 32, MOST_EDGES = 1 << 14, FIRST_TIMED = 2, LAST_TIMED = 14 };
#define FASTEST_HZ 1e10

/* When a PLL's input rose, in edges of the clock that is being tried. */
typedef struct {
    unsigned first, last, periods;
} input_timing;

typedef struct {
    binding *bind;
    const shim *design;
    cell_table *table;
    const char *names[MAX_CLOCKS];
    FILE *listing;
} clock_search;

static bool is_waiting(const cell_output *output) {
    return output->slot == NO_SLOT && output->ratio != 0;
}

/* Returns whether every waiting PLL has been timed. */
static bool note_edges(const cell_table *table, unsigned edge, input_timing *timings) {
    bool is_done = true;
    for (int i = 0; i < table->output_count; i++) {
        uint64_t seen = table->edges[table->outputs[i].reference];
        input_timing *timing = &timings[i];
        if (seen == FIRST_TIMED && !timing->first)
            timing->first = edge;
        if (timing->first && seen <= LAST_TIMED && seen > FIRST_TIMED + timing->periods) {
            timing->periods = (unsigned)seen - FIRST_TIMED;
            timing->last = edge;
        }
        is_done &= seen >= LAST_TIMED || !is_waiting(&table->outputs[i]);
    }
    return is_done;
}

/* Runs one clock alone, with the other inputs first at the inverse of `pins`, which resets a divider. */
static void time_inputs(const clock_search *search, size_t clock, uint32_t pins, input_timing *timings) {
    shim_ports ports;
    void *instance = search->design->create(0, &ports);
    *ports.bus = (uint8_t)(search->bind->buses ? __builtin_ctz(search->bind->buses) : 0);
    *ports.pins = ~pins;
    search->design->eval(instance);
    for (unsigned edge = 1; edge < MOST_EDGES; edge++) {
        *ports.clocks[clock] ^= 1;
        search->design->eval(instance);
        if (edge == RESET_EDGES) {
            *ports.pins = pins;
            search->design->eval(instance);
            memset(search->table->edges, 0, sizeof search->table->edges);
        }
        if (edge > RESET_EDGES && note_edges(search->table, edge, timings))
            break;
    }
    search->design->destroy(instance);
}

static bool add_clock(clock_search *search, cell_output *output, double hz, error *err) {
    binding *bind = search->bind;
    if (!(hz >= 1 && hz <= FASTEST_HZ))
        return fail(err, "%s: %s would run at %g Hz, outside 1 Hz to 10 GHz; check the cell's parameters",
                    bind->path, output->name, hz);
    if (bind->clock_count == MAX_CLOCKS)
        return fail(err, "%s: with %s, %s has more than %d clocks; leave the unused ones unconnected",
                    bind->path, output->name, bind->top, MAX_CLOCKS);
    output->slot = (int)bind->clock_count++;
    bind->clock_hz[output->slot] = (uint64_t)llround(hz);
    bind->is_rate_guessed[output->slot] = false;
    search->names[output->slot] = output->name;
    fprintf(search->listing, "clock %s: %s", output->name, frequency_text(hz).text);
    return true;
}

static bool has_waiting(const cell_table *table) {
    for (int i = 0; i < table->output_count; i++)
        if (is_waiting(&table->outputs[i]))
            return true;
    return false;
}

static bool add_fed_by(clock_search *search, size_t clock, uint32_t pins, error *err) {
    binding *bind = search->bind;
    input_timing timings[MAX_CELL_OUTPUTS] = {0};
    time_inputs(search, clock, pins, timings);
    for (int i = 0; i < search->table->output_count; i++) {
        cell_output *output = &search->table->outputs[i];
        if (!is_waiting(output) || !timings[i].periods)
            continue;
        double fed =
            (double)bind->clock_hz[clock] * 2 * timings[i].periods / (timings[i].last - timings[i].first);
        if (!add_clock(search, output, fed * output->ratio, err))
            return false;
        bind->is_rate_guessed[output->slot] = bind->is_rate_guessed[clock];
        fprintf(search->listing, ", from %s at its input, which comes from %s%s\n", frequency_text(fed).text,
                search->names[clock], bind->is_rate_guessed[clock] ? ", whose rate is a guess" : "");
    }
    return true;
}

static bool add_all(clock_search *search, error *err) {
    cell_table *table = search->table;
    for (int i = 0; i < table->output_count; i++)
        table->outputs[i].slot = NO_SLOT;
    for (cell_output *output = table->outputs; output < table->outputs + table->output_count; output++) {
        if (is_waiting(output))
            continue;
        if (!add_clock(search, output, output->hz, err))
            return false;
        fputs(", an oscillator's nominal rate\n", search->listing);
    }
    static const uint32_t levels[] = {0, UINT32_MAX};
    for (size_t clock = 0; clock < search->bind->clock_count; clock++) /* the count grows */
        for (size_t i = 0; i < COUNT_OF(levels) && has_waiting(table); i++)
            if (!add_fed_by(search, clock, levels[i], err))
                return false;
    for (int i = 0; i < table->output_count; i++)
        if (is_waiting(&table->outputs[i]))
            fprintf(search->listing, "clock %s: stopped, as no clock reaches its input; check [clocks]\n",
                    table->outputs[i].name);
    return true;
}

/* A job loads its design many times. */
static void print_if_new(const char *listing) {
    static uint64_t printed;
    uint64_t hash = hash_text(HASH_START, listing);
    if (hash != printed)
        fputs(listing, stderr);
    printed = hash;
}

bool cell_clocks_add(binding *bind, const shim *design, cell_table *table, error *err) {
    const settings *ports = &bind->sections[SECTION_CLOCKS];
    char *listing = NULL;
    size_t size = 0;
    clock_search search = {bind, design, table, .listing = must_have(open_memstream(&listing, &size))};
    bind->clock_count = ports->count;
    for (size_t i = 0; i < ports->count; i++)
        search.names[i] = ports->items[i].key;
    *table->is_muted = true;
    bool ok = add_all(&search, err);
    *table->is_muted = false;
    fclose(search.listing);
    if (ok)
        print_if_new(listing);
    free(listing);
    return ok;
}

void cell_clocks_copy(const cell_table *from, cell_table *to) {
    memcpy(to->outputs, from->outputs, sizeof to->outputs);
    to->output_count = from->output_count;
}
