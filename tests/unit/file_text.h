/* Text files, written and searched whole. */
#ifndef OLEDCHECK_TESTS_FILE_TEXT_H
#define OLEDCHECK_TESTS_FILE_TEXT_H

#include "scratch.h"

static inline void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

/* Holds until the next call. */
static inline const char *file_text(const char *path) {
    static char text[1 << 16];
    FILE *stream = fopen(path, "r");
    assert_non_null(stream);
    text[fread(text, 1, sizeof text - 1, stream)] = '\0';
    fclose(stream);
    return text;
}

#define assert_holds(text, part)                                                                             \
    (strstr((text), (part)) ? (void)0 : fail_test("no \"%s\" in:\n%s\n", (part), (text)))

#endif
