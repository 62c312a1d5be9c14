/* The options of the commands that produce a result folder, and of those that take a core. */
#ifndef OLEDCHECK_CLI_JOB_OPTIONS_H
#define OLEDCHECK_CLI_JOB_OPTIONS_H

#include "cli/options.h"
#include "design/binding/binding.h"

/* clang-format off */
#define OUT_OPTION {.name = "out", .value = "DIR", .help = "the folder for the results (default: under reports/)"}
#define WAIVE_OPTION {.name = "waive", .value = "RULE", .help = "list this rule's findings, but do not fail", .repeats = true}
#define CORE_OPTION {.name = "core", .value = "FILE.ini", .help = "your core's binding, instead of the bundled core of --chip"}
#define JOBS_OPTION {.name = "jobs", .letter = 'j', .value = "N", .help = "simulations at once (default: one per processor)"}
/* clang-format on */

/* --out, or reports/NAME. The caller frees it. */
char *option_out(const arguments *args, const char *name);
/* The same with reports/CORE-JOB, after --core or --chip. */
char *option_core_out(const arguments *args, const char *job);

/* The rules of every --waive, ending with NULL; NULL if one does not exist. The caller frees the list. */
const char **option_waivers(const arguments *args, error *err);

bool option_jobs(const arguments *args, unsigned *jobs, error *err);

/* The binding of --core or --chip, and the buses to run: that of --bus, or all that it has. */
binding *option_core(const arguments *args, uint32_t *buses, error *err);
/* The same with `path`, which may be NULL, in place of --core. */
binding *option_core_at(const arguments *args, const char *path, uint32_t *buses, error *err);

#endif
