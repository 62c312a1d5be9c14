/* Why a job could not be done. Functions that can fail return false (or NULL) and fill one of these; only the
 * command line prints it, and exits with status 2. */
#ifndef OLEDCHECK_BASE_ERROR_H
#define OLEDCHECK_BASE_ERROR_H

#include <stdbool.h>

typedef struct {
    char text[4096];
} error;

#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))

/* All three return false, for `return fail(...)`. */
bool fail(error *err, const char *format, ...) PRINTF_LIKE(2, 3);
/* "FILE:LINE: cause" */
bool fail_at(error *err, const char *file, long line, const char *format, ...) PRINTF_LIKE(4, 5);
/* "PATH: cannot ACTION: " and the reason in errno */
bool fail_errno(error *err, const char *path, const char *action);

#endif
