/* Times and frequencies as people write them. */
#ifndef OLEDCHECK_BASE_UNITS_H
#define OLEDCHECK_BASE_UNITS_H

#include <stdbool.h>
#include <stdint.h>

/* "10ns", "-1 ns", "2.5us", "2,5 µs", "0"; exact, and no further from 0 than SSD13XX_MAX_TIME. */
bool parse_time(const char *text, int64_t *picoseconds);
/* "27MHz", "370 kHz"; from 1 Hz to 100 GHz. */
bool parse_frequency(const char *text, uint64_t *hertz);

/* Returned by value, for use inside printf: time_text(t).text */
typedef struct {
    char text[40];
} short_text;

short_text time_text(int64_t picoseconds); /* "15 ns", "41.25 us": at most three decimals */
short_text frequency_text(double hertz);   /* "24 MHz" */
short_text count_text(uint64_t count);     /* "12,345" */

#endif
