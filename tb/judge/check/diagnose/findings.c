/* The wording that the findings of a diagnosis share. */
#include <stdarg.h>
#include <stdlib.h>

#include "base/memory.h"
#include "judge/check/diagnose/observations.h"

static PRINTF_LIKE(1, 0) char *format_line(const char *format, va_list arguments) {
    char *text = NULL;
    return must_have(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

finding *record_fault(result *res, rule_id rule, ssd13xx_severity severity, ssd13xx_time time,
                      const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = format_line(format, arguments);
    va_end(arguments);
    finding *found = result_add_finding(res, rule, severity, time, "%s", message);
    free(message);
    if (rule_of(rule).symptom && severity != SSD13XX_NOTE)
        finding_add_detail(found, "on the glass%s: %s", severity == SSD13XX_ERROR ? "" : ", probably",
                           rule_of(rule).symptom);
    finding_add_detail(found, "%s", rule_of(rule).fix);
    return found;
}

void explain(finding *found, const char *format, ...) {
    if (!found)
        return;
    va_list arguments;
    va_start(arguments, format);
    char **added = APPEND(found->details, found->detail_count);
    *added = format_line(format, arguments);
    va_end(arguments);
    if (found->detail_count > 1) {
        char *fix = added[-1];
        added[-1] = *added;
        *added = fix;
    }
}

void replace_fix(finding *found, const char *format, ...) {
    char **fix = &found->details[found->detail_count - 1];
    free(*fix);
    va_list arguments;
    va_start(arguments, format);
    *fix = format_line(format, arguments);
    va_end(arguments);
}
