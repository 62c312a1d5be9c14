/* Which units the sources declare, and which names each uses. Verilator needs a top before it will say. */
#ifndef OLEDCHECK_DESIGN_PROJECT_OUTLINE_H
#define OLEDCHECK_DESIGN_PROJECT_OUTLINE_H

#include "design/project/project.h"
#include "design/project/tree.h"

typedef enum {
    UNIT_MODULE,  /* or a VHDL entity */
    UNIT_PACKAGE, /* or an interface or primitive: it can be used, but is never the top */
    UNIT_BODY,    /* the architecture or package body of the VHDL unit that has its name */
} unit_kind;

typedef struct {
    char *name;
    unit_kind kind;
    project_file *file;
    long line;
    words uses;        /* every name that stands where a unit's could */
    words hidden_uses; /* the same, in `ifdef branches that are not taken */
    bool has_ports, has_logic;
} source_unit;

typedef struct {
    file_tree tree;
    source_unit *units; /* those of a file are together */
    size_t count;
    size_t *by_name;
} project_outline;

/* Call outline_clear whether or not it succeeds. */
bool outline_scan(project_outline *outline, const char *const *paths, size_t count,
                  const project_options *options, error *err);
void outline_clear(project_outline *outline);

/* The units that `name` can mean in a file of this kind, one for each call; `*place` starts at 0. */
const source_unit *outline_next_named(const project_outline *outline, const char *name, file_kind from,
                                      size_t *place);

bool unit_is_testbench(const source_unit *unit);

/* For the scanners. */
void scan_verilog(project_outline *outline, project_file *file, const project_options *options);
void scan_vhdl(project_outline *outline, project_file *file);

#endif
