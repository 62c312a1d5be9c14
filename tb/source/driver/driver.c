/* Walks a vector's steps, hands their words to the bus's protocol, and gives out the planned edges. */
#include "source/driver/driver.h"

#include <stdlib.h>

#include "base/memory.h"
#include "source/driver/bus_host.h"

#define POWER_UP (100 * SSD13XX_NS) /* the idle levels are shown for this long */
#define QUIET (100 * SSD13XX_NS)    /* keeps a reset or a glitch apart from the traffic */

enum { I2C_ADDRESS = 0x3C };

struct driver {
    const vector *vec;
    ssd13xx_bus bus;
    const bus_protocol *protocol;
    size_t next_step;
    const step *announced; /* but not yet begun */
    bool finished;

    const uint16_t *words; /* of the transfer under way */
    size_t words_done;
    uint16_t *packed;  /* data for a wide bus */
    uint16_t odd_byte; /* waits for its partner in the next data step */
    bool has_odd_byte;

    ssd13xx_time time; /* of the changes below, which share one instant */
    uint32_t changes[SSD13XX_MAX_STEPS];
    unsigned change_count, changes_done;

    bus_host host;
};

static const bus_protocol *protocol_of(const ssd13xx_bus_info *bus) {
    if (bus->family == SSD13XX_I2C)
        return &i2c_protocol;
    return bus->pins & SSD13XX_SCLK ? &spi_protocol : &parallel_protocol;
}

static uint16_t *room_for_packing(const vector *vec) {
    size_t most = 0;
    for (size_t i = 0; i < vec->step_count; i++) {
        if (vec->steps[i].count > most)
            most = vec->steps[i].count;
    }
    return allocate(most + 2, sizeof(uint16_t));
}

driver *driver_new(const vector *vec, const ssd13xx_chip *chip, ssd13xx_bus bus, const timing_plan *plan) {
    driver *drv = allocate(1, sizeof *drv);
    bus_host *host = &drv->host;
    host->chip = chip;
    host->bus = ssd13xx_bus_of(bus);
    interval_plan_init(&host->intervals, plan, chip, bus);
    interval_assume(&host->intervals, SSD13XX_TRES, 3 * SSD13XX_US);
    interval_assume(&host->intervals, SSD13XX_TREC, SSD13XX_US);
    interval_ease(&host->intervals, SSD13XX_TRES, 10 * interval_easy(&host->intervals));
    interval_ease(&host->intervals, SSD13XX_TREC, 10 * interval_easy(&host->intervals));
    host->plan.grain = host->intervals.grain;
    host->plan.horizon = POWER_UP;
    host->plan.movable = host->bus->pins | SSD13XX_D_FLOATS;
    host->plan.levels = drv->changes[drv->change_count++] = host->bus->idle;
    drv->vec = vec;
    drv->bus = bus;
    drv->packed = host->bus->width > 8 ? room_for_packing(vec) : NULL;
    drv->protocol = protocol_of(host->bus);
    drv->protocol->init(host);
    return drv;
}

void driver_free(driver *drv) {
    if (drv)
        free(drv->packed);
    free(drv);
}

void driver_hold(driver *drv, ssd13xx_time time) {
    ssd13xx_time grain = drv->host.plan.grain;
    schedule_advance(&drv->host.plan, (later(time, 0) + grain - 1) / grain * grain);
}

/* ---- Transfers ---- */

static bool is_write(step_kind kind) {
    return kind == STEP_COMMAND || kind == STEP_DATA || kind == STEP_WORDS;
}

static bool is_read(step_kind kind) {
    return kind == STEP_READ || kind == STEP_STATUS;
}

/* The kind of the next step, passing over those that only look at RAM or the picture. */
static step_kind kind_ahead(const driver *drv) {
    for (size_t i = drv->next_step; i < drv->vec->step_count; i++) {
        step_kind kind = drv->vec->steps[i].kind;
        if (kind != STEP_EXPECT_RAM && kind != STEP_EXPECT_PICTURE)
            return kind;
    }
    return STEP_WAIT;
}

/* A pixel in 65k format 1 as one 16-bit word, or as two of 9 bits (SSD1331 table 9). */
static size_t pack_pair(const driver *drv, unsigned high, unsigned low, uint16_t *out) {
    if (drv->host.bus->width == 16) {
        out[0] = (uint16_t)(high << 8 | low);
        return 1;
    }
    out[0] = (uint16_t)((high & 0xF8) << 1 | (high & 0x07));
    out[1] = (uint16_t)(low << 1);
    return 2;
}

