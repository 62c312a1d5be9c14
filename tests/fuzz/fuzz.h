/* What the libFuzzer targets share. scripts/fuzz runs each in an empty folder of its own. */
#ifndef OLEDCHECK_TESTS_FUZZ_H
#define OLEDCHECK_TESTS_FUZZ_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void save_input(const char *path, const void *data, size_t size) {
    unlink(path); /* some file systems flush a file that is truncated and written again */
    FILE *file = must_have(fopen(path, "wbe"));
    if (fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
}

/* A refusal must say why. */
static inline bool accepted(bool ok, const error *err) {
    assert(ok || err->text[0]);
    return ok;
}

#endif
