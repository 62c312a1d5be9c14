/* How fast the bus is clocked, and for how much of the time. */
#ifndef OLEDCHECK_JUDGE_CHECK_ACTIVITY_H
#define OLEDCHECK_JUDGE_CHECK_ACTIVITY_H

#include "report/result/result.h"

typedef struct {
    uint32_t clock; /* the pin; 0 on a parallel bus, where a word is a cycle */
    ssd13xx_time resolution;
    uint64_t cycles, run_cycles;
    ssd13xx_time last, last_period, run_time;
} activity;

activity activity_of(const ssd13xx_config *config);

/* A cycle belongs to a run if it is as long as the one before, give or take a quarter and a sample. So the
 * pauses between bytes stay out of the mean. */
static inline void activity_cycle(activity *bus, ssd13xx_time time) {
    ssd13xx_time period = time - bus->last;
    ssd13xx_time slack = period / 4 > bus->resolution ? period / 4 : bus->resolution;
    if (bus->cycles++ >= 2 && period <= bus->last_period + slack && period >= bus->last_period - slack) {
        bus->run_time += period;
        bus->run_cycles++;
    }
    bus->last = time;
    bus->last_period = period;
}

static inline void activity_pins(activity *bus, ssd13xx_time time, uint32_t before, uint32_t after) {
    if (after & ~before & bus->clock && !(after & SSD13XX_CS_N))
        activity_cycle(bus, time);
}

static inline void activity_word(activity *bus, ssd13xx_time time) {
    if (!bus->clock)
        activity_cycle(bus, time);
}

traffic_figures activity_figures(const activity *bus, ssd13xx_time duration);

#endif
