/* --timing, --set and --seed, for every command that drives a bus. */
#ifndef OLEDCHECK_CLI_TIMING_OPTIONS_H
#define OLEDCHECK_CLI_TIMING_OPTIONS_H

#include "cli/options.h"
#include "source/driver/driver.h"

#define TIMING_OPTION                                                                                        \
    { .name = "timing", .value = "MODE", .help = "min (the default), relaxed or random" }
#define SET_OPTION                                                                                           \
    {                                                                                                        \
        .name = "set", .value = "NAME=TIME", .help = "drive one parameter at this value, such as tDSW=10ns", \
        .repeats = true                                                                                      \
    }
#define SEED_OPTION                                                                                          \
    { .name = "seed", .value = "S", .help = "the same seed gives the same stimulus (default 1)" }

/* Changes in `plan` what the options give, so set the defaults first. */
bool option_timing_plan(const arguments *args, timing_plan *plan, error *err);

#endif
