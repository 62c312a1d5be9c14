#include "stimulus/schedule.h"

#include <assert.h>

static planned_edge *slot(schedule *plan, unsigned index) {
    return &plan->edges[index % SCHEDULE_CAPACITY];
}

void schedule_put(schedule *plan, ssd13xx_time time, uint32_t pins, uint32_t levels) {
    assert(plan->tail - plan->head < SCHEDULE_CAPACITY);
    time = later(time, plan->horizon);
    pins &= plan->movable;
    unsigned place = plan->tail++;
    for (; place != plan->head && slot(plan, place - 1)->time > time; place--)
        *slot(plan, place) = *slot(plan, place - 1);
    *slot(plan, place) = (planned_edge){time, pins, levels & pins};
    plan->busy = later(plan->busy, time);
}

void schedule_advance(schedule *plan, ssd13xx_time horizon) {
    plan->horizon = later(plan->horizon, horizon);
}

void schedule_settle(schedule *plan) {
    schedule_advance(plan, plan->busy + EDGE_MARGIN);
}

uint32_t schedule_outcome(schedule *plan) {
    uint32_t levels = plan->levels;
    for (unsigned i = plan->head; i != plan->tail; i++)
        levels = (levels & ~slot(plan, i)->pins) | slot(plan, i)->levels;
    return levels;
}

bool schedule_take(schedule *plan, ssd13xx_time *time) {
    if (plan->head == plan->tail || slot(plan, plan->head)->time >= plan->horizon)
        return false;
    *time = slot(plan, plan->head)->time;
    do {
        const planned_edge *edge = slot(plan, plan->head++);
        plan->levels = (plan->levels & ~edge->pins) | edge->levels;
    } while (plan->head != plan->tail && slot(plan, plan->head)->time == *time);
    return true;
}

static uint32_t inverse(const lane *line, uint32_t levels) {
    return ~levels & line->pins & ~(uint32_t)SSD13XX_D_FLOATS;
}

static void drive(schedule *plan, lane *line, ssd13xx_time time, uint32_t levels) {
    if (levels != line->levels)
        schedule_put(plan, time, line->pins, levels);
    line->levels = levels;
}

ssd13xx_time lane_ready(const schedule *plan, const lane *line, uint32_t levels, ssd13xx_time setup) {
    if (!line->noisy && levels == line->levels)
        return SSD13XX_NEVER;
    return lane_free(plan, line) + setup;
}

void lane_open(schedule *plan, lane *line, uint32_t levels, ssd13xx_time from) {
    /* Between two windows, the first half is wrong for the one and the second half for the other. */
    if (line->noisy && line->levels != inverse(line, levels)) {
        ssd13xx_time middle = (lane_free(plan, line) + from) / 2;
        drive(plan, line, sooner(middle - middle % plan->grain, from), inverse(line, levels));
    }
    drive(plan, line, from, levels);
}

void lane_close(schedule *plan, lane *line, ssd13xx_time until) {
    line->until = until;
    plan->busy = later(plan->busy, until);
    if (line->noisy)
        drive(plan, line, until, inverse(line, line->levels));
}
