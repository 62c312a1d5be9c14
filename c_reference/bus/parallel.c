/* The 6800 and 8080 buses (SSD1306 8.1.1, 8.1.2). An access lasts while CS# and a strobe are both active, so
 * either of them may open or close it. */
#include "internal.h"

typedef enum { NO_ACCESS, WRITE_ACCESS, READ_ACCESS } access_kind;

enum { DATA_LINES = SSD13XX_D | SSD13XX_D_FLOATS, STROBES = SSD13XX_WR_N | SSD13XX_RD_N };

void ssd13xx_parallel_clear(ssd13xx *model) {
    const ssd13xx_time never = SSD13XX_NEVER;
    model->private_state.parallel = (ssd13xx_parallel_state){.start = never,
                                                             .end = never,
                                                             .cs_fall = never,
                                                             .strobe_fall = never,
                                                             .data_change = never,
                                                             .address_change = never,
                                                             .address_held = never,
                                                             .data_held = never,
                                                             .select_held = never,
                                                             .select_early = never,
                                                             .select_released = never};
}

static bool is_6800(const ssd13xx *model) {
    return model->private_state.family == SSD13XX_6800;
}

/* On the 6800 bus R/W# is an address line, so only the opening of an access asks which kind it is. */
static access_kind access_of(const ssd13xx *model, uint32_t pins) {
    if (pins & SSD13XX_CS_N) {
        return NO_ACCESS;
    }
    if (is_6800(model)) {
        return (pins & SSD13XX_E) ? WRITE_ACCESS : NO_ACCESS;
    }
    return !(pins & SSD13XX_WR_N) ? WRITE_ACCESS : !(pins & SSD13XX_RD_N) ? READ_ACCESS : NO_ACCESS;
}

static ssd13xx_param width_param(const ssd13xx *model, bool of_access, bool is_read) {
    if (model->timing[SSD13XX_TPWLW].applies) {
        ssd13xx_param low = is_read ? SSD13XX_TPWLR : SSD13XX_TPWLW;
        ssd13xx_param high = is_read ? SSD13XX_TPWHR : SSD13XX_TPWHW;
        return of_access ? low : high;
    }
    ssd13xx_param low = is_read ? SSD13XX_PWCSL_READ : SSD13XX_PWCSL;
    ssd13xx_param high = is_read ? SSD13XX_PWCSH_READ : SSD13XX_PWCSH;
    return of_access != model->config.chip->e_high_is_pwcsh ? low : high;
}

static void measure_access_time(ssd13xx *model, ssd13xx_parallel_state *bus) {
    if (bus->read_held) {
        ssd13xx_measure(model, SSD13XX_TACC, bus->start, bus->read_settled);
    }
    bus->read_held = false;
}

/* D moves after a read in a capture. The shortest read pulse ends before tACC, so it may still be settling.
 */
static void read_data_moves(ssd13xx *model, ssd13xx_parallel_state *bus) {
    bool floats = (model->pins & SSD13XX_D_FLOATS) != 0;
    ssd13xx_time due = bus->start + model->timing[SSD13XX_TACC].limit + model->config.resolution;
    bool settling = model->now < due;
    if (bus->read_held && settling && !floats) {
        if (bus->read_settled != SSD13XX_NEVER && model->config.resolution > 0 &&
            model->now - bus->end < model->timing[SSD13XX_TDHR].limit + model->config.resolution) {
            ssd13xx_leave_unresolved(model, SSD13XX_TDHR); /* or this is already the end of its hold */
        }
        bus->read_settled = model->now;
    } else if (bus->read_held) {
        measure_access_time(model, bus);
        ssd13xx_measure(model, SSD13XX_TDHR, bus->end, model->now);
    }
    if (bus->read_unreleased && floats) {
        ssd13xx_measure(model, SSD13XX_TOH, bus->end, model->now);
        bus->read_unreleased = false;
    }
}

