/* Which lines are the display's pins. The bus finder of captures is shown them without their names. */
#include <string.h>

#include "judge/discover/host.h"
#include "judge/discover/names.h"
#include "judge/discover/trial_capture.h"
#include "source/capture/behaviour.h"
#include "source/capture/channel_names.h"

enum { MOST_CHANNELS = 24, EDGES_OF_A_BYTE = 15, SMALLEST_CONNECTOR = 3 };

typedef struct {
    const host_draft *draft;
    const recording *run;
    host_pins *pins; /* set once they are found */
    channel_set last_tried;
} bus_search;

static const design_port *port_of(const recording *run, int line) {
    return run->built->lines[line].port;
}

static bool move_alike(const recording *run, int a, int b) {
    bool is_same = run->edges[a] == run->edges[b];
    for (size_t i = 0; is_same && i < run->count; i++)
        is_same = line_level(&run->samples[i], a) == line_level(&run->samples[i], b);
    return is_same;
}

static void add_line(channel_set *channels, int line) {
    if (channels->count < MOST_CHANNELS)
        channels->signals[channels->count++] = signal_of_line(line);
}

typedef enum { ALL_LINES, SINGLE_PORTS, QUIETER_LINES, ONE_PORT } line_choice;

static bool is_chosen(const recording *run, int line, line_choice choice, const design_port *port) {
    if (choice == QUIETER_LINES)
        return run->edges[line] <= EDGE_QUOTA;
    if (choice == ONE_PORT)
        return port_of(run, line) == port;
    return choice == ALL_LINES || port_of(run, line)->width == 1;
}

/* Those that move. Of copies, as on a board's LEDs, the one that is likelier to reach the display is kept. */
static channel_set moving_lines(const recording *run, line_choice choice, const design_port *port) {
    channel_set channels = {0};
    for (int is_other = 0; is_other < 2; is_other++) {
        for (int line = 0; line < (int)run->built->line_count; line++) {
            bool is_wanted = run->edges[line] && is_chosen(run, line, choice, port) &&
                             names_other_output(port_of(run, line)->name) == is_other;
            for (unsigned i = 0; is_wanted && i < channels.count; i++)
                is_wanted = !move_alike(run, line, channels.signals[i].line);
            if (is_wanted)
                add_line(&channels, line);
        }
    }
    return channels;
}

/* A parallel bus needs all eight bits, side by side. */
static channel_set around_data_bus(const recording *run, int first) {
    channel_set channels = {0};
    for (int bit = 0; bit < 8; bit++)
        add_line(&channels, first + bit);
    channel_set others = moving_lines(run, SINGLE_PORTS, NULL);
    for (unsigned i = 0; i < others.count; i++)
        if (!names_other_output(port_of(run, others.signals[i].line)->name))
            add_line(&channels, others.signals[i].line);
    return channels;
}

/* A CS# or RES# that works the wrong way up is a fault to report, or else a status output: it is left to its
 * name. So is a supply's switch, which moves much as RES# does. */
static void take_wiring(const bus_search *search, const wiring *wires, const channel_set *channels) {
    host_pins *pins = search->pins;
    *pins = (host_pins){.evidence = HOST_BY_TRAFFIC, .bus = wires->bus};
    for (uint32_t rest = wires->present; rest; rest &= rest - 1) {
        uint32_t pin = rest & -rest;
        pin_signal signal = channels->signals[wires->channel[pin_index(pin)]];
        bool is_doubtful =
            (wires->inverted & pin) || names_other_output(port_of(search->run, signal.line)->name);
        if (!(pin & (SSD13XX_CS_N | SSD13XX_RES_N)) || !is_doubtful)
            connect_pin(pins, pin, signal);
    }
    pins->observed = pins->present;
}

static bool may_hold_bus(const recording *run, const channel_set *channels) {
    uint64_t most = 0;
    for (unsigned i = 0; i < channels->count; i++)
        most = run->edges[channels->signals[i].line] > most ? run->edges[channels->signals[i].line] : most;
    return channels->count > 1 && most >= EDGES_OF_A_BYTE;
}

