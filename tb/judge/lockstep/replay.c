#include "judge/lockstep/replay.h"

#include "base/progress.h"
#include "base/units.h"

/* The design is reset first, so the capture's time 0 is this far into the run. */
#define LEAD_IN (20 * SSD13XX_US)
/* An analyser's silence may last hours, and a design cannot be hurried through it. */
#define LONGEST_CAPTURE (600000 * SSD13XX_MS)

static void apply(engine *run, ssd13xx_time time, uint32_t pins) {
    uint32_t steps[SSD13XX_MAX_STEPS];
    unsigned count = ssd13xx_order_changes(run->job->bus, run->host_pins, pins, steps);
    for (unsigned i = 0; i < count; i++)
        engine_pins(run, time, steps[i]);
}

/* The bus stands at the capture's first levels throughout, so that reaching them makes no edge. */
static void power_up(engine *run, uint32_t first) {
    engine_pins(run, 0, first | SSD13XX_RES_N);
    engine_pins(run, LEAD_IN / 8, first & ~(uint32_t)SSD13XX_RES_N);
    engine_pins(run, LEAD_IN / 2, first);
}

typedef struct {
    engine *run;
    bool is_too_long;
} replay;

static bool take(void *context, const pin_change *changes, size_t count) {
    replay *state = context;
    engine *run = state->run;
    for (size_t i = 0; i < count && !engine_has_stopped(run); i++) {
        state->is_too_long = changes[i].time > LONGEST_CAPTURE;
        if (state->is_too_long)
            return false;
        /* A design cannot skip a gap, so it and the model both take the levels after one as edges. */
        uint32_t pins = changes[i].pins & ~(uint32_t)(PINS_AFTER_GAP | PINS_AFTER_POWER_UP);
        if (!run->has_pins)
            power_up(run, pins);
        apply(run, LEAD_IN + changes[i].time, pins);
    }
    if (progress_is_due())
        progress_show("%s into the capture", time_text(run->b.now).text);
    return !engine_has_stopped(run);
}

bool replay_capture(engine *run, error *err) {
    replay state = {.run = run};
    bool is_played = pin_source_play(run->job->capture, &(pin_sink){take, &state, run->b.model}, err);
    progress_end();
    if (state.is_too_long)
        return fail(err,
                    "%s: a capture of over 10 minutes is not replayed; 'oledcheck check' writes "
                    "its traffic as a vector, from which the long waits can be cut",
                    run->job->vec->path);
    return is_played;
}
