/* The options of the commands that take a project as it is, and the binding that they leave behind. */
#ifndef OLEDCHECK_CLI_PROJECT_OPTIONS_H
#define OLEDCHECK_CLI_PROJECT_OPTIONS_H

#include "cli/options.h"
#include "judge/discover/discover.h"

#define TOP_OPTION                                                                                           \
    { .name = "top", .value = "MODULE", .help = "the top module" }
#define INCLUDE_OPTION                                                                                       \
    { .name = "include", .letter = 'I', .value = "DIR", .help = "a folder for `include", .repeats = true }
#define DEFINE_OPTION                                                                                        \
    { .name = "define", .letter = 'D', .value = "NAME[=VALUE]", .help = "a macro", .repeats = true }

/* One --set-clock. The caller frees `rate->port`. */
bool parse_given_rate(const char *text, given_rate *rate, error *err);

/* Heeds --top, --chip, --bus, --set-clock, -I and -D. `wanted` has only the paths and the side. */
bool option_discover(const arguments *args, discover_request wanted, const char *folder, discovery *found,
                     error *err);

/* Whether the path is a folder or a source file, and so no binding. */
bool is_project(const char *path);

/* --out, or else reports/NAME with `suffix`, where NAME is the project's. If that would be inside the
 * project, it is put beside it. The caller frees it. */
char *option_project_out(const arguments *args, const char *path, const char *suffix);

/* Discovers the design, prepares `folder`, and saves the binding there. The caller frees its path. */
char *save_discovered_binding(const arguments *args, discover_request wanted, const char *folder, error *err);

#endif
