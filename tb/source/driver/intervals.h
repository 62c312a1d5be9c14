/* How long each interval lasts, and which style comes next: a timing plan applied to one AC table. */
#ifndef OLEDCHECK_SOURCE_DRIVER_INTERVALS_H
#define OLEDCHECK_SOURCE_DRIVER_INTERVALS_H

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
    rng random;
} interval_plan;

/* Two intervals that together fill a third. */
typedef struct {
    ssd13xx_time first, second;
    bool second_is_exact; /* the first took up the slack */
} interval_pair;

void interval_plan_init(interval_plan *intervals, const timing_plan *plan, const ssd13xx_chip *chip,
                        ssd13xx_bus bus);

/* Gives a value to a row if the table lacks it. */
void interval_assume(interval_plan *intervals, ssd13xx_param param, ssd13xx_time limit);

/* Give a row its length in relaxed timing: exactly `time`, or at least that. A --set wins over both. */
void interval_relax(interval_plan *intervals, ssd13xx_param param, ssd13xx_time time);
void interval_ease(interval_plan *intervals, ssd13xx_param param, ssd13xx_time time);

/* If `whole` is set, shortens its parts until they fit into it: to their limits, and only then below. */
void interval_fit(interval_plan *intervals, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second);

/* The minima of a whole and its parts cannot all hold at once. At an even `turn` the first part takes up the
 * slack, and at an odd one the second. */
interval_pair interval_divide(interval_plan *intervals, ssd13xx_param whole, ssd13xx_param first,
                              ssd13xx_param second, unsigned turn);

/* One of `count` styles for transfer number `turn`. Style 0 is the easy one, and must show every limit. */
unsigned choose_style(interval_plan *intervals, unsigned turn, unsigned count);

/* A delay that moves a transfer against the core's clock. */
ssd13xx_time draw_phase_shift(interval_plan *intervals);

static inline bool interval_is_set(const interval_plan *intervals, ssd13xx_param param) {
    return intervals->plan.is_set[param];
}

/* Whether the row is to be brought to its least value. */
static inline bool interval_is_tight(const interval_plan *intervals, ssd13xx_param param) {
    return intervals->plan.mode != TIMING_RELAXED || intervals->plan.is_set[param];
}

ssd13xx_time interval_draw(interval_plan *intervals, ssd13xx_time least, ssd13xx_time most);

/* The length of one interval. */
static inline ssd13xx_time interval_of(interval_plan *intervals, ssd13xx_param param) {
    if (intervals->plan.mode == TIMING_RANDOM)
        return interval_draw(intervals, intervals->least[param], intervals->easy[param]);
    return intervals->plan.mode == TIMING_MIN ? intervals->least[param] : intervals->easy[param];
}

/* The shortest interval of relaxed timing. */
static inline ssd13xx_time interval_easy(const interval_plan *intervals) {
    return intervals->plan.ease ? intervals->plan.ease : EASY_INTERVAL;
}

static inline ssd13xx_time interval_half(const interval_plan *intervals, ssd13xx_time time) {
    return time / 2 - time / 2 % intervals->grain;
}

static inline ssd13xx_time later(ssd13xx_time one, ssd13xx_time other) {
    return one > other ? one : other;
}

static inline ssd13xx_time sooner(ssd13xx_time one, ssd13xx_time other) {
    return one < other ? one : other;
}

#endif
