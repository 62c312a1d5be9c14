#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool fail(error *err, const char *format, ...) {
    char text[sizeof err->text]; /* the arguments may include the old text */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(err->text, text, sizeof text);
    return false;
}

bool fail_at(error *err, const char *file, long line, const char *format, ...) {
    char cause[sizeof err->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fail(err, "%s:%ld: %s", file, line, cause);
}

bool fail_errno(error *err, const char *path, const char *action) {
    return fail(err, "%s: cannot %s: %s", path, action, strerror(errno));
}
