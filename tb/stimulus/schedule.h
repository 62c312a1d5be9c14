/* Pin changes that are planned in any order and come out in order of time. */
#ifndef OLEDCHECK_STIMULUS_SCHEDULE_H
#define OLEDCHECK_STIMULUS_SCHEDULE_H

#include "stimulus/pace.h"

/* Keeps apart two edges that must not coincide, where no table says by how much. */
#define EDGE_MARGIN SSD13XX_NS

typedef struct {
    ssd13xx_time time;
    uint32_t pins, levels;
} planned_edge;

/* Several times what two words need. The longest, with an I2C START, address and control byte, has 150. */
enum { SCHEDULE_CAPACITY = 1024 };

typedef struct {
    planned_edge edges[SCHEDULE_CAPACITY];
    unsigned head, tail;
    ssd13xx_time horizon; /* what comes before this is final, and nothing new is planned there */
    ssd13xx_time busy;    /* the last edge, or the end of the last hold time */
    ssd13xx_time grain;
    uint32_t movable; /* changes of other pins are dropped */
    uint32_t levels;  /* after the edges taken so far */
} schedule;

/* Of changes to one pin at one time, the last planned wins. */
void schedule_put(schedule *plan, ssd13xx_time time, uint32_t pins, uint32_t levels);
void schedule_advance(schedule *plan, ssd13xx_time horizon);
/* Moves the horizon past all that is planned. */
void schedule_settle(schedule *plan);
/* The levels once all that is planned has happened. */
uint32_t schedule_outcome(schedule *plan);
/* Applies the next instant before the horizon to `levels`. False if there is none. */
bool schedule_take(schedule *plan, ssd13xx_time *time);

/* Pins that must hold a value for a window of time: data, D/C# or R/W#. */
typedef struct {
    uint32_t pins;
    uint32_t levels;    /* as last planned */
    ssd13xx_time until; /* the end of the last window */
    bool noisy;         /* wrong outside its windows */
} lane;

/* The earliest edge that `levels` can be set up for. */
ssd13xx_time lane_ready(const schedule *plan, const lane *line, uint32_t levels, ssd13xx_time setup);
void lane_open(schedule *plan, lane *line, uint32_t levels, ssd13xx_time from);
void lane_close(schedule *plan, lane *line, ssd13xx_time until);

static inline ssd13xx_time lane_free(const schedule *plan, const lane *line) {
    return later(plan->horizon, line->until);
}

#endif