static size_t pack_data(driver *drv, const step *data) {
    size_t count = 0;
    for (size_t i = 0; i < data->count; i++) {
        if (drv->has_odd_byte)
            count += pack_pair(drv, drv->odd_byte, data->words[i], drv->packed + count);
        drv->odd_byte = data->words[i];
        drv->has_odd_byte = !drv->has_odd_byte;
    }
    if (drv->has_odd_byte && kind_ahead(drv) != STEP_DATA) {
        count += pack_pair(drv, drv->odd_byte, 0, drv->packed + count);
        drv->has_odd_byte = false;
    }
    return count;
}

static transfer describe(const driver *drv, const step *next) {
    step_kind kind = next->kind;
    step_kind ahead = kind_ahead(drv);
    bool ours = kind != STEP_STRANGER;
    unsigned address = ours ? I2C_ADDRESS + (unsigned)drv->vec->sa0 : next->number;
    return (transfer){
        .kind = kind,
        .dc = kind != STEP_COMMAND && kind != STEP_STATUS && kind != STEP_RESET_WITHIN,
        .read = is_read(kind),
        .count = next->count,
        .address = (uint8_t)(address << 1 | is_read(kind)),
        .more_follows = ours && (is_write(ahead) || is_read(ahead)),
        .write_follows = ours && is_write(ahead),
        .leave_open = kind == STEP_I2C && next->number == 1,
    };
}

static void begin_transfer(driver *drv, const step *next) {
    bus_host *host = &drv->host;
    host->line = describe(drv, next);
    drv->words = next->words;
    drv->words_done = 0;
    if (next->kind == STEP_DATA && drv->packed) {
        host->line.count = pack_data(drv, next);
        drv->words = drv->packed;
    }
    if (host->line.count == 0)
        return;
    if (next->kind == STEP_I2C) {
        host->line.address = (uint8_t)*drv->words++;
        host->line.count--;
    }
    drv->protocol->begin(host);
    host->just_reset = false;
}

/* ---- Resets and faults ---- */

static void make_bus_idle(driver *drv) {
    bus_host *host = &drv->host;
    drv->protocol->release(host);
    schedule_advance(&host->plan, host->plan.busy + (host->intervals.plan.mode == TIMING_RELAXED
                                                         ? 2 * interval_easy(&host->intervals)
                                                         : QUIET));
}

/* Whether CS# stays low into a reset, and at the end. */
static bool stays_selected(const driver *drv) {
    return owes_nop(&drv->host) || (drv->host.pinned.framing == STYLE_CS_HELD && drv->bus != SSD13XX_I2C);
}

static void pulse_reset(bus_host *host, ssd13xx_time length) {
    ssd13xx_time rise = host->plan.horizon + length;
    schedule_put(&host->plan, host->plan.horizon, SSD13XX_RES_N, 0);
    schedule_put(&host->plan, rise, SSD13XX_RES_N, SSD13XX_RES_N);
    host->ready = rise + interval_of(&host->intervals, SSD13XX_TREC);
    /* A table's tREC ends at the first clock or strobe, so CS# and the data are set up within it. */
    bool is_measured = host->intervals.in_table[SSD13XX_TREC];
    schedule_advance(&host->plan, is_measured ? later(rise + EDGE_MARGIN,
                                                      host->ready - 5 * interval_easy(&host->intervals))
                                              : host->ready);
    host->just_reset = true;
    host->spi.data_was_last = false;
}

static void reset(driver *drv, ssd13xx_time length) {
    bus_host *host = &drv->host;
    if (!stays_selected(drv))
        make_bus_idle(drv);
    pulse_reset(host, length ? length : interval_of(&host->intervals, SSD13XX_TRES));
}

static void send_part(driver *drv, const step *next) {
    begin_transfer(drv, next);
    drv->protocol->part(&drv->host, next->words[0], next->number);
    drv->words_done = drv->host.line.count;
}

static void reset_within(driver *drv, const step *next) {
    bus_host *host = &drv->host;
    send_part(drv, next);
    schedule_settle(&host->plan);
    /* As on a board with CS# tied low. */
    if (host->pinned.framing == STYLE_CS_HELD && (host->bus->pins & SSD13XX_SCLK)) {
        pulse_reset(host, interval_of(&host->intervals, SSD13XX_TRES));
        return;
    }
    /* SDA goes back before SCL, so that the two make no START or STOP. */
    ssd13xx_time idle = host->plan.horizon + 2 * QUIET;
    schedule_put(&host->plan, idle - QUIET, SSD13XX_SDA | SSD13XX_CS_N, host->bus->idle);
    schedule_put(&host->plan, idle, ~(uint32_t)SSD13XX_RES_N, host->bus->idle);
    pulse_reset(host, interval_of(&host->intervals, SSD13XX_TRES));
    schedule_advance(&host->plan, idle + EDGE_MARGIN);
    drv->protocol->abandon(host, idle);
}

