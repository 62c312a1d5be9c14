#include "source/host/guessed_clock.h"

#include <math.h>

#include "base/memory.h"
#include "base/units.h"

/* They rest on time, but are not rows of the timing table. */
static const rule_id timed_rules[] = {SSD13XX_RULE_BUSY, SSD13XX_RULE_CONTENT_SCROLL, RULE_I2C_STANDARD,
                                      RULE_SHORT_PULSE, RULE_POWER_ORDER};

/* Edges that coincide do so at any rate. */
static bool depends_on_rate(const timing_record *row) {
    const ssd13xx_param_info *param = ssd13xx_param_of(row->param);
    return row->timing.checked && row->timing.worst > 0 && row->timing.limit > 0 && !param->is_maximum &&
           !param->of_chip;
}

/* Edges are rounded to the picosecond, so an interval is first taken back to whole half cycles. */
static double highest_rate(const ssd13xx_timing *timing, double hertz) {
    double half_period = PICOSECONDS_A_SECOND / (2 * hertz);
    double halves = (double)timing->worst / half_period;
    double whole = (double)(uint64_t)(halves + 0.5);
    if (fabs(halves - whole) * half_period <= 1)
        halves = whole;
    return halves * PICOSECONDS_A_SECOND / (2 * (double)timing->limit);
}

static double round_down(double hertz) {
    enum { FIVE_DIGITS = 10000 };
    uint64_t digits = (uint64_t)hertz;
    double unit = 1;
    for (; digits >= FIVE_DIGITS; digits /= 10)
        unit *= 10;
    return (double)digits * unit;
}

static void excuse_timed_findings(const char *port, result *res) {
    for (finding *found = res->findings; found < res->findings + res->finding_count; found++)
        for (size_t i = 0; i < COUNT_OF(timed_rules); i++)
            if (finding_is(found, timed_rules[i]) && found->severity == SSD13XX_ERROR) {
                found->severity = SSD13XX_WARNING;
                finding_add_detail(found, "this rests on the guessed rate of %s", port);
            }
}

static void revise(const char *port, double hertz, result *res) {
    const timing_record *tightest = NULL;
    for (timing_record *row = res->timings; row < res->timings + res->timing_count; row++) {
        if (!depends_on_rate(row))
            continue;
        if (!tightest || highest_rate(&row->timing, hertz) < highest_rate(&tightest->timing, hertz))
            tightest = row;
        if (row->timing.verdict == SSD13XX_FAIL) {
            row->timing.verdict = SSD13XX_UNRESOLVED;
            result_drop(res, (rule_id)row->param);
        }
    }
    excuse_timed_findings(port, res);
    if (!tightest)
        return;
    double highest = highest_rate(&tightest->timing, hertz);
    finding *found = result_add_finding(
        res, RULE_CLOCK_UNKNOWN, highest < hertz ? SSD13XX_WARNING : SSD13XX_NOTE, tightest->timing.worst_to,
        "the rate of %s is unknown, and was taken as %s; the highest that passes is %s, set by %s", port,
        frequency_text(hertz).text, frequency_text(round_down(highest)).text,
        ssd13xx_param_of(tightest->param)->name);
    finding_add_detail(found, "%s", rule_of(RULE_CLOCK_UNKNOWN).fix);
}

void guessed_clock_revise(const binding *bind, result *res) {
    const settings *clocks = &bind->sections[SECTION_CLOCKS];
    for (size_t i = 0; i < clocks->count; i++)
        if (bind->is_rate_guessed[i]) {
            revise(clocks->items[i].key, (double)bind->clock_hz[i], res);
            return;
        }
}
