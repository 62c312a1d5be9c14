#include "judge/margins/probe.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/margins/traffic.h"
#include "judge/suite/test.h"
#include "source/driver/intervals.h"

enum { SEED = 1 }; /* that of `oledcheck run`, which can then repeat a probe */

/* A chip with an AC table of its own. */
typedef struct {
    ssd13xx_chip chip;
    ssd13xx_limit limits[SSD13XX_PARAM_COUNT];
} lenient_chip;

vector *probe_vector(const probe_setup *setup, probe trial) {
    bool tries_reset = trial.param == SSD13XX_TRES || trial.param == SSD13XX_TREC;
    ssd13xx_time first_reset = tries_reset ? 30 * setup->ease : 0;
    /* The wait must outlast the driver's own rest after a reset, or that would swallow the phase. */
    return margin_traffic(setup->bind, setup->bus, 10 * setup->ease + trial.phase, first_reset);
}

timing_plan probe_plan(const probe_setup *setup, probe trial) {
    timing_plan plan = {.mode = TIMING_RELAXED, .seed = seed_mixed(SEED, TRAFFIC_NAME), .ease = setup->ease};
    if (trial.param != NO_PARAM) {
        plan.is_set[trial.param] = true;
        plan.set[trial.param] = trial.value;
    }
    return plan;
}

/* The value on trial is legal for this chip, so the model goes on vouching for what was sent. Its own delays
 * are generous, so that a slow answer is measured and does not end the run. */
static void make_lenient(lenient_chip *out, const probe_setup *setup, probe trial, ssd13xx_time access_time) {
    out->chip = *setup->bind->chip;
    ssd13xx_ac_table *table = &out->chip.ac[ssd13xx_bus_of(setup->bus)->family];
    for (size_t i = 0; i < table->count; i++) {
        ssd13xx_limit row = table->limits[i];
        if (row.param == trial.param)
            row.limit = sooner(row.limit, trial.value);
        else if (row.param == SSD13XX_TACC)
            row.limit = access_time;
        else if (row.param == SSD13XX_TOH)
            row.limit = later(row.limit, 2 * setup->ease);
        else if (ssd13xx_param_of(row.param)->of_chip)
            row.limit = 0;
        out->limits[i] = row;
    }
    table->limits = out->limits;
}

/* Plays a trial into the model alone, and returns the length of its shortest read. */
static ssd13xx_time play_into_model(const probe_setup *setup, probe trial, lenient_chip *lenient,
                                    ssd13xx *model) {
    make_lenient(lenient, setup, trial, setup->access_time);
    vector *vec = probe_vector(setup, trial);
    timing_plan plan = probe_plan(setup, trial);
    driver *drv = driver_new(vec, &lenient->chip, setup->bus, &plan);
    ssd13xx_init(model, &(ssd13xx_config){.chip = &lenient->chip, .bus = setup->bus});
    ssd13xx_time shortest = SSD13XX_MAX_TIME;
    ssd13xx_time start = 0;
    for (stimulus item = driver_next(drv); item.kind != STIMULUS_END; item = driver_next(drv)) {
        bool was_reading = model->drive.reading;
        if (item.kind == STIMULUS_PINS)
            ssd13xx_pins(model, item.time, item.pins);
        if (model->drive.reading && !was_reading)
            start = item.time;
        else if (was_reading && !model->drive.reading)
            shortest = sooner(shortest, item.time - start);
    }
    driver_free(drv);
    vector_free(vec);
    return shortest;
}

bool probe_can_drive(const probe_setup *setup, probe trial) {
    lenient_chip lenient;
    ssd13xx *meant = allocate(2, sizeof *meant);
    ssd13xx *seen = meant + 1;
    play_into_model(setup, (probe){.param = trial.param, .value = 20 * setup->ease}, &lenient, meant);
    play_into_model(setup, trial, &lenient, seen);
    const ssd13xx_timing *driven = &seen->timing[trial.param];
    bool can = driven->checked && driven->worst == trial.value && seen->reads == meant->reads &&
               seen->command_bytes == meant->command_bytes && seen->data_bytes == meant->data_bytes &&
               memcmp(seen->ram, meant->ram, sizeof seen->ram) == 0 &&
               memcmp(seen->ram_trust, meant->ram_trust, sizeof seen->ram_trust) == 0;
    free(meant);
    return can;
}

/* A short read must still deliver: by its end, or within the hold time after it. */
static ssd13xx_time time_to_answer(const probe_setup *setup, probe trial, ssd13xx *model) {
    lenient_chip lenient;
    ssd13xx_time hold = 0;
    if (!setup->bind->has_read_data ||
        !ssd13xx_find_limit(setup->bind->chip, setup->bus, SSD13XX_TDHR, &hold))
        return setup->access_time;
    return sooner(setup->access_time, play_into_model(setup, trial, &lenient, model) + hold);
}

static void summarise(const probe_setup *setup, const lockstep_outcome *run, probe_outcome *outcome) {
    const result *found = &run->found;
    *outcome = (probe_outcome){
        .cycles = found->cycles, .command_bytes = found->command_bytes, .data_bytes = found->data_bytes};
    for (size_t i = 0; i < found->finding_count; i++)
        outcome->warnings += found->findings[i].cycle >= 0;
    outcome->works = !run->diverged && outcome->warnings <= setup->warnings;
    memcpy(outcome->compared, found->compared, sizeof outcome->compared);
    memcpy(outcome->timing, run->model.timing, sizeof outcome->timing);
}

bool probe_run(const probe_setup *setup, probe trial, probe_outcome *outcome, error *err) {
    lockstep_outcome *run = allocate(1, sizeof *run);
    lenient_chip lenient;
    make_lenient(&lenient, setup, trial, time_to_answer(setup, trial, &run->model));
    binding bind = *setup->bind;
    bind.chip = &lenient.chip;
    vector *vec = probe_vector(setup, trial);
    lockstep_job job = {.bind = &bind,
                        .design = setup->design,
                        .bus = setup->bus,
                        .vec = vec,
                        .plan = probe_plan(setup, trial),
                        .exhaustive_from = NEVER_CYCLE};
    bool done = lockstep_run(&job, run, err);
    summarise(setup, run, outcome);
    result_free(&run->found);
    vector_free(vec);
    free(run);
    return done;
}
