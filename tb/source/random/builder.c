#include "source/random/builder.h"

#include <stdlib.h>

#include "base/memory.h"

enum { TRIES = 6, I2C_OVERHEAD_WORDS = 2 };
#define RESET_COST (10 * SSD13XX_US)

_Static_assert(SSD13XX_MAX_RULES - SSD13XX_MAX_PARAMS < 64, "a rule must fit in RULE_BIT");

unsigned pick_with_ends(program_builder *b, unsigned low, unsigned high) {
    if (one_in(b, 2))
        return pick(b, low, high);
    unsigned inset = one_in(b, 2) ? 0 : pick(b, 0, high - low < 3 ? high - low : 3);
    return one_in(b, 2) ? low + inset : high - inset;
}

unsigned pick_near(program_builder *b, unsigned centre, unsigned reach, unsigned high) {
    centre = centre < high ? centre : high;
    return pick(b, centre > reach ? centre - reach : 0, centre + reach < high ? centre + reach : high);
}

/* ---- Playing steps into the model ---- */

/* Random timing takes about twice the table's least. */
static ssd13xx_time transfer_cost(const program_builder *b, size_t count) {
    ssd13xx_time cycle = 0;
    ssd13xx_find_limit(b->chip, b->bus, SSD13XX_TCYCLE, &cycle);
    size_t clocks = ssd13xx_bus_of(b->bus)->pins & SSD13XX_D ? 1 : 9;
    return 2 * cycle * (ssd13xx_time)(clocks * (count + (b->bus == SSD13XX_I2C ? I2C_OVERHEAD_WORDS : 0)));
}

static void pass_time(program_builder *b, ssd13xx_time until) {
    b->now.cost += until - b->now.model.now;
    ssd13xx_advance(&b->now.model, until);
}

static void play_word(program_builder *b, step_kind kind, uint16_t word) {
    ssd13xx *model = &b->now.model;
    if (kind == STEP_COMMAND && !ssd13xx_open_command(model))
        require(b, b->bind->claims[word]);
    if (kind == STEP_READ || kind == STEP_STATUS)
        ssd13xx_read(model, model->now, kind == STEP_READ);
    else if (kind == STEP_COMMAND || kind == STEP_DATA || kind == STEP_WORDS)
        ssd13xx_write(model, model->now, kind != STEP_COMMAND, word);
}

static void play(program_builder *b, const step *one) {
    ssd13xx *model = &b->now.model;
    if (one->count > 0)
        b->now.cost += transfer_cost(b, one->count);
    for (size_t i = 0; i < one->count; i++)
        play_word(b, one->kind, one->words[i]);
    if (one->kind == STEP_RESET || one->kind == STEP_RESET_WITHIN) {
        ssd13xx_reset(model, model->now);
        ssd13xx_assume(model, b->bind->assumed, b->bind->assumed_count);
        b->now.cost += RESET_COST;
        b->may_lose_ram = true;
    } else if (one->kind == STEP_WAIT) {
        pass_time(b, model->now + one->time);
    } else if (one->kind == STEP_WAIT_READY) {
        pass_time(b, ssd13xx_ready_time(model));
    } else if (one->kind == STEP_WAIT_FRAMES) {
        /* The first frame may start at once, so the model's own time stands still. */
        b->now.cost += one->number * ssd13xx_frame_of(model).frame_period;
        for (unsigned i = 0; i < one->number; i++)
            ssd13xx_begin_frame(model, model->now);
    }
}

void builder_add(program_builder *b, step one) {
    play(b, vector_append(b->steps, &one));
}

void builder_command_bytes(program_builder *b, const uint8_t *bytes, size_t count) {
    uint16_t sent[SSD13XX_MAX_COMMAND];
    for (size_t i = 0; i < count; i++)
        sent[i] = bytes[i];
    builder_add(b, (step){.kind = STEP_COMMAND, .words = sent, .count = count});
}

