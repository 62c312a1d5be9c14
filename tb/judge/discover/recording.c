#include "judge/discover/recording.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/build/wrapper_host.h"

enum { RESET_CYCLES = 16, SLICE_EDGES = 1 << 16, QUIET_EDGES = 2048, BURST = 300, MAX_SAMPLES = 1 << 18 };
enum { STEERED_CLOCK_HZ = 50000000 };

static bool count_edges(recording *run, const line_sample *now) {
    bool is_news = false;
    for (unsigned word = 0; word * 32 < run->built->line_count; word++)
        for (uint32_t rest = now->levels[word] ^ run->latest.levels[word]; rest; rest &= rest - 1)
            is_news |= ++run->edges[word * 32 + (unsigned)__builtin_ctz(rest)] <= EDGE_QUOTA;
    return is_news;
}

static void keep(recording *run, const line_sample *now) {
    if (run->count && run->samples[run->count - 1].time == now->time)
        run->count--;
    run->has_ended |= run->count == MAX_SAMPLES;
    if (run->count < MAX_SAMPLES)
        run->samples[run->count++] = *now;
}

static void observe(recording *run) {
    line_sample now = {.time = run->now};
    memcpy(now.levels, run->ports.seg, sizeof now.levels);
    if (memcmp(now.levels, run->latest.levels, sizeof now.levels) == 0)
        return;
    if (count_edges(run, &now)) {
        if (!run->burst) {
            run->latest.follows_gap = run->latest.time != run->samples[run->count - 1].time;
            keep(run, &run->latest);
        }
        run->burst = BURST;
        run->last_news = run->spent;
    }
    pin_signal unused;
    if (run->burst || target_lines(run->target, &unused, &unused))
        target_take(run->target, &run->latest, &now);
    if (run->burst) {
        run->burst--;
        keep(run, &now);
    }
    run->latest = now;
}

/* Gives the design the I2C lines as it and the target leave them together. */
static void answer(recording *run) {
    pin_signal scl;
    pin_signal sda;
    if (!target_lines(run->target, &scl, &sda))
        return;
    bool pulls = target_pulls_sda(run->target);
    uint32_t levels = *run->ports.pins & ~(run->plan.scl | run->plan.sda);
    levels |= signal_level(&run->latest, scl) ? run->plan.scl : 0;
    levels |= signal_level(&run->latest, sda) && !pulls ? run->plan.sda : 0;
    if (levels == *run->ports.pins && pulls == *run->ports.sa0)
        return;
    *run->ports.pins = levels;
    *run->ports.sa0 = pulls;
    *run->ports.bus = (uint8_t)sda.line;
    run->built->design->eval(run->instance);
    observe(run);
    if (!pulls && signal_level(&run->latest, sda))
        *run->ports.pins |= run->plan.sda;
}

static void tick(recording *run) {
    run->now = INT64_MAX;
    for (size_t i = 0; i < run->wave_count; i++)
        run->now = run->waves[i].next < run->now ? run->waves[i].next : run->now;
    for (size_t i = 0; i < run->wave_count; i++) {
        if (run->waves[i].next != run->now)
            continue;
        square_wave_toggle(&run->waves[i]);
        if (i < run->built->bind.clock_count)
            *run->ports.clocks[i] = run->waves[i].level;
        else
            *run->ports.pins ^= run->plan.clocks;
    }
    run->built->design->eval(run->instance);
    run->spent++;
}

static void run_quietly(recording *run, unsigned most) {
    unsigned edges = run->built->design->run_quietly(run->instance, most);
    square_wave_skip(run->waves, edges - 1);
    run->now = run->waves->next;
    square_wave_toggle(run->waves);
    run->spent += edges;
}

static void plan_press(recording *run) {
    binding timed = run->built->bind;
    if (run->plan.clocks) {
        timed.sections[SECTION_CLOCKS].count = 1;
        timed.clock_hz[0] = timed.clock_count ? timed.clock_hz[0] : STEERED_CLOCK_HZ;
    }
    press_cycles cycles = press_cycles_of(&timed);
    ssd13xx_time period = 2 * run->waves->half_period;
    run->press = run->plan.pressed ? (ssd13xx_time)cycles.from * period : INT64_MAX;
    run->release = run->plan.pressed ? (ssd13xx_time)cycles.until * period : INT64_MAX;
}

static void work_button(recording *run) {
    ssd13xx_time *due = run->press < run->release ? &run->press : &run->release;
    if (run->now >= *due) {
        *due = INT64_MAX;
        *run->ports.pins ^= run->plan.pressed;
    }
}

void recording_start(recording *run, const trial *built, const input_plan *plan) {
    *run = (recording){.built = built, .plan = *plan, .target = target_new(built)};
    run->samples = allocate(MAX_SAMPLES, sizeof *run->samples);
    run->instance = built->design->create(0, &run->ports);
    run->ports.watch->now = &run->now;
    for (size_t i = 0; i < built->bind.clock_count; i++)
        run->waves[run->wave_count++] = square_wave_at(built->bind.clock_hz[i], 0);
    if (plan->clocks)
        run->waves[run->wave_count++] = square_wave_at(STEERED_CLOCK_HZ, 0);
    plan_press(run);
    ssd13xx_time reset_end = 0;
    for (size_t i = 0; plan->pulsed && i < run->wave_count; i++)
        if (run->waves[i].next * 2 * RESET_CYCLES > reset_end)
            reset_end = run->waves[i].next * 2 * RESET_CYCLES;
    *run->ports.pins = (plan->high ^ plan->pulsed) & ~plan->clocks;
    built->design->eval(run->instance);
    while (run->now < reset_end)
        tick(run);
    *run->ports.pins ^= plan->pulsed & ~plan->clocks;
    built->design->eval(run->instance);
    memcpy(run->latest.levels, run->ports.seg, sizeof run->latest.levels);
    keep(run, &run->latest);
    run->has_ended = !run->wave_count;
}

/* Brent's method: the state is kept after 1, 2, 4 and so on slices. */
static bool repeats_itself(recording *run) {
    size_t size = run->ports.watch->state_size;
    const void *state = run->ports.watch->state;
    if (run->earlier_state && memcmp(state, run->earlier_state, size) == 0)
        return true;
    if (!run->earlier_state)
        run->earlier_state = allocate(size, 1);
    run->slices++;
    if ((run->slices & (run->slices - 1)) == 0)
        memcpy(run->earlier_state, state, size);
    return false;
}

void recording_extend(recording *run) {
    bool has_one_clock = run->wave_count == 1 && !run->plan.clocks;
    for (uint64_t end = run->spent + SLICE_EDGES; run->spent < end && !run->has_ended;) {
        uint32_t status = *run->ports.status;
        work_button(run);
        if (has_one_clock)
            run_quietly(run, end - run->spent < QUIET_EDGES ? (unsigned)(end - run->spent) : QUIET_EDGES);
        else
            tick(run);
        if (*run->ports.status != status) {
            observe(run);
            answer(run);
        }
        run->has_ended |= (*run->ports.status & STATUS_STOPPED) != 0;
    }
    run->has_ended = run->has_ended || (run->release == INT64_MAX && repeats_itself(run));
}

void recording_free(recording *run) {
    run->built->design->destroy(run->instance);
    free(run->earlier_state);
    free(run->target);
    free(run->samples);
}
