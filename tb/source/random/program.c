/* A program has a theme, which weights its moves, and a budget of simulated time. */
#include "source/random/program.h"

#include <stdlib.h>

#include "base/memory.h"
#include "source/random/moves.h"

typedef enum { THEME_RAM, THEME_DISPLAY, THEME_SCROLL, THEME_COUNT } theme;

enum { MOST_MOVES = 120, MOST_REFUSALS = 24, LONG_PROGRAM_FACTOR = 8, MOVES_PER_FAULT = 4 };

/* Frames are costed at this rate of CL whatever the core's is, so that a slow scan is still watched. */
#define NOMINAL_CL_PERIOD (125 * SSD13XX_NS)

static const struct {
    move *make;
    unsigned weights[THEME_COUNT];
} moves[] = {
    {write_burst, {10, 6, 2}},   {write_elsewhere, {12, 4, 4}},  {write_stripe, {1, 1, 2}},
    {move_pointer, {6, 1, 1}},   {change_addressing, {8, 2, 2}}, {read_back, {8, 1, 2}},
    {draw, {14, 4, 3}},          {set_register, {8, 4, 2}},      {change_view, {1, 16, 3}},
    {light_up, {1, 1, 0}},       {watch_frames, {0, 14, 1}},     {scroll, {0, 0, 16}},
    {scroll_content, {0, 1, 4}}, {change_style, {5, 2, 2}},      {pause_bus, {2, 2, 1}},
    {read_status, {2, 2, 1}},    {address_stranger, {3, 1, 1}},  {reset_anywhere, {2, 1, 0}},
    {lock_out, {2, 1, 1}},
};

static move *pick_move(draft *d, theme about) {
    unsigned total = 0;
    for (size_t i = 0; i < COUNT_OF(moves); i++)
        total += moves[i].weights[about];
    unsigned ticket = pick(d, 1, total);
    size_t chosen = 0;
    for (; ticket > moves[chosen].weights[about]; chosen++)
        ticket -= moves[chosen].weights[about];
    return moves[chosen].make;
}

static theme pick_theme(draft *d) {
    unsigned ticket = pick(d, 0, 9);
    if (ticket < 5 || !(d->bind->has_scan || d->bind->has_picture))
        return THEME_RAM;
    return ticket < 9 ? THEME_DISPLAY : THEME_SCROLL;
}

/* A few long programs reach large dividers, slow scrolls and the oscillator. */
static void choose_budget(draft *d, theme about) {
    static const unsigned budgets_us[THEME_COUNT] = {400, 1200, 2400};
    d->budget = budgets_us[about] * SSD13XX_US;
    if (d->bus == SSD13XX_I2C)
        d->budget += 1600 * SSD13XX_US;
    if (one_in(d, 32)) {
        d->budget *= LONG_PROGRAM_FACTOR;
        d->vec->needs_oscillator = about == THEME_DISPLAY && one_in(d, 2);
    }
}

static void start_model(draft *d) {
    ssd13xx_init(&d->now.model,
                 &(ssd13xx_config){.chip = d->chip,
                                   .bus = d->bus,
                                   .clock = SSD13XX_CLOCK_FOLLOW,
                                   .cl_period = d->vec->needs_oscillator ? 0 : NOMINAL_CL_PERIOD});
    ssd13xx_assume(&d->now.model, d->bind->assumed, d->bind->assumed_count);
    vector_append(d->vec, &(step){.kind = STEP_RESET});
}

static void write_moves(draft *d, theme about, bool injects) {
    if (about != THEME_RAM)
        draft_try(d, write_stripe);
    draft_try(d, write_burst);
    if (injects)
        draft_try(d, inject_fault);
    unsigned refusals = 0;
    for (unsigned i = 0; i < MOST_MOVES && refusals < MOST_REFUSALS; i++) {
        move *make = injects && one_in(d, MOVES_PER_FAULT) ? inject_fault : pick_move(d, about);
        refusals += !draft_try(d, make);
    }
}

vector *random_program(const program_source *source, uint64_t index, ssd13xx_bus bus, const char *path) {
    draft *d = allocate(1, sizeof *d);
    rng series = {source->seed};
    rng own = {rng_next(&series) + index};
    d->dice.state = rng_next(&own);
    d->bind = source->bind;
    d->chip = source->bind->chip;
    d->bus = bus;
    vector *vec = d->vec = vector_new(path, d->chip);
    vec->buses = 1U << bus;
    vec->feature = copy_text(source->injects ? "random faults" : "random programs");
    vec->sa0 = bus == SSD13XX_I2C && source->has_sa0 && one_in(d, 3);
    theme about = pick_theme(d);
    choose_budget(d, about);
    start_model(d);
    write_moves(d, about, source->injects);
    free(d);
    return vec;
}
