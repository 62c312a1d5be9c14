/* The 6800 and 8080 buses. One pin strobes each access and another frames it: E, WR# or RD# inside CS#, or
 * the other way round (8080 form 2, and the 6800 figures of the SSD1306). */
#include "base/memory.h"
#include "source/driver/bus_host.h"

#define READ_WINDOW (20 * SSD13XX_NS) /* how far past tACC a long read lasts */

/* The intervals of one access. */
typedef struct {
    uint32_t strobe_pin, frame_pin;
    uint32_t data, dc, rw;
    interval_pair shape, window; /* pulse and gap; data set-up and hold */
    ssd13xx_time address_setup, address_hold;
    ssd13xx_time lead; /* from the frame's opening to the strobe; negative if it comes late */
    bool followed;     /* at once, by an access in the same direction */
} access;

static ssd13xx_param row_or(const interval_plan *intervals, ssd13xx_param param, ssd13xx_param otherwise) {
    return intervals->in_table[param] ? param : otherwise;
}

static void find_rows(bus_host *host) {
    const interval_plan *intervals = &host->intervals;
    parallel_direction writes = {.cycle = SSD13XX_TCYCLE, .pulse = SSD13XX_PWCSL, .gap = SSD13XX_PWCSH};
    parallel_direction reads = {.pulse = SSD13XX_PWCSL_READ, .gap = SSD13XX_PWCSH_READ};
    if (intervals->in_table[SSD13XX_TPWLW]) {
        writes.pulse = SSD13XX_TPWLW, writes.gap = SSD13XX_TPWHW;
        reads.pulse = SSD13XX_TPWLR, reads.gap = SSD13XX_TPWHR;
    } else if (host->bus->family == SSD13XX_6800 && host->chip->e_high_is_pwcsh) {
        writes.pulse = SSD13XX_PWCSH, writes.gap = SSD13XX_PWCSL;
        reads.pulse = SSD13XX_PWCSH_READ, reads.gap = SSD13XX_PWCSL_READ;
    }
    reads.cycle = row_or(intervals, SSD13XX_TCYCLE_READ, writes.cycle);
    reads.pulse = row_or(intervals, reads.pulse, writes.pulse);
    reads.gap = row_or(intervals, reads.gap, writes.gap);
    host->parallel.writes = writes;
    host->parallel.reads = reads;
}

/* Whether a --set fixes the room between two accesses. */
static bool fixes_gap(const interval_plan *intervals, const parallel_direction *rows) {
    return interval_is_set(intervals, rows->gap) || interval_is_set(intervals, rows->cycle);
}

/* Whether a --set leaves no room between two accesses to spoil the address and set it up again. */
static bool crowds_address(const interval_plan *intervals, const parallel_direction *rows) {
    ssd13xx_time needed = intervals->easy[SSD13XX_TAH] + intervals->easy[SSD13XX_TAS];
    return fixes_gap(intervals, rows) && intervals->least[rows->gap] < needed;
}

static void init_lanes(bus_host *host) {
    const interval_plan *intervals = &host->intervals;
    parallel_host *port = &host->parallel;
    uint32_t idle = host->bus->idle;
    uint32_t data_pins = (host->bus->pins & SSD13XX_D) | SSD13XX_D_FLOATS;
    bool noisy_data = interval_is_tight(intervals, SSD13XX_TDSW) ||
                      interval_is_tight(intervals, SSD13XX_TDHW) || interval_is_tight(intervals, SSD13XX_TDW);
    bool noisy_address =
        interval_is_set(intervals, SSD13XX_TAS) || interval_is_set(intervals, SSD13XX_TAH) ||
        (intervals->plan.mode != TIMING_RELAXED && !crowds_address(intervals, &port->writes) &&
         !crowds_address(intervals, &port->reads));
    port->data = (lane){.pins = data_pins, .levels = idle & data_pins, .noisy = noisy_data};
    port->dc = (lane){.pins = SSD13XX_DC, .levels = idle & SSD13XX_DC, .noisy = noisy_address};
    port->rw = (lane){.pins = SSD13XX_RW, .levels = idle & SSD13XX_RW, .noisy = noisy_address};
}

/* Long set-up and hold times would widen a gap that is set. */
static void clear_gap(interval_plan *intervals) {
    static const ssd13xx_param rows[] = {SSD13XX_TAS, SSD13XX_TAH, SSD13XX_TDSW, SSD13XX_TDHW,
                                         SSD13XX_TDW, SSD13XX_TCS, SSD13XX_TCSF};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        intervals->easy[rows[i]] = intervals->least[rows[i]];
}

