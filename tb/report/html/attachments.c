#include "report/html/attachments.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "report/folder.h"

enum { MOST_PICTURE_BYTES = 160 << 10, HEAD_BYTES = 96 << 10, TAIL_BYTES = 24 << 10 };

/* A file that the job did not write is no part of its report, and reads as empty. */
static char *path_of(const char *folder, const char *name) {
    char *path = folder_find(folder, name);
    return path ? path : copy_text("");
}

static size_t size_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
}

/* What cannot be read is left as NULs, and one more follows. */
static char *read_part(const char *path, size_t offset, size_t size) {
    char *bytes = allocate(size + 1, 1);
    FILE *stream = fopen(path, "rbe");
    if (stream && fseeko(stream, (off_t)offset, SEEK_SET) == 0)
        bytes[fread(bytes, 1, size, stream)] = '\0';
    if (stream)
        fclose(stream);
    return bytes;
}

static json_t *base64_json(const void *data, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint8_t *bytes = data;
    char *text = allocate(size / 3 + 2, 4);
    char *end = text;
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            *end++ = (char)(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
    json_t *value = json_string_nocheck(text);
    free(text);
    return value;
}

json_t *attach_json(const char *folder, const char *name) {
    char *path = path_of(folder, name);
    size_t size = size_of(path);
    char *text = read_part(path, 0, size);
    json_t *value = json_loadb(text, size, 0, NULL);
    free(text);
    free(path);
    return value;
}

json_t *attach_picture(const char *folder, const char *name) {
    char *path = path_of(folder, name);
    size_t size = size_of(path);
    char *bytes = size > 0 && size <= MOST_PICTURE_BYTES ? read_part(path, 0, size) : NULL;
    json_t *value = bytes ? base64_json(bytes, size) : NULL;
    free(bytes);
    free(path);
    return value;
}

static json_t *attach_top_rows(const char *path, png_uint_32 rows) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&image, path))
        return NULL;
    image.height = rows < image.height ? rows : image.height;
    uint8_t colours[256 * 4];
    void *samples = allocate(PNG_IMAGE_SIZE(image), 1);
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *encoded = allocate(size, 1);
    bool done = png_image_finish_read(&image, NULL, samples, 0, colours);
    image.flags = PNG_IMAGE_FLAG_FAST;
    done = done && png_image_write_to_memory(&image, encoded, &size, 0, samples, 0, colours);
    json_t *value = done ? base64_json(encoded, size) : NULL;
    free(encoded);
    free(samples);
    return value;
}

json_t *attach_film(const char *folder) {
    json_t *film = attach_json(folder, FRAMES_INDEX_FILE);
    if (!film)
        return NULL;
    char *path = path_of(folder, FRAMES_PICTURE_FILE);
    size_t size = size_of(path);
    json_int_t kept = json_integer_value(json_object_get(film, "pictures"));
    json_t *strip = attach_picture(folder, FRAMES_PICTURE_FILE);
    if (size > MOST_PICTURE_BYTES) {
        kept = 1 + kept * (MOST_PICTURE_BYTES / 2) / (json_int_t)size;
        strip =
            attach_top_rows(path, (png_uint_32)(kept * json_integer_value(json_object_get(film, "height"))));
    }
    json_object_update_new(film, json_pack("{sI so*}", "kept", kept, "strip", strip));
    free(path);
    return film;
}

static void write_as_text(const char *text, FILE *stream) {
    while (*text) {
        size_t plain = strcspn(text, "<&");
        fwrite(text, 1, plain, stream);
        text += plain;
        if (*text)
            fputs(*text++ == '<' ? "&lt;" : "&amp;", stream);
    }
}

void write_listing(const char *folder, FILE *stream) {
    char *path = path_of(folder, LISTING_FILE);
    size_t size = size_of(path);
    bool is_cut = size > HEAD_BYTES + TAIL_BYTES;
    char *head = read_part(path, 0, is_cut ? HEAD_BYTES : size);
    char *end = read_part(path, is_cut ? size - TAIL_BYTES : 0, is_cut ? TAIL_BYTES : 0);
    char *last_break = strrchr(head, '\n');
    if (last_break)
        last_break[1] = '\0';
    const char *tail = strchr(end, '\n') ? strchr(end, '\n') + 1 : "";
    fprintf(stream, "<pre hidden id=\"listing\" data-cut=\"%zu\"><span>", size - strlen(head) - strlen(tail));
    write_as_text(head, stream);
    fputs("</span><span>", stream);
    write_as_text(tail, stream);
    fputs("</span></pre>", stream);
    free(end);
    free(head);
    free(path);
}
