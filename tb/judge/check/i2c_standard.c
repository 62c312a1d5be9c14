#include "judge/check/i2c_standard.h"

#include "base/memory.h"
#include "base/units.h"
#include "source/i2c_spikes.h"

/* An even duty cycle at 400 kHz is low for 1.25 us, less the slopes. Many MCUs do that, and work. */
#define TOLERATED_LOW (1150 * SSD13XX_NS)

typedef struct {
    ssd13xx_param param;
    const char *level;
    ssd13xx_time limit, tolerated;
} clock_phase;

static const clock_phase phases[] = {
    {SSD13XX_THIGH, "high", I2C_LEAST_HIGH, I2C_LEAST_HIGH},
    {SSD13XX_TLOW, "low", I2C_LEAST_LOW, TOLERATED_LOW},
};

/* Whether the phase would be long enough if the clock were slowed until tcycle held. */
static bool follows_from_rate(const ssd13xx *model, const clock_phase *phase, ssd13xx_time longest) {
    const ssd13xx_timing *cycle = &model->timing[SSD13XX_TCYCLE];
    ssd13xx_time period = cycle->worst < cycle->limit ? cycle->worst : cycle->limit;
    return cycle->verdict == SSD13XX_FAIL && longest * cycle->limit >= phase->tolerated * period;
}

static bool has_lone_pulse(result *res) {
    const finding *pulse = result_find(res, RULE_SHORT_PULSE);
    return pulse && pulse->time - pulse->from >= I2C_SPIKE;
}

static void report(const ssd13xx *model, const clock_phase *phase, ssd13xx_severity severity, result *res) {
    static const char *const advice[] = {
        [SSD13XX_NOTE] =
            "Many MCUs do this at 400 kHz, and displays take it. To meet the standard, run at 380 kHz.",
        [SSD13XX_WARNING] =
            "The chip's table sets no limit, so it may miss clocks. Slow the clock, or even out its "
            "duty cycle.",
        [SSD13XX_ERROR] =
            "A fast-mode input filters out pulses of under 50 ns, so it would swallow these clocks. "
            "Hold SCL high for 0.6 us and low for 1.3 us.",
    };
    const ssd13xx_timing *timing = &model->timing[phase->param];
    finding *found = result_add_finding(
        res, RULE_I2C_STANDARD, severity, timing->worst_to,
        "SCL is %s for %s, %s short of the %s that I2C's fast mode needs (%s)", phase->level,
        time_text(timing->worst).text, time_text(phase->limit - timing->worst).text,
        time_text(phase->limit).text, ssd13xx_param_of(phase->param)->name);
    found->from = timing->worst_from;
    finding_add_detail(found, "%s", advice[severity]);
}

void i2c_standard_report(const ssd13xx *model, result *res) {
    if (model->config.bus != SSD13XX_I2C || model->timing[SSD13XX_TLOW].applies || has_lone_pulse(res))
        return;
    const clock_phase *worst = NULL;
    ssd13xx_severity gravest = SSD13XX_NOTE;
    for (const clock_phase *phase = phases; phase < phases + COUNT_OF(phases); phase++) {
        /* A sampled phase is less than one sample longer than it looks. */
        ssd13xx_time doubt = model->config.resolution ? model->config.resolution - 1 : 0;
        ssd13xx_time longest = model->timing[phase->param].worst + doubt;
        if (longest >= phase->limit || follows_from_rate(model, phase, longest))
            continue;
        ssd13xx_severity severity = longest < I2C_SPIKE          ? SSD13XX_ERROR
                                    : longest < phase->tolerated ? SSD13XX_WARNING
                                                                 : SSD13XX_NOTE;
        if (!worst || severity > gravest) {
            worst = phase;
            gravest = severity;
        }
    }
    if (worst)
        report(model, worst, gravest, res);
}
