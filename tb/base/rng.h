/* SplitMix64: the same seed gives the same numbers on any machine. */
#ifndef OLEDCHECK_BASE_RNG_H
#define OLEDCHECK_BASE_RNG_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

static inline uint64_t rng_next(rng *source) {
    uint64_t mixed = source->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ (mixed >> 31);
}

/* From `low` to `high`, both included. */
static inline int64_t rng_between(rng *source, int64_t low, int64_t high) {
    return low + (int64_t)(rng_next(source) % ((uint64_t)(high - low) + 1));
}

static inline bool rng_one_in(rng *source, unsigned chances) {
    return rng_next(source) % chances == 0;
}

#endif
