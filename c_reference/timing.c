/* The timing monitor: judges intervals against the AC table. The bus decoders say which edges they join. */
#include <inttypes.h>
#include <stdio.h>

#include "internal.h"

static double in_ns(ssd13xx_time time) {
    return (double)time / SSD13XX_NS;
}

static void raise_verdict(ssd13xx_timing *timing, ssd13xx_verdict verdict) {
    if (verdict > timing->verdict) {
        timing->verdict = verdict;
    }
}

/* `cycles` is 1 but for a run of clock cycles, whose mean is then given. */
static void fail(ssd13xx *model, ssd13xx_param param, ssd13xx_time from, ssd13xx_time to, uint64_t cycles) {
    char message[sizeof model->findings[param].message];
    message[0] = '\0';
    if (model->findings[param].count == 0) {
        const ssd13xx_param_info *info = ssd13xx_param_of(param);
        char run[48] = "";
        if (cycles > 1) {
            snprintf(run, sizeof run, " (mean of %" PRIu64 " cycles)", cycles);
        }
        snprintf(message, sizeof message, "%s is %.10g ns%s; the %s is %.10g ns (%s %s)", info->meaning,
                 in_ns(cycles > 1 ? (to - from) / (ssd13xx_time)cycles : to - from), run,
                 info->is_maximum ? "maximum" : "minimum", in_ns(model->timing[param].limit),
                 model->config.chip->title,
                 param == SSD13XX_TRES || param == SSD13XX_TREC
                     ? "AC characteristics"
                     : ssd13xx_find_ac_table(model->config.chip, model->config.bus)->source);
    }
    model->timing[param].verdict = SSD13XX_FAIL;
    ssd13xx_report_interval(model, (ssd13xx_rule)param, from < to ? from : to, from < to ? to : from,
                            message);
}

void ssd13xx_measure(ssd13xx *model, ssd13xx_param param, ssd13xx_time from, ssd13xx_time to) {
    ssd13xx_timing *timing = &model->timing[param];
    if (!timing->applies || from == SSD13XX_NEVER || to == SSD13XX_NEVER) {
        return;
    }
    ssd13xx_time value = to - from;
    bool is_maximum = ssd13xx_param_of(param)->is_maximum;
    if (timing->checked++ == 0 || (is_maximum ? value > timing->worst : value < timing->worst)) {
        timing->worst = value;
        timing->worst_from = from;
        timing->worst_to = to;
    }
    if (wants(model, SSD13XX_ON_MEASUREMENT)) {
        ssd13xx_event event = {.kind = SSD13XX_ON_MEASUREMENT, .from = from, .time = to, .value = param};
        model->config.listen(model->config.listener, &event);
    }
    /* Each sampled edge is late by less than one sample, so the truth is within one sample of `value`. The
     * two ends of a slope are interpolated, and may each be out by a sample in opposite directions. */
    ssd13xx_time doubt = model->config.resolution * (param == SSD13XX_TR || param == SSD13XX_TF ? 2 : 1);
    ssd13xx_time margin = is_maximum ? timing->limit - value : value - timing->limit;
    count_margin(timing, margin);
    if (margin >= doubt) {
        raise_verdict(timing, SSD13XX_PASS);
    } else if (margin > -doubt) {
        raise_verdict(timing, SSD13XX_UNRESOLVED);
    } else {
        fail(model, param, from, to, 1);
    }
}

/* It counts as a measurement at the limit, which no sampled capture can decide. */
void ssd13xx_leave_unresolved(ssd13xx *model, ssd13xx_param param) {
    if (model->config.resolution > 0) {
        ssd13xx_measure(model, param, model->now - model->timing[param].limit, model->now);
    }
}

/* A run of cycles shares one sample of doubt. If together they are short by that much, one of them is short.
 * The reverse does not hold: a good mean does not prove every cycle good. */
void ssd13xx_extend_run(ssd13xx *model, ssd13xx_time from, ssd13xx_time to, uint64_t failures) {
    const ssd13xx_param param = SSD13XX_TCYCLE;
    ssd13xx_cycle_run *run = &model->private_state.cycle_run;
    if (run->cycles == 0 || run->to != from) {
        *run = (ssd13xx_cycle_run){.from = from};
    }
    run->to = to;
    run->cycles++;
    ssd13xx_time shortfall = (ssd13xx_time)run->cycles * model->timing[param].limit - (to - run->from);
    bool is_proven = shortfall >= model->config.resolution;
    if (is_proven && model->findings[param].count == failures) {
        fail(model, param, run->from, to, run->cycles);
    }
    if (is_proven || shortfall < 0) {
        run->cycles = 0;
    }
}

void ssd13xx_measure_cycle(ssd13xx *model, ssd13xx_time from, ssd13xx_time to) {
    uint64_t failures = model->findings[SSD13XX_TCYCLE].count;
    ssd13xx_measure(model, SSD13XX_TCYCLE, from, to);
    if (model->config.resolution > 0 && from != SSD13XX_NEVER) {
        ssd13xx_extend_run(model, from, to, failures);
    }
}
