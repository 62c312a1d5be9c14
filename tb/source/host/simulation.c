#include "source/host/simulation.h"

enum {
    POR_CYCLES = 16,
    BURST_EDGES = 1024,
    STEPS_BEFORE_BURST = 16, /* on a busy bus, a burst would not repay its division */
    RESTING_HIGH = SSD13XX_CS_N | SSD13XX_SCL | SSD13XX_SDA | SSD13XX_WR_N | SSD13XX_RD_N,
};
#define SECOND (1000 * SSD13XX_MS)

static uint32_t pins_in(const simulation *sim, uint32_t status) {
    uint32_t used = ssd13xx_bus_of(sim->sink.model->config.bus)->pins;
    return status & (used | (used & SSD13XX_D ? SSD13XX_D_FLOATS : 0));
}

static void give(simulation *sim, ssd13xx_time time, uint32_t status) {
    if (!sim->has_given_levels)
        sim->given = sim->inputs.pins = pins_in(sim, status);
    sim->moved |= sim->given ^ pins_in(sim, status);
    sim->given = pins_in(sim, status);
    sim->pin_changes++;
    sim->has_given_levels = true;
    sim->has_ended |= !sim->sink.take(sim->sink.context, &(pin_change){time, pins_in(sim, status)}, 1);
    sim->last_change = time;
    if (!sim->first_byte && sim->sink.model->command_bytes + sim->sink.model->data_bytes)
        sim->first_byte = time;
    responder_follow(&sim->chip, sim->sink.model);
    recurrence_follow(&sim->repeat, time);
}

static void give_filtered(simulation *sim, ssd13xx_time now) {
    for (pin_change change; spike_filter_take(&sim->inputs, now, &change);)
        give(sim, change.time, change.pins);
}

static bool has_latching_edge(uint32_t before, uint32_t after) {
    return ((after & ~before & (SSD13XX_SCLK | SSD13XX_WR_N)) | (before & ~after & SSD13XX_E)) != 0;
}

/* Registers that power up as zeros select the chip and pull the I2C lines low until the host's own reset
 * sets them. That first move is not traffic, so the levels after it are taken as the first. But a
 * chip that is selected and out of reset takes any rise of SCLK. */
static uint32_t first_levels(const simulation *sim, uint32_t before, uint32_t after) {
    uint32_t rose = after & ~before;
    bool takes_bit = (rose & SSD13XX_SCLK) && !(after & SSD13XX_CS_N) && (before & after & SSD13XX_RES_N);
    bool starts_access = takes_bit || (before & ~after & RESTING_HIGH);
    bool comes_to_rest = (rose & RESTING_HIGH) || sim->now <= sim->first_edge;
    if (sim->por_end || starts_access || !comes_to_rest)
        return before;
    bool resets_chip = (before & SSD13XX_RES_N) || sim->now >= sim->sink.model->timing[SSD13XX_TRES].limit;
    return resets_chip ? (after & ~(uint32_t)SSD13XX_RES_N) | (before & SSD13XX_RES_N) : after;
}

/* Pins that the latching edge itself launched move after it, though in the same instant. */
static void give_in_order(simulation *sim, uint32_t before, uint32_t after) {
    uint32_t latched = pins_in(sim, *sim->ports.pixel);
    if (latched != after && has_latching_edge(before, after) && has_latching_edge(before, latched))
        give(sim, sim->now, latched);
    give(sim, sim->now, after);
}

static void take_status(simulation *sim) {
    uint32_t before = sim->status;
    uint32_t after = *sim->ports.status;
    if (after & STATUS_STOPPED) {
        sim->has_ended = true;
        return;
    }
    sim->status = after;
    if (sim->is_in_por || sim->now == 0)
        return;
    if ((after & ~before & FROM_HOST_CLASH) && sim->clashes++ == 0)
        sim->first_clash = sim->now;
    if (pins_in(sim, before) == pins_in(sim, after))
        return;
    if (!sim->has_given_levels)
        give(sim, 0, first_levels(sim, before, after));
    if (sim->sink.model->config.bus != SSD13XX_I2C) {
        give_in_order(sim, sim->given, pins_in(sim, after));
        return;
    }
    spike_filter_put(&sim->inputs, (pin_change){sim->now, pins_in(sim, after)});
    give_filtered(sim, sim->now);
}

/* After an evaluation: the chip answers, and the design may answer that in the same instant. */
static void exchange(simulation *sim) {
    enum { MOST_ROUNDS = 16 }; /* a loop through the chip must not hang the run */
    if (sim->inputs.due <= sim->now)
        give_filtered(sim, sim->now);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        take_status(sim);
        uint32_t levels = responder_levels(&sim->chip, sim->sink.model, sim->now);
        levels |= sim->now < sim->por_end ? TO_HOST_POR : 0;
        if (levels == *sim->ports.pins || sim->has_ended)
            return;
        *sim->ports.pins = levels;
        sim->design->eval(sim->instance);
    }
}

/* What follows from the release itself is still part of the reset, but a clock edge at that instant is not.
 */
static void end_por(simulation *sim) {
    sim->is_in_por = false;
    sim->design->start_assertions(sim->instance);
}

/* Clocks whose edges coincide move in one evaluation, as related clocks do. */
static void tick(simulation *sim) {
    bool has_edge = false;
    for (size_t i = 0; i < sim->clocks.count; i++) {
        square_wave *clock = &sim->clocks.waves[i];
        if (clock->next == sim->now) {
            square_wave_toggle(clock);
            *sim->ports.clocks[i] = clock->level;
            has_edge = true;
        }
    }
    if (has_edge)
        sim->design->eval(sim->instance);
}

