/* How a text file is encoded, judged from its first bytes. */
#ifndef OLEDCHECK_BASE_ENCODING_H
#define OLEDCHECK_BASE_ENCODING_H

#include <stddef.h>

typedef struct {
    const char *wide; /* iconv's name for a UTF-16 or UTF-32 form; NULL for UTF-8 and 8-bit code pages */
    size_t mark_size; /* bytes of byte-order mark to skip */
} text_encoding;

/* `start` is the whole file, or its first kilobyte or more. */
text_encoding encoding_detect(const char *start, size_t size);

/* The length of the well-formed UTF-8 character at `text`, which ends in a NUL; 0 if there is none. */
size_t utf8_length(const char *text);

#endif