static void glitch(driver *drv, const step *next) {
    schedule *plan = &drv->host.plan;
    if (drv->host.intervals.plan.plain && !(next->number & SSD13XX_RES_N))
        return;
    make_bus_idle(drv);
    /* On I2C a pulse is a START or a clock, and so keeps the distance of a transfer. */
    ssd13xx_time distance = QUIET + drv->host.intervals.least[SSD13XX_TIDLE];
    ssd13xx_time time = plan->horizon + distance;
    uint32_t levels = schedule_outcome(plan);
    uint32_t pins = next->number & SSD13XX_D ? next->number | SSD13XX_D_FLOATS : next->number;
    schedule_put(plan, time, pins, ~levels & next->number);
    schedule_put(plan, time + next->time, pins, levels);
    driver_hold(drv, time + next->time + distance +
                         (pins & SSD13XX_RES_N ? drv->host.intervals.least[SSD13XX_TREC] : 0));
}

static void stranger(driver *drv, const step *next) {
    if (drv->host.intervals.plan.plain)
        return;
    make_bus_idle(drv);
    drv->host.plan.movable &= ~(uint32_t)SSD13XX_CS_N;
    begin_transfer(drv, next);
}

static void pin_style(pinned_styles *pinned, bus_style style) {
    if (style == STYLE_ANY)
        *pinned = (pinned_styles){0};
    else if (style <= STYLE_SPI_MODE3)
        pinned->clock = style;
    else if (style <= STYLE_CS_HELD)
        pinned->framing = style;
    else if (style <= STYLE_STROBE_CS)
        pinned->strobe = style;
    else if (style <= STYLE_I2C_PAIRS)
        pinned->control = style;
    else
        pinned->no_nop = true;
}

/* ---- Steps ---- */

static void begin_step(driver *drv, const step *next) {
    drv->host.plan.movable |= drv->host.bus->pins;
    switch (next->kind) {
    case STEP_COMMAND:
    case STEP_DATA:
    case STEP_WORDS:
    case STEP_READ:
    case STEP_STATUS:
    case STEP_I2C:
        begin_transfer(drv, next);
        break;
    case STEP_RESET:
        reset(drv, next->time);
        break;
    case STEP_WAIT:
        driver_hold(drv, drv->host.plan.horizon + next->time);
        break;
    case STEP_SHORT_BYTE:
        send_part(drv, next);
        drv->protocol->release(&drv->host);
        break;
    case STEP_RESET_WITHIN:
        reset_within(drv, next);
        break;
    case STEP_GLITCH:
        glitch(drv, next);
        break;
    case STEP_STRANGER:
        stranger(drv, next);
        break;
    case STEP_STYLE:
        pin_style(&drv->host.pinned, (bus_style)next->number);
        break;
    default: /* the consumer's business */
        break;
    }
}

/* Plans some more edges. False when the step has no more. */
static bool plan_more(driver *drv) {
    bus_host *host = &drv->host;
    if (drv->announced) {
        begin_step(drv, drv->announced);
        drv->announced = NULL;
    } else if (drv->words_done < host->line.count) {
        size_t index = drv->words_done++;
        drv->protocol->word(host, index, drv->words[index]);
    } else if (host->plan.busy + EDGE_MARGIN > host->plan.horizon) {
        schedule_settle(&host->plan);
    } else if (drv->next_step == drv->vec->step_count && !drv->finished) {
        if (!stays_selected(drv))
            make_bus_idle(drv);
        drv->finished = true;
    } else {
        return false;
    }
    return true;
}

/* Takes the next instant at which a pin changes, if it is final. */
static bool take_changes(driver *drv) {
    schedule *plan = &drv->host.plan;
    uint32_t before = plan->levels;
    while (schedule_take(plan, &drv->time)) {
        uint32_t changed = before ^ plan->levels;
        if (!changed)
            continue;
        drv->changes_done = 0;
        drv->changes[0] = plan->levels;
        bool is_one_pin = !(changed & (changed - 1));
        drv->change_count =
            is_one_pin ? 1 : ssd13xx_order_changes(drv->bus, before, plan->levels, drv->changes);
        return true;
    }
    return false;
}

stimulus driver_next(driver *drv) {
    while (drv->changes_done == drv->change_count && !take_changes(drv)) {
        if (plan_more(drv))
            continue;
        stimulus item = {STIMULUS_END, drv->host.plan.horizon, drv->host.plan.levels, NULL};
        if (!drv->finished) {
            item.kind = STIMULUS_STEP;
            item.step = drv->announced = &drv->vec->steps[drv->next_step++];
        }
        return item;
    }
    return (stimulus){STIMULUS_PINS, drv->time, drv->changes[drv->changes_done++], NULL};
}
