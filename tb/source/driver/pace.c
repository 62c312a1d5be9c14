#include "source/driver/pace.h"

#define EASY_ZERO (20 * SSD13XX_NS)     /* the top of the random range for a limit of 0 ns */
#define LONGEST_SHIFT (50 * SSD13XX_NS) /* a whole period of a 20 MHz core */

/* Transfers that keep to style 0, so that a short vector shows every limit, or the one that is set. */
enum { OPENING_TURNS = 2, OPENING_TURNS_WITH_SET = 4 };

static void give(pace *tempo, ssd13xx_param param, ssd13xx_time limit) {
    tempo->least[param] = limit;
    tempo->easy[param] = later(2 * limit, EASY_ZERO);
}

void pace_init(pace *tempo, const timing_plan *plan, const ssd13xx_chip *chip, ssd13xx_bus bus) {
    *tempo = (pace){.plan = *plan, .grain = plan->for_waveform ? SSD13XX_NS : 1, .dice = {plan->seed}};
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(chip, bus);
    for (size_t i = 0; i < table->count; i++) {
        ssd13xx_param param = table->limits[i].param;
        tempo->in_table[param] = true;
        give(tempo, param, table->limits[i].limit);
        if (!plan->is_set[param])
            continue;
        tempo->least[param] = tempo->easy[param] = plan->set[param];
        tempo->any_set |= !ssd13xx_param_of(param)->of_chip;
        while (plan->set[param] % tempo->grain != 0)
            tempo->grain /= 10;
    }
}

void pace_assume(pace *tempo, ssd13xx_param param, ssd13xx_time limit) {
    if (!tempo->in_table[param])
        give(tempo, param, limit);
}

void pace_relax(pace *tempo, ssd13xx_param param, ssd13xx_time time) {
    if (!pace_is_tight(tempo, param))
        tempo->easy[param] = time;
}

void pace_ease(pace *tempo, ssd13xx_param param, ssd13xx_time time) {
    pace_relax(tempo, param, later(tempo->easy[param], time));
}

/* Takes up to `excess` off a row that is not set, and returns what is left to take. */
static ssd13xx_time shorten(pace *tempo, ssd13xx_param param, ssd13xx_time excess, ssd13xx_time shortest) {
    ssd13xx_time cut =
        pace_is_set(tempo, param) ? 0 : later(0, sooner(excess, tempo->least[param] - shortest));
    tempo->least[param] -= cut;
    tempo->easy[param] = tempo->least[param];
    return excess - cut;
}

void pace_fit(pace *tempo, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second) {
    ssd13xx_time room = tempo->least[whole];
    if (!pace_is_set(tempo, whole) || tempo->easy[first] + tempo->easy[second] <= room)
        return;
    ssd13xx_time excess = tempo->least[first] + tempo->least[second] - room;
    excess = shorten(tempo, second, excess, later(pace_half(tempo, room), tempo->grain));
    shorten(tempo, first, excess, tempo->grain);
}

ssd13xx_time pace_draw(pace *tempo, ssd13xx_time least, ssd13xx_time most) {
    if (most <= least || rng_one_in(&tempo->dice, 4))
        return least;
    return least + rng_between(&tempo->dice, 0, (most - least) / tempo->grain) * tempo->grain;
}

pace_split pace_divide(pace *tempo, ssd13xx_param whole, ssd13xx_param first, ssd13xx_param second,
                       unsigned turn) {
    pace_split parts = {.first = pace_of(tempo, first)};
    parts.second = pace_of(tempo, second);
    ssd13xx_time slack = later(0, pace_of(tempo, whole) - parts.first - parts.second);
    ssd13xx_time share;
    if (tempo->plan.mode == TIMING_RELAXED && pace_is_set(tempo, first) != pace_is_set(tempo, second)) {
        parts.second_is_exact = pace_is_set(tempo, second);
        share = parts.second_is_exact ? slack : 0;
    } else if (tempo->plan.mode == TIMING_MIN || pace_is_set(tempo, first) || pace_is_set(tempo, second) ||
               (tempo->plan.mode == TIMING_RANDOM && pace_is_set(tempo, whole))) {
        parts.second_is_exact = turn % 2 == 0;
        share = parts.second_is_exact ? slack : 0;
    } else {
        share = tempo->plan.mode == TIMING_RELAXED ? pace_half(tempo, slack) : pace_draw(tempo, 0, slack);
    }
    parts.first += share;
    parts.second += slack - share;
    return parts;
}

unsigned pace_choose(pace *tempo, unsigned turn, unsigned count) {
    if (tempo->plan.mode == TIMING_RELAXED || (tempo->any_set && turn < OPENING_TURNS_WITH_SET))
        return 0;
    if (tempo->plan.mode == TIMING_RANDOM)
        return (unsigned)(rng_next(&tempo->dice) % count);
    return turn < OPENING_TURNS ? 0 : (unsigned)((tempo->plan.seed % count + turn) % count);
}

ssd13xx_time pace_phase_shift(pace *tempo) {
    if (tempo->plan.mode == TIMING_RELAXED)
        return 0;
    return rng_between(&tempo->dice, 0, LONGEST_SHIFT / tempo->grain) * tempo->grain;
}
