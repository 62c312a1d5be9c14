#include "source/capture/formats/csv_words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "source/capture/formats/decimal.h"

static const struct {
    const char *name;
    int base;
} radixes[] = {
    [RADIX_NONE] = {"", 0},    [RADIX_BINARY] = {"binary", 2},      [RADIX_OCTAL] = {"octal", 8},
    [RADIX_HEX] = {"hex", 16}, [RADIX_UNSIGNED] = {"unsigned", 10}, [RADIX_SIGNED] = {"signed", 10},
};

csv_radix csv_radix_called(const char *name) {
    for (size_t i = 0; i < COUNT_OF(radixes); i++)
        if (strcasecmp(name, radixes[i].name) == 0)
            return (csv_radix)i;
    return RADIX_NONE;
}

const char *csv_radix_name(csv_radix radix) {
    return radixes[radix].name;
}

static int digit_value(char letter) {
    static const char digits[] = "0123456789abcdef";
    const char *at = strchr(digits, tolower((unsigned char)letter));
    return at ? (int)(at - digits) : 16;
}

/* A spreadsheet may add decimals to a whole number. Three of them could be its thousands. */
static bool is_empty_fraction(const char *text) {
    size_t zeros = strspn(text + 1, "0");
    return (*text == '.' || *text == ',') && !text[1 + zeros] && zeros != 3;
}

bool csv_parse_word(const char *cell, csv_radix radix, unsigned width, uint64_t *word) {
    int base = radixes[radix].base;
    bool is_negative = radix == RADIX_SIGNED && *cell == '-';
    wide limit = ((wide)1 << (width - (radix == RADIX_SIGNED))) + is_negative;
    const char *first = cell + is_negative;
    const char *at = first;
    wide value = 0;
    for (; digit_value(*at) < base; at++) {
        value = value * base + digit_value(*at);
        if (value >= limit)
            return false;
    }
    *word = (uint64_t)(is_negative ? -value : value);
    return at > first && (!*at || is_empty_fraction(at));
}
