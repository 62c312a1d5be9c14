/* Little-endian fields, read in order from a file or from members of an archive. Past the end, or after a
 * failure, every field is 0, so a record is read whole and then checked once. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_BINARY_INPUT_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_BINARY_INPUT_H

#include "source/capture/formats/archive.h"

typedef struct {
    const char *path;     /* for messages */
    int descriptor;       /* read if `members` has no archive; it stays the caller's */
    member_chain members; /* chain_rewind frees what it holds */
    uint64_t offset;      /* of the next field */
    bool is_short;        /* a field lay beyond the end, or could not be read */
    bool has_failed;      /* it could not be read, for `cause` */
    error cause;
    size_t next, size; /* in `buffer` */
    uint8_t buffer[16 << 10];
} binary_input;

uint64_t binary_number(binary_input *in, size_t size); /* of 1 to 8 bytes */
double binary_double(binary_input *in);
float binary_float(binary_input *in);
bool binary_matches(binary_input *in, const char *mark, size_t size);
void binary_skip(binary_input *in, uint64_t size);
bool binary_is_at_end(binary_input *in);

/* Fails with the place and this message, unless the input is short, which is then the cause. */
bool binary_fail(const binary_input *in, error *err, const char *format, ...) PRINTF_LIKE(3, 4);
/* Fails if it is short. */
bool binary_is_whole(const binary_input *in, error *err);
/* Fails if it is short, or if more follows. */
bool binary_expect_end(binary_input *in, error *err);

#endif
