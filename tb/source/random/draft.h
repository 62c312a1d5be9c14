/* A program being written. Every step is played into a model, and a move that takes the model out of defined
 * behaviour is taken back.
 *
 * Never draw twice from `dice` in one expression, argument list or initialiser: compilers differ in the
 * order. */
#ifndef OLEDCHECK_SOURCE_RANDOM_DRAFT_H
#define OLEDCHECK_SOURCE_RANDOM_DRAFT_H

#include "base/rng.h"
#include "source/random/program.h"

#define RULE_BIT(rule) (UINT64_C(1) << (rule))

/* All that is put back when a move is refused. */
typedef struct {
    ssd13xx model;     /* words take no time in it, so it is busy for at least as long as the real run's */
    ssd13xx_time cost; /* the simulated time so far, roughly */
    unsigned column, page; /* where the last burst of data began */
} draft_state;

typedef struct {
    const binding *bind;
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    rng dice;
    vector *vec;
    ssd13xx_time budget;
    draft_state now;

    /* Of the move under way. */
    vector *steps;
    uint64_t tolerated; /* a RULE_BIT for each finding that it may earn */
    bool may_lose_ram;
    bool is_refused;
} draft;

typedef void move(draft *d);

/* Keeps the steps of `make` if they stay inside defined behaviour, claims and budget. It gets a few tries. */
bool draft_try(draft *d, move *make);

/* ---- Steps ---- */

void draft_add(draft *d, step one);
void draft_command_bytes(draft *d, const uint8_t *bytes, size_t count);
void draft_data_words(draft *d, size_t count); /* of random content */
void draft_wait(draft *d, unsigned most_us);
/* Tolerates the finding, and makes the program expect it. */
void draft_expect(draft *d, ssd13xx_rule rule);

/* ---- What is possible ---- */

static inline bool has_pin(const draft *d, uint32_t pin) {
    return d->bind->pins_used & pin;
}

/* Whether the core can tell where a transfer ends, and whose it is. */
static inline bool has_framing(const draft *d) {
    return d->bus == SSD13XX_I2C || has_pin(d, SSD13XX_CS_N);
}

static inline bool is_paged(const draft *d) {
    return d->now.model.reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED;
}

static inline bool can_do(const draft *d, step_kind kind) {
    return step_buses(&(step){.kind = kind}) >> d->bus & 1;
}

/* Refuses the move unless `condition` holds, which it returns. */
static inline bool require(draft *d, bool condition) {
    d->is_refused |= !condition;
    return condition;
}

/* The bus words in one cell of RAM, in the present pixel format. */
unsigned words_per_cell(const draft *d);

/* ---- Dice ---- */

static inline unsigned pick(draft *d, unsigned low, unsigned high) {
    return (unsigned)rng_between(&d->dice, low, high);
}

static inline bool one_in(draft *d, unsigned chances) {
    return rng_one_in(&d->dice, chances);
}

/* Half the time at or beside an end. */
unsigned pick_edgy(draft *d, unsigned low, unsigned high);
/* Within `reach` of `centre`, and from 0 to `high`. */
unsigned pick_near(draft *d, unsigned centre, unsigned reach, unsigned high);

#endif
