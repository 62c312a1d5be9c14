/* The rules, and the record of their breaches. */
#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

#define RULE(name) [SSD13XX_RULE_##name - SSD13XX_PARAM_COUNT]

/* What working drivers are known to do is never an error. */
static const ssd13xx_rule_info rules[SSD13XX_RULE_COUNT - SSD13XX_PARAM_COUNT] = {
    RULE(SHORT_BYTE) =
        {"short-byte", SSD13XX_ERROR,
         "send whole bytes: check the word length, and end the transfer only after its last clock"},
    RULE(BOTH_STROBES) = {"both-strobes", SSD13XX_ERROR,
                          "keep RD# high while writing; tie it high if it is unused"},
    RULE(STROBE_ORDER) = {"strobe-order", SSD13XX_WARNING, "keep CS# low until WR# has risen"},
    RULE(CONTROL_BYTE) = {"control-byte", SSD13XX_WARNING,
                          "begin every I2C transfer with 00h (commands) or 40h (data)"},
    RULE(NO_ACK) = {"no-ack", SSD13XX_WARNING,
                    "check the address (3Ch or 3Dh), power and RES#; a module whose SDA output is not wired "
                    "works without acknowledging"},
    RULE(SERIAL_READ) = {"serial-read", SSD13XX_NOTE,
                         "use a parallel bus to read; RAM cannot be read over a serial one"},
    RULE(ACCESS_IN_RESET) = {"access-in-reset", SSD13XX_WARNING, "raise RES# before the first transfer"},
    RULE(UNKNOWN_COMMAND) =
        {"unknown-command", SSD13XX_WARNING,
         "remove it: its arguments run as commands. Is the driver meant for another chip?"},
    RULE(LATER_SILICON) = {"later-silicon", SSD13XX_NOTE, "do not depend on it if early parts must work"},
    RULE(INVALID_ARGUMENT) = {"invalid-argument", SSD13XX_WARNING, "send a value from the command table"},
    RULE(FIXED_BITS) = {"fixed-bits", SSD13XX_NOTE, "send the fixed bits as the command table gives them"},
    RULE(SPLIT_COMMAND) = {"split-command", SSD13XX_NOTE,
                           "real chips carry on with the command; the datasheet does not promise it"},
    RULE(DATA_IN_COMMAND) = {"data-in-command", SSD13XX_WARNING,
                             "send a command's arguments as commands too (D/C# low)"},
    RULE(WRONG_MODE) = {"wrong-mode", SSD13XX_NOTE,
                        "use B0h-B7h and 00h-1Fh in page mode, and 21h and 22h in the other modes"},
    RULE(UNKNOWN_POINTER) = {"unknown-pointer", SSD13XX_WARNING,
                             "set the addressing mode, column and page before the data"},
    RULE(SCROLL_ACCESS) = {"scroll-access", SSD13XX_ERROR,
                           "send 2Eh before touching RAM, and then write the whole picture again"},
    RULE(SCROLL_RACE) = {"scroll-race", SSD13XX_WARNING,
                         "send 2Eh first: the datasheet neither bars this nor says what happens"},
    RULE(SCROLL_SETUP) = {"scroll-setup", SSD13XX_ERROR, "send 2Eh, then the whole set-up, then 2Fh"},
    RULE(SCROLL_AREA) = {"scroll-area", SSD13XX_WARNING, "set a scroll area that fits the MUX ratio"},
    RULE(PUMP_ORDER) = {"pump-order", SSD13XX_WARNING, "set up the supply first, and then send AFh"},
    RULE(MISSING_NOP) = {"missing-nop", SSD13XX_WARNING, "send E3h after the data, before CS# rises"},
    RULE(LOCKED) = {"locked", SSD13XX_WARNING, "unlock the chip with FD 12 first"},
    RULE(CONTENT_SCROLL) = {"content-scroll", SSD13XX_ERROR, "wait two frames after each 2Ch or 2Dh"},
    RULE(BUSY) = {"busy", SSD13XX_WARNING,
                  "wait for it: drivers allow 1 us for 16 pixels of a fill or 8 of a copy, and two frames "
                  "for a content scroll"},
    RULE(PARTIAL_PIXEL) = {"partial-pixel", SSD13XX_WARNING,
                           "send whole pixels, in the format that A0h selects"},
    RULE(MASTER_CONFIG) = {"master-config", SSD13XX_WARNING,
                           "send AD 8E before AFh, or the panel may stay dark"},
    RULE(PRECHARGE_GROUP) = {"precharge-group", SSD13XX_WARNING,
                             "send all six bytes together: 8A a 8B b 8C c"},
};

static const char *timing_fix(ssd13xx_param param) {
    switch (param) {
    case SSD13XX_TCYCLE:
    case SSD13XX_TCYCLE_READ:
        return "lower the bus clock";
    case SSD13XX_TR:
    case SSD13XX_TF:
        return "use stronger pull-ups or drivers, or shorter wires";
    case SSD13XX_TRES:
        return "hold RES# low for longer";
    default:
        return ssd13xx_param_of(param)->of_chip
                   ? "this is the display's side of the bus: change when it drives"
                   : "move these two edges further apart, or slow the bus";
    }
}

ssd13xx_rule_info ssd13xx_rule_of(ssd13xx_rule rule) {
    if ((int)rule >= SSD13XX_PARAM_COUNT) {
        return rules[rule - SSD13XX_PARAM_COUNT];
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
