/* One model, driven by short scripts. */
#ifndef OLEDCHECK_TESTS_SCRIPTED_H
#define OLEDCHECK_TESTS_SCRIPTED_H

#include <stdlib.h>
#include <string.h>

#include "ssd13xx.h"
#include "unit.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static ssd13xx oled;

static inline void power_up(const char *chip, ssd13xx_bus bus) {
    assert_true(ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_find_chip(chip), .bus = bus}));
}

/* "20 00 d5A": hex commands, and data marked with d. r reads RAM, w waits until the chip is ready, s waits a
 * second, / raises CS# and ! resets. */
static inline void send(const char *script) {
    for (char *rest = (char *)script; *rest; rest += strspn(rest, " ")) {
        if (*rest == 'r') {
            ssd13xx_read(&oled, oled.now, true);
        } else if (*rest == 'w' || *rest == 's') {
            ssd13xx_advance(&oled, *rest == 'w' ? ssd13xx_ready_time(&oled) : oled.now + 1000 * SSD13XX_MS);
        } else if (*rest == '/') {
            ssd13xx_deselect(&oled, oled.now);
        } else if (*rest == '!') {
            ssd13xx_reset(&oled, oled.now);
        } else {
            bool dc = *rest == 'd';
            ssd13xx_write(&oled, oled.now, dc, (uint16_t)strtoul(rest + dc, &rest, 16));
            continue;
        }
        rest++;
    }
}

static inline void assert_only_finding(const char *name, const char *script) {
    bool is_rule = strcmp(name, "none") == 0;
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        bool is_expected = strcmp(ssd13xx_rule_of(rule).name, name) == 0;
        is_rule |= is_expected;
        if (is_expected != (oled.findings[rule].count > 0))
            fail_test("%s: rule %s is %s\n", script, ssd13xx_rule_of(rule).name,
                      is_expected ? "missing" : "reported");
    }
    assert_true(is_rule);
}

#endif
