/* Pin changes that are planned in any order and come out in order of time. */
#ifndef OLEDCHECK_SOURCE_DRIVER_SCHEDULE_H
#define OLEDCHECK_SOURCE_DRIVER_SCHEDULE_H

#include <assert.h>

#include "source/driver/intervals.h"

/* Keeps apart two edges that must not coincide, where no table says by how much. */
#define EDGE_MARGIN SSD13XX_NS

typedef struct {
    ssd13xx_time time;
    uint32_t pins, levels;
} planned_edge;

/* Several times what two words need. The longest, the opening of an I2C read, has under 200. */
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

static inline planned_edge *schedule_slot(schedule *plan, unsigned index) {
    return &plan->edges[index % SCHEDULE_CAPACITY];
}

/* Of changes to one pin at one time, the last planned wins. */
static inline void schedule_put(schedule *plan, ssd13xx_time time, uint32_t pins, uint32_t levels) {
    assert(plan->tail - plan->head < SCHEDULE_CAPACITY);
    time = later(time, plan->horizon);
    pins &= plan->movable;
    unsigned place = plan->tail++;
    for (; place != plan->head && schedule_slot(plan, place - 1)->time > time; place--)
        *schedule_slot(plan, place) = *schedule_slot(plan, place - 1);
    *schedule_slot(plan, place) = (planned_edge){time, pins, levels & pins};
    plan->busy = later(plan->busy, time);
}

void schedule_advance(schedule *plan, ssd13xx_time horizon);
/* Moves the horizon past all that is planned. */
void schedule_settle(schedule *plan);
/* The levels once all that is planned has happened. */
uint32_t schedule_outcome(schedule *plan);

/* Applies the next instant before the horizon to `levels`. False if there is none. */
static inline bool schedule_take(schedule *plan, ssd13xx_time *time) {
    const planned_edge *edge = schedule_slot(plan, plan->head);
    ssd13xx_time instant = edge->time;
    if (plan->head == plan->tail || instant >= plan->horizon)
        return false;
    do {
        plan->levels = (plan->levels & ~edge->pins) | edge->levels;
        edge = schedule_slot(plan, ++plan->head);
    } while (edge->time == instant && plan->head != plan->tail);
    *time = instant;
    return true;
}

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
