/* FNV-1a, to tell things apart by their contents. Each function carries on from `hash`. */
#ifndef OLEDCHECK_BASE_HASH_H
#define OLEDCHECK_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT64_C(0xCBF29CE484222325)

uint64_t hash_bytes(uint64_t hash, const void *data, size_t size);
uint64_t hash_text(uint64_t hash, const char *text);
uint64_t hash_contents(uint64_t hash, const char *path); /* of a file, which may be missing */

#endif
