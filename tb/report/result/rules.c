#include "report/result/rules.h"

#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

static const rule_entry entries[RULE_COUNT] = {
#define TIMING_RULE(...)
#define MODEL_RULE(id, name, severity, cause, fix)                                                           \
    [SSD13XX_RULE_##id] = {name, SSD13XX_##severity, GROUP_DATASHEET, cause, fix, NULL, false},
#define JOB_RULE(id, name, severity, group, cause, ...)                                                      \
    [RULE_##id] = {name, SSD13XX_##severity, GROUP_##group, cause, __VA_ARGS__},
#include "rule_table.h"
#undef TIMING_RULE
#undef MODEL_RULE
#undef JOB_RULE
};

static const struct {
    const char *cause;
    int params[9]; /* ends with -1 */
} timing_causes[] = {
#define TIMING_RULE(cause, fix, ...) {cause, {__VA_ARGS__, -1}},
#define MODEL_RULE(...)
#define JOB_RULE(...)
#include "rule_table.h"
};

rule_entry rule_of(rule_id id) {
    for (size_t i = 0; !entries[id].name && i < COUNT_OF(timing_causes); i++) {
        for (const int *param = timing_causes[i].params; *param >= 0; param++) {
            if ((rule_id)*param != id)
                continue;
            ssd13xx_rule_info info = ssd13xx_rule_of((ssd13xx_rule)id);
            return (rule_entry){info.name, info.severity, GROUP_TIMING, timing_causes[i].cause,
                                .fix = info.fix};
        }
    }
    return entries[id];
}

bool rule_find(const char *name, rule_id *id, error *err) {
    near_name near = near_name_for(name);
    for (*id = 0; *id < RULE_COUNT; ++*id) {
        const char *own = rule_of(*id).name;
        if (own && strcasecmp(name, own) == 0)
            return true;
        if (own)
            near_name_offer(&near, own);
    }
    return fail(err, "there is no rule '%s'%s", name, near.hint);
}

const char *rule_to_waive(const char *name, error *err) {
    rule_id id = 0;
    error unknown;
    if (!rule_find(name, &id, &unknown))
        fail(err, "--waive: %s", unknown.text);
    else if (rule_of(id).is_unwaivable)
        fail(err, "--waive: '%s' cannot be waived, as a run that checked nothing must not pass", name);
    else
        return rule_of(id).name;
    return NULL;
}