static bool is_same_set(const channel_set *a, const channel_set *b) {
    bool is_same = a->count == b->count;
    for (unsigned i = 0; is_same && i < a->count; i++)
        is_same = a->signals[i].line == b->signals[i].line;
    return is_same;
}

/* Whether the line first falls after a free-running clock has begun, and then holds whole words. */
static bool frames_free_clock(const recording *run, int clock, int line) {
    size_t before = 0;
    size_t inside = 0;
    for (const line_sample *at = run->samples + 1; at < run->samples + run->count; at++) {
        if (inside && line_level(at, line))
            return before >= 8 && (inside % 8 == 0 || inside % 9 == 0);
        if (line_level(at, clock) && !line_level(at - 1, clock))
            ++*(line_level(at, line) ? &before : &inside);
    }
    return false;
}

/* The idle clocks of a free-running SCLK read as commands too, so the finder may see no need of CS#. */
static void insist_on_select(const bus_search *search, reader *in, capture_request request, wiring *wires) {
    const channel_set *channels = &search->last_tried;
    size_t clock = wires->channel[pin_index(SSD13XX_SCLK)];
    if (!is_spi(wires->bus) || (wires->present & ~wires->inverted & SSD13XX_CS_N))
        return;
    for (unsigned i = 0; i < channels->count; i++) {
        if (i == clock || i == wires->channel[pin_index(SSD13XX_SDIN)] ||
            !frames_free_clock(search->run, channels->signals[clock].line, channels->signals[i].line))
            continue;
        char select[24];
        snprintf(select, sizeof select, "cs_n=ch%u", i);
        request.pins = (const char *const[]){select, NULL};
        wiring framed;
        error none_found;
        if (wiring_find(&framed, in, &request, &none_found)) {
            *wires = framed;
            return;
        }
    }
}

static bool try_channels(bus_search *search, channel_set channels, error *err) {
    if (search->pins->evidence || !may_hold_bus(search->run, &channels) ||
        is_same_set(&channels, &search->last_tried))
        return true;
    search->last_tried = channels;
    char *path = trial_capture_save(search->run, search->run->count, &channels, err);
    reader *in = path ? reader_open(path, &(reader_options){.format = "vcd"}, err) : NULL;
    const ssd13xx_bus *bus = search->draft->given_bus;
    capture_request request = {.path = path,
                               .chip = search->draft->given_chip,
                               .buses = bus ? 1U << *bus : (1U << SSD13XX_BUS_COUNT) - 1,
                               .pins = (const char *const[]){NULL}};
    wiring wires;
    error none_found;
    if (in && wiring_find(&wires, in, &request, &none_found)) {
        insist_on_select(search, in, request, &wires);
        take_wiring(search, &wires, &channels);
    }
    if (in)
        reader_close(in);
    trial_capture_remove(path);
    return in != NULL;
}

static void take_addressed_lines(bus_search *search) {
    pin_signal scl;
    pin_signal sda;
    const ssd13xx_bus *bus = search->draft->given_bus;
    if (search->pins->evidence || !target_lines(search->run->target, &scl, &sda) ||
        (bus && *bus != SSD13XX_I2C))
        return;
    *search->pins = (host_pins){HOST_BY_TRAFFIC, SSD13XX_I2C, .observed = SSD13XX_SCL | SSD13XX_SDA};
    connect_pin(search->pins, SSD13XX_SCL, scl);
    connect_pin(search->pins, SSD13XX_SDA, sda);
}

/* Other outputs can hide the bus, so parts of them are tried as well. */
static bool find_by_traffic(bus_search *search, error *err) {
    const recording *run = search->run;
    if (!target_may_be_chance(run->target))
        take_addressed_lines(search);
    bool ok = true;
    for (line_choice choice = ALL_LINES; ok && choice < ONE_PORT; choice++)
        ok = try_channels(search, moving_lines(run, choice, NULL), err);
    for (int line = 0; ok && line < (int)run->built->line_count; line += (int)port_of(run, line)->width) {
        const design_port *port = port_of(run, line);
        if (port->width >= SMALLEST_CONNECTOR)
            ok = try_channels(search, moving_lines(run, ONE_PORT, port), err);
        if (ok && port->width >= 8)
            ok = try_channels(search, around_data_bus(run, line), err);
    }
    take_addressed_lines(search);
    return ok;
}

