#include "report/manifest.h"

#include <fcntl.h>
#include <inttypes.h>
#include <isa-l/crc64.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

#define MARKER_TEXT "oledcheck replaces its results in this folder on every run."
#define LIST_HEADING                                                                                         \
    "oledcheck wrote these files (CRC-64, size, name), and replaces those that have not changed."

enum { MOST_BYTES = 1 << 20 };

static bool is_regular(const char *path, uint64_t *size) {
    struct stat status;
    if (lstat(path, &status) != 0)
        return false;
    *size = (uint64_t)status.st_size;
    return S_ISREG(status.st_mode);
}

static bool take_checksum(const char *path, uint64_t *checksum) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    unsigned char block[64 << 10];
    ssize_t got = 0;
    for (*checksum = 0; (got = read(file, block, sizeof block)) > 0;)
        *checksum = crc64_ecma_refl(*checksum, block, (uint64_t)got);
    close(file);
    return got == 0;
}

/* A damaged line is passed over, which leaves its file to the user. */
static void read_entry(manifest *list, const char *line) {
    manifest_entry entry = {0};
    char *end = NULL;
    entry.checksum = strtoull(line, &end, 16);
    entry.size = strtoull(end, &end, 10);
    if (*end != ' ' || strchr(end, '/') || strlen(end) > sizeof entry.name)
        return;
    memcpy(entry.name, end + 1, strlen(end));
    *APPEND(list->entries, list->count) = entry;
}

manifest manifest_load(const char *folder) {
    char *path = path_join(folder, MANIFEST_FILE);
    uint64_t size = 0;
    error ignored;
    manifest list = {.kind = path_is_taken(path) ? MANIFEST_FOREIGN : MANIFEST_ABSENT};
    char *text = is_regular(path, &size) ? text_load(path, MOST_BYTES, &ignored) : NULL;
    char *rest = text;
    const char *heading = text ? strsep(&rest, "\n") : "";
    if (strcmp(heading, MARKER_TEXT) == 0)
        list.kind = MANIFEST_MARKER;
    if (strcmp(heading, LIST_HEADING) == 0)
        list.kind = MANIFEST_LIST;
    while (list.kind == MANIFEST_LIST && rest)
        read_entry(&list, strsep(&rest, "\n"));
    free(text);
    free(path);
    return list;
}

bool manifest_start(const char *folder, error *err) {
    char *path = path_join(folder, MANIFEST_FILE);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (opened)
        fputs(LIST_HEADING "\n", file.stream);
    return opened && new_file_commit(&file, err);
}

bool manifest_add(const char *folder, const char *name, const char *contents, error *err) {
    uint64_t size = 0;
    uint64_t checksum = 0;
    if (!is_regular(contents, &size) || !take_checksum(contents, &checksum))
        return fail_errno(err, contents, "read");
    char *path = path_join(folder, MANIFEST_FILE);
    int file = open(path, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC);
    bool added = (file >= 0 && dprintf(file, "%016" PRIx64 " %" PRIu64 " %s\n", checksum, size, name) > 0) ||
                 fail_errno(err, path, "write");
    if (file >= 0)
        close(file);
    free(path);
    return added;
}

bool manifest_matches(const manifest *list, const char *folder, const char *name) {
    char *path = path_join(folder, name);
    uint64_t size = 0;
    uint64_t checksum = 0;
    bool matches = false;
    for (size_t i = is_regular(path, &size) ? list->count : 0; !matches && i-- > 0;) {
        const manifest_entry *entry = &list->entries[i];
        matches = entry->size == size && strcmp(entry->name, name) == 0 && take_checksum(path, &checksum) &&
                  entry->checksum == checksum;
    }
    free(path);
    return matches;
}
