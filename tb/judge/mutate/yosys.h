/* Runs Yosys on a bound core, in a scratch folder of the cache. */
#ifndef OLEDCHECK_JUDGE_MUTATE_YOSYS_H
#define OLEDCHECK_JUDGE_MUTATE_YOSYS_H

#include <jansson.h>
#include <stdio.h>

#include "design/build/cache.h"

#define NETLIST_FILE "netlist.json"

typedef struct {
    const binding *bind;
    cache_entry scratch;
} yosys_workspace;

/* Call workspace_close whatever this returns. */
bool workspace_open(yosys_workspace *workspace, const binding *bind, error *err);
void workspace_close(yosys_workspace *workspace);

bool yosys_run(const yosys_workspace *workspace, const char *script, error *err);

/* Leaves NETLIST_FILE: the core as one module of word-level cells, without the logic that constants tie off.
 */
bool yosys_elaborate(const yosys_workspace *workspace, error *err);

json_t *yosys_netlist(const yosys_workspace *workspace, error *err); /* reads NETLIST_FILE */
bool yosys_save(const yosys_workspace *workspace, const json_t *root, const char *name, error *err);

/* Whether the values in this section name signals inside the core. */
bool section_has_probes(section where);
/* Writes `command NAME` for each wire that the binding looks at. */
void write_for_probes(FILE *out, const binding *bind, const char *command);
/* The length of the name at `text`, with the instances before it: u_ram.mem. 0 if none starts here. */
size_t dotted_name_length(const char *text);

#endif
