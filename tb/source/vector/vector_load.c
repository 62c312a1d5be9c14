/* A vector file's structure: statements, repeats, includes and the limits on its size. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "source/vector/parser.h"

enum { MAX_FILE_BYTES = 16 << 20, MAX_STEPS = 1000000, MAX_DEPTH = 32, MAX_INCLUDES = 256 };

static bool parse_block(vector_parser *p, long repeat_line);

/* Accounts for `times` more of a step, before any memory is spent on them. */
static bool charge(vector_parser *p, const step *one, unsigned times) {
    p->values += (uint64_t)one->count * times;
    if (p->values > MAX_VECTOR_VALUES)
        return REFUSE(p->at, "a vector may hold at most %d values", MAX_VECTOR_VALUES);
    p->frames += one->kind == STEP_WAIT_FRAMES ? (uint64_t)one->number * times : 0;
    if (p->frames > MAX_WAIT_FRAMES)
        return REFUSE(p->at, "a vector may wait at most %d frames in all", MAX_WAIT_FRAMES);
    if (times && one->time > (MAX_WAIT - p->waited) / times)
        return REFUSE(p->at, "a vector may wait at most %d hours in all", MAX_WAIT_HOURS);
    p->waited += one->time * times;
    return true;
}

static bool has_room(vector_parser *p, uint64_t steps) {
    return p->vec->step_count + steps <= MAX_STEPS ||
           REFUSE(p->at, "a vector may have at most %d steps once its repeats are unrolled", MAX_STEPS);
}

static void clear_values(step *pending) {
    free(pending->words);
    free(pending->masks);
    pending->words = pending->masks = NULL;
    pending->count = 0;
}

static const char *bus_needed(step_kind kind) {
    switch (kind) {
    case STEP_WORDS:
        return "a 9-bit or 16-bit bus as wide as its values";
    case STEP_READ:
        return "a parallel bus as wide as its values, or an I2C that reads RAM";
    case STEP_STATUS:
        return "a parallel bus or I2C";
    case STEP_SHORT_BYTE:
        return "a serial bus";
    case STEP_I2C:
        return "I2C";
    default:
        return "a bus with those pins";
    }
}

bool add_step(vector_parser *p, step_kind kind) {
    p->pending.kind = kind;
    p->expects_picture |= kind == STEP_EXPECT_PICTURE;
    if (!has_room(p, 1) || !charge(p, &p->pending, 1))
        return false;
    vector_append(p->vec, &p->pending);
    clear_values(&p->pending);
    return p->vec->buses != 0 || REFUSE(p->at, "this needs %s, which the %s or the lines before it rule out",
                                        bus_needed(kind), p->chip->title);
}

char *take_path(vector_parser *p) {
    const char *name = take_rest(p->at);
    if (!*name) {
        REFUSE(p->at, "a file name is needed here");
        return NULL;
    }
    char *folder = path_folder(p->at->file);
    char *path = path_join(folder, name);
    free(folder);
    return path;
}

bool take_choice(vector_parser *p, const char *what,
                 const char *(*name_of)(const vector_parser *p, unsigned index), unsigned count,
                 unsigned *chosen) {
    const char *word = take_word(p->at);
    near_name near = near_name_for(word);
    char all[1024] = "";
    for (*chosen = 0; *chosen < count; ++*chosen) {
        const char *name = name_of(p, *chosen);
        if (!name) /* a gap in the numbering */
            continue;
        if (strcasecmp(word, name) == 0)
            return true;
        near_name_offer(&near, name);
        size_t used = strlen(all);
        snprintf(all + used, sizeof all - used, " %s", name);
    }
    if (*word && *near.hint)
        return REFUSE(p->at, "unknown %s '%s'%s", what, word, near.hint);
    return REFUSE(p->at, "unknown %s '%s'; the choices are%s", what, word, all);
}

static bool at_end(vector_parser *p) {
    return !has_more(p->at) || REFUSE(p->at, "unexpected '%s' at the end of the line", take_word(p->at));
}

static bool parse_nested(vector_parser *p, long repeat_line) {
    if (p->depth++ > MAX_DEPTH) /* the vector's own file is at depth 0 */
        return REFUSE(p->at, "repeats and includes may nest at most %d deep; does a file include itself?",
                      MAX_DEPTH);
    bool ok = parse_block(p, repeat_line);
    p->depth--;
    return ok;
}

