#include "source/capture/formats/decimal.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "base/memory.h"
#include "ssd13xx.h"

enum { LARGEST_EXPONENT = 30 };

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* Digits beyond the thirtieth only keep the place. */
static const char *read_digits(const char *text, decimal *number, bool is_fraction) {
    for (; is_digit(*text); text++) {
        bool has_room = number->digits < DECIMAL_LIMIT / 10;
        if (has_room)
            number->digits = number->digits * 10 + (*text - '0');
        number->exponent += !has_room - is_fraction;
    }
    return text;
}

static const char *read_exponent(const char *text, decimal *number) {
    if (*text != 'e' && *text != 'E')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int size = 0;
    for (; is_digit(*at); at++)
        size = size < 1000 ? size * 10 + (*at - '0') : size;
    number->exponent += text[1] == '-' ? -size : size;
    return at;
}

const char *decimal_read(const char *text, decimal *number) {
    static const char minus_sign[] = "\u2212";
    *number = (decimal){0};
    bool is_negative = *text == '-';
    if (*text == minus_sign[0] && strncmp(text, minus_sign, strlen(minus_sign)) == 0) {
        is_negative = true;
        text += strlen(minus_sign);
    } else if (is_negative || *text == '+') {
        text++;
    }
    const char *mark = read_digits(text, number, false);
    const char *end = mark;
    if ((*mark == '.' || *mark == ',') && is_digit(mark[1])) {
        number->mark = *mark;
        end = read_digits(mark + 1, number, true);
        number->may_be_grouped =
            *mark == ',' && end - mark == 4 && !*end && mark > text && mark - text <= 3 && *text != '0';
    }
    if (end == text)
        return NULL;
    if (is_negative)
        number->digits = -number->digits;
    return read_exponent(end, number);
}

bool decimal_parse(const char *text, decimal *number) {
    text = decimal_read(text, number);
    return text && !*text;
}

double decimal_value(const decimal *number) {
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    if (number->digits == 0)
        return 0;
    size_t places = (size_t)(number->exponent < 0 ? -number->exponent : number->exponent);
    double scale = places < COUNT_OF(powers) ? powers[places] : pow(10, (double)places);
    return number->exponent < 0 ? (double)number->digits / scale : (double)number->digits * scale;
}

bool decimal_round(const decimal *number, int exponent, wide *value) {
    wide size = number->digits < 0 ? -number->digits : number->digits;
    exponent += number->exponent;
    for (; exponent > 0 && size > 0; exponent--, size *= 10)
        if (size >= DECIMAL_LIMIT / 10)
            return false;
    if (exponent < -LARGEST_EXPONENT) {
        size = 0;
    } else if (exponent < 0) {
        wide divisor = 1;
        for (; exponent < 0; exponent++)
            divisor *= 10;
        size = (size + divisor / 2) / divisor;
    }
    *value = number->digits < 0 ? -size : size;
    return true;
}

/* Reads `width` digits and then one of `endings`, if there are any. */
static bool read_field(const char **text, int width, int low, int high, const char *endings, int *value) {
    *value = 0;
    for (; width > 0; width--, ++*text) {
        if (!is_digit(**text))
            return false;
        *value = *value * 10 + (**text - '0');
    }
    if (*endings && (!**text || !strchr(endings, *(*text)++)))
        return false;
    return *value >= low && *value <= high;
}

static bool parse_zone(const char *text, int *seconds) {
    *seconds = 0;
    if (*text != '+' && *text != '-')
        return !*text || strcasecmp(text, "Z") == 0;
    int sign = *text++ == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (!read_field(&text, 2, 0, 23, "", &hours))
        return false;
    text += *text == ':';
    if (*text && !read_field(&text, 2, 0, 59, "", &minutes))
        return false;
    *seconds = sign * (hours * 60 + minutes) * 60;
    return !*text;
}

bool parse_time_stamp(const char *text, wide *picoseconds) {
    struct tm date = {0};
    if (!read_field(&text, 4, 0, 9999, "-", &date.tm_year) ||
        !read_field(&text, 2, 1, 12, "-", &date.tm_mon) ||
        !read_field(&text, 2, 1, 31, "Tt ", &date.tm_mday) ||
        !read_field(&text, 2, 0, 23, ":", &date.tm_hour) || !read_field(&text, 2, 0, 59, ":", &date.tm_min) ||
        !read_field(&text, 2, 0, 60, "", &date.tm_sec))
        return false;
    decimal fraction = {0};
    if (*text == '.' || *text == ',')
        text = read_digits(text + 1, &fraction, true);
    int zone = 0;
    if (!parse_zone(text, &zone) || !decimal_round(&fraction, 12, picoseconds))
        return false;
    date.tm_year -= 1900;
    date.tm_mon -= 1;
    *picoseconds += (wide)(timegm(&date) - zone) * PICOSECONDS_A_SECOND;
    return true;
}

bool parse_sample_rate(const char *text, uint64_t *hertz) {
    static const char prefixes[] = "kmg";
    decimal number;
    text = decimal_read(text, &number);
    if (!text || number.may_be_grouped)
        return false;
    text += strspn(text, " ");
    const char *prefix = *text ? strchr(prefixes, tolower((unsigned char)*text)) : NULL;
    text += prefix != NULL;
    if (*text && strcasecmp(text, "Hz") != 0 && strcasecmp(text, "Sa/s") != 0 && strcasecmp(text, "S/s") != 0)
        return false;
    wide value = 0;
    if (!decimal_round(&number, prefix ? 3 * (int)(prefix - prefixes + 1) : 0, &value) || value < 1 ||
        value > PICOSECONDS_A_SECOND)
        return false;
    *hertz = (uint64_t)value;
    return true;
}

sample_clock sample_clock_at(uint64_t hertz) {
    return (sample_clock){
        .hertz = hertz,
        .whole_period = PICOSECONDS_A_SECOND % hertz == 0 ? PICOSECONDS_A_SECOND / hertz : 0,
        .last_index = (uint64_t)SSD13XX_MAX_TIME / PICOSECONDS_A_SECOND * hertz,
    };
}