/* The hot loop of a host with one clock: edges before `limit`, until a pin moves. */
static void idle(simulation *sim, ssd13xx_time limit) {
    square_wave *clock = &sim->clocks.waves[0];
    const uint32_t quiet = *sim->ports.status;
    const ssd13xx_time last_burst = limit - BURST_EDGES * (clock->half_period + 1);
    unsigned steps = 0;
    do {
        if (++steps > STEPS_BEFORE_BURST && clock->next < last_burst) {
            sim->now = clock->next;
            square_wave_skip(clock, sim->design->run_quietly(sim->instance, BURST_EDGES) - 1);
            sim->now = clock->next;
            square_wave_toggle(clock);
        } else {
            sim->now = clock->next;
            square_wave_toggle(clock);
            *sim->ports.clocks[0] = clock->level;
            sim->design->eval(sim->instance);
        }
    } while (*sim->ports.status == quiet && clock->next < limit && !shim_watch_matches(sim->ports.watch));
}

/* The same for several clocks. One pass moves those that are due at `edge`, and finds the next edge. */
static void idle_clocks(simulation *sim, ssd13xx_time edge, ssd13xx_time limit) {
    const uint32_t quiet = *sim->ports.status;
    const size_t count = sim->clocks.count;
    do {
        ssd13xx_time next = INT64_MAX;
        for (size_t i = 0; i < count; i++) {
            square_wave *clock = &sim->clocks.waves[i];
            if (clock->next == edge) {
                square_wave_toggle(clock);
                *sim->ports.clocks[i] = clock->level;
            }
            next = clock->next < next ? clock->next : next;
        }
        sim->now = edge;
        sim->design->eval(sim->instance);
        edge = next;
    } while (*sim->ports.status == quiet && edge < limit && !shim_watch_matches(sim->ports.watch));
}

static ssd13xx_time earlier(ssd13xx_time a, ssd13xx_time b) {
    return a < b ? a : b;
}

void simulation_run(simulation *sim, ssd13xx_time end) {
    while (!sim->has_ended) {
        ssd13xx_time edge = sim->clocks.waves[clocks_soonest(&sim->clocks)].next;
        ssd13xx_time answer = sim->now < sim->por_end ? sim->por_end : responder_next(&sim->chip, sim->now);
        answer = earlier(answer, sim->inputs.due);
        if (earlier(edge, answer) > end) {
            sim->now = end;
            return;
        }
        ssd13xx_time limit = earlier(earlier(answer, end + 1), sim->repeat.due);
        if (answer <= edge) {
            sim->now = answer;
            exchange(sim);
            if (sim->is_in_por && sim->now >= sim->por_end)
                end_por(sim);
            tick(sim);
        } else if (sim->clocks.count == 1 && !sim->is_traced) {
            idle(sim, limit);
        } else {
            idle_clocks(sim, edge, sim->is_traced ? edge : limit);
        }
        if (*sim->ports.status != sim->status)
            exchange(sim);
        if (sim->is_traced)
            sim->design->trace(sim->instance, sim->now);
        if ((sim->now >= sim->repeat.due || shim_watch_matches(sim->ports.watch)) &&
            recurrence_check(&sim->repeat, sim->now))
            return;
    }
}

void simulation_seek_repeat(simulation *sim, ssd13xx_time time) {
    recurrence_view view = {sim->ports.watch, &sim->clocks, sim->sink.model, &sim->pin_changes};
    recurrence_start(&sim->repeat, view, time > sim->por_end ? time : sim->por_end);
}

void simulation_start(simulation *sim, const binding *bind) {
    sim->instance = sim->design->create(bind->power_up_zero ? 0 : 1, &sim->ports);
    sim->inputs.due = sim->repeat.due = INT64_MAX;
    sim->ports.watch->now = &sim->now;
    sim->ports.watch->edge_time = PICOSECONDS_A_SECOND / (2 * (double)bind->clock_hz[0]);
    sim->first_clock_hz = bind->clock_hz[0];
    sim->clocks.count = bind->clock_count;
    for (size_t i = 0; i < bind->clock_count; i++) {
        sim->clocks.waves[i] = square_wave_at(bind->clock_hz[i], 0);
        if (sim->clocks.waves[i].next > sim->first_edge)
            sim->first_edge = sim->clocks.waves[i].next;
    }
    if (bind->pins_used & TO_HOST_POR) {
        sim->por_end = sim->first_edge * 2 * POR_CYCLES;
        *sim->ports.pins = TO_HOST_POR;
        sim->is_in_por = true;
    } else {
        end_por(sim);
    }
    sim->design->eval(sim->instance);
    take_status(sim);
}

void simulation_flush(simulation *sim) {
    if (!sim->has_given_levels)
        give(sim, 0, sim->status);
    give_filtered(sim, INT64_MAX);
}

void simulation_free(simulation *sim) {
    recurrence_free(&sim->repeat);
    if (sim->instance)
        sim->design->destroy(sim->instance);
}

/* Edge n is at n / (2 f), rounded down, and the odd ones rise. */
uint64_t simulation_cycle_at(const simulation *sim, ssd13xx_time time) {
    __extension__ typedef unsigned __int128 wide;
    wide edges = ((wide)(time + 1) * 2 * sim->first_clock_hz - 1) / SECOND;
    return (uint64_t)((edges + 1) / 2);
}
