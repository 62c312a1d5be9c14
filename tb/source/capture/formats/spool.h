/* A file that can be read at any offset, even if it is a pipe: what a pipe gives is kept in a temporary file.
 */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SPOOL_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SPOOL_H

#include <sys/types.h>

#include "base/error.h"

typedef struct {
    const char *path; /* for messages */
    int file;
    int pipe;   /* what has yet to be added to `file`, or -1 */
    off_t kept; /* bytes added so far */
} spool;

/* "-" is standard input. Call spool_close even if these fail. */
bool spool_open(spool *in, const char *path, error *err);
bool spool_create(spool *out, const char *path, error *err);
void spool_close(spool *in);

bool spool_append(spool *out, const void *bytes, size_t size, error *err);
/* The bytes read, 0 at the end, or -1. A pipe's offsets must not skip ahead. */
ssize_t spool_read(spool *in, off_t offset, void *bytes, size_t size, error *err);
/* Makes `file` complete. */
bool spool_drain(spool *in, error *err);

#endif