void builder_data_words(program_builder *b, size_t count) {
    unsigned width = ssd13xx_bus_of(b->bus)->width;
    unsigned ones = (1U << width) - 1;
    uint16_t *sent = allocate(count, sizeof *sent);
    for (size_t i = 0; i < count; i++)
        sent[i] = (uint16_t)(one_in(b, 8) ? ones * pick(b, 0, 1) : pick(b, 0, ones));
    builder_add(b, (step){.kind = width > 8 ? STEP_WORDS : STEP_DATA, .words = sent, .count = count});
    free(sent);
}

void builder_wait(program_builder *b, unsigned most_us) {
    builder_add(b, (step){.kind = STEP_WAIT, .time = pick(b, 1, most_us * 1000) * SSD13XX_NS});
}

void builder_expect(program_builder *b, ssd13xx_rule rule) {
    b->tolerated |= RULE_BIT(rule);
    builder_add(
        b, (step){.kind = STEP_EXPECT_FINDING, .number = rule, .text = (char *)ssd13xx_rule_of(rule).name});
}

/* ---- Judging a move ---- */

static ssd13xx_trust least_trust(const program_builder *b) {
    return b->bind->field_required ? SSD13XX_FIELD : SSD13XX_STATED;
}

static uint64_t always_tolerated(const program_builder *b) {
    uint64_t stated = RULE_BIT(SSD13XX_RULE_LOCKED) | RULE_BIT(SSD13XX_RULE_MASTER_CONFIG);
    uint64_t field = RULE_BIT(SSD13XX_RULE_WRONG_MODE) | RULE_BIT(SSD13XX_RULE_FIXED_BITS) |
                     RULE_BIT(SSD13XX_RULE_LATER_SILICON);
    return b->bind->field_required ? stated | field : stated;
}

static bool earned_finding(const program_builder *b, const ssd13xx *before) {
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        if (b->now.model.findings[rule].count > before->findings[rule].count &&
            !(b->tolerated & RULE_BIT(rule)))
            return true;
    }
    return false;
}

/* Some registers have no reset value, and stay unknown until they are set. */
static bool lost_register(const program_builder *b, const ssd13xx *before) {
    ssd13xx fresh;
    ssd13xx_init(&fresh, &before->config);
    for (ssd13xx_reg reg = SSD13XX_REG_COLUMN; reg < SSD13XX_REG_COUNT; reg++) {
        if (b->now.model.reg_trust[reg] < least_trust(b) && fresh.reg_trust[reg] != SSD13XX_UNKNOWN)
            return true;
    }
    return false;
}

static bool lost_ram(const program_builder *b, const ssd13xx *before) {
    for (unsigned cell = 0; cell < b->chip->pages * b->chip->columns; cell++) {
        if (b->now.model.ram_trust[cell] < least_trust(b) &&
            b->now.model.ram_trust[cell] < before->ram_trust[cell])
            return true;
    }
    return false;
}

static bool is_acceptable(const program_builder *b, const ssd13xx *before) {
    const ssd13xx *model = &b->now.model;
    return !b->is_refused && b->now.cost <= b->budget && !ssd13xx_open_command(model) &&
           ssd13xx_next_cell(model) >= 0 && ssd13xx_frame_of(model).trust >= least_trust(b) &&
           !earned_finding(b, before) && !lost_register(b, before) &&
           (b->may_lose_ram || !lost_ram(b, before));
}

bool builder_try(program_builder *b, move *make) {
    const builder_state before = b->now;
    bool is_kept = false;
    for (unsigned i = 0; i < TRIES && !is_kept; i++) {
        b->steps = vector_copy_settings(b->vec);
        b->tolerated = always_tolerated(b);
        b->may_lose_ram = b->is_refused = false;
        make(b);
        is_kept = is_acceptable(b, &before.model);
        for (step *one = b->steps->steps; is_kept && one < b->steps->steps + b->steps->step_count; one++) {
            step unplaced = *one;
            unplaced.file = NULL;
            unplaced.line = 0;
            vector_append(b->vec, &unplaced);
        }
        if (!is_kept)
            b->now = before;
        vector_free(b->steps);
    }
    return is_kept;
}
