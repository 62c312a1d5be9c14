/* The rules of c_reference/rule_table.h, by id and by name. */
#ifndef OLEDCHECK_REPORT_RESULT_RULES_H
#define OLEDCHECK_REPORT_RESULT_RULES_H

#include "base/error.h"
#include "ssd13xx.h"

/* An ssd13xx_param, an ssd13xx_rule, or one of the program's own RULE_ values, which follow them. */
typedef unsigned rule_id;

enum {
    LAST_MODEL_RULE = SSD13XX_RULE_COUNT - 1,
#define TIMING_RULE(...)
#define MODEL_RULE(...)
#define JOB_RULE(id, ...) RULE_##id,
#include "rule_table.h"
#undef TIMING_RULE
#undef MODEL_RULE
#undef JOB_RULE
    RULE_COUNT
};

typedef enum {
    GROUP_DIAGNOSIS,
    GROUP_DATASHEET,
    GROUP_TIMING,
    GROUP_CORE,
    GROUP_HOST,
    GROUP_CAPTURE,
    GROUP_COUNT
} rule_group;

typedef struct {
    const char *name;
    ssd13xx_severity severity; /* the worst that it can be, or for the model's rules the usual one */
    rule_group group;
    const char *cause, *fix;
    const char *symptom; /* what the glass shows, or NULL */
    bool is_unwaivable;  /* an empty run must not be made to pass */
} rule_entry;

/* `name` is NULL for an id below RULE_COUNT that no rule has. */
rule_entry rule_of(rule_id id);

/* Ignores letter case. The error suggests a near name. */
bool rule_find(const char *name, rule_id *id, error *err);

/* For --waive: the rule's own spelling, or NULL if there is no such rule or it cannot be waived. */
const char *rule_to_waive(const char *name, error *err);

#endif
