#include "source/capture/formats/archive.h"

#include <fcntl.h>
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include "base/memory.h"

enum { MAX_GIBIBYTES = 128, INPUT_SIZE = 1 << 14, MAX_DEFLATE_RATIO = 1032 };

struct archive {
    zip_t *directory;
    const char *path;
};

struct member {
    const char *path;
    zip_file_t *file;
    zip_stat_t stated;
    uint64_t size;
    uint32_t crc;
    bool has_ended;
    struct inflate_state inflater;
    uint8_t input[INPUT_SIZE];
};

/* Long silence really does compress a thousandfold, so the ratio alone proves nothing. A bomb must go beyond
 * what deflate can do, by sharing its bytes among members or by another method. */
static bool has_sane_sizes(const archive *zip, uint64_t file_size, error *err) {
    uint64_t unclaimed = file_size;
    uint64_t allowance = (uint64_t)MAX_GIBIBYTES << 30;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip->directory, 0); i++) {
        zip_stat_t entry;
        if (zip_stat_index(zip->directory, (zip_uint64_t)i, 0, &entry) != 0)
            return fail(err, "%s: damaged ZIP directory: %s", zip->path, zip_strerror(zip->directory));
        if (entry.comp_size > unclaimed)
            return fail(err, "%s: its members overlap or run past its end: it is damaged, or a ZIP bomb",
                        zip->path);
        if (entry.size > allowance)
            return fail(err, "%s: it unpacks to more than the limit of %d GiB; save a shorter capture",
                        zip->path, MAX_GIBIBYTES);
        if (entry.size / MAX_DEFLATE_RATIO > entry.comp_size)
            return fail(err,
                        "%s: member '%s' claims more than deflate can pack: it is damaged, or a ZIP bomb",
                        zip->path, entry.name);
        unclaimed -= entry.comp_size;
        allowance -= entry.size;
    }
    return true;
}

bool archive_has_magic(const char *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0;
}

archive *archive_open(int descriptor, const char *path, error *err) {
    struct stat status;
    int copy = fstat(descriptor, &status) == 0 ? fcntl(descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy < 0) {
        fail_errno(err, path, "read");
        return NULL;
    }
    int code = 0;
    zip_t *directory = zip_fdopen(copy, 0, &code);
    if (!directory) {
        close(copy);
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        fail(err, "%s: the ZIP archive is cut short or damaged (%s)", path, zip_error_strerror(&cause));
        zip_error_fini(&cause);
        return NULL;
    }
    archive *zip = allocate(1, sizeof *zip);
    *zip = (archive){directory, path};
    if (has_sane_sizes(zip, (uint64_t)status.st_size, err))
        return zip;
    archive_close(zip);
    return NULL;
}

void archive_close(archive *zip) {
    if (zip)
        zip_discard(zip->directory);
    free(zip);
}

bool archive_has(const archive *zip, const char *name) {
    return zip_name_locate(zip->directory, name, 0) >= 0;
}

size_t archive_count_numbered(const archive *zip, const char *prefix) {
    size_t length = strlen(prefix);
    size_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip->directory, 0); i++) {
        const char *name = zip_get_name(zip->directory, (zip_uint64_t)i, 0);
        if (name && strncmp(name, prefix, length) == 0 && name[length])
            count += !name[length + strspn(name + length, "0123456789")];
    }
    return count;
}

uint64_t archive_size(const archive *zip, const char *name) {
    zip_stat_t stated;
    return zip_stat(zip->directory, name, 0, &stated) == 0 ? stated.size : 0;
}

char *archive_text(archive *zip, const char *name, size_t limit, error *err) {
    size_t size = archive_size(zip, name);
    if (size > limit) {
        fail(err, "%s: member '%s' is over the limit of %zu KiB", zip->path, name, limit >> 10);
        return NULL;
    }
    member *part = member_open(zip, name, err);
    if (!part)
        return NULL;
    char *text = allocate(size + 1, 1);
    bool is_read = member_read(part, (uint8_t *)text, size + 1, &size, err);
    member_close(part);
    if (is_read) {
        text[size] = '\0';
        return text;
    }
    free(text);
    return NULL;
}

static bool fail_missing(const archive *zip, const char *name, error *err) {
    return fail(err, "%s: member '%s' is missing from the archive", zip->path, name);
}

