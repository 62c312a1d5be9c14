/* When each thing that the picture depends on last changed. A design reads ahead of what it shows, so its
 * outputs are compared only where nothing has changed since some time before. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_FRESHNESS_H
#define OLEDCHECK_JUDGE_LOCKSTEP_FRESHNESS_H

#include "judge/lockstep/testbench.h"

typedef struct {
    ssd13xx_time cell[SSD13XX_MAX_CELLS];
    ssd13xx_time view;   /* a change to the whole picture */
    ssd13xx_time latest; /* of them all */
} freshness;

/* What a change of this register does to the outputs. */
typedef enum { SHOWS_NOTHING, SHOWS_AT_ONCE, SHOWS_NEXT_FRAME } register_effect;

register_effect effect_of(const testbench *b, ssd13xx_reg reg);
void freshness_event(freshness *fresh, const testbench *b, const ssd13xx_event *event);

#endif
