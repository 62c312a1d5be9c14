/* Other programs, run without a shell. */
#ifndef OLEDCHECK_BASE_PROCESS_H
#define OLEDCHECK_BASE_PROCESS_H

#include <sys/types.h>

#include "base/error.h"

/* Starts argv[0] from PATH in `folder` (NULL: here), with both outputs in the file `log` (NULL: ours). A
 * program that is not installed is an error that says so. */
bool process_start(const char *const argv[], const char *folder, const char *log, pid_t *child, error *err);
/* The exit status, or 128 plus the signal that ended it. */
int process_wait(pid_t child);
/* Both of the above. False only if it could not be started. */
bool process_run(const char *const argv[], const char *folder, const char *log, int *status, error *err);

#endif
