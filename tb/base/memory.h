/* Allocation that ends the program with status 2 when memory runs out, so callers need not check. */
#ifndef OLEDCHECK_BASE_MEMORY_H
#define OLEDCHECK_BASE_MEMORY_H

#include <stddef.h>

#include "base/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *must_have(void *memory) __attribute__((returns_nonnull));             /* for other allocators */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); /* zeroed */
char *copy_text(const char *text) __attribute__((returns_nonnull));
char *format_text(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));

/* Returns `items`, which holds `count` and was only ever grown here, with room for one more, zeroed. */
void *grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Adds a zeroed element to a heap array and gives its address. */
#define APPEND(items, count) ((items) = grow((items), (count), sizeof *(items)), &(items)[(count)++])

#endif
