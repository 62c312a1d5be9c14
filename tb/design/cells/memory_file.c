#include "design/cells/memory_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/cells/models.h"

enum { MAX_FILE = 64 << 20, MOST_WORDS = 1 << MAX_ADDRESS_WIDTH, LIMBS = MAX_MEMORY_WIDTH / 32 };

#define DIGITS "0123456789abcdefABCDEF"

typedef struct {
    const char *path, *text, *at;
    FILE *out;
    uint64_t written;
    error *err;
} reader;

static bool expected(const reader *in, const char *what) {
    long line = 1;
    for (const char *at = in->text; at < in->at; at++)
        line += *at == '\n';
    return fail_at(in->err, in->path, line, "expected %s", what);
}

static void skip_blanks(reader *in) {
    in->at += strspn(in->at, " \t\n");
}

static bool take(reader *in, const char *word) {
    skip_blanks(in);
    bool is_there = strncasecmp(in->at, word, strlen(word)) == 0;
    in->at += is_there ? strlen(word) : 0;
    return is_there;
}

/* Moves past "KEY =", wherever it is. */
static bool find_setting(reader *in, const char *key) {
    const char *found = strcasestr(in->text, key);
    in->at = found ? found + strlen(key) : in->text;
    return found && take(in, "=");
}

static bool read_number(reader *in, unsigned radix, uint32_t limbs[LIMBS]) {
    bool is_negative = take(in, "-");
    size_t length = strspn(in->at, DIGITS);
    memset(limbs, 0, LIMBS * sizeof *limbs);
    for (size_t i = 0; i < length; i++) {
        uint64_t carry = strtoul((char[]){in->at[i], '\0'}, NULL, 16);
        if (carry >= radix)
            return expected(in, "a number in the file's radix");
        for (size_t limb = 0; limb < LIMBS; limb++, carry >>= 32) {
            carry += (uint64_t)limbs[limb] * radix;
            limbs[limb] = (uint32_t)carry;
        }
    }
    for (uint64_t limb = 0, carry = 1; is_negative && limb < LIMBS; limb++, carry >>= 32) {
        carry += (uint32_t)~limbs[limb];
        limbs[limb] = (uint32_t)carry;
    }
    in->at += length;
    return length || expected(in, "a number");
}

static bool copy_word(reader *in, unsigned radix) {
    uint32_t limbs[LIMBS];
    if (!read_number(in, radix, limbs))
        return false;
    size_t top = LIMBS - 1;
    while (top && !limbs[top])
        top--;
    fprintf(in->out, "%x", limbs[top]);
    while (top--)
        fprintf(in->out, "%08x", limbs[top]);
    fputc('\n', in->out);
    return ++in->written <= 2 * (uint64_t)MOST_WORDS || expected(in, "no more than 8,388,608 words");
}

static bool read_address(reader *in, unsigned radix, uint32_t *address) {
    uint32_t limbs[LIMBS];
    bool ok = read_number(in, radix, limbs);
    *address = limbs[0];
    return ok && ((!limbs[1] && *address < MOST_WORDS) || expected(in, "an address below 4,194,304"));
}

static bool copy_coe(reader *in) {
    unsigned long radix = find_setting(in, "memory_initialization_radix") ? strtoul(in->at, NULL, 10) : 10;
    if (radix < 2 || radix > 16)
        return expected(in, "a radix of 2, 10 or 16");
    if (!find_setting(in, "memory_initialization_vector"))
        return expected(in, "memory_initialization_vector=");
    while (!take(in, ";") && *in->at)
        if (!take(in, ",") && !copy_word(in, (unsigned)radix))
            return false;
    return true;
}

static unsigned mif_radix(reader *in, const char *key) {
    if (!find_setting(in, key) || take(in, "HEX"))
        return 16;
    if (take(in, "BIN"))
        return 2;
    return take(in, "OCT") ? 8 : 10;
}

