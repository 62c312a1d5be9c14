/* Which modules could be the top, likeliest first. */
#ifndef OLEDCHECK_DESIGN_PROJECT_TOPS_H
#define OLEDCHECK_DESIGN_PROJECT_TOPS_H

#include "design/project/outline.h"

typedef struct {
    const source_unit *unit;
    bool is_outer;
    long merit;
    char *reason;
} top_candidate;

typedef struct {
    top_candidate *items;
    size_t count;
} top_list;

/* With `wanted`, the modules of that name, even testbenches. */
top_list find_tops(const project_outline *outline, const char *wanted);
void tops_free(top_list *tops);

#endif
