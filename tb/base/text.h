/* Small text files as people save them, and the words in them. */
#ifndef OLEDCHECK_BASE_TEXT_H
#define OLEDCHECK_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* Reads a whole file as UTF-8 with LF line ends, whatever its BOM, UTF-16 form and line ends. Refuses binary
 * files and those over `limit` bytes. The caller frees the text. */
char *text_load(const char *path, size_t limit, error *err);

/* The bytes in the white-space character (no-break spaces too) at `text`; 0 if it is something else. */
size_t text_space_length(const char *text);

/* Cuts white space (no-break spaces too) off both ends, in place. */
char *text_trim(char *text);

/* The whole of `text` as a decimal number from 0 to `max`. */
bool text_to_number(const char *text, uint64_t max, uint64_t *number);

/* "Did you mean": offer every candidate, then print `hint` after the complaint. */
typedef struct {
    const char *word;
    unsigned distance;
    char hint[160]; /* "" or "; did you mean 'x'?" */
} near_name;

near_name near_name_for(const char *word);
void near_name_offer(near_name *near, const char *candidate);

#endif
