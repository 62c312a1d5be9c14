/* Which vectors make up a chip's bundled suite. */
#ifndef OLEDCHECK_SOURCE_VECTOR_BUNDLED_H
#define OLEDCHECK_SOURCE_VECTOR_BUNDLED_H

#include <stddef.h>

#include "base/error.h"
#include "ssd13xx.h"

typedef struct {
    char **paths;
    size_t count;
} bundled_vectors;

/* The vectors in the chip's own folder and in those that its `suite` file names, in order of file name. Free
 * the list whether or not this succeeds. */
bool bundled_vectors_list(bundled_vectors *list, const ssd13xx_chip *chip, error *err);
void bundled_vectors_free(bundled_vectors *list);

#endif
