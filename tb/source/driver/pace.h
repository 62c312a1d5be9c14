/* How long each interval lasts, and which style comes next: a timing plan applied to one AC table. */
#ifndef OLEDCHECK_SOURCE_DRIVER_PACE_H
#define OLEDCHECK_SOURCE_DRIVER_PACE_H

#include "base/rng.h"
#include "source/driver/driver.h"

/* The shortest interval of relaxed timing: five clocks of a 25 MHz core that oversamples its pins. */
#define EASY_INTERVAL (200 * SSD13XX_NS)

typedef struct {
    timing_plan plan;
    bool any_set;       /* of the host's rows */
    ssd13xx_time grain; /* every interval is a multiple of this */
    bool in_table[SSD13XX_PARAM_COUNT];
    ssd13xx_time least[SSD13XX_PARAM_COUNT]; /* the limit, or the --set value */
    ssd13xx_time easy[SSD13XX_PARAM_COUNT];  /* relaxed timing, or the top of the random range */
    rng dice;
} pace;

/* Two intervals that together fill a third. */
typedef struct {
    ssd13xx_time first, second;
    bool second_is_exact; /* the first took up the slack */
} pace_split;

void pace_init(pace *tempo, const timing_plan *plan, const ssd13xx_chip *chip, ssd13xx_bus bus);

/* Gives a value to a row if the table lacks it. */
void pace_assume(pace *tempo, ssd13xx_param param, ssd13xx_time limit);

/* Give a row its length in relaxed timing: exactly `time`, or at least that. A --set wins over both. */
void pace_relax(pace *tempo, ssd13xx_param param, ssd13xx_time time);
void pace_ease(pace *tempo, ssd13xx_param param, ssd13xx_time time);

/* If `whole` is set, shortens its parts until they fit into it: to their limits, and only then below. */
void pace_fit(pace *tempo, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second);

/* The minima of a whole and its parts cannot all hold at once. At an even `turn` the first part takes up the
 * slack, and at an odd one the second. */
pace_split pace_divide(pace *tempo, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second,
                       unsigned turn);

/* One of `count` styles for transfer number `turn`. Style 0 is the easy one, and must show every limit. */
unsigned pace_choose(pace *tempo, unsigned turn, unsigned count);

/* A delay that moves a transfer against the core's clock. */
ssd13xx_time pace_phase_shift(pace *tempo);

static inline bool pace_is_set(const pace *tempo, ssd13xx_param param) {
    return tempo->plan.is_set[param];
}

/* Whether the row is to be brought to its least value. */
static inline bool pace_is_tight(const pace *tempo, ssd13xx_param param) {
    return tempo->plan.mode != TIMING_RELAXED || tempo->plan.is_set[param];
}

ssd13xx_time pace_draw(pace *tempo, ssd13xx_time least, ssd13xx_time most);

/* The length of one interval. */
static inline ssd13xx_time pace_of(pace *tempo, ssd13xx_param param) {
    if (tempo->plan.mode == TIMING_RANDOM)
        return pace_draw(tempo, tempo->least[param], tempo->easy[param]);
    return tempo->plan.mode == TIMING_MIN ? tempo->least[param] : tempo->easy[param];
}

/* The shortest interval of relaxed timing. */
static inline ssd13xx_time pace_easy(const pace *tempo) {
    return tempo->plan.ease ? tempo->plan.ease : EASY_INTERVAL;
}

static inline ssd13xx_time pace_half(const pace *tempo, ssd13xx_time time) {
    return time / 2 - time / 2 % tempo->grain;
}

static inline ssd13xx_time later(ssd13xx_time one, ssd13xx_time other) {
    return one > other ? one : other;
}

static inline ssd13xx_time sooner(ssd13xx_time one, ssd13xx_time other) {
    return one < other ? one : other;
}

#endif
