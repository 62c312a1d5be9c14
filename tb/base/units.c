#include "base/units.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "ssd13xx.h"

#define MAX_HERTZ UINT64_C(100000000000)

typedef struct {
    const char *name;
    int exponent; /* of ten */
} unit;

/* Each list begins with the units that are printed, a thousand apart. */
static const unit time_units[] = {{"ps", 0}, {"ns", 3},      {"us", 6},     {"ms", 9},
                                  {"s", 12}, {"\u00B5s", 6}, {"\u03BCs", 6}};
static const unit frequency_units[] = {{"Hz", 0}, {"kHz", 3}, {"MHz", 6}, {"GHz", 9}};
enum { PRINTED_TIME_UNITS = 5 };

/* digits x 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

static const char *skip_spaces(const char *text) {
    while (text_space_length(text) > 0)
        text += text_space_length(text);
    return text;
}

/* "1,000" is a thousand to some and one to others, so it is refused. */
static bool is_ambiguous(const char *text) {
    size_t whole = strspn(text, "0123456789");
    return whole > 0 && *text != '0' && text[whole] == ',' && strspn(text + whole + 1, "0123456789") == 3;
}

/* Returns the rest of the text, or NULL. */
static const char *read_decimal(const char *text, decimal *number) {
    bool in_fraction = false;
    bool has_digit = false;
    *number = (decimal){0};
    if (is_ambiguous(text))
        return NULL;
    for (;; text++) {
        if (!in_fraction && (*text == '.' || *text == ',')) {
            in_fraction = true;
            continue;
        }
        if (!isdigit((unsigned char)*text))
            return has_digit ? text : NULL;
        if (__builtin_mul_overflow(number->digits, 10, &number->digits) ||
            __builtin_add_overflow(number->digits, *text - '0', &number->digits))
            return NULL;
        number->exponent -= in_fraction;
        has_digit = true;
    }
}

/* False if it is not a whole number, or too large. */
static bool to_integer(decimal number, uint64_t *value) {
    for (; number.exponent < 0; number.exponent++, number.digits /= 10)
        if (number.digits % 10 != 0)
            return false;
    for (; number.exponent > 0; number.exponent--)
        if (__builtin_mul_overflow(number.digits, 10, &number.digits))
            return false;
    *value = number.digits;
    return true;
}

/* Only zero needs no unit. */
static bool read_quantity(const char *text, const unit *units, size_t unit_count, uint64_t *value) {
    decimal number;
    text = read_decimal(text, &number);
    if (!text)
        return false;
    text = skip_spaces(text);
    for (size_t i = 0; i < unit_count; i++) {
        size_t length = strlen(units[i].name);
        if (strncasecmp(text, units[i].name, length) == 0 && !*skip_spaces(text + length)) {
            number.exponent += units[i].exponent;
            return to_integer(number, value);
        }
    }
    *value = 0;
    return !*text && number.digits == 0;
}

bool parse_time(const char *text, int64_t *picoseconds) {
    text = skip_spaces(text);
    bool negative = *text == '-';
    text += negative || *text == '+';
    uint64_t size = 0;
    if (!read_quantity(text, time_units, COUNT_OF(time_units), &size) || size > (uint64_t)SSD13XX_MAX_TIME)
        return false;
    *picoseconds = negative ? -(int64_t)size : (int64_t)size;
    return true;
}

bool parse_frequency(const char *text, uint64_t *hertz) {
    uint64_t value = 0;
    if (!read_quantity(skip_spaces(text), frequency_units, COUNT_OF(frequency_units), &value) || value < 1 ||
        value > MAX_HERTZ)
        return false;
    *hertz = value;
    return true;
}

static short_text quantity_text(double value, const unit *units, size_t unit_count) {
    size_t chosen = 0;
    while (chosen + 1 < unit_count && fabs(value) >= 999.9995) { /* what would print as 1000 */
        value /= 1000;
        chosen++;
    }
    char digits[32];
    snprintf(digits, sizeof digits, "%.3f", value);
    size_t length = strlen(digits);
    while (digits[length - 1] == '0')
        length--;
    length -= digits[length - 1] == '.';
    short_text out;
    snprintf(out.text, sizeof out.text, "%.*s %.3s", (int)length, digits, units[chosen].name);
    return out;
}

short_text time_text(int64_t picoseconds) {
    if (picoseconds == 0)
        return (short_text){"0 ns"}; /* as the AC tables have it */
    return quantity_text((double)picoseconds, time_units, PRINTED_TIME_UNITS);
}

short_text frequency_text(double hertz) {
    return quantity_text(hertz, frequency_units, COUNT_OF(frequency_units));
}

short_text count_text(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    short_text out = {{0}};
    char *to = out.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *to++ = ',';
        *to++ = digits[i];
    }
    return out;
}
