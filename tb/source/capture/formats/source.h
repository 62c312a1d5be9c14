/* A capture's text, streamed in constant memory as UTF-8, whatever its compression and encoding. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SOURCE_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SOURCE_H

#include <stddef.h>

#include "base/error.h"

enum {
    SOURCE_HEAD_SIZE = 64 << 10,
    SOURCE_MAX_LINE = 2 << 20,
    SOURCE_PADDING = 32 /* bytes past the end of a line or block that may be read, though they mean nothing */
};

/* The start of the file, after gzip. A NUL follows both forms. */
typedef struct {
    const char *bytes; /* as they are */
    size_t size;
    const char *text; /* as UTF-8, without a byte-order mark */
} source_head;

/* Whole lines: end[-1] is a line feed. Empty at the end of the file. */
typedef struct {
    char *start, *end;
} source_block;

typedef struct source source;

/* "-" is standard input. */
source *source_open(const char *path, error *err);
/* What a program prints when it has the file `input` as standard input. `argv` must outlive the source. */
source *source_open_output(const char *const argv[], int input, const char *path, error *err);
void source_close(source *in);

const char *source_path(const source *in);
const source_head *source_head_of(const source *in);
bool source_rewind(source *in, error *err);

/* A seekable descriptor of the whole file, after gzip, or -1. It stays the source's: dup it for zip_fdopen.
 */
int source_descriptor(source *in, error *err);

/* Both give memory that the caller may change, and that lasts until the next call of either. */
bool source_read_line(source *in, char **line, error *err);          /* no LF or CRLF; NULL at the end */
bool source_read_block(source *in, source_block *block, error *err); /* a line may end in CRLF */

/* The number of the last line given, and of the line that holds `place` in the last block. */
long source_line_number(const source *in);
long source_line_number_at(const source *in, const char *place);

/* The file ended without a line feed, so the last line given, alone in its block, may be incomplete. */
bool source_line_is_unfinished(const source *in);
/* The file's gzip stream stopped short. The incomplete line is not given. */
bool source_is_cut(const source *in);

#endif
