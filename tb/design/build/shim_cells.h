/* What a built design with cell models exports beside its shim. */
#ifndef OLEDCHECK_DESIGN_BUILD_SHIM_CELLS_H
#define OLEDCHECK_DESIGN_BUILD_SHIM_CELLS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_CELL_OUTPUTS = 32, MAX_CELL_REFERENCES = 32, NO_SLOT = 15 };

/* An output of a PLL or an oscillator that the design uses. */
typedef struct {
    char name[256]; /* "u_pll.CLKOUT0" */
    double hz;      /* of an oscillator */
    double ratio;   /* of a PLL, to its reference */
    int reference;
    int slot; /* the harness clock that drives it in new instances, or NO_SLOT */
} cell_output;

/* An instance's first eval fills it. */
typedef struct {
    cell_output outputs[MAX_CELL_OUTPUTS];
    int output_count;
    uint64_t edges[MAX_CELL_REFERENCES]; /* the rising ones at each PLL's input */
    bool *is_muted;                      /* while it is set, the design's prints are dropped */
} cell_table;

#define CELL_TABLE "oledcheck_cell_table"

#endif