static bool open_packed(member *part, archive *zip, const char *name, error *err) {
    zip_stat_t *stated = &part->stated;
    if (zip_stat(zip->directory, name, 0, stated) != 0)
        return fail_missing(zip, name, err);
    if (stated->encryption_method != ZIP_EM_NONE ||
        (stated->comp_method != ZIP_CM_STORE && stated->comp_method != ZIP_CM_DEFLATE))
        return fail(err, "%s: member '%s' is encrypted, or packed by a method other than deflate", zip->path,
                    name);
    part->file = zip_fopen_index(zip->directory, stated->index, ZIP_FL_COMPRESSED);
    return part->file ||
           fail(err, "%s: member '%s' is damaged: %s", zip->path, name, zip_strerror(zip->directory));
}

member *member_open(archive *zip, const char *name, error *err) {
    member *part = allocate(1, sizeof *part);
    part->path = zip->path;
    isal_inflate_init(&part->inflater);
    if (open_packed(part, zip, name, err))
        return part;
    free(part);
    return NULL;
}

void member_close(member *part) {
    if (part)
        zip_fclose(part->file);
    free(part);
}

static bool fail_damaged(const member *part, const char *cause, error *err) {
    return fail(err, "%s: member '%s' is damaged: %s", part->path, part->stated.name, cause);
}

static bool read_packed(member *part, uint8_t *buffer, size_t capacity, size_t *size, error *err) {
    zip_int64_t count = zip_fread(part->file, buffer, capacity);
    *size = count < 0 ? 0 : (size_t)count;
    return count >= 0 || fail_damaged(part, zip_file_strerror(part->file), err);
}

static bool inflate_into(member *part, uint8_t *buffer, size_t capacity, size_t *size, error *err) {
    struct inflate_state *state = &part->inflater;
    state->next_out = buffer;
    state->avail_out = (uint32_t)capacity;
    while (state->avail_out > 0 && state->block_state != ISAL_BLOCK_FINISH) {
        if (state->avail_in == 0) {
            size_t count = 0;
            if (!read_packed(part, part->input, sizeof part->input, &count, err))
                return false;
            state->next_in = part->input;
            state->avail_in = (uint32_t)count;
        }
        uint32_t pending = state->avail_in + state->avail_out;
        if (isal_inflate(state) != ISAL_DECOMP_OK)
            return fail_damaged(part, "its data cannot be inflated", err);
        if (state->avail_in + state->avail_out == pending && state->block_state != ISAL_BLOCK_FINISH)
            return fail_damaged(part, "its data is cut short", err);
    }
    *size = capacity - state->avail_out;
    return true;
}

bool member_read(member *part, uint8_t *buffer, size_t capacity, size_t *size, error *err) {
    *size = 0;
    if (part->has_ended)
        return true;
    bool is_stored = part->stated.comp_method == ZIP_CM_STORE;
    if (!(is_stored ? read_packed : inflate_into)(part, buffer, capacity, size, err))
        return false;
    part->crc = crc32_gzip_refl(part->crc, buffer, *size);
    part->size += *size;
    part->has_ended = *size < capacity;
    if (part->has_ended ? part->size != part->stated.size : part->size > part->stated.size)
        return fail_damaged(part, "its length is not the one in the directory", err);
    if (part->size == part->stated.size && part->crc != part->stated.crc)
        return fail_damaged(part, "its CRC is wrong", err);
    return true;
}

static size_t chain_length(const member_chain *chain) {
    return chain->count ? chain->count : 1;
}

static char *link_name(const member_chain *chain, size_t index) {
    return chain->count ? format_text("%s%zu", chain->prefix, chain->first + index)
                        : copy_text(chain->prefix);
}

bool chain_is_whole(const member_chain *chain, error *err) {
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < chain_length(chain); i++) {
        char *name = link_name(chain, i);
        is_whole = archive_has(chain->zip, name) || fail_missing(chain->zip, name, err);
        free(name);
    }
    return is_whole;
}

uint64_t chain_size(const member_chain *chain) {
    uint64_t size = 0;
    for (size_t i = 0; i < chain_length(chain); i++) {
        char *name = link_name(chain, i);
        size += archive_size(chain->zip, name);
        free(name);
    }
    return size;
}

bool chain_read(member_chain *chain, uint8_t *buffer, size_t capacity, size_t *size, error *err) {
    *size = 0;
    while (*size < capacity && (chain->current || chain->opened < chain_length(chain))) {
        if (!chain->current) {
            char *name = link_name(chain, chain->opened++);
            chain->current = member_open(chain->zip, name, err);
            free(name);
        }
        size_t count = 0;
        if (!chain->current || !member_read(chain->current, buffer + *size, capacity - *size, &count, err))
            return false;
        *size += count;
        if (chain->current->has_ended) {
            member_close(chain->current);
            chain->current = NULL;
        }
    }
    return true;
}

void chain_rewind(member_chain *chain) {
    member_close(chain->current);
    chain->current = NULL;
    chain->opened = 0;
}
