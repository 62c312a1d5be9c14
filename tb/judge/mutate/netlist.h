/* The core as Yosys elaborates it, and the single faults that it can have. */
#ifndef OLEDCHECK_JUDGE_MUTATE_NETLIST_H
#define OLEDCHECK_JUDGE_MUTATE_NETLIST_H

#include <jansson.h>

#include "judge/mutate/yosys.h"

typedef enum { STUCK_AT_0, STUCK_AT_1, INVERTED, FAULT_KINDS } fault_kind;

/* Its names point into the netlist. */
typedef struct {
    const char *cell, *port;
    unsigned bit;
    fault_kind kind;
} fault;

typedef struct {
    json_t *root, *module, *cells;
    fault *faults; /* every one that it can have */
    size_t fault_count;
    size_t net_count;
    const char **readers; /* by net: a cell that reads it, or NULL */
    const char **names;   /* by net: its name in the source, or NULL */
} netlist;

/* Call netlist_free whatever this returns. */
bool netlist_load(netlist *net, const yosys_workspace *workspace, error *err);
void netlist_free(netlist *net);

/* Moves `count` faults to the front, each as likely as any other. A longer draw begins with the shorter. */
void netlist_draw(netlist *net, size_t count, uint64_t seed);

json_t *cell_bits(const json_t *cell, const char *port);
bool cell_drives(const json_t *cell, const char *port);

/* Where a fault is in the source, and what it changes. */
typedef struct {
    char *file, *change;
    long line;
} fault_origin;

fault_origin origin_of(const netlist *net, const fault *planted);
void origin_free(fault_origin *origin);

#endif
