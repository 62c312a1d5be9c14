#include "base/hash.h"

#include <stdio.h>
#include <string.h>

uint64_t hash_bytes(uint64_t hash, const void *data, size_t size) {
    for (const unsigned char *byte = data; size--; byte++)
        hash = (hash ^ *byte) * UINT64_C(0x100000001B3);
    return hash;
}

uint64_t hash_text(uint64_t hash, const char *text) {
    return hash_bytes(hash, text, strlen(text) + 1);
}

uint64_t hash_contents(uint64_t hash, const char *path) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return hash_text(hash, "missing");
    char block[16384];
    while (!feof(file) && !ferror(file))
        hash = hash_bytes(hash, block, fread(block, 1, sizeof block, file));
    fclose(file);
    return hash;
}
