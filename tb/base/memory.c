#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_have(void *memory) {
    if (!memory) {
        fputs("oledcheck: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

void *allocate(size_t count, size_t size) {
    return must_have(calloc(count ? count : 1, size ? size : 1));
}

char *copy_text(const char *text) {
    return must_have(strdup(text));
}

char *format_text(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return must_have(length < 0 ? NULL : text);
}

void *grow(void *items, size_t count, size_t size) {
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0) {
        items = must_have(reallocarray(items, count ? count * 2 : 1, size));
    }
    memset((char *)items + count * size, 0, size);
    return items;
}
