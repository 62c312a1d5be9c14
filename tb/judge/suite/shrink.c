#include "judge/suite/shrink.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/suite/sent_commands.h"

enum { SET_UP_CYCLES = 1000, OTHER_SEEDS = 4, MOST_SIMPLIFIED = 32 };

typedef enum { BY_STEP, BY_WORD, GRAINS } grain;

/* One word of a step that can lose words, or a whole step of another kind. */
typedef struct {
    const step *from;
    size_t unit[GRAINS]; /* pieces of one unit stay or go together, as a command does; unit 0 stays */
    uint16_t word;
    bool is_opcode;
} piece;

typedef struct {
    piece *pieces;
    size_t count;
    bool joins_lines;
} piece_list;

typedef struct {
    lockstep_job job;
    const char *const *waivers;
    const result *original;
    bool allowed[OPCODE_COUNT];
    int64_t effort;
    piece_list best;
} search;

/* ---- Pieces ---- */

static bool is_divisible(const step *one) {
    return one->kind == STEP_COMMAND || one->kind == STEP_DATA || one->kind == STEP_WORDS ||
           one->kind == STEP_READ || one->kind == STEP_STATUS;
}

/* These hold the model to the whole vector, and are untrue of a part of it. */
static bool is_expectation(const step *one) {
    return one->kind == STEP_EXPECT_RAM || one->kind == STEP_EXPECT_PICTURE || one->kind == STEP_EXPECT_COM;
}

static void add_words(piece_list *all, const step *one, sent_commands *sent, piece *open) {
    size_t first = all->count;
    for (size_t i = 0; i < one->count; i++) {
        piece next = {one, {first, all->count}, one->words[i], false};
        if (one->kind == STEP_COMMAND) {
            next.is_opcode = sent_commands_take_byte(sent, next.word);
            if (next.is_opcode)
                *open = next;
            memcpy(next.unit, open->unit, sizeof next.unit);
        } else if (one->kind == STEP_DATA) {
            next.unit[BY_WORD] -= i % (sent->decoder.chip->cell_bits / 8);
        }
        *APPEND(all->pieces, all->count) = next;
    }
}

static piece_list pieces_of(const vector *vec) {
    piece_list all = {0};
    sent_commands sent = sent_commands_start(vec);
    piece open = {0};
    for (const step *one = vec->steps; one < vec->steps + vec->step_count; one++) {
        if (is_divisible(one)) {
            add_words(&all, one, &sent, &open);
        } else if (!is_expectation(one)) {
            size_t unit = one->kind == STEP_STYLE ? 0 : all.count;
            *APPEND(all.pieces, all.count) = (piece){.from = one, .unit = {unit, unit}};
            sent_commands_take_step(&sent, one);
        }
    }
    return all;
}

static bool share_line(const piece_list *from, const step *a, const step *b) {
    return a == b || (from->joins_lines && a->kind == b->kind);
}

static vector *assemble(const piece_list *from, const vector *original) {
    vector *vec = vector_copy_settings(original);
    uint16_t *values = allocate(from->count + 1, sizeof *values);
    uint16_t *anything = allocate(from->count + 1, sizeof *anything);
    for (size_t i = 0; i < from->count;) {
        step line = *from->pieces[i].from;
        if (is_divisible(&line)) {
            const step *first = from->pieces[i].from;
            line.words = values;
            line.masks = line.masks ? anything : NULL;
            for (line.count = 0; i < from->count && share_line(from, first, from->pieces[i].from); i++)
                values[line.count++] = from->pieces[i].word;
        } else {
            i++;
        }
        vector_append(vec, &line);
    }
    free(anything);
    free(values);
    return vec;
}

static piece_list copy_pieces(const piece_list *from) {
    piece_list copy = *from;
    copy.pieces = memcpy(allocate(from->count + 1, sizeof(piece)), from->pieces, from->count * sizeof(piece));
    return copy;
}

/* ---- Judging a candidate ---- */

static bool has_new_remark(const result *res, const result *original) {
    for (const finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        bool is_known = found->cycle >= 0;
        for (size_t i = 0; i < original->finding_count; i++)
            is_known |= strcmp(original->findings[i].rule, found->rule) == 0;
        if (!is_known)
            return true;
    }
    return false;
}

static bool fails_alike(search *s, const piece_list *candidate, uint64_t seed_step) {
    if (s->effort <= 0)
        return false;
    lockstep_job job = s->job;
    vector *vec = assemble(candidate, job.vec);
    char *unclaimed = opcodes_beyond(vec, s->allowed);
    error ignored;
    job.vec = vec;
    job.plan.seed += seed_step;
    trial *run = unclaimed ? NULL : trial_run(&job, s->waivers, &ignored);
    const finding *fault = run ? design_fault(&run->outcome.found) : NULL;
    bool alike = fault && strcmp(fault->rule, design_fault(s->original)->rule) == 0 &&
                 !has_new_remark(&run->outcome.found, s->original);
    s->effort -= SET_UP_CYCLES + (int64_t)(candidate->count + (run ? run->outcome.found.cycles : 0));
    trial_free(run);
    free(unclaimed);
    vector_free(vec);
    return alike;
}

