/* ZIP archives, whose members are inflated a piece at a time. libzip reads the directory; ISA-L inflates, at
 * several times zlib's speed. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_ARCHIVE_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_ARCHIVE_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct archive archive;
typedef struct member member;

bool archive_has_magic(const char *bytes, size_t size);

/* Reads a copy of `descriptor`. `path` is for messages, and must outlast the archive. */
archive *archive_open(int descriptor, const char *path, error *err);
void archive_close(archive *zip);

bool archive_has(const archive *zip, const char *name);
/* How many members are named `prefix` and then a number. */
size_t archive_count_numbered(const archive *zip, const char *prefix);
/* A member's unpacked bytes, or 0 if it is missing. */
uint64_t archive_size(const archive *zip, const char *name);
/* A member of up to `limit` bytes, whole. The caller frees it. */
char *archive_text(archive *zip, const char *name, size_t limit, error *err);

member *member_open(archive *zip, const char *name, error *err);
void member_close(member *part);
/* Fills `buffer` unless the member ends first, at which point its length and CRC are checked. */
bool member_read(member *part, uint8_t *buffer, size_t capacity, size_t *size, error *err);

/* Members PREFIX`first`, PREFIX`first + 1` and so on, read as one; or the one member `prefix` if `count` is
 * 0. */
typedef struct {
    archive *zip;
    const char *prefix;
    size_t first, count, opened;
    member *current;
} member_chain;

/* Names the first member that is missing. */
bool chain_is_whole(const member_chain *chain, error *err);
uint64_t chain_size(const member_chain *chain);
bool chain_read(member_chain *chain, uint8_t *buffer, size_t capacity, size_t *size, error *err);
void chain_rewind(member_chain *chain); /* also frees what it holds */

#endif