/* The longest set-up and hold times that fit between two accesses. */
static ssd13xx_time easy_interval(const interval_plan *intervals, const parallel_direction *rows) {
    ssd13xx_time gap = 2 * EASY_INTERVAL + EDGE_MARGIN;
    if (interval_is_set(intervals, rows->cycle))
        gap = sooner(gap, interval_half(intervals, intervals->least[rows->cycle]));
    if (interval_is_set(intervals, rows->gap))
        gap = sooner(gap, intervals->least[rows->gap]);
    return interval_half(intervals, gap - EDGE_MARGIN);
}

static void relax(interval_plan *intervals, const parallel_host *port) {
    const ssd13xx_param rows[] = {port->writes.pulse, port->writes.gap, port->reads.gap,
                                  SSD13XX_TAS,        SSD13XX_TAH,      SSD13XX_TDSW,
                                  SSD13XX_TDHW,       SSD13XX_TCSH,     SSD13XX_TCSF};
    ssd13xx_time interval =
        sooner(easy_interval(intervals, &port->writes), easy_interval(intervals, &port->reads));
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        interval_ease(intervals, rows[i], interval);
    /* In a gap that is set, CS# rises and falls again within tCSF. */
    interval_ease(intervals, SSD13XX_TCS, port->gap_is_set ? interval_half(intervals, interval) : interval);
    interval_ease(intervals, port->reads.pulse, intervals->least[SSD13XX_TACC] + interval);
}

/* Under --set ease. A short gap costs the others nothing, as the data changes inside a long strobe. */
static void ease(interval_plan *intervals, const parallel_host *port) {
    const ssd13xx_param rows[] = {SSD13XX_TAS,  SSD13XX_TAH,  SSD13XX_TCS, SSD13XX_TCSH,
                                  SSD13XX_TCSF, SSD13XX_TDSW, SSD13XX_TDHW};
    const ssd13xx_param parts[] = {port->writes.pulse, port->writes.gap, port->reads.gap};
    ssd13xx_time interval = intervals->plan.ease;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        interval_ease(intervals, rows[i], interval);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        interval_ease(intervals, parts[i], 2 * interval + EDGE_MARGIN);
    interval_ease(intervals, port->reads.pulse, intervals->least[SSD13XX_TACC] + interval);
    ssd13xx_param whole = interval_is_set(intervals, SSD13XX_TDW) ? SSD13XX_TDW : port->writes.cycle;
    if (interval_is_set(intervals, whole)) {
        ssd13xx_time half = interval_half(intervals, intervals->least[whole]);
        interval_relax(intervals, SSD13XX_TDSW, half);
        interval_relax(intervals, SSD13XX_TDHW, half);
        interval_relax(intervals, SSD13XX_TDW, 2 * half);
    }
}

static void init(bus_host *host) {
    interval_plan *intervals = &host->intervals;
    parallel_host *port = &host->parallel;
    *port = (parallel_host){.start = SSD13XX_NEVER, .end = SSD13XX_NEVER, .frame_end = SSD13XX_NEVER};
    find_rows(host);
    interval_assume(intervals, SSD13XX_TCS, 0);
    interval_assume(intervals, SSD13XX_TCSH, 0);
    interval_assume(intervals, SSD13XX_TCSF, 20 * SSD13XX_NS);
    port->gap_is_set = fixes_gap(intervals, &port->writes) || fixes_gap(intervals, &port->reads);
    if (intervals->plan.ease && intervals->plan.mode == TIMING_RELAXED) {
        ease(intervals, port);
    } else {
        if (port->gap_is_set)
            clear_gap(intervals);
        relax(intervals, port);
    }
    interval_fit(intervals, port->writes.cycle, port->writes.pulse, port->writes.gap);
    if (port->reads.cycle != port->writes.cycle)
        interval_fit(intervals, port->reads.cycle, port->reads.pulse, port->reads.gap);
    interval_fit(intervals, SSD13XX_TDW, SSD13XX_TDSW, SSD13XX_TDHW);
    init_lanes(host);
}

static parallel_direction *direction_of(bus_host *host) {
    return host->line.read ? &host->parallel.reads : &host->parallel.writes;
}

static void put_active(bus_host *host, ssd13xx_time time, uint32_t pin, bool active) {
    schedule_put(&host->plan, time, pin, active == (pin == SSD13XX_E) ? pin : 0);
}

static void release(bus_host *host) {
    parallel_host *port = &host->parallel;
    if (!port->frame_pin)
        return;
    port->frame_end = later(port->frame_end, host->plan.horizon);
    put_active(host, port->frame_end, port->frame_pin, false);
    port->frame_pin = 0;
    port->reframe = false;
}

static bool choose_cs_strobe(bus_host *host, unsigned turn) {
    bool possible = host->bus->family == SSD13XX_6800 || host->chip->has_form2;
    if (!possible || host->intervals.plan.plain || host->line.kind == STEP_STRANGER)
        return false;
    if (host->pinned.strobe)
        return host->pinned.strobe == STYLE_STROBE_CS;
    return choose_style(&host->intervals, turn, 2);
}

