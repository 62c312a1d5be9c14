/* The list, in a result folder, of the files that oledcheck wrote there, with their sizes and checksums. */
#ifndef OLEDCHECK_REPORT_MANIFEST_H
#define OLEDCHECK_REPORT_MANIFEST_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define MANIFEST_FILE ".oledcheck"

typedef enum {
    MANIFEST_ABSENT,
    MANIFEST_FOREIGN, /* something else has its name */
    MANIFEST_MARKER,  /* from a version that marked its folders, but listed no files */
    MANIFEST_LIST
} manifest_kind;

typedef struct {
    char name[64];
    uint64_t size, checksum;
} manifest_entry;

typedef struct {
    manifest_kind kind;
    manifest_entry *entries; /* a file that was written again has one for each time; the caller frees them */
    size_t count;
} manifest;

manifest manifest_load(const char *folder);
/* Replaces it with an empty list. */
bool manifest_start(const char *folder, error *err);
/* Lists the file at `contents` under `name`. */
bool manifest_add(const char *folder, const char *name, const char *contents, error *err);
/* Whether the file is listed, and is still as it was written. */
bool manifest_matches(const manifest *list, const char *folder, const char *name);

#endif
