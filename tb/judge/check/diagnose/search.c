#include "judge/check/diagnose/search.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/check/diagnose/score.h"

/* Gains in the score's units, in which one unknown opcode costs 3. */
enum { CLEAR_GAIN = 8, LEAST_GAIN = 2, TIE = 1, LATE_ONSET = 3 };
enum { SCREENED_CHANGES = 3072 }; /* enough for a set-up, or a page */

static void *copy_of(const void *items, size_t count, size_t size) {
    void *copy = allocate(count + 1, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

/* A repair that changes the chip or the bus starts from power-up, so it needs the opening of the traffic. */
static reading *reading_begin(const reading *base, const ssd13xx_config *config) {
    const ssd13xx_config *own = &base->before.model.config;
    bool is_same = config->chip == own->chip && config->bus == own->bus;
    if (!is_same && !base->window->is_opening)
        return NULL;
    reading *read = allocate(1, sizeof *read);
    read->window = base->window;
    watched_copy(&read->before, &base->before);
    read->before.model.config.chip_on_pins = config->chip_on_pins;
    read->before.model.config.sa0 = config->sa0;
    if (is_same || watched_restart_as(&read->before, config->chip, config->bus))
        return read;
    free(read);
    return NULL;
}

static void read_pins(reading *read, const pin_change *changes, size_t count) {

    read->trace = trace_decode(&read->before, changes, count);
    trace_play(&read->trace, &read->before, read->window->end, &read->after);
}

reading *reading_as_sent(const traffic_window *window) {
    reading *read = allocate(1, sizeof *read);
    read->window = window;
    read->is_as_sent = true;
    watched_copy(&read->before, &window->before);
    read_pins(read, window->changes, window->count);
    return read;
}

static void read_words(reading *read, const reading *base, word *words, size_t count) {
    read->trace = (word_trace){words, count, base->trace.lines};
    trace_play(&read->trace, &read->before, read->window->end, &read->after);
}

reading *reading_on_chip(const reading *base, const ssd13xx_chip *chip) {
    ssd13xx_config config = base->before.model.config;
    config.chip = chip;
    reading *read = reading_begin(base, &config);
    if (read)
        read_words(read, base, copy_of(base->trace.words, base->trace.count, sizeof(word)),
                   base->trace.count);
    return read;
}

void reading_free(reading *read) {
    if (read)
        free(read->trace.words);
    free(read);
}

/* ---- One trial ---- */

/* Most repairs of the pins make nonsense, which a few bytes already show. So each is tried on a short slice
 * first. */
typedef struct {
    traffic_window slice;
    reading *as_sent; /* NULL until it is needed */
} screen;

typedef struct {
    const reading *base;
    const search_scope *scope;
    size_t onset_change, onset_word;
    screen screens[2]; /* from the start, and from the onset */
    search_result found;
} search;

static repair repair_for(const search *trials, const hypothesis *row, unsigned variant) {
    repair fixing = {.whole = trials->scope->whole,
                     .as_sent = &trials->base->after,
                     .variant = variant,
                     .onset = trials->scope->onset,
                     .config = trials->base->before.model.config,
                     .says = {.rule = row->rule, .at_worst = SSD13XX_ERROR}};
    repair_phrase(fixing.says.with_repair, "%s", row->with_repair ? row->with_repair : "");
    return fixing;
}

/* The changes before `from` stay as they were, for a fault that begins in mid-traffic. */
static reading *try_on_pins(const reading *base, const hypothesis *row, repair *fixing, size_t from) {
    size_t count = base->window->count;
    pin_change *changes = copy_of(base->window->changes, count, sizeof *changes);
    fixing->changes = changes + from;
    fixing->count = count - from;
    reading *read = row->repair(fixing) ? reading_begin(base, &fixing->config) : NULL;
    if (read)
        read_pins(read, changes, count);
    free(changes);
    return read;
}

static reading *try_on_words(const search *trials, const hypothesis *row, repair *fixing, size_t from) {
    const word_trace *trace = &trials->base->trace;
    fixing->count = trace->count - from;
    fixing->words = copy_of(trace->words + from, fixing->count, sizeof(word));
    reading *read = row->repair(fixing) ? reading_begin(trials->base, &fixing->config) : NULL;
    if (read) {
        word *words = allocate(trace->count + fixing->insertion_count, sizeof *words);
        memcpy(words, trace->words, from * sizeof *words);
        read_words(read, trials->base, words, from + repair_merge_words(fixing, words + from));
    }
    free(fixing->words);
    free(fixing->insertions);
    return read;
}

static bool is_convincing(const candidate *tried, const watched_chip *as_sent, const watched_chip *repaired) {
    bool is_other_chip = repaired->model.config.chip != as_sent->model.config.chip;
    switch (tried->row->kind) {
    case OF_PINS:
        return tried->gain >= (tried->does_harm && sense_fault_count(&repaired->sense) == 0 &&
                                       history_has_start(&as_sent->past)
                                   ? 2 * LEAST_GAIN
                                   : CLEAR_GAIN) &&
               score_makes_sense(repaired);
    case OF_BYTES:
        return tried->gain >= LEAST_GAIN && score_makes_sense(repaired) &&
               (tried->does_harm || tried->gain >= CLEAR_GAIN);
    case OF_DRIVER:
        return tried->gain >= (tried->does_harm ? 1 : LEAST_GAIN) && !score_is_nonsense(repaired);
    default:
        return tried->gain >= LEAST_GAIN && tried->does_harm && !score_is_nonsense(repaired) &&
               (!is_other_chip ||
                (score_makes_sense(repaired) && score_fit(repaired) + 2 * LEAST_GAIN <= score_fit(as_sent)));
    }
}

static size_t bytes_from(const word_trace *trace, ssd13xx_time onset) {
    size_t count = 0;
    for (size_t i = 0; i < trace->count; i++)
        count += is_written(&trace->words[i]) && trace->words[i].time >= onset;
    return count;
}

/* Throwing the traffic away also takes away its faults, and explains nothing. */
static bool keeps_traffic(const search *trials, const hypothesis *row, const reading *read) {
    ssd13xx_time onset = trials->scope->onset;
    return row->kind != OF_PINS ||
           4 * bytes_from(&read->trace, onset) >= 3 * bytes_from(&trials->base->trace, onset);
}

static void weigh(search *trials, const hypothesis *row, const repair *fixing, reading *read, int handicap) {
    const watched_chip *as_sent = &trials->base->after;
    search_result *found = &trials->found;
    candidate tried = {row, fixing->says, score_cost(as_sent) - score_cost(&read->after) - handicap, false};
    if (fixing->is_judged_by_picture && tried.gain >= 0)
        tried.gain = 2 * score_roughness(&read->after) < score_roughness(as_sent) ? LEAST_GAIN : 0;
    tried.does_harm = tried.gain > 0 && score_outcomes_differ(as_sent, &read->after);
    if (tried.gain < 2 * LEAST_GAIN - 1 && row->kind == OF_DRIVER)
        tried.says.at_worst = SSD13XX_WARNING;
    if (!is_convincing(&tried, as_sent, &read->after) || !keeps_traffic(trials, row, read)) {
        reading_free(read);
        return;
    }
    if (!found->best.row ||
        tried.gain > found->best.gain + (tried.says.rule == found->best.says.rule ? 0 : TIE)) {
        candidate beaten = found->best;
        found->best = tried;
        tried = beaten;
        reading *older = found->repaired;
        found->repaired = read;
        read = older;
    }
    if (tried.row && tried.says.rule != found->best.says.rule &&
        (!found->rival.row || tried.gain > found->rival.gain))
        found->rival = tried;
    reading_free(read);
}

static void prepare_screen(screen *test, const reading *base, size_t from) {
    const traffic_window *window = base->window;
    size_t count = window->count - from < SCREENED_CHANGES ? window->count - from : SCREENED_CHANGES;
    test->slice.changes = window->changes + from;
    test->slice.count = count;
    test->slice.end = from + count == window->count ? window->end : window->changes[from + count - 1].time;
    test->slice.is_opening = window->is_opening && from == 0;
    watched_copy(&test->slice.before, &base->before);
    for (size_t i = 0; i < from; i++)
        watched_pins(&test->slice.before, window->changes[i]);
    test->as_sent = reading_as_sent(&test->slice);
}

/* Where the slice shows no trouble, it is enough that the repair does no harm. */
static bool passes_screen(search *trials, const hypothesis *row, unsigned variant, size_t from) {
    screen *test = &trials->screens[from > 0];
    if (trials->base->window->count <= 2ULL * SCREENED_CHANGES)
        return true;
    if (!test->as_sent)
        prepare_screen(test, trials->base, from);
    repair fixing = repair_for(trials, row, variant);
    reading *read = try_on_pins(test->as_sent, row, &fixing, 0);
    int gain = read ? score_cost(&test->as_sent->after) - score_cost(&read->after) -
                          (row->handicap < 0 ? row->handicap : 0)
                    : 0;
    bool has_trouble =
        score_is_odd(&test->as_sent->after) && trials->onset_change < from + SCREENED_CHANGES / 2;
    bool passes = !read ? !has_trouble
                        : gain >= has_trouble &&
                              sense_fault_count(&read->after.sense) <= read->after.sense.telling_count &&
                              4 * watched_bytes(&read->after) >= 3 * watched_bytes(&test->as_sent->after);
    reading_free(read);
    return passes;
}

static void try_variant(search *trials, const hypothesis *row, unsigned variant, size_t from) {
    repair fixing = repair_for(trials, row, variant);
    reading *read = NULL;
    if (row->kind != OF_PINS)
        read = try_on_words(trials, row, &fixing, from);
    else if (passes_screen(trials, row, variant, from))
        read = try_on_pins(trials->base, row, &fixing, from);
    if (read)
        weigh(trials, row, &fixing, read,
              row->handicap + (from > 0 && row->kind == OF_PINS ? LATE_ONSET : 0));
}

/* ---- All of them ---- */

static bool is_in_scope(const search *trials, const hypothesis *row) {
    const search_scope *scope = trials->scope;
    const reading *base = trials->base;
    if (!(row->buses >> ssd13xx_bus_of(base->before.model.config.bus)->family & 1) ||
        (scope->only && *scope->only != row->rule) || (scope->only_garbling && row->kind > OF_BYTES))
        return false;
    return row->kind == OF_PINS
               ? base->is_as_sent && base->window->count > 1 && score_doubts_wires(&base->after)
               : base->trace.count > 0;
}

static void find_onset(search *trials) {
    const traffic_window *window = trials->base->window;
    const word_trace *trace = &trials->base->trace;
    ssd13xx_time onset = trials->scope->onset;
    while (trials->onset_change + 1 < window->count && window->changes[trials->onset_change + 1].time < onset)
        trials->onset_change++;
    while (trials->onset_word < trace->count && trace->words[trials->onset_word].time < onset)
        trials->onset_word++;
}

search_result search_hypotheses(const reading *base, const search_scope *scope) {
    enum { SOUND_OPENING = 10, FEWEST_AFTER = 12 }; /* words */
    search trials = {.base = base, .scope = scope};
    find_onset(&trials);
    bool has_sound_opening =
        trials.onset_word > SOUND_OPENING && bytes_from(&base->trace, scope->onset) >= FEWEST_AFTER;
    for (size_t i = 0; hypothesis_at(i); i++) {
        const hypothesis *row = hypothesis_at(i);
        for (unsigned variant = 0; variant < row->variants && is_in_scope(&trials, row); variant++) {
            try_variant(&trials, row, variant, 0);
            if (has_sound_opening && row->rule != RULE_WRONG_CHIP)
                try_variant(&trials, row, variant,
                            row->kind == OF_PINS ? trials.onset_change : trials.onset_word);
        }
    }
    reading_free(trials.screens[0].as_sent);
    reading_free(trials.screens[1].as_sent);
    search_result *found = &trials.found;
    if (found->rival.row &&
        (found->rival.gain < found->best.gain - TIE || found->rival.says.rule == found->best.says.rule))
        found->rival.row = NULL;
    return *found;
}
