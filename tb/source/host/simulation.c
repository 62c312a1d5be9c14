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
        sim->inputs.pins = pins_in(sim, status);
    sim->has_given_levels = true;
    sim->has_ended |= !sim->sink.take(sim->sink.context, &(pin_change){time, pins_in(sim, status)}, 1);
    sim->last_change = time;
    if (!sim->first_byte && sim->sink.model->command_bytes + sim->sink.model->data_bytes)
        sim->first_byte = time;
    responder_follow(&sim->chip, sim->sink.model);
}

static void give_filtered(simulation *sim, ssd13xx_time now) {
    for (pin_change change; spike_filter_take(&sim->inputs, now, &change);)
        give(sim, change.time, change.pins);
}

/* Registers that power up as zeros select the chip and pull the I2C lines low until the host's own reset
 * sets them. That first move is not traffic, so the levels after it are taken as the first. */
static uint32_t first_levels(const simulation *sim, uint32_t before, uint32_t after) {
    uint32_t rose = after & ~before;
    bool starts_access = (before & ~after & RESTING_HIGH) != 0;
    bool comes_to_rest = (rose & RESTING_HIGH) || sim->now <= sim->first_edge;
    if (sim->por_end || starts_access || !comes_to_rest)
        return before;
    bool resets_chip = (before & SSD13XX_RES_N) || sim->now >= sim->sink.model->timing[SSD13XX_TRES].limit;
    return resets_chip ? (after & ~(uint32_t)SSD13XX_RES_N) | (before & SSD13XX_RES_N) : after;
}

static void take_status(simulation *sim) {
    uint32_t before = sim->status;
    uint32_t after = *sim->ports.status;
    if (after & STATUS_STOPPED) {
        sim->has_ended = true;
        return;
    }
    sim->status = after;
    if (sim->now <= sim->por_end)
        return;
    if ((after & ~before & FROM_HOST_CLASH) && sim->clashes++ == 0)
        sim->first_clash = sim->now;
    if (pins_in(sim, before) == pins_in(sim, after))
        return;
    if (!sim->has_given_levels)
        give(sim, 0, first_levels(sim, before, after));
    if (sim->sink.model->config.bus != SSD13XX_I2C) {
        give(sim, sim->now, after);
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
            square_wave_skip(clock, sim->design->run_quietly(sim->instance, BURST_EDGES) - 1);
            sim->now = clock->next;
            square_wave_toggle(clock);
        } else {
            sim->now = clock->next;
            square_wave_toggle(clock);
            *sim->ports.clocks[0] = clock->level;
            sim->design->eval(sim->instance);
        }
    } while (*sim->ports.status == quiet && clock->next < limit);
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
        if (answer <= edge) {
            sim->now = answer;
            exchange(sim);
            tick(sim);
        } else if (sim->clocks.count == 1 && !sim->is_traced) {
            idle(sim, earlier(answer, end + 1));
        } else {
            sim->now = edge;
            tick(sim);
        }
        if (*sim->ports.status != sim->status)
            exchange(sim);
        if (sim->is_traced)
            sim->design->trace(sim->instance, sim->now);
    }
}

void simulation_start(simulation *sim, const binding *bind) {
    sim->instance = sim->design->create(bind->power_up_zero ? 0 : 1, &sim->ports);
    sim->inputs.due = INT64_MAX;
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
    if (sim->instance)
        sim->design->destroy(sim->instance);
}

/* Edge n is at n / (2 f), rounded down, and the odd ones rise. */
uint64_t simulation_cycle_at(const simulation *sim, ssd13xx_time time) {
    __extension__ typedef unsigned __int128 wide;
    wide edges = ((wide)(time + 1) * 2 * sim->first_clock_hz - 1) / SECOND;
    return (uint64_t)((edges + 1) / 2);
}
