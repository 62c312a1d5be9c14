/* A vector, for a monochrome and a colour chip. What loads must load again once it is written out. */
#include "source/vector/vector.h"

#include "fuzz.h"

static void write_and_reload(const vector *vec, const ssd13xx_chip *chip) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    vector_write(vec, chip, stream);
    fclose(stream);
    save_input("written.vec", text, size);
    free(text);
    error err;
    vector *again = vector_load("written.vec", chip, &err);
    if (!again) {
        fprintf(stderr, "%s\n", err.text);
        abort();
    }
    vector_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const chips[] = {"ssd1306", "ssd1331"};
    save_input("input.vec", data, size);
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const ssd13xx_chip *chip = ssd13xx_find_chip(chips[i]);
        error err = {""};
        vector *vec = vector_load("input.vec", chip, &err);
        if (!accepted(vec, &err))
            continue;
        if (vec->step_count < 1000) /* an unrolled repeat only slows the search */
            write_and_reload(vec, chip);
        vector_free(vec);
    }
    return 0;
}
