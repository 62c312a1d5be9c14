#include "source/random/draft.h"

#include <stdlib.h>

#include "base/memory.h"

enum { TRIES = 6, MOST_WORDS_A_CELL = 3, I2C_OVERHEAD_WORDS = 2 };
#define RESET_COST (10 * SSD13XX_US)

_Static_assert(SSD13XX_RULE_COUNT <= 64, "a rule must fit in RULE_BIT");

unsigned pick_edgy(draft *d, unsigned low, unsigned high) {
    if (one_in(d, 2))
        return pick(d, low, high);
    unsigned inset = one_in(d, 2) ? 0 : pick(d, 0, high - low < 3 ? high - low : 3);
    return one_in(d, 2) ? low + inset : high - inset;
}

unsigned pick_near(draft *d, unsigned centre, unsigned reach, unsigned high) {
    centre = centre < high ? centre : high;
    return pick(d, centre > reach ? centre - reach : 0, centre + reach < high ? centre + reach : high);
}

/* ---- Playing steps into the model ---- */

/* Random timing takes about twice the table's least. */
static ssd13xx_time transfer_cost(const draft *d, size_t count) {
    ssd13xx_time cycle = 0;
    ssd13xx_find_limit(d->chip, d->bus, SSD13XX_TCYCLE, &cycle);
    size_t clocks = can_do(d, STEP_READ) ? 1 : 9;
    return 2 * cycle * (ssd13xx_time)(clocks * (count + (d->bus == SSD13XX_I2C ? I2C_OVERHEAD_WORDS : 0)));
}

static void pass_time(draft *d, ssd13xx_time until) {
    d->now.cost += until - d->now.model.now;
    ssd13xx_advance(&d->now.model, until);
}

static void play_word(draft *d, step_kind kind, uint16_t word) {
    ssd13xx *model = &d->now.model;
    if (kind == STEP_COMMAND && !ssd13xx_open_command(model))
        require(d, d->bind->claims[word]);
    if (kind == STEP_READ || kind == STEP_STATUS)
        ssd13xx_read(model, model->now, kind == STEP_READ);
    else if (kind == STEP_COMMAND || kind == STEP_DATA || kind == STEP_WORDS)
        ssd13xx_write(model, model->now, kind != STEP_COMMAND, word);
}

static void play(draft *d, const step *one) {
    ssd13xx *model = &d->now.model;
    if (one->count > 0)
        d->now.cost += transfer_cost(d, one->count);
    for (size_t i = 0; i < one->count; i++)
        play_word(d, one->kind, one->words[i]);
    if (one->kind == STEP_RESET || one->kind == STEP_RESET_WITHIN) {
        ssd13xx_reset(model, model->now);
        ssd13xx_assume(model, d->bind->assumed, d->bind->assumed_count);
        d->now.cost += RESET_COST;
        d->may_lose_ram = true;
    } else if (one->kind == STEP_WAIT) {
        pass_time(d, model->now + one->time);
    } else if (one->kind == STEP_WAIT_READY) {
        pass_time(d, ssd13xx_ready_time(model));
    } else if (one->kind == STEP_WAIT_FRAMES) {
        /* The first frame may start at once, so the model's own time stands still. */
        d->now.cost += one->number * ssd13xx_frame_of(model).frame_period;
        for (unsigned i = 0; i < one->number; i++)
            ssd13xx_begin_frame(model, model->now);
    }
}

void draft_add(draft *d, step one) {
    play(d, vector_append(d->steps, &one));
}

void draft_command_bytes(draft *d, const uint8_t *bytes, size_t count) {
    uint16_t sent[SSD13XX_MAX_COMMAND];
    for (size_t i = 0; i < count; i++)
        sent[i] = bytes[i];
    draft_add(d, (step){.kind = STEP_COMMAND, .words = sent, .count = count});
}

void draft_data_words(draft *d, size_t count) {
    unsigned width = ssd13xx_bus_of(d->bus)->width;
    unsigned ones = (1U << width) - 1;
    uint16_t *sent = allocate(count, sizeof *sent);
    for (size_t i = 0; i < count; i++)
        sent[i] = (uint16_t)(one_in(d, 8) ? ones * pick(d, 0, 1) : pick(d, 0, ones));
    draft_add(d, (step){.kind = width > 8 ? STEP_WORDS : STEP_DATA, .words = sent, .count = count});
    free(sent);
}

