#include "report/result/rules.h"

#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "ssd13xx.h"

/* "nothing-compared", "no-traffic" and "no-margins" are left out: an empty run must not be made to pass. */
static const char *const job_rules[] = {
    "ram",          "read",
    "drive",        "ack",
    "com",          "seg",
    "fr",           "dclk",
    "pixel",        "register",
    "stopped",      "contention",
    "fell-short",   "no-reset-pin",
    "dc-sampling",  "expect",
    "not-claimed",  "assumed-state",
    "vector-cut",   "glitch",
    "short-pulse",  "undefined-level",
    "mid-transfer", "inverted-pin",
    "file-guess",   "file-cut",
    "survivor",     "mutation-score",
};

static const fault_info faults[FAULT_COUNT] = {
    [FAULT_NO_RESET] = {"no-reset", "random dots or nothing, on some power-ups",
                        "pulse RES# low for at least 3 us once the supply is stable; if that came earlier, "
                        "record from power-up",
                        false},
    [FAULT_EXTRA_CLOCK] = {"extra-clock", "a garbled picture",
                           "set the SPI word to 8 bits, or take the extra clock out of the loop", true},
    [FAULT_EARLY_DC] =
        {"early-dc", "a garbled or shifted picture, with stray pixels",
         "wait until the SPI unit is idle, not just ready for another byte, before changing D/C#", true},
    [FAULT_SINGLE_CONTROL_BYTE] =
        {"single-control-byte", "lines across the screen, or settings ignored",
         "put 00h before a stream of commands and 40h before data, or 80h before every single byte", true},
    [FAULT_MISSING_CONTROL_BYTE] = {"missing-control-byte", "commands work, but frames do not",
                                    "begin every transfer of a frame with 40h, not only the first", true},
    [FAULT_LONE_CONTROL_BYTE] = {"lone-control-byte", "commands work, but frames do not",
                                 "send the control byte and its bytes in one write, from one buffer", true},
    [FAULT_COMMANDS_AS_DATA] = {"commands-as-data", "stray pixels, and commands ignored",
                                "send commands behind control byte 00h, or with D/C# low", false},
    [FAULT_ARGUMENTS_AS_DATA] = {"arguments-as-data", "the set-up is ignored, with stray pixels",
                                 "keep D/C# low for a command's arguments too; only pixels are data", true},
    [FAULT_WRONG_CHIP] = {"wrong-chip", "dark or garbled",
                          "use the driver for the chip on the module, or name that chip with --chip", true},
    [FAULT_SH1106_DRIVER] = {"sh1106-driver", "two columns are lost, and the picture is shifted",
                             "use a driver for this chip, with 128 columns and no column offset", false},
    [FAULT_STRAY_ARGUMENT] = {"stray-argument", "the picture is split or shifted",
                              "remove that command with its argument, or set the address before each frame",
                              false},
    [FAULT_MISSING_ARGUMENT] = {"missing-argument", "the set-up is ignored, or the colours or rows are wrong",
                                "give the command its argument; check the lengths in the set-up table",
                                false},
    [FAULT_SHORT_SCROLL_SETUP] =
        {"short-scroll-setup", "nothing scrolls",
         "send the set-up with all of this chip's arguments (oledcheck spec lists them), then 2Fh", false},
    [FAULT_SHORT_FRAME] =
        {"short-frame", "garbage is left after a clear, or only the start of a frame appears",
         "send the whole window; on I2C, in pieces that fit the host's buffer, each with its own 40h", false},
    [FAULT_PAGE_OVERRUN] =
        {"page-overrun", "only eight rows update",
         "select horizontal addressing (20 00), or set the page and column before each page", false},
    [FAULT_STALE_POINTER] = {"stale-pointer", "the picture is shifted after the MCU restarts",
                             "pulse RES#, or set the column and page window (21h, 22h) after initialising",
                             false},
    [FAULT_NO_CHARGE_PUMP] = {"no-charge-pump", "dark",
                              "turn it on before AFh; if the module has its own VCC, say --supply external",
                              false},
    [FAULT_RAM_NEVER_WRITTEN] = {"ram-never-written", "dark, or the random dots of power-up",
                                 "send a frame: many libraries draw into a buffer until it is flushed",
                                 false},
    [FAULT_DISPLAY_OFF] = {"display-off", "dark", "send AFh after the set-up", false},
    [FAULT_COM_PINS] = {"com-pins", "every other row is dark, or the rows are interleaved",
                        "send the COM pin setting for the glass; --panel says which glass it is", false},
    [FAULT_MUX_RATIO] = {"mux-ratio", "rows are missing or shifted", "give the driver the panel's height",
                         false},
    [FAULT_ROTATION] =
        {"rotation", "the picture is mirrored or upside down",
         "send both remap settings before the data, unless the driver turns the picture itself", false},
};

const fault_info *fault_of(field_fault fault) {
    return &faults[fault];
}

const char *rule_at(size_t index) {
    if (index < SSD13XX_RULE_COUNT)
        return ssd13xx_rule_of((ssd13xx_rule)index).name;
    index -= SSD13XX_RULE_COUNT;
    if (index < FAULT_COUNT)
        return faults[index].name;
    index -= FAULT_COUNT;
    return index < COUNT_OF(job_rules) ? job_rules[index] : NULL;
}

const char *rule_named(const char *name, error *err) {
    near_name near = near_name_for(name);
    for (size_t i = 0; rule_at(i); i++) {
        const char *rule = rule_at(i);
        if (strcasecmp(name, rule) == 0)
            return rule;
        near_name_offer(&near, rule);
    }
    fail(err, "--waive: there is no rule '%s'%s", name, near.hint);
    return NULL;
}
