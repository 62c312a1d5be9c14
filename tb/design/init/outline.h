/* Which modules the sources declare, and which uses which. Verilator needs a top before it will say. */
#ifndef OLEDCHECK_DESIGN_INIT_OUTLINE_H
#define OLEDCHECK_DESIGN_INIT_OUTLINE_H

#include "design/binding/binding.h"

typedef struct {
    char *name;
    char *body; /* without comments and strings */
    size_t file;
    long line;
    bool is_package, is_testbench;
} design_unit;

typedef struct {
    words files; /* absolute paths */
    bool *has_macros;
    design_unit *units;
    size_t count;
} outline;

/* Call outline_free whether or not it succeeds. */
bool outline_read(outline *sources, const char *const *paths, size_t count, error *err);
void outline_free(outline *sources);

/* A module that is no testbench, and that only testbenches instantiate. */
bool outline_is_root(const outline *sources, const design_unit *unit);
/* The files that `top` needs, each after the packages that it uses. */
words outline_files_for(const outline *sources, const design_unit *top);
/* Whether the unit has "negedge NAME", "if (!NAME" or "if (~NAME". */
bool unit_acts_on_low(const design_unit *unit, const char *name);

#endif
