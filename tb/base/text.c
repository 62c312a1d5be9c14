#include "base/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/units.h"

enum { DOS_END_OF_FILE = 0x1A, LONGEST_NAME = 64 };

/* `size` bytes, and a NUL after them. */
typedef struct {
    char *bytes;
    size_t size;
} buffer;

static bool read_bytes(const char *path, size_t limit, buffer *raw, error *err) {
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return fail_errno(err, path, "open");
    *raw = (buffer){NULL, 0};
    for (size_t room = 0; raw->size == room && room <= limit;) {
        room = 2 * room + BUFSIZ <= limit ? 2 * room + BUFSIZ : limit + 1;
        raw->bytes = must_have(realloc(raw->bytes, room + 1));
        raw->size += fread(raw->bytes + raw->size, 1, room - raw->size, stream);
        raw->bytes[raw->size] = '\0';
    }
    bool ok = !ferror(stream) || fail_errno(err, path, "read");
    fclose(stream);
    if (ok && raw->size > limit)
        return fail(err, "%s: too large: the limit is %s bytes", path, count_text(limit).text);
    return ok;
}

static long line_at(const char *text, size_t offset) {
    long line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

static bool decode_wide(const char *path, const char *form, buffer *text, error *err) {
    iconv_t converter = iconv_open("UTF-8", form);
    if ((intptr_t)converter == -1)
        return fail_errno(err, path, "convert to UTF-8");
    size_t room = 2 * text->size;
    char *decoded = allocate(room + 1, 1);
    char *from = text->bytes;
    char *to = decoded;
    bool ok = iconv(converter, &from, &text->size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    free(text->bytes);
    *text = (buffer){decoded, (size_t)(to - decoded)};
    return ok || fail_at(err, path, line_at(decoded, text->size), "not a text file, or broken %s", form);
}

static bool refuse_binary(const char *path, const buffer *text, error *err) {
    for (size_t i = 0; i < text->size; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        if (byte < ' ' && !isspace(byte))
            return fail_at(err, path, line_at(text->bytes, i), "not a text file: it holds the byte %02X",
                           byte);
    }
    return true;
}

/* A byte that is not UTF-8 is taken as Latin-1. That is right for the micro sign and the no-break space, the
 * only two that mean anything outside comments. */
static char *normalise(const buffer *text) {
    char *clean = allocate((2 * text->size) + 1, 1);
    char *to = clean;
    for (const char *from = text->bytes; *from;) {
        size_t length = utf8_length(from);
        if (*from == '\r') {
            *to++ = '\n';
            from += strncmp(from, "\r\r\n", 3) == 0; /* CRLF that was converted twice */
            from += from[1] == '\n' ? 2 : 1;
        } else if (strncmp(from, "\xEF\xBB\xBF", 3) == 0) { /* files joined end to end have several marks */
            from += length;
        } else if (length == 0) {
            unsigned char byte = (unsigned char)*from++;
            *to++ = (char)(0xC0 | byte >> 6);
            *to++ = (char)(0x80 | (byte & 0x3F));
        } else {
            to = mempcpy(to, from, length);
            from += length;
        }
    }
    return clean;
}

static bool decode(const char *path, buffer *text, error *err) {
    const char *wide = encoding_detect(text->bytes, text->size).wide;
    if (wide && !decode_wide(path, wide, text, err))
        return false;
    if (text->size > 0 && text->bytes[text->size - 1] == DOS_END_OF_FILE)
        text->bytes[--text->size] = '\0';
    return refuse_binary(path, text, err);
}

char *text_load(const char *path, size_t limit, error *err) {
    buffer text = {0};
    bool ok = read_bytes(path, limit, &text, err) && text.bytes && decode(path, &text, err);
    char *clean = ok ? normalise(&text) : NULL;
    free(text.bytes);
    return clean;
}

size_t text_space_length(const char *text) {
    /* No-break, thin, zero-width, narrow no-break and ideographic. */
    static const char *const spaces[] = {"\u00A0", "\u2009", "\u200B", "\u202F", "\u3000"};
    if ((unsigned char)*text < 0x80)
        return isspace((unsigned char)*text) ? 1 : 0;
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    return 0;
}

char *text_trim(char *text) {
    while (text_space_length(text) > 0)
        text += text_space_length(text);
    char *end = text;
    for (char *next = text; *next;) {
        size_t space = text_space_length(next);
        next += space > 0 ? space : 1;
        if (space == 0)
            end = next;
    }
    *end = '\0';
    return text;
}

bool text_to_number(const char *text, uint64_t max, uint64_t *number) {
    uint64_t value = 0;
    if (!*text)
        return false;
    for (; *text; text++) {
        if (!isdigit((unsigned char)*text) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *text - '0', &value) || value > max)
            return false;
    }
    *number = value;
    return true;
}

static unsigned least(unsigned one, unsigned other) {
    return one < other ? one : other;
}

static bool same_letter(char one, char other) {
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static unsigned edit_distance(const char *from, unsigned from_length, const char *to, unsigned to_length) {
    unsigned cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    cost[from_length][to_length] = 0; /* the rest is filled before it is read */
    for (unsigned i = 0; i <= from_length; i++) {
        for (unsigned j = 0; j <= to_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            unsigned replace = cost[i - 1][j - 1] + !same_letter(from[i - 1], to[j - 1]);
            cost[i][j] = least(replace, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(from[i - 1], to[j - 2]) && same_letter(from[i - 2], to[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[from_length][to_length];
}

near_name near_name_for(const char *word) {
    /* About a third of the word may be wrong. */
    unsigned length = (unsigned)strnlen(word, LONGEST_NAME);
    return (near_name){.word = word, .distance = least((length + 1) / 3, 3) + 1};
}

void near_name_offer(near_name *near, const char *candidate) {
    unsigned from_length = (unsigned)strnlen(near->word, LONGEST_NAME);
    unsigned to_length = (unsigned)strnlen(candidate, LONGEST_NAME);
    if (from_length >= to_length + near->distance || to_length >= from_length + near->distance)
        return;
    unsigned distance = edit_distance(near->word, from_length, candidate, to_length);
    if (distance >= near->distance)
        return;
    near->distance = distance;
    snprintf(near->hint, sizeof near->hint, "; did you mean '%s'?", candidate);
}
