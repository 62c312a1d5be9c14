#include "source/host/silence.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/binding/expression.h"

static void add_to_list(char **list, const setting *line) {
    char *longer = format_text("%s%s%s = %s", *list ? *list : "", *list ? ", " : "", line->key, line->value);
    free(*list);
    *list = longer;
}

static bool names_any(const char *expression, const char *const *names) {
    for (const char *at = expression; *at;) {
        size_t length = identifier_length(at);
        for (const char *const *name = names; length && *name; name++)
            if (strlen(*name) == length && strncmp(*name, at, length) == 0)
                return true;
        at += length ? length : 1;
    }
    return false;
}

static void report_undriven(const binding *bind, const simulation *sim, result *res) {
    char *list = NULL;
    for (uint32_t pin = SSD13XX_RES_N; pin < SSD13XX_CL; pin <<= 1) {
        const setting *line =
            binding_find(bind, SECTION_PINS, ssd13xx_pin_name((unsigned)__builtin_ctz(pin)));
        if (line && !(sim->moved & pin) && names_any(line->value, sim->design->undriven))
            add_to_list(&list, line);
    }
    if (!list)
        return;
    finding *found = result_add_finding(res, RULE_UNDRIVEN_PIN, SSD13XX_WARNING, 0,
                                        "nothing in the design drives these pins: %s", list);
    finding_add_detail(found, "%s", rule_of(RULE_UNDRIVEN_PIN).fix);
    free(list);
}

static void name_tied_inputs(const binding *bind, finding *silence) {
    const settings *ports = &bind->sections[SECTION_PORTS];
    char *list = NULL;
    for (const setting *line = ports->items; line < ports->items + ports->count; line++)
        if (is_literal(line->value))
            add_to_list(&list, line);
    if (list)
        finding_add_detail(silence, "these inputs are tied, and one may hold the design still: %s", list);
    free(list);
}

void silence_explain(const binding *bind, const simulation *sim, result *res) {
    report_undriven(bind, sim, res);
    finding *silence = result_find(res, RULE_NO_TRAFFIC);
    if (silence && !(sim->moved & (SSD13XX_SCLK | SSD13XX_SCL | SSD13XX_E | SSD13XX_WR_N)))
        name_tied_inputs(bind, silence);
}
