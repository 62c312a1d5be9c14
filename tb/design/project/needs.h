/* The files that one top needs, with a choice made wherever the project has several copies of a unit. */
#ifndef OLEDCHECK_DESIGN_PROJECT_NEEDS_H
#define OLEDCHECK_DESIGN_PROJECT_NEEDS_H

#include "design/project/outline.h"

typedef struct {
    file_list files;  /* the top's is first */
    file_list builds; /* the project files that are about this top */
    words defines;    /* from those */
    struct file_need {
        const project_file *file, *earlier;
    } * order; /* packages, macros and VHDL units must be read before they are used */
    size_t order_count;
} top_needs;

top_needs needs_of(const project_outline *outline, const source_unit *top);
void needs_free(top_needs *needs);

/* Paths in an order that compiles, without the files that others include. */
words needs_sources(const top_needs *needs);

/* Whether a build file of this top lists the file. */
bool needs_lists(const top_needs *needs, const project_file *file);

/* By its name alone. */
bool is_vendor_cell(const char *name);

#endif
