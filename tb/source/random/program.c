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
    {write_burst, {10, 6, 2}},    {write_elsewhere, {12, 4, 4}},  {write_stripe, {1, 1, 2}},
    {move_pointer, {6, 1, 1}},    {change_addressing, {8, 2, 2}}, {read_back, {8, 1, 2}},
    {draw, {14, 4, 3}},           {set_register, {8, 4, 2}},      {change_view, {1, 16, 3}},
    {turn_display_on, {1, 1, 0}}, {watch_frames, {0, 14, 1}},     {scroll, {0, 0, 16}},
    {scroll_content, {0, 1, 4}},  {change_style, {5, 2, 2}},      {pause_bus, {2, 2, 1}},
    {read_status, {2, 2, 1}},     {address_stranger, {3, 1, 1}},  {reset_anywhere, {2, 1, 0}},
    {lock_out, {2, 1, 1}},
};

static move *pick_move(program_builder *b, theme about) {
    unsigned total = 0;
    for (size_t i = 0; i < COUNT_OF(moves); i++)
        total += moves[i].weights[about];
    unsigned choice = pick(b, 1, total);
    size_t chosen = 0;
    for (; choice > moves[chosen].weights[about]; chosen++)
        choice -= moves[chosen].weights[about];
    return moves[chosen].make;
}

static theme pick_theme(program_builder *b) {
    unsigned choice = pick(b, 0, 9);
    if (choice < 5 || !(b->bind->has_scan || b->bind->has_picture))
        return THEME_RAM;
    return choice < 9 ? THEME_DISPLAY : THEME_SCROLL;
}

/* A few long programs reach large dividers, slow scrolls and the oscillator. */
static void choose_budget(program_builder *b, theme about) {
    static const unsigned budgets_us[THEME_COUNT] = {400, 1200, 2400};
    b->budget = budgets_us[about] * SSD13XX_US;
    if (b->bus == SSD13XX_I2C)
        b->budget += 1600 * SSD13XX_US;
    if (one_in(b, 32)) {
        b->budget *= LONG_PROGRAM_FACTOR;
        b->vec->needs_oscillator = about == THEME_DISPLAY && one_in(b, 2);
    }
}

static void start_model(program_builder *b) {
    ssd13xx_init(&b->now.model,
                 &(ssd13xx_config){.chip = b->chip,
                                   .bus = b->bus,
                                   .clock = SSD13XX_CLOCK_FOLLOW,
                                   .cl_period = b->vec->needs_oscillator ? 0 : NOMINAL_CL_PERIOD});
    ssd13xx_assume(&b->now.model, b->bind->assumed, b->bind->assumed_count);
    vector_append(b->vec, &(step){.kind = STEP_RESET});
}

static void write_moves(program_builder *b, theme about, bool injects) {
    if (about != THEME_RAM)
        builder_try(b, write_stripe);
    builder_try(b, write_burst);
    if (injects)
        builder_try(b, inject_fault);
    unsigned refusals = 0;
    for (unsigned i = 0; i < MOST_MOVES && refusals < MOST_REFUSALS; i++) {
        move *make = injects && one_in(b, MOVES_PER_FAULT) ? inject_fault : pick_move(b, about);
        refusals += !builder_try(b, make);
    }
}

vector *random_program(const program_source *source, uint64_t index, ssd13xx_bus bus, const char *path) {
    program_builder *b = allocate(1, sizeof *b);
    rng series = {source->seed};
    rng own = {rng_next(&series) + index};
    b->random.state = rng_next(&own);
    b->bind = source->bind;
    b->chip = source->bind->chip;
    b->bus = bus;
    vector *vec = b->vec = vector_new(path, b->chip);
    vec->buses = 1U << bus;
    vec->feature = copy_text(source->injects ? "random faults" : "random programs");
    vec->sa0 = bus == SSD13XX_I2C && source->has_sa0 && one_in(b, 3);
    theme about = pick_theme(b);
    choose_budget(b, about);
    start_model(b);
    write_moves(b, about, source->injects);
    free(b);
    return vec;
}
