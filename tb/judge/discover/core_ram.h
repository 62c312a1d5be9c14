/* Which chip a core is, and how it holds that chip's RAM. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_RAM_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_RAM_H

#include "judge/discover/core_bench.h"
#include "judge/discover/core_layout.h"

/* A rarer layout or chip must beat a commoner one by more than this, which is 3 % of one fill. */
enum { MERIT_BY_CHANCE = 30 };

typedef struct {
    ram_layout layout; /* it has no banks if none was found */
    unsigned merit;    /* how well it agrees with the model; 0 if only its shape fits */
    bool is_exact;     /* some way of filling it put nearly every cell where the model has it */
} core_ram;

/* Fills the core and the chip's model alike, and takes the layout under which they agree best. */
core_ram core_ram_by_trial(core_bench *bench, const core_wiring *wiring, const ssd13xx_chip *chip);
/* The commonest layout that has room for it all. */
core_ram core_ram_by_shape(const core_arrays *arrays, const core_array *array, const ssd13xx_chip *chip);

/* Whether it writes as in horizontal mode both after a reset and after it was told to use page mode. A core
 * that merely starts in the wrong mode does not. */
bool core_is_fixed_horizontal(core_bench *bench, const core_wiring *wiring, const ram_layout *layout);

#endif
