/* The option parser that all commands share: --name VALUE, --name=VALUE, -j N, -jN, and -- before operands
 * that begin with a dash. */
#ifndef OLEDCHECK_CLI_OPTIONS_H
#define OLEDCHECK_CLI_OPTIONS_H

#include <stdio.h>

#include "base/error.h"
#include "ssd13xx.h"

/* A table of options ends with {0}. Every command takes --help, which is not in its table. */
typedef struct {
    const char *name;  /* "jobs", for --jobs */
    const char *value; /* what help calls its value, "N"; NULL for a flag */
    const char *help;
    char letter;  /* 'j', for -j; or 0 */
    bool repeats; /* otherwise, giving it twice is an error */
} option;

#define CHIP_OPTION                                                                                          \
    { .name = "chip", .value = "CHIP", .help = "the controller, such as ssd1306" }
#define BUS_OPTION                                                                                           \
    { .name = "bus", .value = "BUS", .help = "the interface, such as spi4, spi3, i2c, 6800 or 8080" }

#define VDD_OPTION                                                                                           \
    {                                                                                                        \
        .name = "vdd", .value = "VOLTS",                                                                     \
        .help = "the logic supply, for an analogue trace's thresholds and the SH1106's AC tables"            \
    }

typedef struct {
    const option *option;
    const char *value; /* "" for a flag */
} given_option;

/* The strings are argv's. */
typedef struct {
    given_option *given;
    size_t given_count;
    const char **operands;
    size_t operand_count;
    bool wants_help;
} arguments;

/* `words` ends with NULL. Call arguments_free whether or not it succeeds. */
bool arguments_parse(arguments *args, const option *options, char *const *words, error *err);
void arguments_free(arguments *args);

void options_print(const option *options, FILE *stream);

/* The value of --NAME, or NULL if it was not given. */
const char *option_text(const arguments *args, const char *name);
/* The same for a repeated option: its values in order from index 0, then NULL. */
const char *option_text_at(const arguments *args, const char *name, size_t index);
bool option_given(const arguments *args, const char *name);
/* An error if --NAME was not given. */
bool option_require(const arguments *args, const char *name, error *err);

/* These leave the value alone if the option was not given, so set the default first. */
bool option_number(const arguments *args, const char *name, uint64_t min, uint64_t max, uint64_t *number,
                   error *err);
bool option_time(const arguments *args, const char *name, ssd13xx_time *time, error *err); /* not negative */

/* --chip and --bus. Leaving one out is an error that lists the choices, so test option_given if it is
 * optional.
 */
bool option_chip(const arguments *args, const ssd13xx_chip **chip, error *err);
bool option_bus(const arguments *args, const ssd13xx_chip *chip, ssd13xx_bus *bus, error *err);
/* --vdd: in volts, left alone if it was not given; or as the chip with the AC tables for it, as option_chip
 * gives. */
bool option_vdd(const arguments *args, double *vdd, error *err);
bool option_supply_voltage(const arguments *args, const ssd13xx_chip **chip, error *err);
/* For a chip that is named by an operand. */
bool chip_named(const char *name, const ssd13xx_chip **chip, error *err);

#endif
