/* I2C, as its master. Between bits SCL is low, and SDA still holds the last one. */
#include "base/memory.h"
#include "source/driver/bus_host.h"

enum {
    CONTROL_CO = 0x80,
    CONTROL_DC = 0x40,
    ADDRESS_READ = 1,
    MOST_PAIRS = 8 /* unless pinned, a longer transfer goes on as a stream */
};

/* Under --set ease. SDA moves in the middle of the low time, however short that or the cycle is. */
static void ease(interval_plan *intervals) {
    static const ssd13xx_param rows[] = {SSD13XX_THIGH,   SSD13XX_TLOW,   SSD13XX_THSTART,
                                         SSD13XX_TSSTART, SSD13XX_TSSTOP, SSD13XX_TIDLE};
    ssd13xx_time interval = intervals->plan.ease;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        interval_ease(intervals, rows[i], 2 * interval);
    if (interval_is_set(intervals, SSD13XX_TCYCLE)) {
        interval = interval_half(intervals, interval_half(intervals, intervals->least[SSD13XX_TCYCLE]));
        intervals->least[SSD13XX_THIGH] = intervals->least[SSD13XX_TLOW] = 2 * interval;
    }
    if (interval_is_set(intervals, SSD13XX_TLOW))
        interval = sooner(interval, interval_half(intervals, intervals->least[SSD13XX_TLOW]));
    interval_relax(intervals, SSD13XX_THD, interval);
    interval_relax(intervals, SSD13XX_TSD, interval);
}

static void init(bus_host *host) {
    interval_plan *intervals = &host->intervals;
    /* Most datasheets give no high and low time; these are the I2C standard's for fast mode. */
    interval_assume(intervals, SSD13XX_THIGH, 600 * SSD13XX_NS);
    interval_assume(intervals, SSD13XX_TLOW, 1300 * SSD13XX_NS);
    /* 333 kHz. Twice the limits would be no easier for a core, and slow to simulate. */
    interval_relax(intervals, SSD13XX_TCYCLE, 3000 * SSD13XX_NS);
    interval_relax(intervals, SSD13XX_THIGH, 1300 * SSD13XX_NS);
    interval_relax(intervals, SSD13XX_TLOW, 1700 * SSD13XX_NS);
    interval_ease(intervals, SSD13XX_THD,
                  600 * SSD13XX_NS); /* as on the other chips, where the limit is 0 ns */
    bool is_eased = intervals->plan.ease && intervals->plan.mode == TIMING_RELAXED;
    if (is_eased)
        ease(intervals);
    interval_fit(intervals, SSD13XX_TCYCLE, SSD13XX_THIGH, SSD13XX_TLOW);
    if (interval_is_set(intervals, SSD13XX_TCYCLE) && !is_eased) {
        intervals->easy[SSD13XX_THD] = intervals->least[SSD13XX_THD];
        intervals->easy[SSD13XX_TSD] = intervals->least[SSD13XX_TSD];
    }
    interval_fit(intervals, SSD13XX_TLOW, SSD13XX_THD, SSD13XX_TSD);
    host->i2c = (i2c_host){
        .data = {.pins = SSD13XX_SDA, .levels = SSD13XX_SDA},
        .stop = SSD13XX_NEVER,
        .joint_turn = interval_is_set(intervals, SSD13XX_TSSTART),
        .noisy = interval_is_tight(intervals, SSD13XX_TSD),
    };
}

/* Puts a level on SDA and raises SCL. In a clock that is the chip's, SDA is only released. */
static void raise_clock(bus_host *host, bool high, bool hosts_clock) {
    i2c_host *i2c = &host->i2c;
    schedule *plan = &host->plan;
    uint32_t level = high ? SSD13XX_SDA : 0;
    ssd13xx_time held = later(i2c->fall + interval_of(&host->intervals, SSD13XX_THD), plan->horizon);
    ssd13xx_time setup = interval_of(&host->intervals, SSD13XX_TSD);
    i2c->rise = later(i2c->next_rise, later(held + setup, later(i2c->fall + EDGE_MARGIN, plan->horizon)));
    i2c->data.noisy = i2c->noisy && hosts_clock;
    lane_close(plan, &i2c->data, held);
    lane_open(plan, &i2c->data, level, i2c->data.noisy ? i2c->rise - setup : held);
    schedule_put(plan, i2c->rise, SSD13XX_SCL, SSD13XX_SCL);
}

static void clock_bit(bus_host *host, bool high, bool hosts_clock) {
    i2c_host *i2c = &host->i2c;
    raise_clock(host, high, hosts_clock);
    interval_pair clock =
        interval_divide(&host->intervals, SSD13XX_TCYCLE, SSD13XX_THIGH, SSD13XX_TLOW, i2c->bit_turn++);
    i2c->fall = i2c->rise + clock.first;
    i2c->next_rise = i2c->fall + clock.second;
    schedule_put(&host->plan, i2c->fall, SSD13XX_SCL, 0);
}

static void write_bits(bus_host *host, unsigned byte, unsigned bits) {
    for (unsigned i = 0; i < bits; i++)
        clock_bit(host, byte >> (7 - i) & 1, true);
}

static void write_byte(bus_host *host, unsigned byte) {
    write_bits(host, byte, 8);
    clock_bit(host, true, false);
}

static void read_byte(bus_host *host, bool last) {
    for (unsigned i = 0; i < 8; i++)
        clock_bit(host, true, false);
    clock_bit(host, last, true);
}

/* Moves SDA while SCL is high. */
static void signal_condition(bus_host *host, ssd13xx_time time, uint32_t level) {
    host->i2c.data.noisy = false;
    lane_open(&host->plan, &host->i2c.data, level, time);
}