/* Takes the candidate over. */
static bool adopt_if_failing(search *s, piece_list candidate) {
    bool fails = fails_alike(s, &candidate, 0);
    free(fails ? s->best.pieces : candidate.pieces);
    if (fails)
        s->best = candidate;
    return fails;
}

/* ---- Cutting ---- */

static piece_list without_units(const piece_list *from, grain by, size_t first, size_t last) {
    piece_list rest = copy_pieces(from);
    rest.count = 0;
    for (const piece *one = from->pieces; one < from->pieces + from->count; one++) {
        if (one->unit[by] < first || one->unit[by] > last)
            rest.pieces[rest.count++] = *one;
    }
    return rest;
}

static size_t list_units(const piece_list *from, grain by, size_t *units) {
    size_t count = 0;
    for (const piece *one = from->pieces; one < from->pieces + from->count; one++) {
        if (one->unit[by] > (count ? units[count - 1] : 0))
            units[count++] = one->unit[by];
    }
    return count;
}

/* Tries without each run of units, from the end, in runs that halve. True if any went. */
static bool cut(search *s, grain by) {
    size_t before = s->best.count;
    size_t *units = allocate(before + 1, sizeof *units);
    for (size_t size = list_units(&s->best, by, units); size > 1 && s->effort > 0;) {
        size = (size + 1) / 2;
        for (size_t end = list_units(&s->best, by, units); end > 0 && s->effort > 0;) {
            size_t start = end > size ? end - size : 0;
            adopt_if_failing(s, without_units(&s->best, by, units[start], units[end - 1]));
            end = start;
        }
    }
    free(units);
    return s->best.count < before;
}

/* ---- One form for one cause ---- */

static bool try_word(search *s, size_t index, unsigned word) {
    if (s->best.pieces[index].word == word)
        return true;
    piece_list candidate = copy_pieces(&s->best);
    candidate.pieces[index].word = (uint16_t)word;
    return adopt_if_failing(s, candidate);
}

/* Data becomes 01 02 03..., which zeroed RAM cannot pass for, and a command takes its lowest values. */
static void simplify_words(search *s) {
    unsigned data = 0;
    for (size_t i = 0; i < s->best.count && i < MOST_SIMPLIFIED; i++) {
        piece one = s->best.pieces[i];
        if (one.from->kind == STEP_DATA)
            try_word(s, i, ++data);
        if (one.from->kind != STEP_COMMAND)
            continue;
        const ssd13xx_command *command = ssd13xx_find_command(s->job.bind->chip, (uint8_t)one.word);
        unsigned least = one.is_opcode ? one.word : 0;
        if (one.is_opcode && command)
            least = command->first;
        if (!try_word(s, i, least))
            try_word(s, i, least + 1);
    }
}

/* The seed chooses the styles that a vector leaves open, so they go only if no seed needs them. */
static void drop_styles(search *s) {
    piece_list plain = copy_pieces(&s->best);
    plain.count = 0;
    for (size_t i = 0; i < s->best.count; i++) {
        if (s->best.pieces[i].from->kind != STEP_STYLE)
            plain.pieces[plain.count++] = s->best.pieces[i];
    }
    bool can_go = plain.count < s->best.count;
    for (uint64_t seed_step = 1; can_go && seed_step <= OTHER_SEEDS; seed_step++)
        can_go = fails_alike(s, &plain, seed_step);
    if (can_go)
        adopt_if_failing(s, plain);
    else
        free(plain.pieces);
}

static void search_for_least(search *s) {
    cut(s, BY_STEP);
    cut(s, BY_WORD);
    do
        simplify_words(s);
    while (cut(s, BY_WORD));
    drop_styles(s);
    piece_list joined = copy_pieces(&s->best);
    joined.joins_lines = true;
    adopt_if_failing(s, joined);
}

vector *shrink_vector(const lockstep_job *job, const char *const *waivers, int64_t effort) {
    error ignored;
    trial *first = trial_run(job, waivers, &ignored);
    if (!first || !design_fault(&first->outcome.found)) {
        trial_free(first);
        return NULL;
    }
    search s = {.job = *job, .waivers = waivers, .original = &first->outcome.found, .effort = effort};
    sent_commands sent = sent_commands_of(job->vec);
    for (size_t i = 0; i < OPCODE_COUNT; i++)
        s.allowed[i] = sent.has_opcode[i] || job->bind->claims[i];
    s.best = pieces_of(job->vec);
    size_t whole = s.best.count;
    search_for_least(&s);
    vector *least =
        s.best.count < whole || s.best.joins_lines ? assemble(&s.best, job->vec) : vector_copy(job->vec);
    free(s.best.pieces);
    trial_free(first);
    return least;
}
