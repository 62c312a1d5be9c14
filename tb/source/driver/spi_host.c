/* 4-wire and 3-wire SPI. Every interval is placed from a rise of SCLK. */
#include "base/memory.h"
#include "source/driver/bus_host.h"

/* The command that takes nothing and does nothing. Every chip that needs one has one. */
static uint8_t nop_opcode(const ssd13xx_chip *chip) {
    const ssd13xx_command *command = chip->commands;
    while (command->action != SSD13XX_DO_STORE || command->field_count > 0 || command->arguments > 0)
        command++;
    return command->first;
}

/* An even clock with data that moves as it falls, and CS# half a clock clear of either edge. */
static void relax(interval_plan *intervals) {
    static const ssd13xx_param halves[] = {SSD13XX_TCLKH, SSD13XX_TCLKL, SSD13XX_TDSW,
                                           SSD13XX_TDHW,  SSD13XX_TAS,   SSD13XX_TAH};
    interval_ease(intervals, SSD13XX_TCYCLE, 2 * interval_easy(intervals));
    ssd13xx_time cycle = intervals->easy[SSD13XX_TCYCLE];
    for (size_t i = 0; i < COUNT_OF(halves); i++)
        interval_ease(intervals, halves[i], interval_half(intervals, cycle));
    interval_ease(intervals, SSD13XX_TCSS, later(cycle, 2 * interval_easy(intervals)));
    interval_ease(intervals, SSD13XX_TCSH, later(cycle, 2 * interval_easy(intervals)));
}

/* No table says how long CS# must be high; a clock cycle is what any core can see. */
static ssd13xx_time deselect_time(const interval_plan *intervals) {
    if (intervals->plan.mode == TIMING_RELAXED)
        return later(intervals->easy[SSD13XX_TCYCLE], 2 * interval_easy(intervals));
    return intervals->least[SSD13XX_TCYCLE];
}

static void init(bus_host *host) {
    interval_plan *intervals = &host->intervals;
    relax(intervals);
    interval_fit(intervals, SSD13XX_TCYCLE, SSD13XX_TCLKH, SSD13XX_TCLKL);
    interval_fit(intervals, SSD13XX_TCYCLE, SSD13XX_TDSW, SSD13XX_TDHW);
    interval_fit(intervals, SSD13XX_TDW, SSD13XX_TDSW, SSD13XX_TDHW);
    if (interval_is_set(intervals, SSD13XX_TCYCLE))
        intervals->easy[SSD13XX_TDW] = intervals->least[SSD13XX_TDW];
    bool noisy_data = interval_is_tight(intervals, SSD13XX_TDSW) ||
                      interval_is_tight(intervals, SSD13XX_TDHW) || interval_is_tight(intervals, SSD13XX_TDW);
    bool noisy_dc = interval_is_tight(intervals, SSD13XX_TAS) || interval_is_tight(intervals, SSD13XX_TAH);
    uint32_t idle = host->bus->idle;
    host->spi = (spi_host){
        .data = {.pins = SSD13XX_SDIN, .levels = idle & SSD13XX_SDIN, .noisy = noisy_data},
        .dc = {.pins = SSD13XX_DC, .levels = idle & SSD13XX_DC, .noisy = noisy_dc},
        .rise = SSD13XX_NEVER,
        .fall = SSD13XX_NEVER,
        .deselect = SSD13XX_NEVER,
        .clock_high = idle & SSD13XX_SCLK,
    };
}

static void move_clock(bus_host *host, ssd13xx_time time, bool high) {
    spi_host *spi = &host->spi;
    time = later(time, host->plan.horizon);
    schedule_put(&host->plan, time, SSD13XX_SCLK, high ? SSD13XX_SCLK : 0);
    *(high ? &spi->rise : &spi->fall) = time;
    spi->clock_high = high;
}

static void rest_clock(bus_host *host) {
    if (host->spi.clock_high && !host->spi.idles_high)
        move_clock(host, host->spi.rise + interval_of(&host->intervals, SSD13XX_TCLKH), false);
}

/* Lowers CS# ahead of a rise that is at `rise` or later, and returns the time of that rise. */
static ssd13xx_time select_for(bus_host *host, ssd13xx_time rise, ssd13xx_time low) {
    spi_host *spi = &host->spi;
    ssd13xx_time setup = interval_of(&host->intervals, SSD13XX_TCSS);
    if (spi->clock_high)
        setup = later(setup, low + EDGE_MARGIN);
    ssd13xx_time rested = later(spi->deselect + deselect_time(&host->intervals), spi->fall + EDGE_MARGIN);
    rise = later(rise, later(rested, host->plan.horizon) + setup);
    schedule_put(&host->plan, rise - setup, SSD13XX_CS_N, 0);
    spi->selected = true;
    return rise;
}