static void start(bus_host *host) {
    i2c_host *i2c = &host->i2c;
    interval_plan *intervals = &host->intervals;
    ssd13xx_time time =
        later(i2c->stop + interval_of(intervals, SSD13XX_TIDLE), later(host->ready, host->plan.horizon));
    if (i2c->started) {
        raise_clock(host, true, true);
        time = i2c->rise + interval_of(intervals, SSD13XX_TSSTART);
    }
    signal_condition(host, time, 0);
    i2c->fall = time + interval_of(intervals, SSD13XX_THSTART);
    schedule_put(&host->plan, i2c->fall, SSD13XX_SCL, 0);
    i2c->next_rise = i2c->fall + interval_of(intervals, SSD13XX_TLOW);
    if (i2c->started)
        i2c->next_rise = later(i2c->next_rise, i2c->rise + interval_of(intervals, SSD13XX_TCYCLE));
    i2c->next_rise += draw_phase_shift(intervals); /* here, so that tIDLE stays exact */
    i2c->started = true;
}

static void release(bus_host *host) {
    i2c_host *i2c = &host->i2c;
    if (!i2c->started)
        return;
    raise_clock(host, false, true);
    i2c->stop = i2c->rise + interval_of(&host->intervals, SSD13XX_TSSTOP);
    signal_condition(host, i2c->stop, SSD13XX_SDA);
    i2c->started = false;
}

static size_t choose_pairs(bus_host *host) {
    unsigned turn = host->i2c.turn++;
    if (host->pinned.control)
        return host->pinned.control == STYLE_I2C_PAIRS ? SIZE_MAX : 0;
    return choose_style(&host->intervals, turn, 2) ? MOST_PAIRS : 0;
}

/* Whether the line leaves the bus to a repeated START. */
static bool stays_open(bus_host *host) {
    interval_plan *intervals = &host->intervals;
    if (host->line.kind == STEP_I2C)
        return host->line.leave_open;
    if (!host->line.more_follows)
        return false;
    if (host->pinned.framing)
        return host->pinned.framing == STYLE_CS_HELD;
    if (intervals->plan.mode == TIMING_RANDOM && !intervals->any_set)
        return rng_one_in(&intervals->random, 2);
    return interval_is_tight(intervals, SSD13XX_TSSTART) && host->i2c.joint_turn++ % 2 == 1;
}

static void finish(bus_host *host) {
    if (!stays_open(host))
        release(host);
}

static void address(bus_host *host) {
    start(host);
    write_byte(host, host->line.address);
}

/* Whether the transfer just before this one has left the chip with the D/C bit that this one needs. */
static bool has_dc_already(const bus_host *host) {
    const transfer *last = &host->i2c.last_line;
    bool is_whole = last->read || last->kind == STEP_COMMAND || last->kind == STEP_DATA;
    return is_whole && last->more_follows && last->dc == host->line.dc;
}

/* A chip that can send RAM sends it, or its status, by the D/C bit of the last write. A control byte with
 * nothing after it sets that bit. */
static void choose_what_is_read(bus_host *host) {
    enum { THEN_STOP, THEN_REPEATED_START, ONLY_IF_NEEDED, WAYS };
    unsigned way = choose_style(&host->intervals, host->i2c.read_turn++, WAYS);
    if (way == ONLY_IF_NEEDED && has_dc_already(host))
        return;
    start(host);
    write_byte(host, host->line.address & ~(unsigned)ADDRESS_READ);
    write_byte(host, (host->i2c.pairs ? CONTROL_CO : 0) | (host->line.dc ? CONTROL_DC : 0));
    if (host->pinned.framing ? host->pinned.framing != STYLE_CS_HELD : way == THEN_STOP)
        release(host);
}

static void begin(bus_host *host) {
    host->i2c.pairs = choose_pairs(host);
    if (host->line.read && ssd13xx_can_read_ram(host->chip, SSD13XX_I2C))
        choose_what_is_read(host);
    host->i2c.last_line = host->line;
    address(host);
    if (host->line.count == 0)
        finish(host);
}

static void write_control(bus_host *host, size_t index) {
    if (index <= host->i2c.pairs)
        write_byte(host, (index < host->i2c.pairs ? CONTROL_CO : 0) | (host->line.dc ? CONTROL_DC : 0));
}

static void word(bus_host *host, size_t index, uint16_t byte) {
    const transfer *line = &host->line;
    bool last = index + 1 == line->count;
    bool raw = line->kind == STEP_I2C || line->kind == STEP_STRANGER;
    schedule_advance(&host->plan, host->i2c.rise);
    if (line->address & ADDRESS_READ) {
        read_byte(host, last);
    } else {
        bool alone = !raw && host->pinned.framing == STYLE_CS_PER_BYTE;
        if (alone && index > 0) {
            release(host);
            address(host);
        }
        if (!raw)
            write_control(host, alone ? 0 : index);
        write_byte(host, byte);
    }
    if (last)
        finish(host);
}

static void part(bus_host *host, uint16_t byte, unsigned bits) {
    /* SCL rises once more for the STOP, which after seven bits would complete the byte. */
    bool would_complete = host->line.kind == STEP_SHORT_BYTE && bits == 7;
    write_control(host, 0);
    write_bits(host, byte, would_complete ? 6 : bits);
}

static void abandon(bus_host *host, ssd13xx_time time) {
    init(host);
    host->i2c.stop = time;
}

const bus_protocol i2c_protocol = {init, begin, word, part, release, abandon};
