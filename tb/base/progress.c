#include "base/progress.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { INTERVAL_MS = 200 };

static int64_t due_ms; /* 0 between pieces of work */
static bool is_shown;

bool progress_is_due(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    int64_t now_ms = (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (now_ms < due_ms)
        return false;
    bool has_begun = due_ms != 0;
    due_ms = now_ms + INTERVAL_MS;
    return has_begun && isatty(STDERR_FILENO);
}

void progress_show(const char *format, ...) {
    char line[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%s\033[K\r", line);
    is_shown = true;
}

void progress_end(void) {
    if (is_shown)
        fputs("\033[K", stderr);
    is_shown = false;
    due_ms = 0;
}
