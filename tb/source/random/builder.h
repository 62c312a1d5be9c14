/* A program being written. Every step is played into a model, and a move that takes the model out of defined
 * behaviour is taken back.
 *
 * Never draw twice from `random` in one expression, argument list or initialiser: compilers differ in the
 * order. */
#ifndef OLEDCHECK_SOURCE_RANDOM_BUILDER_H
#define OLEDCHECK_SOURCE_RANDOM_BUILDER_H

#include "base/rng.h"
#include "source/random/program.h"

/* The timing parameters share one bit, as the builder's model measures none. */
#define RULE_BIT(rule)                                                                                       \
    ((rule) < SSD13XX_RULE_SHORT_BYTE ? UINT64_C(1) : UINT64_C(2) << ((rule)-SSD13XX_RULE_SHORT_BYTE))

/* All that is put back when a move is refused. */
typedef struct {
    ssd13xx model;     /* words take no time in it, so it is busy for at least as long as the real run's */
    ssd13xx_time cost; /* the simulated time so far, roughly */
    unsigned column, page; /* where the last burst of data began */
} builder_state;

typedef struct {
    const binding *bind;
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    rng random;
    vector *vec;
    ssd13xx_time budget;
    builder_state now;

    /* Of the move under way. */
    vector *steps;
    uint64_t tolerated; /* a RULE_BIT for each finding that it may earn */
    bool may_lose_ram;
    bool is_refused;
} program_builder;

typedef void move(program_builder *b);

/* Keeps the steps of `make` if they stay inside defined behaviour, claims and budget. It gets a few tries. */
bool builder_try(program_builder *b, move *make);

/* ---- Steps ---- */

void builder_add(program_builder *b, step one);
void builder_command_bytes(program_builder *b, const uint8_t *bytes, size_t count);
void builder_data_words(program_builder *b, size_t count); /* of random content */
void builder_wait(program_builder *b, unsigned most_us);
/* Tolerates the finding, and makes the program expect it. */
void builder_expect(program_builder *b, ssd13xx_rule rule);

/* ---- What is possible ---- */

static inline bool has_pin(const program_builder *b, uint32_t pin) {
    return b->bind->pins_used & pin;
}

/* Whether the core can tell where a transfer ends, and whose it is. */
static inline bool has_framing(const program_builder *b) {
    return b->bus == SSD13XX_I2C || has_pin(b, SSD13XX_CS_N);
}

static inline bool is_paged(const program_builder *b) {
    return b->now.model.reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED;
}

static inline bool can_do(const program_builder *b, step_kind kind) {
    return step_buses(b->chip, &(step){.kind = kind}) >> b->bus & 1;
}

/* Refuses the move unless `condition` holds, which it returns. */
static inline bool require(program_builder *b, bool condition) {
    b->is_refused |= !condition;
    return condition;
}

/* The bus words in one cell of RAM, in the present pixel format. */
static inline unsigned words_per_cell(const program_builder *b) {
    return ssd13xx_words_per_cell(&b->now.model);
}

/* ---- Random choices ---- */

static inline unsigned pick(program_builder *b, unsigned low, unsigned high) {
    return (unsigned)rng_between(&b->random, low, high);
}

static inline bool one_in(program_builder *b, unsigned chances) {
    return rng_one_in(&b->random, chances);
}

/* Half the time at or beside an end. */
unsigned pick_with_ends(program_builder *b, unsigned low, unsigned high);
/* Within `reach` of `centre`, and from 0 to `high`. */
unsigned pick_near(program_builder *b, unsigned centre, unsigned reach, unsigned high);

#endif