/* Where a read meets a write, the rows of both hold. */
static void change_direction(bus_host *host) {
    parallel_host *port = &host->parallel;
    const ssd13xx_time *least = host->intervals.least;
    ssd13xx_time cycle = later(least[port->writes.cycle], least[port->reads.cycle]);
    ssd13xx_time gap = later(least[port->writes.gap], least[port->reads.gap]);
    port->next_start = later(port->next_start, later(port->start + cycle, port->end + gap));
}

static void begin(bus_host *host) {
    parallel_host *port = &host->parallel;
    unsigned turn = direction_of(host)->turn++;
    port->cs_strobes = choose_cs_strobe(host, turn);
    port->framing = choose_framing(host, turn);
    if (turn == 0 && !host->pinned.framing && interval_is_set(&host->intervals, SSD13XX_TCSF))
        port->framing = STYLE_CS_PER_BYTE;
    if (host->line.read != port->was_read)
        change_direction(host);
    if (!port->gap_is_exact && !host->just_reset)
        port->next_start = later(port->next_start, host->plan.horizon) + draw_phase_shift(&host->intervals);
}

static interval_pair choose_shape(bus_host *host, bool followed) {
    interval_plan *intervals = &host->intervals;
    parallel_direction *rows = direction_of(host);
    /* A long pulse is of use only if the short gap after it can be seen. */
    unsigned turn = followed ? rows->word_turn++ : 1;
    interval_pair shape = interval_divide(intervals, rows->cycle, rows->pulse, rows->gap, turn);
    /* The shortest read ends before tACC, so some are made long enough to show it. */
    if (host->line.read && (turn % 4 == 2 || interval_is_set(intervals, SSD13XX_TACC)) &&
        !interval_is_set(intervals, rows->pulse))
        shape.first = later(shape.first, intervals->least[SSD13XX_TACC] + READ_WINDOW);
    return shape;
}

static access plan_access(bus_host *host, size_t index, uint16_t word) {
    const transfer *line = &host->line;
    interval_plan *intervals = &host->intervals;
    bool cs_strobes = host->parallel.cs_strobes;
    uint32_t pin = host->bus->family == SSD13XX_6800 ? SSD13XX_E : line->read ? SSD13XX_RD_N : SSD13XX_WR_N;
    access next = {
        .strobe_pin = cs_strobes ? SSD13XX_CS_N : pin,
        .frame_pin = cs_strobes ? pin : SSD13XX_CS_N,
        .data = line->read ? SSD13XX_D_FLOATS : word & host->bus->pins & SSD13XX_D,
        .dc = line->dc ? SSD13XX_DC : 0,
        .rw = line->read ? SSD13XX_RW : 0,
        .followed = index + 1 < line->count || (!line->read && line->write_follows),
    };
    next.shape = choose_shape(host, next.followed);
    next.window = interval_divide(intervals, SSD13XX_TDW, SSD13XX_TDSW, SSD13XX_TDHW,
                                  !next.shape.second_is_exact + (unsigned)index / 2);
    next.address_setup = interval_of(intervals, SSD13XX_TAS);
    next.address_hold = interval_of(intervals, SSD13XX_TAH);
    next.lead = interval_of(intervals, SSD13XX_TCS);
    if (interval_is_set(intervals, SSD13XX_TCSF) && !interval_is_set(intervals, SSD13XX_TCS))
        next.lead = sooner(next.lead, later(0, intervals->least[SSD13XX_TCSF] - EDGE_MARGIN));
    /* Edges that coincide count as a strobe inside CS#. */
    if (cs_strobes)
        next.lead = later(next.lead, EDGE_MARGIN);
    return next;
}

/* When the strobe can begin, as far as the address and data go. */
static ssd13xx_time earliest_strobe(const bus_host *host, const access *next) {
    const parallel_host *port = &host->parallel;
    const schedule *plan = &host->plan;
    ssd13xx_time data_setup = host->line.read ? EDGE_MARGIN : next->window.first - next->shape.first;
    ssd13xx_time time = later(later(port->next_start, host->ready), plan->horizon);
    time = later(time, lane_ready(plan, &port->dc, next->dc, next->address_setup));
    if (host->bus->pins & SSD13XX_RW)
        time = later(time, lane_ready(plan, &port->rw, next->rw, later(0, next->address_setup)));
    if (next->data != SSD13XX_D_FLOATS || port->data.levels != SSD13XX_D_FLOATS)
        time = later(time, lane_ready(plan, &port->data, next->data, data_setup));
    /* The chip may drive D until tOH after a read. */
    return host->line.read || !port->was_read ? time : later(time, port->data.until);
}