static void data_moves(ssd13xx *model, ssd13xx_parallel_state *bus) {
    if (bus->data_held != SSD13XX_NEVER) {
        measure_minimum(model, SSD13XX_TDHW, bus->data_held);
        measure_minimum(model, SSD13XX_TDW, bus->data_change);
        bus->data_held = SSD13XX_NEVER;
    }
    bus->data_change = model->now;
    if (bus->active) {
        bus->read_settled = model->now;
    } else {
        read_data_moves(model, bus);
    }
}

static void address_moves(ssd13xx *model, ssd13xx_parallel_state *bus) {
    measure_minimum(model, SSD13XX_TAH, bus->address_held);
    bus->address_held = SSD13XX_NEVER;
    bus->address_change = model->now;
    if (bus->active && bus->address_moved == SSD13XX_NEVER) {
        bus->address_moved = model->now;
    }
}

static void open_access(ssd13xx *model, ssd13xx_parallel_state *bus, access_kind kind, uint32_t changed) {
    bool is_read = is_6800(model) ? (model->pins & SSD13XX_RW) != 0 : kind == READ_ACCESS;
    bool between_reads = is_read && bus->is_read;
    bool has_read_cycle = between_reads && model->timing[SSD13XX_TCYCLE_READ].applies;
    note_access(model);
    measure_access_time(model, bus);
    if (has_read_cycle) {
        measure_minimum(model, SSD13XX_TCYCLE_READ, bus->start);
    } else {
        measure_period(model, bus->start);
    }
    measure_minimum(model, width_param(model, false, between_reads), bus->end);

    bus->active = true;
    bus->is_read = is_read;
    bus->start = model->now;
    bus->opening_pins = model->pins;
    bus->opened_by_cs = (changed & SSD13XX_CS_N) != 0;
    bus->address_set = bus->address_change;
    bus->address_moved = bus->address_held = bus->read_settled = SSD13XX_NEVER;
    bus->select_held = bus->select_early = SSD13XX_NEVER;
    bus->read_unreleased = false;
    model->drive.reading = is_read && !in_reset(model);
    if (model->drive.reading) {
        ssd13xx_offer_read(model, (model->pins & SSD13XX_DC) != 0);
    }
}

/* A change inside the access breaks the limit of the nearer edge. Returns the levels that were meant. */
static uint32_t judge_address(ssd13xx *model, ssd13xx_parallel_state *bus) {
    bool moved = bus->address_moved != SSD13XX_NEVER;
    if (moved && bus->address_change - bus->start > model->now - bus->address_moved) {
        ssd13xx_measure(model, SSD13XX_TAS, bus->address_set, bus->start);
        ssd13xx_measure(model, SSD13XX_TAH, model->now, bus->address_moved);
        return bus->opening_pins;
    }
    measure_between(model, SSD13XX_TAS, bus->address_change, bus->start);
    bus->address_held = model->now;
    return model->pins;
}

/* 8080: the select encloses the strobe. In form 2 (SSD1331 table 7), CS# and WR# or RD# swap those roles. */
static void judge_select(ssd13xx *model, ssd13xx_parallel_state *bus, bool closed_by_cs) {
    /* Edges in one sample may have come in either order. */
    bool is_sampled = model->config.resolution > 0;
    bool cs_opened = bus->opened_by_cs || (is_sampled && closed_by_cs && bus->cs_fall == bus->strobe_fall);
    bool cs_closed = closed_by_cs || (is_sampled && (model->private_state.arriving & SSD13XX_CS_N));
    bus->form2 = model->config.chip->has_form2 && cs_opened && cs_closed;
    if (bus->form2) {
        measure_between(model, SSD13XX_TCS, bus->strobe_fall, bus->cs_fall);
    } else {
        measure_between(model, SSD13XX_TCS, bus->cs_fall, bus->strobe_fall);
    }
    if (bus->form2 || !closed_by_cs) {
        bus->select_held = model->now;
    } else if (bus->is_read) {
        bus->select_early = model->now;
    } else if (model->timing[SSD13XX_TCS].applies) {
        ssd13xx_report(model, SSD13XX_RULE_STROBE_ORDER,
                       "CS# rose before WR#, but only a rise of WR# latches a write");
        ssd13xx_leave_datasheet(model);
    }
}