static bool parse_repeat(vector_parser *p) {
    long line = p->at->line;
    size_t first = p->vec->step_count;
    unsigned times;
    if (!take_number(p->at, "the count of a repeat", 1, MAX_STEPS, &times))
        return false;
    take_if(p->at, "times");
    if (!at_end(p) || !parse_nested(p, line))
        return false;
    p->at->line = line;
    size_t length = p->vec->step_count - first;
    size_t copies = length * (times - 1);
    if (!has_room(p, copies))
        return false;
    for (size_t i = 0; i < length; i++)
        if (!charge(p, &p->vec->steps[first + i], times - 1))
            return false;
    for (size_t i = 0; i < copies; i++)
        vector_append(p->vec, &p->vec->steps[first + i]);
    return true;
}

static bool parse_text(vector_parser *p, const char *path, char *text, error *err) {
    p->text_bytes += strlen(text);
    if (p->text_bytes > MAX_FILE_BYTES)
        return fail(err, "%s: a vector and its includes may be at most %d MiB", path, MAX_FILE_BYTES >> 20);
    statement *outer = p->at;
    statement at;
    p->at = &at;
    bool ok = statements_begin(&at, path, text, err) && parse_nested(p, 0);
    p->at = outer;
    return ok;
}

static bool parse_include(vector_parser *p) {
    if (++p->includes > MAX_INCLUDES)
        return REFUSE(p->at, "a vector may have at most %d includes", MAX_INCLUDES);
    char *path = take_path(p);
    if (!path)
        return false;
    error cause;
    char *text = text_load(path, MAX_FILE_BYTES, &cause);
    bool ok = text ? parse_text(p, path, text, p->at->err) : REFUSE(p->at, "%s", cause.text);
    free(text);
    free(path);
    return ok;
}

static bool parse_stray_end(vector_parser *p) {
    return REFUSE(p->at, "this end has no repeat");
}

static const keyword STRUCTURE_KEYWORDS[] = {
    {"repeat", parse_repeat}, {"end", parse_stray_end}, {"include", parse_include}, {NULL, NULL}};

static bool parse_statement(vector_parser *p) {
    static const keyword *const tables[] = {STEP_KEYWORDS, SETTING_KEYWORDS, STRUCTURE_KEYWORDS};
    p->pending = (step){.file = p->at->file, .line = p->at->line};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const keyword *key = tables[i]; key->word; key++)
            if (take_if(p->at, key->word))
                return key->parse(p) && at_end(p);

    near_name near = near_name_for(take_word(p->at));
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const keyword *key = tables[i]; key->word; key++)
            near_name_offer(&near, key->word);
    return REFUSE(p->at, "unknown statement '%s'%s", p->at->word,
                  *near.hint ? near.hint : "; a line starts with a word such as reset, cmd, data or wait");
}

/* Up to the `end` of the repeat on `repeat_line`, or with 0 to the end of the file. */
static bool parse_block(vector_parser *p, long repeat_line) {
    while (statement_next(p->at)) {
        if (repeat_line && take_if(p->at, "end"))
            return at_end(p);
        if (!parse_statement(p))
            return false;
    }
    return !repeat_line || fail_at(p->at->err, p->at->file, repeat_line, "this repeat has no end");
}

static bool check_whole(const vector *vec, error *err) {
    for (size_t i = 0; i < vec->step_count; i++) {
        const step *one = &vec->steps[i];
        if (one->kind == STEP_STRANGER && one->number == (vec->sa0 ? 0x3DU : 0x3CU))
            return fail_at(err, one->file, one->line, "%02X is the chip's own address", one->number);
    }
    return vec->step_count > 0 || fail(err, "%s: the vector has no steps", vec->path);
}

vector *vector_load(const char *path, const ssd13xx_chip *chip, error *err) {
    char *text = text_load(path, MAX_FILE_BYTES, err);
    if (!text)
        return NULL;
    vector_parser p = {.chip = chip, .vec = vector_new(path, chip)};
    bool ok = parse_text(&p, path, text, err) && check_whole(p.vec, err);
    clear_values(&p.pending);
    free(text);
    if (ok)
        return p.vec;
    vector_free(p.vec);
    return NULL;
}
