/* A VCD as words between white space, on any lines. Inline, as the value section is read through these. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_WORDS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_WORDS_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#include "source/capture/formats/text_stream.h"

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* It lies in the source's block, so it lasts only until the next word is read. Size 0 is the file's end. */
typedef struct {
    const char *text;
    size_t size;
} vcd_word;

typedef struct {
    text_stream *in;
    const char *at, *end;
    uint64_t taken; /* bytes of text up to `end` */
} vcd_cursor;

static inline uint64_t eight_bytes(const char *text) {
    uint64_t bytes = 0;
    memcpy(&bytes, text, sizeof bytes);
    return le64toh(bytes);
}

static inline bool is_vcd_space(char c) {
    return c == '\n' || c == ' ' || (c >= '\t' && c <= '\r');
}

/* The word that starts at `text`, found eight bytes at a time. A control character ends it, or begins it. */
static inline vcd_word vcd_word_at(const char *text) {
    for (size_t size = 1;; size += 8) {
        uint64_t bytes = eight_bytes(text + size);
        uint64_t spaces = (bytes - EACH_BYTE(' ' + 1)) & ~bytes & EACH_BYTE(0x80);
        if (spaces)
            return (vcd_word){text, size + (size_t)__builtin_ctzll(spaces) / 8};
    }
}

static inline bool vcd_word_is(vcd_word word, const char *text) {
    return word.size == strlen(text) && memcmp(word.text, text, word.size) == 0;
}

/* Whether the block has another word. */
static inline bool vcd_skip_space(vcd_cursor *cursor) {
    while (cursor->at < cursor->end && is_vcd_space(*cursor->at))
        cursor->at++;
    return cursor->at < cursor->end;
}

bool vcd_next_block(vcd_cursor *cursor, error *err);
bool vcd_next_word(vcd_cursor *cursor, vcd_word *word, error *err);
/* Moves on to this byte of the text, or to its end. */
bool vcd_skip_to(vcd_cursor *cursor, uint64_t offset, error *err);
/* Reads past the next $end. `found` is false if the file ends first. */
bool vcd_skip_section(vcd_cursor *cursor, bool *found, error *err);
/* "FILE:LINE: 'word' complaint" */
bool vcd_refuse(const vcd_cursor *cursor, vcd_word word, const char *complaint, error *err);

#endif
