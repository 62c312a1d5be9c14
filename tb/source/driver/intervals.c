#include "source/driver/intervals.h"

#define EASY_ZERO (20 * SSD13XX_NS)     /* the top of the random range for a limit of 0 ns */
#define LONGEST_SHIFT (50 * SSD13XX_NS) /* a whole period of a 20 MHz core */

/* Transfers that keep to style 0, so that a short vector shows every limit, or the one that is set. */
enum { OPENING_TURNS = 2, OPENING_TURNS_WITH_SET = 4 };

static void give(interval_plan *intervals, ssd13xx_param param, ssd13xx_time limit) {
    intervals->least[param] = limit;
    intervals->easy[param] = later(2 * limit, EASY_ZERO);
}

void interval_plan_init(interval_plan *intervals, const timing_plan *plan, const ssd13xx_chip *chip,
                        ssd13xx_bus bus) {
    *intervals =
        (interval_plan){.plan = *plan, .grain = plan->for_waveform ? SSD13XX_NS : 1, .random = {plan->seed}};
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, bus);
    for (size_t i = 0; i < table->count; i++) {
        ssd13xx_param param = table->limits[i].param;
        intervals->in_table[param] = true;
        give(intervals, param, table->limits[i].limit);
        if (!plan->is_set[param])
            continue;
        intervals->least[param] = intervals->easy[param] = plan->set[param];
        intervals->any_set |= !ssd13xx_param_of(param)->of_chip;
        while (plan->set[param] % intervals->grain != 0)
            intervals->grain /= 10;
    }
}

void interval_assume(interval_plan *intervals, ssd13xx_param param, ssd13xx_time limit) {
    if (!intervals->in_table[param])
        give(intervals, param, limit);
}

void interval_relax(interval_plan *intervals, ssd13xx_param param, ssd13xx_time time) {
    if (!interval_is_tight(intervals, param))
        intervals->easy[param] = time;
}

void interval_ease(interval_plan *intervals, ssd13xx_param param, ssd13xx_time time) {
    interval_relax(intervals, param, later(intervals->easy[param], time));
}

/* Takes up to `excess` off a row that is not set, and returns what is left to take. */
static ssd13xx_time shorten(interval_plan *intervals, ssd13xx_param param, ssd13xx_time excess,
                            ssd13xx_time shortest) {
    ssd13xx_time cut =
        interval_is_set(intervals, param) ? 0 : later(0, sooner(excess, intervals->least[param] - shortest));
    intervals->least[param] -= cut;
    intervals->easy[param] = intervals->least[param];
    return excess - cut;
}

void interval_fit(interval_plan *intervals, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second) {
    ssd13xx_time room = intervals->least[whole];
    if (!interval_is_set(intervals, whole) || intervals->easy[first] + intervals->easy[second] <= room)
        return;
    ssd13xx_time excess = intervals->least[first] + intervals->least[second] - room;
    excess = shorten(intervals, second, excess, later(interval_half(intervals, room), intervals->grain));
    shorten(intervals, first, excess, intervals->grain);
}

ssd13xx_time interval_draw(interval_plan *intervals, ssd13xx_time least, ssd13xx_time most) {
    if (most <= least || rng_one_in(&intervals->random, 4))
        return least;
    return least + rng_between(&intervals->random, 0, (most - least) / intervals->grain) * intervals->grain;
}

interval_pair interval_divide(interval_plan *intervals, ssd13xx_param whole, ssd13xx_param first,
                              ssd13xx_param second, unsigned turn) {
    interval_pair parts = {.first = interval_of(intervals, first)};
    parts.second = interval_of(intervals, second);
    ssd13xx_time slack = later(0, interval_of(intervals, whole) - parts.first - parts.second);
    ssd13xx_time share;
    if (intervals->plan.mode == TIMING_RELAXED &&
        interval_is_set(intervals, first) != interval_is_set(intervals, second)) {
        parts.second_is_exact = interval_is_set(intervals, second);
        share = parts.second_is_exact ? slack : 0;
    } else if (intervals->plan.mode == TIMING_MIN || interval_is_set(intervals, first) ||
               interval_is_set(intervals, second) ||
               (intervals->plan.mode == TIMING_RANDOM && interval_is_set(intervals, whole))) {
        parts.second_is_exact = turn % 2 == 0;
        share = parts.second_is_exact ? slack : 0;
    } else {
        share = intervals->plan.mode == TIMING_RELAXED ? interval_half(intervals, slack)
                                                       : interval_draw(intervals, 0, slack);
    }
    parts.first += share;
    parts.second += slack - share;
    return parts;
}

unsigned choose_style(interval_plan *intervals, unsigned turn, unsigned count) {
    if (intervals->plan.mode == TIMING_RELAXED || (intervals->any_set && turn < OPENING_TURNS_WITH_SET))
        return 0;
    if (intervals->plan.mode == TIMING_RANDOM)
        return (unsigned)(rng_next(&intervals->random) % count);
    return turn < OPENING_TURNS ? 0 : (unsigned)((intervals->plan.seed % count + turn) % count);
}

ssd13xx_time draw_phase_shift(interval_plan *intervals) {
    if (intervals->plan.mode == TIMING_RELAXED)
        return 0;
    return rng_between(&intervals->random, 0, LONGEST_SHIFT / intervals->grain) * intervals->grain;
}
