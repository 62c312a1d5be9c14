/* The bytes under a source: a file with any gzip undone, or a program's output. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_STREAM_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_STREAM_H

#include <sys/types.h>

#include "base/error.h"

typedef struct stream stream;

/* As their namesakes in source.h. */
stream *stream_open(const char *path, error *err);
stream *stream_open_output(const char *const argv[], int input, const char *path, error *err);
void stream_close(stream *in);
const char *stream_path(const stream *in);
void stream_rewind(stream *in);
int stream_descriptor(stream *in, error *err);
bool stream_is_cut(const stream *in);

/* Gives fewer than `size` bytes only at the end, and -1 on failure. */
ssize_t stream_read(stream *in, char *bytes, size_t size, error *err);

#endif