static int line_of_pin(const host_pins *pins, uint32_t pin) {
    return pins->present & pin ? pins->signals[pin_index(pin)].line : NO_LINE;
}

/* A name adds a pin that did nothing to give itself away, and chooses among lines that could as well be it.
 */
static void add_named_pins(host_pins *pins, const recording *run) {
    int clock = line_of_pin(pins, clock_pin(pins->bus));
    host_pins named = pins_of_pmod(run->built, clock - run->built->lines[clock].bit);
    if (line_of_pin(&named, clock_pin(pins->bus)) != clock ||
        line_of_pin(&named, SSD13XX_SDIN) != line_of_pin(pins, SSD13XX_SDIN))
        named = pins_by_name(run->built, &pins->bus);
    named.present &= ssd13xx_bus_of(pins->bus)->pins;
    for (uint32_t rest = named.present; rest; rest &= rest - 1) {
        uint32_t pin = rest & -rest;
        int line = line_of_pin(&named, pin);
        int seen = line_of_pin(pins, pin);
        if (uses_line(pins, line))
            continue;
        bool is_copy = seen != NO_LINE && pins->bus != SSD13XX_I2C && move_alike(run, line, seen);
        bool is_likelier = (pin & (SSD13XX_RES_N | SSD13XX_CS_N)) && port_of(run, line)->width == 1 &&
                           (run->edges[line] || !name_meaning_of(port_of(run, line)->name).is_vague);
        if (seen == NO_LINE || is_copy || is_likelier) {
            connect_pin(pins, pin, named.signals[pin_index(pin)]);
            pins->observed &= is_copy ? UINT32_MAX : ~pin;
        }
    }
}

/* The finder knows only eight data lines, and takes a serial bus with a faulty D/C# for a three-wire one. */
static bool is_overruled(const host_pins *seen, const host_pins *named) {
    if (!named->evidence || named->bus == seen->bus ||
        line_of_pin(named, clock_pin(named->bus)) != line_of_pin(seen, clock_pin(seen->bus)))
        return false;
    return (named->present & 1) ||
           (seen->bus == SSD13XX_SPI3 && uses_line(seen, line_of_pin(named, SSD13XX_DC)));
}

static uint64_t edges_of_pin(const recording *run, const host_pins *pins, uint32_t pin) {
    if (!(pins->present & pin))
        return 0;
    pin_signal signal = pins->signals[pin_index(pin)];
    return run->edges[signal.line] + (signal.enable == NO_LINE ? 0 : run->edges[signal.enable]);
}

static host_pins named_pins(const host_draft *draft, const recording *run) {
    host_pins named = pins_by_name(run->built, draft->given_bus);
    for (int line = 0; !named.evidence && named.bus == SSD13XX_SPI4 && line < (int)run->built->line_count;
         line++) {
        host_pins pmod = pins_of_pmod(run->built, line);
        if (edges_of_pin(run, &pmod, SSD13XX_SCLK) >= EDGES_OF_A_BYTE)
            named = pmod;
    }
    return named;
}

bool find_host_pins(const host_draft *draft, const recording *run, host_pins *pins, error *err) {
    *pins = (host_pins){0};
    if (!find_by_traffic(&(bus_search){.draft = draft, .run = run, .pins = pins}, err))
        return false;
    host_pins named = named_pins(draft, run);
    if (!pins->evidence || is_overruled(pins, &named)) {
        if (named.evidence && edges_of_pin(run, &named, clock_pin(named.bus)) > 2)
            named.evidence = pins->evidence ? HOST_BY_TRAFFIC : HOST_BY_CLOCK;
        *pins = named;
    } else {
        add_named_pins(pins, run);
    }
    uint32_t data = ssd13xx_bus_of(pins->bus)->pins & (SSD13XX_SDIN | SSD13XX_SDA);
    if (pins->evidence >= HOST_BY_CLOCK)
        pins->traffic = edges_of_pin(run, pins, data ? data : clock_pin(pins->bus));
    return true;
}
