#include "source/vector/statement.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/units.h"

static const char SEPARATORS[] = " \t\n\v\f,;:{}";
static const char NO_BREAK_SPACE[] = "\xC2\xA0";

static bool starts_with(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* ---- Statements ---- */

/* Just past the comment or odd space at `text`: `text` itself if there is none, and NULL if it never ends. */
static char *end_of_blank(char *text) {
    if (*text == '#' || starts_with(text, "//"))
        return text + strcspn(text, "\n");
    if (starts_with(text, "/*")) {
        char *close = strstr(text + 2, "*/");
        return close ? close + 2 : NULL;
    }
    return starts_with(text, NO_BREAK_SPACE) ? text + 2 : text;
}

/* The length of the quoted name at `text`, or 1. */
static size_t unit_length(const char *text) {
    size_t inside = *text == '"' ? strcspn(text + 1, "\"\n") : 0;
    return inside && text[inside + 1] == '"' ? inside + 2 : 1;
}

bool statements_begin(statement *at, const char *file, char *text, error *err) {
    *at = (statement){.file = file, .line = 1, .next = text, .next_line = 1, .err = err};
    long depth = 0;
    long opened = 0;
    while (*text) {
        char *end = end_of_blank(text);
        if (!end)
            return REFUSE(at, "this comment is never closed with */");
        if (end == text) {
            if (*text == '{' && depth++ == 0)
                opened = at->line;
            if (*text == '}' && depth-- == 0)
                return REFUSE(at, "this } closes nothing");
            at->line += *text == '\n';
            text += unit_length(text);
        }
        for (; text < end; text++) {
            at->line += *text == '\n';
            *text = *text == '\n' ? '\n' : ' ';
        }
    }
    return depth == 0 || fail_at(err, file, opened, "this { is never closed");
}

/* A statement ends with its line, unless a brace is open or the next line goes on with C's 0x values. */
static void cut_statement(statement *at) {
    char *end = at->rest = at->next;
    at->line = at->next_line;
    at->in_braces = false;
    for (long depth = 0; *end; end += unit_length(end)) {
        depth += (*end == '{') - (*end == '}');
        at->in_braces |= depth > 0;
        if (*end != '\n')
            continue;
        char *ahead = end + strspn(end, " \t\n");
        bool goes_on = depth > 0 || *ahead == '{' || starts_with(ahead, "0x");
        for (const char *blank = end; blank < ahead; blank++)
            at->next_line += *blank == '\n';
        if (!goes_on) {
            *end = '\0';
            at->next = ahead;
            return;
        }
        end = ahead - 1;
    }
    at->next = end;
}

bool statement_next(statement *at) {
    while (*at->next) {
        cut_statement(at);
        if (has_more(at))
            return true;
    }
    return false;
}

/* ---- Words ---- */

bool has_more(statement *at) {
    for (; *at->rest && strchr(SEPARATORS, *at->rest); at->rest++)
        at->line += *at->rest == '\n';
    return *at->rest != '\0';
}

/* Spaces round `*`, `/` and `..` do not end a word. */
static size_t word_length(const char *word) {
    size_t length = strcspn(word, SEPARATORS);
    bool is_keyword = length > 2 && !isxdigit((unsigned char)*word) && *word != '?'; /* include ../a.inc */
    for (;;) {
        const char *ahead = word + length + strspn(word + length, " \t");
        bool joined =
            !is_keyword && length && (strchr("*/.", word[length - 1]) || (*ahead && strchr("*/.", *ahead)));
        size_t more = strcspn(ahead, SEPARATORS);
        if (!joined || more == 0)
            return length;
        length = (size_t)(ahead - word) + more;
    }
}

/* The word moves to `at->word`, so that the line breaks after it are still there to be counted. */
const char *take_word(statement *at) {
    size_t length = has_more(at) ? word_length(at->rest) : 0;
    size_t kept = 0;
    for (size_t i = 0; i < length && kept < sizeof at->word - 1; i++)
        if (!isblank((unsigned char)at->rest[i]))
            at->word[kept++] = at->rest[i];
    if (kept == sizeof at->word - 1)
        memset(at->word + kept - 3, '.', 3); /* too long to be anything */
    at->word[kept] = '\0';
    at->rest += length;
    return at->word;
}

bool take_if(statement *at, const char *word) {
    if (!has_more(at) || strcspn(at->rest, SEPARATORS) != strlen(word) || !starts_with(at->rest, word))
        return false;
    at->rest += strlen(word);
    return true;
}

bool take_last_if(statement *at, const char *word) {
    char *last = at->rest + strlen(at->rest);
    while (last > at->rest && strchr(SEPARATORS, last[-1]))
        last--;
    while (last > at->rest && !strchr(SEPARATORS, last[-1]))
        last--;
    if (strcspn(last, SEPARATORS) != strlen(word) || !starts_with(last, word))
        return false;
    *last = '\0';
    return true;
}

const char *take_rest(statement *at) {
    has_more(at);
    char *text = at->rest;
    size_t length = strlen(text);
    at->rest += length;
    while (length && strchr(SEPARATORS, text[length - 1]))
        text[--length] = '\0';
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static bool read_digits(const char *text, size_t length, int base, unsigned max, unsigned *value) {
    const char *digits = base == 16 ? "0123456789abcdefABCDEF" : base == 10 ? "0123456789" : "01";
    if (length == 0 || strspn(text, digits) != length)
        return false;
    unsigned long long wide = strtoull(text, NULL, base);
    *value = (unsigned)wide;
    return wide <= max;
}

static bool read_decimal(const char *text, unsigned max, unsigned *value) {
    if (starts_with(text, "0x"))
        return read_digits(text + 2, strlen(text + 2), 16, max, value);
    return read_digits(text, strlen(text), 10, max, value);
}

static bool read_hex(const char *text, unsigned max, unsigned *value) {
    size_t length = strlen(text);
    if (starts_with(text, "0x"))
        return read_decimal(text, max, value);
    if (length > 1 && tolower((unsigned char)text[length - 1]) == 'h')
        return read_digits(text, length - 1, 16, max, value);
    if (length == strlen("0b00000000") && starts_with(text, "0b"))
        return read_digits(text + 2, length - 2, 2, max, value);
    return length <= (max > 0xFF ? 4U : 2U) && read_digits(text, length, 16, max, value);
}

bool take_number(statement *at, const char *what, unsigned min, unsigned max, unsigned *number) {
    const char *word = take_word(at);
    if (read_decimal(word, max, number) && *number >= min)
        return true;
    return REFUSE(at, "%s must be a number from %u to %u, not '%s'", what, min, max, word);
}

/* The picoseconds, roughly, in a number and unit that parse_time cannot hold exactly; else 0. */
static double rough_time(const char *text) {
    size_t digits = strspn(text, "0123456789.");
    char *one = format_text("1 %s", text + digits);
    ssd13xx_time unit = 0;
    char *end = NULL;
    double count = strtod(text, &end);
    bool is_time = end == text + digits && parse_time(one, &unit);
    free(one);
    return is_time ? count * (double)unit : 0;
}

bool take_time(statement *at, const char *what, ssd13xx_time *time) {
    const char *text = take_rest(at);
    if (parse_time(text, time) && *time >= 0)
        return true;
    double rough = rough_time(text);
    if (rough > (double)MAX_WAIT)
        return REFUSE(at, "'%.60s' is too long; a vector may wait at most %d hours in all", text,
                      MAX_WAIT_HOURS);
    if (rough > 0)
        return REFUSE(at, "'%.60s' has too many digits; round it to whole picoseconds", text);
    return REFUSE(at, "'%.60s' is not %s; the units are ps, ns, us, ms and s", text, what);
}

bool take_byte(statement *at, unsigned *byte) {
    const char *word = take_word(at);
    return read_hex(word, 0xFF, byte) || REFUSE(at, "'%s' is not a hex value from 00 to FF", word);
}

/* ---- Values ---- */

typedef struct {
    unsigned first, last, mask, times;
} value_run;

/* Ends `text` at `mark`, and gives what followed it. */
static char *cut_at(char *text, const char *mark) {
    char *found = strstr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + strlen(mark);
}

static bool read_value(const char *text, value_form form, unsigned *value) {
    return form.rows ? read_decimal(text, form.max, value) : read_hex(text, form.max, value);
}

/* FIRST[..LAST][/MASK][*TIMES] */
static bool read_run(statement *at, value_form form, value_run *run) {
    char text[sizeof at->word];
    memcpy(text, at->word, sizeof text);
    const char *times = cut_at(text, "*");
    const char *mask = form.compared && !form.rows ? cut_at(text, "/") : NULL;
    const char *last = cut_at(text, "..");
    *run = (value_run){.mask = form.max > 0xFF || form.rows ? 0xFFFF : 0xFF, .times = 1};
    if (times && (!read_decimal(times, MAX_VECTOR_VALUES, &run->times) || run->times == 0))
        return REFUSE(at, "the count in '%s' must be a number from 1 to %d", at->word, MAX_VECTOR_VALUES);
    if (form.compared && !mask && !last && strcmp(text, "??") == 0) {
        run->mask = 0;
        return true;
    }
    if (form.rows && !last && strcmp(text, "-") == 0) {
        run->first = run->last = NO_ROW;
        return true;
    }
    if (read_value(text, form, &run->first) && read_value(last ? last : text, form, &run->last) &&
        (!mask || read_value(mask, form, &run->mask)))
        return true;
    if (form.rows)
        return REFUSE(at, "'%s' is not a row from 0 to %u, or - for none", at->word, form.max);
    return REFUSE(at, "'%s' is not a hex value from 00 to %02X", at->word, form.max);
}

static bool append_run(statement *at, value_form form, value_run run, step *into) {
    bool falls = run.last < run.first;
    uint64_t span = (falls ? run.first - run.last : run.last - run.first) + 1;
    if (into->count + span * run.times > MAX_VECTOR_VALUES)
        return REFUSE(at, "a vector may hold at most %d values", MAX_VECTOR_VALUES);
    for (uint64_t i = 0; i < span * run.times; i++) {
        if (form.compared) {
            into->masks = grow(into->masks, into->count, sizeof *into->masks);
            into->masks[into->count] = (uint16_t)run.mask;
        }
        uint16_t *word = APPEND(into->words, into->count);
        *word = (uint16_t)(falls ? run.first - i % span : run.first + i % span);
    }
    return true;
}

/* In a C initialiser 63 is decimal, and here it would be hex. */
static bool is_ambiguous(const char *word) {
    size_t digits = strspn(word, "0123456789");
    return digits > 1 && word[0] != '0' && word[digits] == '\0';
}

bool take_values(statement *at, value_form form, step *into) {
    bool is_c = at->in_braces && strcasestr(at->rest, "0x") != NULL;
    while (has_more(at)) {
        const char *word = take_word(at);
        if (is_c && is_ambiguous(word))
            return REFUSE(at, "'%s' is decimal in C but hex in a vector; write it with 0x", word);
        value_run run;
        if (!read_run(at, form, &run) || !append_run(at, form, run, into))
            return false;
    }
    return into->count > 0 || REFUSE(at, "at least one value is needed here");
}
