/* sigrok and DSView sessions. A mutated ZIP seldom passes its CRCs, so the input is the members, each as
 * "NAME\nCONTENT" with a form feed between them, and is zipped here. */
#include <zip.h>

#include "read_capture.h"

static void add_member(zip_t *archive, const char *start, const char *end) {
    const char *feed = memchr(start, '\n', (size_t)(end - start));
    if (!feed)
        return;
    char *name = must_have(strndup(start, (size_t)(feed - start)));
    zip_source_t *content = must_have(zip_source_buffer(archive, feed + 1, (size_t)(end - feed - 1), 0));
    zip_int64_t index = zip_file_add(archive, name, content, 0);
    if (index < 0)
        zip_source_free(content);
    else
        zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    free(name);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    unlink("input");
    zip_t *archive = must_have(zip_open("input", ZIP_CREATE, NULL));
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && data[end] != '\f')
            end++;
        add_member(archive, (const char *)data + start, (const char *)data + end);
    }
    if (zip_close(archive) == 0)
        read_capture("input");
    else
        zip_discard(archive);
    return 0;
}
