/* The bytes under a text stream: a file with any gzip undone, or a program's output. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_BYTE_STREAM_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_BYTE_STREAM_H

#include <sys/types.h>

#include "base/error.h"

typedef struct byte_stream byte_stream;

/* As their namesakes in text_stream.h. */
byte_stream *byte_stream_open(const char *path, error *err);
byte_stream *byte_stream_open_output(const char *const argv[], int input, const char *path, error *err);
void byte_stream_close(byte_stream *in);
const char *byte_stream_path(const byte_stream *in);
void byte_stream_rewind(byte_stream *in);
int byte_stream_descriptor(byte_stream *in, error *err);
bool byte_stream_is_cut(const byte_stream *in);

/* Gives fewer than `size` bytes only at the end, and -1 on failure. */
ssize_t byte_stream_read(byte_stream *in, char *bytes, size_t size, error *err);

#endif
