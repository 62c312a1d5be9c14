/* Other programs, run without a shell, and stopped with all that they started if they do not end. */
#ifndef OLEDCHECK_BASE_PROCESS_H
#define OLEDCHECK_BASE_PROCESS_H

#include <sys/types.h>

#include "base/error.h"

#define TOOL_TIMEOUT_VARIABLE "OLEDCHECK_TOOL_TIMEOUT" /* seconds; replaces every limit */

/* A running program, which leads a process group of its own. */
typedef struct {
    pid_t id;         /* 0 unless it is running */
    char name[64];    /* for messages */
    unsigned seconds; /* that it may be waited for at a time */
    int output;       /* the pipe from process_start_filter, or -1 */
} process;

/* Starts argv[0] from PATH in `folder` (NULL: here), with both outputs in the file `log` (NULL: ours). A
 * program that is not installed is an error that says so. */
bool process_start(const char *const argv[], const char *folder, const char *log, process *child, error *err);
/* Gives the exit status, or 128 plus the signal that ended it. False if it had to be stopped. */
bool process_finish(process *child, int *status, error *err);
/* Both of the above. */
bool process_run(const char *const argv[], const char *folder, const char *log, int *status, error *err);

/* Starts a program that reads the file `input`. It may run for any time, so long as it keeps writing. */
bool process_start_filter(const char *const argv[], int input, process *child, error *err);
/* As read(2) on its output. It is stopped if it stays silent past its limit. */
ssize_t process_read(process *child, void *bytes, size_t size, error *err);
/* Ends it if it still runs, and closes its pipe. */
void process_stop(process *child);

/* For a window, which stays open for as long as the user likes. */
bool process_run_unlimited(const char *const argv[], const char *folder, int *status, error *err);
/* The status of a fork of this program, as process_finish gives it. There is no limit. */
int process_wait(pid_t child);

#endif
