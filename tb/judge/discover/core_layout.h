/* The ways in which an array may hold a chip's RAM. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_LAYOUT_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_LAYOUT_H

#include <stdio.h>

#include "judge/discover/core_arrays.h"

typedef struct ram_order ram_order;

/* The array is a run of units, which are cells or pixels. A unit's number is major * stride + minor. */
typedef struct {
    const ssd13xx_chip *chip;
    const core_array *array;
    const ram_order *order;
    unsigned stride;
    unsigned per_element; /* units, from its lowest bit up */
} ram_layout;

/* Those that fit, the commonest first. The caller frees them. */
size_t ram_layouts_of(const core_array *array, const ssd13xx_chip *chip, ram_layout **layouts);
/* Cells are numbered as in the model's RAM. */
unsigned ram_layout_cell(const ram_layout *layout, const uint16_t *dump, unsigned cell);
/* The line of [ram], without its end. */
void ram_layout_write(FILE *out, const ram_layout *layout);

#endif
