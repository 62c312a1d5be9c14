#include "source/driver/schedule.h"

void schedule_advance(schedule *plan, ssd13xx_time horizon) {
    plan->horizon = later(plan->horizon, horizon);
}

void schedule_settle(schedule *plan) {
    schedule_advance(plan, plan->busy + EDGE_MARGIN);
}

uint32_t schedule_outcome(schedule *plan) {
    uint32_t levels = plan->levels;
    for (unsigned i = plan->head; i != plan->tail; i++)
        levels = (levels & ~schedule_slot(plan, i)->pins) | schedule_slot(plan, i)->levels;
    return levels;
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
