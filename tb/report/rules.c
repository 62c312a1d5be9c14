#include "report/rules.h"

#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "ssd13xx.h"

/* "nothing-compared" and "no-traffic" are left out: an empty run must not be made to pass. */
static const char *const job_rules[] = {
    "ram",  "read",  "drive",    "ack",     "com",    "seg",           "fr",
    "dclk", "pixel", "register", "stopped", "expect", "assumed-state", "vector-cut",
};

const char *rule_named(const char *name, error *err) {
    near_name near = near_name_for(name);
    for (size_t i = 0; i < SSD13XX_RULE_COUNT + COUNT_OF(job_rules); i++) {
        const char *rule = i < SSD13XX_RULE_COUNT ? ssd13xx_rule_of((ssd13xx_rule)i).name
                                                  : job_rules[i - SSD13XX_RULE_COUNT];
        if (strcasecmp(name, rule) == 0)
            return rule;
        near_name_offer(&near, rule);
    }
    fail(err, "--waive: there is no rule '%s'%s", name, near.hint);
    return NULL;
}
