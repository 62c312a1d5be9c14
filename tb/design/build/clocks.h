/* A design's free-running clocks. Edges are exact to the picosecond, however long the run. */
#ifndef OLEDCHECK_DESIGN_BUILD_CLOCKS_H
#define OLEDCHECK_DESIGN_BUILD_CLOCKS_H

#include "design/binding/binding.h"

typedef struct {
    ssd13xx_time next; /* its next edge */
    ssd13xx_time half_period;
    uint64_t fraction, carried, edges_per_second; /* the half period's remainder */
    uint8_t level;
} square_wave;

static inline square_wave square_wave_at(uint64_t hertz, ssd13xx_time delay) {
    const uint64_t second = 1000 * SSD13XX_MS;
    ssd13xx_time half = (ssd13xx_time)(second / (2 * hertz));
    return (square_wave){.next = delay + half,
                         .half_period = half,
                         .fraction = second % (2 * hertz),
                         .edges_per_second = 2 * hertz};
}

static inline void square_wave_toggle(square_wave *clock) {
    clock->level ^= 1;
    clock->next += clock->half_period;
    clock->carried += clock->fraction;
    if (clock->carried >= clock->edges_per_second) {
        clock->carried -= clock->edges_per_second;
        clock->next++;
    }
}

/* The same as `count` toggles, for a count of up to a few thousand. */
static inline void square_wave_skip(square_wave *clock, unsigned count) {
    uint64_t carried = clock->carried + count * clock->fraction;
    clock->level ^= count & 1;
    clock->next += count * clock->half_period + (ssd13xx_time)(carried / clock->edges_per_second);
    clock->carried = carried % clock->edges_per_second;
}

typedef struct {
    square_wave waves[MAX_CLOCKS];
    size_t count;
} clock_set;

/* Each clock starts at a phase drawn from `seed`. */
static inline clock_set clocks_of(const binding *bind, uint64_t seed) {
    clock_set clocks = {.count = bind->clock_count, .waves[0].next = INT64_MAX};
    for (size_t i = 0; i < clocks.count; i++) {
        ssd13xx_time half = square_wave_at(bind->clock_hz[i], 0).half_period;
        clocks.waves[i] =
            square_wave_at(bind->clock_hz[i], (ssd13xx_time)((seed + i) * 7919 % (uint64_t)half));
    }
    return clocks;
}

/* The clock whose edge comes first. With no clocks, one whose edge never comes. */
static inline size_t clocks_soonest(const clock_set *clocks) {
    size_t soonest = 0;
    for (size_t i = 1; i < clocks->count; i++) {
        if (clocks->waves[i].next < clocks->waves[soonest].next)
            soonest = i;
    }
    return soonest;
}

#endif