/* Opens the frame, if need be, for a strobe at `strobe` or later, and returns the time of that strobe. */
static ssd13xx_time open_frame(bus_host *host, access *next, ssd13xx_time strobe) {
    parallel_host *port = &host->parallel;
    bool same_pin = port->frame_pin == next->frame_pin;
    if (same_pin && !port->reframe) {
        next->lead = 0;
        return strobe;
    }
    ssd13xx_time lead = later(0, next->lead);
    ssd13xx_time rest = interval_of(&host->intervals, SSD13XX_TCSF);
    rest = same_pin ? later(rest, lead + host->intervals.grain) : rest + lead;
    if (same_pin) {
        strobe = later(strobe, later(port->end + EDGE_MARGIN, host->plan.horizon) + rest);
        port->frame_end = strobe - rest;
    }
    release(host);
    strobe = later(strobe, later(port->frame_end + rest, host->plan.horizon + lead));
    put_active(host, strobe - next->lead, next->frame_pin, true);
    port->frame_pin = next->frame_pin;
    return strobe;
}

static void open_access(bus_host *host, access *next) {
    parallel_host *port = &host->parallel;
    schedule *plan = &host->plan;
    ssd13xx_time strobe = open_frame(host, next, earliest_strobe(host, next));
    port->start = strobe + later(0, -next->lead);
    port->end = port->start + next->shape.first;
    put_active(host, strobe, next->strobe_pin, true);
    lane_open(plan, &port->dc, next->dc, strobe - next->address_setup);
    /* R/W# never moves inside an access, which would turn a write into a read. */
    lane_open(plan, &port->rw, next->rw, strobe - later(0, next->address_setup));
    ssd13xx_time unused = lane_free(plan, &port->data);
    if (host->line.read) {
        schedule_put(plan, sooner(unused, strobe), port->data.pins, SSD13XX_D_FLOATS);
        port->data.levels = SSD13XX_D_FLOATS;
        return;
    }
    ssd13xx_time from = port->end - next->window.first;
    lane_open(plan, &port->data, next->data, port->data.noisy ? from : sooner(from, later(unused, strobe)));
}

/* Ends the strobe, and notes when the frame may close. */
static void close_strobe(bus_host *host, const access *next, bool frame_closes) {
    parallel_host *port = &host->parallel;
    ssd13xx_time hold = interval_of(&host->intervals, host->line.read ? SSD13XX_TCSH : SSD13XX_TCSF);
    if (port->cs_strobes || !frame_closes)
        hold = later(hold, EDGE_MARGIN);
    ssd13xx_time strobe_end = port->end + later(0, -hold);
    put_active(host, strobe_end, next->strobe_pin, false);
    port->frame_end = strobe_end + hold;
    port->next_start = later(port->end + next->shape.second, strobe_end + host->intervals.grain);
}

static void close_access(bus_host *host, const access *next) {
    parallel_host *port = &host->parallel;
    schedule *plan = &host->plan;
    lane_close(plan, &port->dc, port->end + next->address_hold);
    lane_close(plan, &port->rw, port->end + later(0, next->address_hold));
    if (host->line.read) {
        port->data.until = port->end + host->intervals.least[SSD13XX_TOH];
        plan->busy = later(plan->busy, port->data.until);
    } else {
        lane_close(plan, &port->data, port->end + next->window.second);
    }
    port->was_read = host->line.read;
    port->gap_is_exact = next->followed && next->shape.second_is_exact;
}

static void word(bus_host *host, size_t index, uint16_t value) {
    parallel_host *port = &host->parallel;
    bool frame_closes = frame_ends(host, port->framing, index);
    schedule_advance(&host->plan, port->start);
    access next = plan_access(host, index, value);
    open_access(host, &next);
    close_strobe(host, &next, frame_closes);
    close_access(host, &next);
    /* tCSF ends at the next write, so to be exact it is left for that write to place. */
    bool waits = next.followed && !host->line.read &&
                 (port->gap_is_set || interval_is_tight(&host->intervals, SSD13XX_TCSF));
    port->reframe = frame_closes && waits;
    if (frame_closes && !waits)
        release(host);
}

static void part(bus_host *host, uint16_t value, unsigned bits) {
    (void)bits;
    access next = plan_access(host, 0, value);
    open_access(host, &next);
    ssd13xx_time half = next.shape.first / 2;
    host->plan.busy = later(host->plan.busy, host->parallel.start + half - half % host->intervals.grain);
}

static void abandon(bus_host *host, ssd13xx_time time) {
    init(host);
    host->parallel.frame_end = time;
}

const bus_protocol parallel_protocol = {init, begin, word, part, release, abandon};
