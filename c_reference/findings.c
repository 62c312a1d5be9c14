/* The rules, and the record of their breaches. */
#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

#define JOB_RULE(...)

static const char *timing_fix(ssd13xx_param param) {
    static const struct {
        const char *fix;
        int params[9]; /* ends with -1 */
    } rows[] = {
#define MODEL_RULE(...)
#define TIMING_RULE(cause, fix, ...) {fix, {__VA_ARGS__, -1}},
#include "rule_table.h"
#undef TIMING_RULE
#undef MODEL_RULE
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        for (const int *listed = rows[i].params; *listed >= 0; listed++) {
            if (*listed == (int)param) {
                return rows[i].fix;
            }
        }
    }
    return NULL;
}

bool ssd13xx_rule_exists(ssd13xx_rule rule) {
    return (unsigned)rule < SSD13XX_PARAM_COUNT ||
           (rule >= SSD13XX_RULE_SHORT_BYTE && rule < SSD13XX_RULE_COUNT);
}

/* The names are counted down from the last, as parameters take the first. */
static ssd13xx_rule_info reserved_rule(ssd13xx_rule rule) {
    static const char *const names[] = {"reserved-47", "reserved-46", "reserved-45", "reserved-44",
                                        "reserved-43", "reserved-42", "reserved-41", "reserved-40",
                                        "reserved-39", "reserved-38", "reserved-37"};
    unsigned index = SSD13XX_MAX_PARAMS - 1 - (unsigned)rule;
    return (ssd13xx_rule_info){index < COUNT_OF(names) ? names[index] : "reserved", SSD13XX_NOTE,
                               "no rule has this number"};
}

ssd13xx_rule_info ssd13xx_rule_of(ssd13xx_rule rule) {
    static const ssd13xx_rule_info rules[SSD13XX_RULE_COUNT] = {
#define TIMING_RULE(...)
#define MODEL_RULE(id, name, severity, cause, fix) [SSD13XX_RULE_##id] = {name, SSD13XX_##severity, fix},
#include "rule_table.h"
    };
    if (!ssd13xx_rule_exists(rule)) {
        return reserved_rule(rule);
    }
    if (rule >= SSD13XX_RULE_SHORT_BYTE) {
        return rules[rule];
    }
    ssd13xx_param param = (ssd13xx_param)rule;
    return (ssd13xx_rule_info){ssd13xx_param_of(param)->name, SSD13XX_ERROR, timing_fix(param)};
}

bool ssd13xx_next_finding(const ssd13xx *model, ssd13xx_rule *rule) {
    while (*rule < SSD13XX_RULE_COUNT && model->findings[*rule].count == 0) {
        ++*rule;
    }
    return *rule < SSD13XX_RULE_COUNT;
}

unsigned ssd13xx_count_findings(const ssd13xx *model, ssd13xx_severity least) {
    unsigned count = 0;
    for (ssd13xx_rule rule = 0; ssd13xx_next_finding(model, &rule); rule++) {
        count += ssd13xx_rule_of(rule).severity >= least;
    }
    return count;
}

void ssd13xx_report_interval(ssd13xx *model, ssd13xx_rule rule, ssd13xx_time from, ssd13xx_time to,
                             const char *message) {
    ssd13xx_finding *finding = &model->findings[rule];
    if (finding->count++ == 0) {
        finding->from = from;
        finding->time = to;
        snprintf(finding->message, sizeof finding->message, "%s", message);
    }
    if (wants(model, SSD13XX_ON_FINDING)) {
        ssd13xx_event event = {.kind = SSD13XX_ON_FINDING, .from = from, .time = to, .value = rule};
        model->config.listen(model->config.listener, &event);
    }
}

void ssd13xx_report(ssd13xx *model, ssd13xx_rule rule, const char *format, ...) {
    char message[sizeof model->findings[rule].message];
    message[0] = '\0';
    if (model->findings[rule].count == 0) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
    }
    ssd13xx_report_interval(model, rule, model->now, model->now, message);
}
