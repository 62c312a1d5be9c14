#include "design/data/memory_formats.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

enum { MAX_WORDS = 1 << 22, MAX_BITS = 1024, MAX_PATTERN = 256 };

#define BLANKS " \t\n\f"
#define HEX_DIGITS "0123456789abcdefABCDEF"

static long line_of(const char *text, const char *at) {
    long line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

static const char *after(const char *at, const char *mark) {
    const char *end = strstr(at, mark);
    return end ? end + strlen(mark) : at + strlen(at);
}

bool is_readmem_text(const char *text, long *skipped_line) {
    for (const char *at = text; *(at += strspn(at, BLANKS HEX_DIGITS "xXzZ_@"));) {
        if (*at == '#' && !*skipped_line)
            *skipped_line = line_of(text, at);
        if (*at == '#' || strncmp(at, "//", 2) == 0)
            at += strcspn(at, "\n");
        else if (strncmp(at, "/*", 2) == 0)
            at = after(at + 2, "*/");
        else
            return false;
    }
    return true;
}

typedef struct {
    const char *path;
    char *text; /* with its comments blanked */
    const char *at;
    FILE *out;
    size_t written;
    error *err;
} converter;

/* A word of any width, in hex. */
typedef struct {
    char digits[(MAX_BITS / 4) + 1];
} memory_word;

static bool refuse(const converter *state, const char *expected) {
    return fail_at(state->err, state->path, line_of(state->text, state->at), "expected %s", expected);
}

static bool take(converter *state, const char *mark) {
    state->at += strspn(state->at, BLANKS);
    bool is_there = strncasecmp(state->at, mark, strlen(mark)) == 0;
    state->at += is_there ? strlen(mark) : 0;
    return is_there;
}

static unsigned digit_value(char digit) {
    if (!isxdigit((unsigned char)digit))
        return UINT8_MAX;
    return (unsigned)(isdigit((unsigned char)digit) ? digit - '0' : tolower((unsigned char)digit) - 'a' + 10);
}

/* A negative number becomes its two's complement in `width` bits. */
static bool take_word(converter *state, unsigned radix, unsigned width, memory_word *word) {
    bool is_negative = take(state, "-");
    unsigned char nibbles[MAX_BITS / 4] = {0};
    size_t count = (width + 3) / 4;
    const char *start = state->at;
    for (; digit_value(*state->at) < radix; state->at++)
        for (unsigned i = 0, carry = digit_value(*state->at); i < count; i++, carry >>= 4) {
            carry += nibbles[i] * radix;
            nibbles[i] = carry & 15;
        }
    for (unsigned i = 0, carry = 1; is_negative && i < count; i++, carry >>= 4) {
        carry += 15U - nibbles[i];
        nibbles[i] = carry & 15;
    }
    nibbles[count - 1] &= (unsigned char)(15U >> ((4 * count) - width));
    while (count > 1 && !nibbles[count - 1])
        count--;
    for (size_t i = 0; i < count; i++)
        word->digits[i] = HEX_DIGITS[nibbles[count - 1 - i]];
    word->digits[count] = '\0';
    return (state->at > start && !isalnum((unsigned char)*state->at)) ||
           refuse(state, "a number in the file's radix");
}

/* The first word is given twice, at first as F, so that $readmemb stops at it and cannot misread the hex. */
static bool put(converter *state, unsigned long address, const char *digits) {
    if (!state->written)
        fprintf(state->out, "@%lx F\n", address);
    fprintf(state->out, "@%lx %s\n", address, digits);
    return ++state->written <= MAX_WORDS || refuse(state, "at most 4,194,304 words");
}

static bool take_address(converter *state, unsigned radix, unsigned long *address) {
    memory_word word;
    bool ok = take_word(state, radix, 32, &word);
    *address = strtoul(word.digits, NULL, 16);
    return ok;
}

/* The text after "KEY =", or "" if the key is absent. */
static const char *value_of(const converter *state, const char *key) {
    for (const char *at = state->text; (at = strcasestr(at, key));) {
        at += strlen(key);
        at += strspn(at, BLANKS);
        if (*at == '=')
            return at + 1 + strspn(at + 1, BLANKS);
    }
    return "";
}

static unsigned mif_radix(const converter *state, const char *key) {
    int letter = toupper((unsigned char)*value_of(state, key));
    return letter == 'B' ? 2 : letter == 'O' ? 8 : letter == 'D' || letter == 'U' ? 10 : 16;
}

typedef struct {
    unsigned address_radix, data_radix, width;
} mif_header;

/* "A : D;", "A : D D D;" for successive addresses, or "[A..B] : D D;", which repeats to fill the range. */
static bool convert_mif_entry(converter *state, const mif_header *header, memory_word *pattern) {
    bool is_range = take(state, "[");
    unsigned long first = 0;
    unsigned long last = 0;
    if (!take_address(state, header->address_radix, &first))
        return false;
    if (is_range &&
        !(take(state, "..") && take_address(state, header->address_radix, &last) && take(state, "]")))
        return refuse(state, "a range such as [0..15]");
    if (!take(state, ":"))
        return refuse(state, "':' after the address");
    size_t count = 0;
    do {
        memory_word *word = &pattern[is_range ? count : 0];
        if (!take_word(state, header->data_radix, header->width, word) ||
            (!is_range && !put(state, first + count, word->digits)))
            return false;
        if (++count == MAX_PATTERN && is_range)
            return refuse(state, "fewer than 256 words for a range");
    } while (!take(state, ";"));
    for (unsigned long address = first; is_range && address <= last; address++)
        if (!put(state, address, pattern[(address - first) % count].digits))
            return false;
    return true;
}

static bool convert_mif(converter *state) {
    for (char *at = state->text; (at = strpbrk(at, "-%")); at++) {
        const char *end = *at == '%' ? after(at + 1, "%") : at + (at[1] == '-' ? strcspn(at, "\n") : 0);
        for (char *blank = at; blank < end; blank++)
            *blank = *blank == '\n' ? '\n' : ' ';
    }
    unsigned long width = strtoul(value_of(state, "WIDTH"), NULL, 10);
    const char *content = strcasestr(state->text, "CONTENT");
    if (!width || width > MAX_BITS || !content)
        return refuse(state, "a WIDTH from 1 to 1024, and CONTENT");
    mif_header header = {mif_radix(state, "ADDRESS_RADIX"), mif_radix(state, "DATA_RADIX"), (unsigned)width};
    state->at = content + strlen("CONTENT");
    memory_word *pattern = allocate(MAX_PATTERN, sizeof *pattern);
    bool ok = take(state, "BEGIN") || refuse(state, "BEGIN");
    while (ok && !take(state, "END"))
        ok = convert_mif_entry(state, &header, pattern);
    free(pattern);
    return ok;
}

static bool convert_coe(converter *state) {
    for (char *line = state->text; *(line += strspn(line, BLANKS)); line += strcspn(line, "\n"))
        if (*line == ';' && strcasestr(line, "memory_initialization_vector"))
            memset(line, ' ', strcspn(line, "\n"));
    unsigned long radix = strtoul(value_of(state, "memory_initialization_radix"), NULL, 10);
    const char *vector = value_of(state, "memory_initialization_vector");
    if ((radix != 2 && radix != 10 && radix != 16) || !*vector)
        return refuse(state, "a memory_initialization_radix of 2, 10 or 16, and a vector");
    state->at = vector;
    for (unsigned long address = 0; !take(state, ";") && *state->at; address++) {
        memory_word word;
        if (!take_word(state, (unsigned)radix, MAX_BITS, &word) || !put(state, address, word.digits))
            return false;
        take(state, ",");
    }
    return true;
}

static unsigned long hex_field(const char *at, size_t digits) {
    unsigned long value = 0;
    for (size_t i = 0; i < digits; i++)
        value = (value << 4) | digit_value(at[i]);
    return value;
}

/* As Quartus writes it: a record holds one word, and addresses count words. */
static bool convert_intel_hex(converter *state) {
    enum { DATA = 0, END = 1, SEGMENT = 2, LINEAR = 4, FRAME_DIGITS = 10 };
    unsigned long base = 0;
    while (take(state, ":")) {
        const char *record = state->at;
        size_t digits = strspn(record, HEX_DIGITS);
        unsigned long sum = 0;
        for (size_t i = 0; i + 1 < digits; i += 2)
            sum += hex_field(record + i, 2);
        if (digits < FRAME_DIGITS || digits != FRAME_DIGITS + (2 * hex_field(record, 2)) || sum % 256)
            return refuse(state, "an Intel HEX record with the right length and checksum");
        unsigned long type = hex_field(record + 6, 2);
        unsigned long address = base + hex_field(record + 2, 4);
        char data[(2 * UINT8_MAX) + 1];
        snprintf(data, sizeof data, "%.*s", (int)(digits - FRAME_DIGITS), record + 8);
        if (type == END)
            return true;
        if (type == SEGMENT || type == LINEAR)
            base = strtoul(data, NULL, 16) << (type == SEGMENT ? 4 : 16);
        if (type == DATA && state->written == 1 && address > 1 && address == hex_field(record, 2))
            return refuse(state, "one word in each record; save the memory as a .mif file");
        if (type == DATA && *data && !put(state, address, data))
            return false;
        state->at += digits;
    }
    return refuse(state, "an Intel HEX record");
}

char *memory_convert(const char *path, const char *text, error *err) {
    bool (*convert)(converter *) = NULL;
    long ignored = 0;
    const char *start = text + strspn(text, BLANKS);
    if (is_readmem_text(text, &ignored))
        return NULL;
    if (strcasestr(text, "memory_initialization_vector"))
        convert = convert_coe;
    else if (strcasestr(text, "CONTENT") && strcasestr(text, "WIDTH") && strcasestr(text, "DEPTH"))
        convert = convert_mif;
    else if (*start == ':' && strspn(start + 1, HEX_DIGITS) >= 10)
        convert = convert_intel_hex;
    else
        return NULL;
    char *result = NULL;
    size_t size = 0;
    converter state = {.path = path, .text = copy_text(text), .err = err};
    state.at = state.text;
    state.out = must_have(open_memstream(&result, &size));
    bool ok = convert(&state);
    fclose(state.out);
    free(state.text);
    if (ok)
        return result;
    free(result);
    return NULL;
}