void draft_wait(draft *d, unsigned most_us) {
    draft_add(d, (step){.kind = STEP_WAIT, .time = pick(d, 1, most_us * 1000) * SSD13XX_NS});
}

void draft_expect(draft *d, ssd13xx_rule rule) {
    d->tolerated |= RULE_BIT(rule);
    draft_add(
        d, (step){.kind = STEP_EXPECT_FINDING, .number = rule, .text = (char *)ssd13xx_rule_of(rule).name});
}

static void note_cell(void *listener, const ssd13xx_event *event) {
    (void)event;
    *(bool *)listener = true;
}

unsigned words_per_cell(const draft *d) {
    if (!d->chip->colour)
        return 1;
    bool is_written = false;
    ssd13xx probe = d->now.model;
    probe.config.listen = note_cell;
    probe.config.listener = &is_written;
    probe.config.events = SSD13XX_EVENT(SSD13XX_ON_CELL);
    unsigned count = 0;
    for (; !is_written && count < MOST_WORDS_A_CELL; count++)
        ssd13xx_write(&probe, ssd13xx_ready_time(&probe), true, 0);
    return count;
}

/* ---- Judging a move ---- */

static ssd13xx_trust least_trust(const draft *d) {
    return d->bind->field_required ? SSD13XX_FIELD : SSD13XX_STATED;
}

static uint64_t always_tolerated(const draft *d) {
    uint64_t stated = RULE_BIT(SSD13XX_RULE_LOCKED) | RULE_BIT(SSD13XX_RULE_MASTER_CONFIG);
    uint64_t field = RULE_BIT(SSD13XX_RULE_WRONG_MODE) | RULE_BIT(SSD13XX_RULE_FIXED_BITS) |
                     RULE_BIT(SSD13XX_RULE_LATER_SILICON);
    return d->bind->field_required ? stated | field : stated;
}

static bool earned_finding(const draft *d, const ssd13xx *before) {
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        if (d->now.model.findings[rule].count > before->findings[rule].count &&
            !(d->tolerated & RULE_BIT(rule)))
            return true;
    }
    return false;
}

/* Some registers have no reset value, and stay unknown until they are set. */
static bool lost_register(const draft *d, const ssd13xx *before) {
    ssd13xx fresh;
    ssd13xx_init(&fresh, &before->config);
    for (ssd13xx_reg reg = SSD13XX_REG_COLUMN; reg < SSD13XX_REG_COUNT; reg++) {
        if (d->now.model.reg_trust[reg] < least_trust(d) && fresh.reg_trust[reg] != SSD13XX_UNKNOWN)
            return true;
    }
    return false;
}

static bool lost_ram(const draft *d, const ssd13xx *before) {
    for (unsigned cell = 0; cell < d->chip->pages * d->chip->columns; cell++) {
        if (d->now.model.ram_trust[cell] < least_trust(d) &&
            d->now.model.ram_trust[cell] < before->ram_trust[cell])
            return true;
    }
    return false;
}

static bool is_acceptable(const draft *d, const ssd13xx *before) {
    const ssd13xx *model = &d->now.model;
    return !d->is_refused && d->now.cost <= d->budget && !ssd13xx_open_command(model) &&
           ssd13xx_next_cell(model) >= 0 && ssd13xx_frame_of(model).trust >= least_trust(d) &&
           !earned_finding(d, before) && !lost_register(d, before) &&
           (d->may_lose_ram || !lost_ram(d, before));
}

bool draft_try(draft *d, move *make) {
    const draft_state before = d->now;
    bool is_kept = false;
    for (unsigned i = 0; i < TRIES && !is_kept; i++) {
        d->steps = vector_copy_settings(d->vec);
        d->tolerated = always_tolerated(d);
        d->may_lose_ram = d->is_refused = false;
        make(d);
        is_kept = is_acceptable(d, &before.model);
        for (step *one = d->steps->steps; is_kept && one < d->steps->steps + d->steps->step_count; one++) {
            step unplaced = *one;
            unplaced.file = NULL;
            unplaced.line = 0;
            vector_append(d->vec, &unplaced);
        }
        if (!is_kept)
            d->now = before;
        vector_free(d->steps);
    }
    return is_kept;
}
