/* An FPGA project as its author keeps it (docs/reference/projects.md). Nothing is written into its folders.
 */
#ifndef OLEDCHECK_DESIGN_PROJECT_PROJECT_H
#define OLEDCHECK_DESIGN_PROJECT_PROJECT_H

#include <stdio.h>

#include "design/binding/binding.h"

typedef struct project project;

/* Borrowed until project_close. `includes` are absolute. */
typedef struct {
    words includes, defines;
    const char *top; /* or NULL */
} project_options;

/* `paths` are folders or files. A project that opens has at least one top. */
project *project_open(const char *const *paths, size_t count, const project_options *options, error *err);
void project_close(project *opened);

/* Likeliest first, without testbenches and vendor cells. Two files may each give a top of one name. */
size_t project_top_count(const project *opened);
const char *project_top(const project *opened, size_t top);
/* False for an inner module, which is worth trying only if no outer one will do. */
bool project_top_is_outer(const project *opened, size_t top);
/* For the user: "par/oled.qsf names it". */
const char *project_top_reason(const project *opened, size_t top);

/* The top with its files and ports. `path` is the top's file. The caller frees it before project_close. */
binding *project_bind(project *opened, size_t top, error *err);

/* False if nothing gives the rate of this port. `is_guess` if the project only hints at it. The caller frees
 * `why`. */
bool project_clock_rate(const project *opened, const binding *bind, const char *port, uint64_t *hz,
                        char **why, bool *is_guess);

/* The keys of [host] or [core] that project_bind filled, but for `top`. `folder` is the binding's, absolute.
 */
bool project_write_sources(FILE *out, const binding *bind, const char *folder, error *err);

#endif