static void close_access(ssd13xx *model, ssd13xx_parallel_state *bus, uint32_t changed) {
    uint32_t address = judge_address(model, bus);
    bool dc = (address & SSD13XX_DC) != 0;
    if (is_6800(model)) {
        bus->is_read = (address & SSD13XX_RW) != 0;
    } else {
        judge_select(model, bus, (changed & SSD13XX_CS_N) != 0);
    }
    measure_minimum(model, width_param(model, true, bus->is_read), bus->start);
    bus->active = model->drive.reading = false;
    bus->end = model->now;
    if (!bus->is_read) {
        measure_minimum(model, SSD13XX_TDSW, bus->data_change);
        bus->data_held = model->now;
        ssd13xx_take_word(model, bus->start, dc, (uint16_t)(model->pins & SSD13XX_D));
    } else if (!in_reset(model)) {
        bus->read_held = bus->read_unreleased = model->config.chip_on_pins;
        ssd13xx_finish_read(model, bus->start, dc);
    }
}

static void follow_select(ssd13xx *model, ssd13xx_parallel_state *bus, uint32_t changed) {
    uint32_t rose = changed & model->pins;
    uint32_t fell = changed & ~model->pins;
    if (bus->select_held != SSD13XX_NEVER && (rose & (bus->form2 ? STROBES : SSD13XX_CS_N))) {
        if (bus->is_read) {
            measure_minimum(model, SSD13XX_TCSH, bus->select_held);
        } else {
            bus->select_released = model->now;
        }
        bus->select_held = SSD13XX_NEVER;
    }
    if (rose & SSD13XX_RD_N) {
        ssd13xx_measure(model, SSD13XX_TCSH, model->now, bus->select_early);
        bus->select_early = SSD13XX_NEVER;
    }
    if (fell & (bus->form2 ? SSD13XX_CS_N : SSD13XX_WR_N)) {
        /* A release of CS# that breaks tCSF may be too brief for the samples to show. */
        if (bus->select_held != SSD13XX_NEVER && !bus->is_read &&
            4 * model->config.resolution > model->timing[SSD13XX_TCSF].limit) {
            ssd13xx_leave_unresolved(model, SSD13XX_TCSF);
        }
        measure_minimum(model, SSD13XX_TCSF, bus->select_released);
        bus->select_released = SSD13XX_NEVER;
    }
    if (fell & SSD13XX_CS_N) {
        bus->cs_fall = model->now;
    }
    if (fell & STROBES) {
        bus->strobe_fall = model->now;
    }
    if ((fell & (STROBES | SSD13XX_CS_N)) && !(model->pins & (STROBES | SSD13XX_CS_N)) && !in_reset(model)) {
        ssd13xx_report(model, SSD13XX_RULE_BOTH_STROBES,
                       "RD# and WR# are both low while the chip is selected");
        ssd13xx_leave_datasheet(model);
    }
}

void ssd13xx_parallel_step(ssd13xx *model, uint32_t changed) {
    ssd13xx_parallel_state *bus = &model->private_state.parallel;
    if (changed & DATA_LINES) {
        data_moves(model, bus);
    }
    if (changed & (SSD13XX_DC | SSD13XX_RW)) {
        address_moves(model, bus);
    }
    if (!(changed & (SSD13XX_CS_N | SSD13XX_E | STROBES))) {
        return;
    }
    model->private_state.unselected_edges += (model->pins & ~changed & SSD13XX_CS_N) != 0;
    access_kind before = access_of(model, model->pins ^ changed);
    access_kind after = access_of(model, model->pins);
    if (bus->active && after != before) {
        close_access(model, bus, changed);
    }
    if (!is_6800(model)) {
        follow_select(model, bus, changed);
    }
    if (changed & SSD13XX_CS_N) {
        ssd13xx_event_kind kind = (model->pins & SSD13XX_CS_N) ? SSD13XX_ON_DESELECT : SSD13XX_ON_SELECT;
        EMIT(model, kind, .value = 0);
    }
    if (after != NO_ACCESS && after != before) {
        open_access(model, bus, after, changed);
    }
}
