/* The names of all rules: the model's, and those of the jobs (docs/rules.md). */
#ifndef OLEDCHECK_REPORT_RESULT_RULES_H
#define OLEDCHECK_REPORT_RESULT_RULES_H

#include <stddef.h>

#include "base/error.h"

/* What a capture's traffic says about a dark or garbled display, from the wires upwards. */
typedef enum {
    FAULT_NO_RESET,
    FAULT_EXTRA_CLOCK,
    FAULT_EARLY_DC,
    FAULT_SINGLE_CONTROL_BYTE,
    FAULT_MISSING_CONTROL_BYTE,
    FAULT_LONE_CONTROL_BYTE,
    FAULT_COMMANDS_AS_DATA,
    FAULT_ARGUMENTS_AS_DATA,
    FAULT_WRONG_CHIP,
    FAULT_SH1106_DRIVER,
    FAULT_STRAY_ARGUMENT,
    FAULT_MISSING_ARGUMENT,
    FAULT_SHORT_SCROLL_SETUP,
    FAULT_SHORT_FRAME,
    FAULT_PAGE_OVERRUN,
    FAULT_STALE_POINTER,
    FAULT_NO_CHARGE_PUMP,
    FAULT_RAM_NEVER_WRITTEN,
    FAULT_DISPLAY_OFF,
    FAULT_COM_PINS,
    FAULT_MUX_RATIO,
    FAULT_ROTATION,
    FAULT_COUNT,
    FAULT_FIRST_OF_SENSE =
        FAULT_SH1106_DRIVER /* from here on they rest on the bytes having arrived as meant */
} field_fault;

typedef struct {
    const char *name, *symptom, *fix;
    bool misleads_chip; /* it makes the chip run commands that the host never meant */
} fault_info;

const fault_info *fault_of(field_fault fault);

/* Every rule that can be waived; NULL past the last. */
const char *rule_at(size_t index);

/* The rule's own spelling, whatever the letter case of `name`; NULL if there is no such rule to waive. */
const char *rule_named(const char *name, error *err);

#endif