/* "A : V V V;" fills from A on, and "[A..B] : V V;" repeats its values. */
static bool copy_mif_line(reader *in, unsigned address_radix, unsigned radix) {
    uint32_t first = 0;
    uint32_t last = 0;
    bool is_range = take(in, "[");
    if (!read_address(in, address_radix, &first) ||
        (is_range && take(in, "..") && !read_address(in, address_radix, &last)))
        return false;
    if ((is_range && !take(in, "]")) || !take(in, ":"))
        return expected(in, "ADDRESS : VALUE;");
    fprintf(in->out, "@%x\n", first);
    const char *values = in->at;
    for (uint32_t address = first; is_range ? address <= last : !take(in, ";"); address++) {
        in->at = take(in, ";") ? values : in->at;
        if (!copy_word(in, radix))
            return false;
    }
    if (is_range)
        in->at = values + strcspn(values, ";");
    return !is_range || take(in, ";") || expected(in, "';'");
}

static bool copy_mif(reader *in) {
    unsigned address_radix = mif_radix(in, "ADDRESS_RADIX");
    unsigned radix = mif_radix(in, "DATA_RADIX");
    const char *begin = strcasestr(in->text, "BEGIN");
    if (!begin)
        return expected(in, "CONTENT BEGIN");
    for (in->at = begin + strlen("BEGIN"); !take(in, "END");)
        if (!copy_mif_line(in, address_radix, radix))
            return false;
    return true;
}

static unsigned hex_field(const char *text, int digits) {
    char field[8];
    snprintf(field, sizeof field, "%.*s", digits, text);
    return (unsigned)strtoul(field, NULL, 16);
}

/* As Quartus writes it: a record is one word, and addresses count words. */
static bool copy_intel_hex(reader *in) {
    enum { DATA, END_OF_FILE, SEGMENT, LINEAR = 4, HEAD = 8 };
    unsigned base = 0;
    while (take(in, ":")) {
        size_t length = strspn(in->at, DIGITS);
        unsigned digits = 2 * hex_field(in->at, 2);
        if (length != HEAD + digits + 2)
            return expected(in, "a whole Intel HEX record");
        unsigned type = hex_field(in->at + HEAD - 2, 2);
        if (type == END_OF_FILE)
            return true;
        if (type == DATA)
            fprintf(in->out, "@%x\n%.*s\n", base + hex_field(in->at + 2, 4), (int)digits, in->at + HEAD);
        else if (type == SEGMENT || type == LINEAR)
            base = hex_field(in->at + HEAD, 4) << (type == SEGMENT ? 4 : 16);
        in->at += length;
    }
    return expected(in, "an Intel HEX record");
}

/* A .mif has "-- line" and "% block %" comments. In a .coe, a semicolon starts one. */
static void blank_comments(char *text, bool is_coe) {
    for (char *at = text; *at; at++) {
        size_t length = 0;
        if (is_coe ? *at == ';' : strncmp(at, "--", 2) == 0)
            length = strcspn(at, "\n");
        else if (!is_coe && *at == '%')
            length = 1 + strcspn(at + 1, "%") + (strchr(at + 1, '%') != NULL);
        for (size_t i = is_coe; i < length; i++)
            at[i] = at[i] == '\n' ? '\n' : ' ';
    }
}

static char *readable_copy(const char *path, error *err) {
    char *text = text_load(path, MAX_FILE, err);
    if (!text)
        return NULL;
    const char *dot = strrchr(path, '.');
    bool is_coe = dot && strcasecmp(dot, ".coe") == 0;
    blank_comments(text, is_coe);
    char *plain = NULL;
    size_t size = 0;
    reader in = {path, text, text, must_have(open_memstream(&plain, &size)), .err = err};
    skip_blanks(&in);
    bool ok = is_coe ? copy_coe(&in) : *in.at == ':' ? copy_intel_hex(&in) : copy_mif(&in);
    fclose(in.out);
    char *copy = ok ? cell_file("vendor-memory.words", plain, err) : NULL;
    free(plain);
    free(text);
    return copy;
}

bool write_memory_load(FILE *out, const char *path, error *err) {
    char *copy = readable_copy(path, err);
    if (!copy)
        return false;
    /* The vendors' tools drop the words beyond a memory's end, at which $readmemh would stop. */
    fputs("begin logic [$bits(words[0])-1:0] loaded[int]; $readmemh(\"", out);
    for (const char *at = copy; *at; at++)
        fprintf(out, strchr("\"\\", *at) ? "\\%c" : "%c", *at);
    fputs("\", loaded); foreach (words[i]) if (loaded.exists(i)) words[i] = loaded[i]; end", out);
    free(copy);
    return true;
}

const char *memory_file_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\", name[-1]))
        name--;
    return name;
}
