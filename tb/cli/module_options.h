/* The options that describe the module round the chip. */
#ifndef OLEDCHECK_CLI_MODULE_OPTIONS_H
#define OLEDCHECK_CLI_MODULE_OPTIONS_H

#include "cli/options.h"
#include "judge/check/module.h"

/* clang-format off */
#define MODULE_OPTIONS \
    {.name = "panel", .value = "WxH", .help = "the glass, such as 128x32 (default: the whole matrix)"}, \
    {.name = "supply", .value = "pump|external", .help = "where the panel's voltage comes from"}, \
    {.name = "rotation", .value = "0|180", .help = "how the module is mounted"}
/* clang-format on */

/* Leaves `present` at 0. A panel that is not in the chip's list is kept in `custom`. */
bool option_module(const arguments *args, const ssd13xx_chip *chip, module_facts *facts,
                   ssd13xx_panel *custom, error *err);

#endif
