/* CSV cells that hold a bus as one number. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_WORDS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_CSV_WORDS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_BUS_BITS = 64 }; /* a wider bus is no set of pins, and gets no channels */

typedef enum { RADIX_NONE, RADIX_BINARY, RADIX_OCTAL, RADIX_HEX, RADIX_UNSIGNED, RADIX_SIGNED } csv_radix;

csv_radix csv_radix_called(const char *name);
const char *csv_radix_name(csv_radix radix);

/* False if `cell` is no number in that radix, or does not fit in `width` bits. */
bool csv_parse_word(const char *cell, csv_radix radix, unsigned width, uint64_t *word);

#endif
