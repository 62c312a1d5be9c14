/* Numbers and time stamps in exports, read exactly: a double cannot hold a date with nanoseconds. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_DECIMAL_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

typedef __int128 wide;
#define DECIMAL_LIMIT ((wide)1000000000000000 * 1000000000000000) /* of digits */

/* digits x 10^exponent */
typedef struct {
    wide digits;
    int exponent;
    char mark;           /* '.', ',' or 0 */
    bool may_be_grouped; /* "1,250": the comma may part thousands */
} decimal;

/* Reads "-1.5e-3" or "+0,25" from the start of `text`. Returns the rest, or NULL. */
const char *decimal_read(const char *text, decimal *number);
bool decimal_parse(const char *text, decimal *number); /* the whole text */
double decimal_value(const decimal *number);
/* The nearest whole number to number x 10^exponent. False beyond 10^30. */
bool decimal_round(const decimal *number, int exponent, wide *value);

/* "2026-01-30T14:06:09.197352115+00:00", as picoseconds since 1970. */
bool parse_time_stamp(const char *text, wide *picoseconds);

/* "24 MHz", "2e+06Hz", "500000", "1m": from 1 Hz to 1 THz. As in sigrok, "m" is mega. */
bool parse_sample_rate(const char *text, uint64_t *hertz);

/* Times of numbered samples, each to the nearest picosecond, so that no error builds up. */
typedef struct {
    uint64_t hertz;
    uint64_t whole_period; /* picoseconds, or 0 if it has a fraction */
    uint64_t last_index;   /* of a sample no later than SSD13XX_MAX_TIME */
} sample_clock;

#define PICOSECONDS_A_SECOND UINT64_C(1000000000000)
#define TOO_LONG "the capture is longer than the limit of 11 days"

sample_clock sample_clock_at(uint64_t hertz);

static inline double sample_clock_period(const sample_clock *clock) {
    return (double)PICOSECONDS_A_SECOND / (double)clock->hertz;
}

static inline int64_t sample_time(const sample_clock *clock, uint64_t index) {
    if (clock->whole_period)
        return (int64_t)(index * clock->whole_period);
    return (int64_t)(((wide)index * PICOSECONDS_A_SECOND + clock->hertz / 2) / clock->hertz);
}

#endif
