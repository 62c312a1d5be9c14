/* A command of the program. To add one, write tb/cli/NAME_command.c:
 *
 *     static outcome show(const arguments *args, error *err) {
 *         const ssd13xx_chip *chip = NULL;
 *         if (!option_chip(args, &chip, err))
 *             return OUTCOME_ERROR;
 *         ...
 *         return OUTCOME_PASS;
 *     }
 *
 *     const command show_command = {
 *         .name = "show",
 *         .summary = "show a vector",
 *         .usage = "VECTOR --chip CHIP [OPTION...]",
 *         .operand = "VECTOR", .min_operands = 1, .max_operands = 1,
 *         .options = (const option[]){CHIP_OPTION, {.name = "all", .help = "show every step"}, {0}},
 *         .examples = (const example[]){{"show a.vec --chip ssd1306", "Show one vector"}, {0}},
 *         .run = show,
 *     };
 *
 * Then add COMMAND(show) to command_list.h, and the file to objects.ninja. */
#ifndef OLEDCHECK_CLI_COMMAND_H
#define OLEDCHECK_CLI_COMMAND_H

#include "cli/options.h"

/* The exit status. */
typedef enum {
    OUTCOME_PASS, /* no error found */
    OUTCOME_FAIL, /* an error found in the design or capture */
    OUTCOME_ERROR /* the job could not be done, and `err` says why */
} outcome;

#define ANY_NUMBER SIZE_MAX

typedef struct {
    const char *line; /* after "oledcheck " */
    const char *purpose;
} example;

typedef struct {
    const char *name;
    const char *summary; /* a few words, for the list of commands */
    const char *usage;   /* after "oledcheck NAME " */
    const char *details; /* further lines for --help, or NULL */
    const char *operand; /* what usage calls its operands */
    size_t min_operands, max_operands;
    const option *options;   /* ends with {0} */
    const example *examples; /* ends with {0}; the first is also shown by `oledcheck --help` */
    outcome (*run)(const arguments *args, error *err);
} command;

#define COMMAND(name) extern const command name##_command;
#include "cli/command_list.h"
#undef COMMAND

#endif