/* One clock, which rises at `earliest` or as soon after as the table allows. */
static void clock_bit(bus_host *host, bool bit, ssd13xx_time earliest) {
    spi_host *spi = &host->spi;
    schedule *plan = &host->plan;
    uint32_t level = bit ? SSD13XX_SDIN : 0;
    unsigned turn = spi->bit_turn++;
    interval_pair clock =
        interval_divide(&host->intervals, SSD13XX_TCYCLE, SSD13XX_TCLKH, SSD13XX_TCLKL, turn);
    interval_pair window =
        interval_divide(&host->intervals, SSD13XX_TDW, SSD13XX_TDSW, SSD13XX_TDHW, turn / 2);

    ssd13xx_time fall = spi->clock_high ? later(spi->rise + clock.first, plan->horizon) : spi->fall;
    ssd13xx_time rise = later(later(earliest, plan->horizon), spi->rise + clock.first + clock.second);
    rise = later(rise, host->ready);
    rise = later(rise, later(fall + clock.second, lane_ready(plan, &spi->data, level, window.first)));
    bool opens = !spi->selected;
    if (opens)
        rise = select_for(host, rise, clock.second);
    if (spi->clock_high)
        move_clock(host, opens || clock.second_is_exact ? rise - clock.second : fall, false);

    ssd13xx_time from = rise - window.first;
    if (!spi->data.noisy)
        from = sooner(from, later(rise - clock.second, lane_free(plan, &spi->data)));
    lane_open(plan, &spi->data, level, from);
    move_clock(host, rise, true);
    lane_close(plan, &spi->data, rise + window.second);
}

/* The eighth clock of 4-wire SPI, which samples D/C# too. */
static void clock_last_bit(bus_host *host, bool bit, bool dc, ssd13xx_time word_start) {
    spi_host *spi = &host->spi;
    uint32_t level = dc ? SSD13XX_DC : 0;
    ssd13xx_time setup = interval_of(&host->intervals, SSD13XX_TAS);
    clock_bit(host, bit, lane_ready(&host->plan, &spi->dc, level, setup));
    ssd13xx_time from = spi->rise - setup;
    if (!spi->dc.noisy)
        from = sooner(from, later(word_start, lane_free(&host->plan, &spi->dc)));
    lane_open(&host->plan, &spi->dc, level, from);
    lane_close(&host->plan, &spi->dc, spi->rise + interval_of(&host->intervals, SSD13XX_TAH));
}

static void send(bus_host *host, bool dc, unsigned byte, unsigned bits) {
    ssd13xx_time start = later(host->plan.horizon, host->spi.dc.until);
    bool three_wire = !(host->bus->pins & SSD13XX_DC);
    if (three_wire)
        clock_bit(host, dc, SSD13XX_NEVER);
    for (unsigned i = 0; i < bits; i++) {
        bool bit = byte >> (7 - i) & 1;
        if (i == 7 && !three_wire)
            clock_last_bit(host, bit, dc, start);
        else
            clock_bit(host, bit, SSD13XX_NEVER);
    }
    host->spi.data_was_last = dc && bits == 8 && host->line.kind != STEP_STRANGER;
}

static void release(bus_host *host) {
    spi_host *spi = &host->spi;
    if (!spi->selected)
        return;
    if (owes_nop(host))
        send(host, false, nop_opcode(host->chip), 8);
    spi->deselect = later(spi->rise + interval_of(&host->intervals, SSD13XX_TCSH), host->plan.horizon);
    schedule_put(&host->plan, spi->deselect, SSD13XX_CS_N, SSD13XX_CS_N);
    spi->selected = false;
    rest_clock(host);
}

static void choose_clock_mode(bus_host *host, unsigned turn) {
    spi_host *spi = &host->spi;
    bus_style pinned = host->intervals.plan.plain ? STYLE_SPI_MODE0 : host->pinned.clock;
    if (pinned && (pinned == STYLE_SPI_MODE3) != spi->idles_high)
        release(host);
    if (spi->selected)
        return;
    spi->idles_high = pinned ? pinned == STYLE_SPI_MODE3 : choose_style(&host->intervals, turn, 2);
    if (spi->idles_high == spi->clock_high)
        return;
    ssd13xx_time cycle = later(deselect_time(&host->intervals), host->intervals.least[SSD13XX_TCLKH]);
    move_clock(host, later(spi->deselect, later(spi->rise, spi->fall)) + cycle, spi->idles_high);
    spi->deselect = later(spi->rise, spi->fall);
}

static void begin(bus_host *host) {
    spi_host *spi = &host->spi;
    unsigned turn = spi->turn++;
    choose_clock_mode(host, turn);
    spi->framing = choose_framing(host, turn);
    /* No datasheet says that a command survives CS# going high, so only a vector can ask for that. */
    if (spi->framing == STYLE_CS_PER_BYTE && host->line.kind == STEP_COMMAND && !host->pinned.framing)
        spi->framing = STYLE_CS_PER_LINE;
    if (!host->just_reset) {
        ssd13xx_time rested = spi->selected ? spi->rise : spi->deselect + deselect_time(&host->intervals);
        schedule_advance(&host->plan, later(rested, host->plan.horizon) + draw_phase_shift(&host->intervals));
    }
}

static void word(bus_host *host, size_t index, uint16_t byte) {
    spi_host *spi = &host->spi;
    schedule_advance(&host->plan, sooner(spi->rise, spi->data.until));
    send(host, host->line.dc, byte, 8);
    /* Unless the vector insists, CS# waits for the next command, which serves as the NOP. */
    if (frame_ends(host, spi->framing, index) && (host->pinned.framing || !owes_nop(host)))
        release(host);
    else if (index + 1 == host->line.count)
        rest_clock(host);
}

static void part(bus_host *host, uint16_t byte, unsigned bits) {
    if (host->line.kind == STEP_SHORT_BYTE && owes_nop(host))
        send(host, false, nop_opcode(host->chip), 8);
    send(host, host->line.dc, byte, bits);
}

static void abandon(bus_host *host, ssd13xx_time time) {
    init(host);
    host->spi.deselect = host->spi.fall = time;
}

const bus_protocol spi_protocol = {init, begin, word, part, release, abandon};
