/* The ways in which an array may hold a chip's RAM. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_LAYOUT_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_LAYOUT_H

#include <stdio.h>

#include "judge/discover/core_arrays.h"

typedef struct ram_order ram_order;

enum { MAX_BANKS = 16 };

/* RAM is a run of units: cells, pixels, or halves of cells. A cell's or pixel's number is
 * major * stride + minor. */
typedef struct {
    const ssd13xx_chip *chip;
    const core_array *banks[MAX_BANKS]; /* all of one shape; most cores have one */
    unsigned bank_count;
    bool is_interleaved; /* the banks take a unit each in turn, and not a block each */
    const ram_order *order;
    unsigned stride;
    unsigned per_element; /* units, from its lowest bit up */
    bool is_short;        /* it has room for only a part of the chip's RAM, though at least half */
} ram_layout;

/* Those that fit and begin with this array, the commonest first. The caller frees them. */
size_t ram_layouts_of(const core_arrays *arrays, const core_array *array, const ssd13xx_chip *chip,
                      ram_layout **layouts);
/* Cells are numbered as in the model's RAM. */
unsigned ram_layout_cell(const ram_layout *layout, const uint16_t *dump, unsigned cell);
/* The line of [ram], without its end. */
void ram_layout_write(FILE *out, const ram_layout *layout);

#endif
