/* A capture's text, streamed in constant memory as UTF-8, whatever its compression and encoding. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_TEXT_STREAM_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_TEXT_STREAM_H

#include <stddef.h>

#include "base/error.h"

enum {
    TEXT_STREAM_HEAD_SIZE = 64 << 10,
    TEXT_STREAM_MAX_LINE = 2 << 20,
    TEXT_STREAM_PADDING =
        32 /* bytes past the end of a line or block that may be read, though they mean nothing */
};

/* The start of the file, after gzip. A NUL follows both forms. */
typedef struct {
    const char *bytes; /* as they are */
    size_t size;
    const char *text; /* as UTF-8, without a byte-order mark */
} text_stream_head;

/* Whole lines: end[-1] is a line feed. Empty at the end of the file. */
typedef struct {
    char *start, *end;
} text_stream_block;

typedef struct text_stream text_stream;

/* "-" is standard input. */
text_stream *text_stream_open(const char *path, error *err);
/* What a program prints when it has the file `input` as standard input. `argv` must outlive the source. */
text_stream *text_stream_open_output(const char *const argv[], int input, const char *path, error *err);
void text_stream_close(text_stream *in);

const char *text_stream_path(const text_stream *in);
const text_stream_head *text_stream_head_of(const text_stream *in);
bool text_stream_rewind(text_stream *in, error *err);

/* A seekable descriptor of the whole file, after gzip, or -1. It stays the source's: dup it for zip_fdopen.
 */
int text_stream_descriptor(text_stream *in, error *err);

/* Both give memory that the caller may change, and that lasts until the next call of either. */
bool text_stream_read_line(text_stream *in, char **line, error *err); /* no LF or CRLF; NULL at the end */
bool text_stream_read_block(text_stream *in, text_stream_block *block,
                            error *err); /* a line may end in CRLF */

/* The number of the last line given, and of the line that holds `place` in the last block. */
long text_stream_line_number(const text_stream *in);
long text_stream_line_number_at(const text_stream *in, const char *place);

/* The file ended without a line feed, so the last line given, alone in its block, may be incomplete. */
bool text_stream_line_is_unfinished(const text_stream *in);
/* The file's gzip stream stopped short. The incomplete line is not given. */
bool text_stream_is_cut(const text_stream *in);

#endif
