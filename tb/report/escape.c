#include "report/escape.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

/* The length of the character at `text`, or 0 if RFC 3629 forbids it. */
static size_t decode_utf8(const unsigned char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = text[0];
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xC0 || text[0] > 0xF4)
        return 0;
    size_t length = 2U + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

static char *escape(const char *text, bool controls) {
    char *copy = allocate(strlen(text) + 1, sizeof "\\xNN");
    char *end = copy;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        uint32_t code = 0;
        size_t length = decode_utf8(at, &code);
        bool control = code < ' ' || (code >= 0x7F && code < 0xA0);
        if (length == 0 || (controls && control)) {
            end += snprintf(end, sizeof "\\xNN", "\\x%02X", *at++);
        } else {
            end = mempcpy(end, at, length);
            at += length;
        }
    }
    return copy;
}

char *escape_bad_utf8(const char *text) {
    return escape(text, false);
}

char *escape_for_terminal(const char *text) {
    return escape(text, true);
}

char *shell_word(const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-=+@";
    if (*text && !text[strspn(text, plain)])
        return copy_text(text);
    char *word = allocate(4 * strlen(text) + 3, 1);
    char *end = stpcpy(word, "'");
    for (; *text; text++) {
        if (*text == '\'')
            end = stpcpy(end, "'\\'");
        *end++ = *text;
    }
    *end = '\'';
    return word;
}
