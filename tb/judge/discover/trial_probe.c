/* Brief trials that look at a design's state, so that they need not wait for its first byte. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/discover/trial.h"

enum { RESET_CYCLES = 16, LOOKS = 10 };

typedef struct {
    const trial *built;
    const input_plan *plan;
    void *instance;
    shim_ports ports;
} probe;

/* All clocks move together, so that each look finds them at the same level. */
static void run_cycles(const probe *run, uint32_t levels, unsigned cycles) {
    for (unsigned edge = 0; edge < 2 * cycles; edge++) {
        bool is_high = edge % 2 == 0;
        *run->ports.pins = is_high ? levels | run->plan->clocks : levels & ~run->plan->clocks;
        for (size_t i = 0; i < run->built->bind.clock_count; i++)
            *run->ports.clocks[i] = is_high;
        run->built->design->eval(run->instance);
    }
}

/* The bytes of state that differ between looks. The controls in `held` leave their rest before each look. */
static size_t count_changes(const trial *built, const input_plan *plan, uint32_t held) {
    probe run = {.built = built, .plan = plan};
    run.instance = built->design->create(0, &run.ports);
    *run.ports.pins = (plan->high ^ plan->pulsed) & ~plan->clocks;
    built->design->eval(run.instance);
    run_cycles(&run, plan->high ^ plan->pulsed, RESET_CYCLES);
    size_t size = run.ports.watch->state_size;
    const uint8_t *state = run.ports.watch->state;
    uint8_t *first = allocate(size, 1);
    bool *has_changed = allocate(size, sizeof *has_changed);
    size_t count = 0;
    for (unsigned look = 0; look < LOOKS; look++) {
        run_cycles(&run, plan->high, 1 + look * look * look * 3);
        run_cycles(&run, plan->high ^ held, RESET_CYCLES);
        if (look == 0)
            memcpy(first, state, size);
        for (size_t i = 0; i < size; i++) {
            count += !has_changed[i] && state[i] != first[i];
            has_changed[i] |= state[i] != first[i];
        }
    }
    free(has_changed);
    free(first);
    built->design->destroy(run.instance);
    return count;
}

size_t trial_activity(const trial *built, const input_plan *plan) {
    return count_changes(built, plan, 0);
}

bool trial_is_reset(const trial *built, const input_plan *plan, unsigned control) {
    size_t usual = count_changes(built, plan, 0);
    return usual && count_changes(built, plan, 1U << control) < usual;
}
