/* Saleae Logic 2's .sal: a ZIP archive in which meta.json names the channels and their members. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/formats/saleae_runs.h"

enum { MAX_META = 8 << 20 };

typedef struct {
    const char *path;
    archive *zip;
    double hertz; /* or 0, if meta.json does not give it */
    char **members;
    size_t member_count;
} saleae_capture;

static void free_capture(void *state) {
    saleae_capture *file = state;
    archive_close(file->zip);
    for (size_t i = 0; i < file->member_count; i++)
        free(file->members[i]);
    free((void *)file->members);
    free(file);
}

static void *open_track(const void *state, size_t index) {
    const saleae_capture *file = state;
    return saleae_runs_open(file->zip, file->members[index], file->path, file->hertz);
}

/* The number of the digital channel that `entry` describes; -1 for any other. */
static json_int_t digital_number(const json_t *entry) {
    const char *type = json_string_value(json_object_get(entry, "type"));
    const json_t *number = json_object_get(entry, "deviceChannel");
    number = number ? number : json_object_get(entry, "index");
    return type && strcmp(type, "Digital") == 0 && json_is_integer(number) ? json_integer_value(number) : -1;
}

static char *channel_name(const json_t *data, json_int_t number) {
    const json_t *rows = json_object_get(data, "rowsSettings");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const char *name = json_string_value(json_object_get(row, "name"));
        if (name && *name && digital_number(json_object_get(row, "channel")) == number)
            return copy_text(name);
    }
    return format_text("Channel %" JSON_INTEGER_FORMAT, number);
}

static double stated_rate(const json_t *data) {
    const json_t *settings = json_object_get(data, "legacySettings");
    if (!settings)
        settings = json_object_get(
            json_object_get(json_object_get(data, "captureSettings"), "connectedDevice"), "settings");
    return json_number_value(json_object_get(json_object_get(settings, "sampleRate"), "digital"));
}

static bool add_channels(saleae_capture *file, const json_t *meta, capture_info *info, error *err) {
    const json_t *data = json_object_get(meta, "data");
    const json_t *entries = json_object_get(meta, "binData");
    file->hertz = stated_rate(data);
    for (size_t i = 0; i < json_array_size(entries) && file->member_count <= MAX_TRACKS; i++) {
        json_int_t number = digital_number(json_array_get(entries, i));
        const char *name = json_string_value(json_object_get(json_array_get(entries, i), "file"));
        if (number < 0)
            continue;
        if (!name)
            return fail(err,
                        "%s: 'meta.json' names no file for channel %" JSON_INTEGER_FORMAT SALEAE_NEXT_STEP,
                        file->path, number);
        *APPEND(file->members, file->member_count) = copy_text(name + (strncmp(name, "./", 2) == 0 ? 2 : 0));
        capture_add_channel(info, channel_name(data, number));
    }
    return file->member_count > 0 || fail(err,
                                          "%s: 'meta.json' lists no digital channel, and analogue ones are "
                                          "read only from an export" SALEAE_NEXT_STEP,
                                          file->path);
}

static bool read_meta(saleae_capture *file, capture_info *info, error *err) {
    char *text = archive_text(file->zip, "meta.json", MAX_META, err);
    if (!text)
        return false;
    json_error_t cause;
    json_t *meta = json_loads(text, 0, &cause);
    free(text);
    bool ok = meta ? add_channels(file, meta, info, err)
                   : fail(err, "%s: member 'meta.json', byte %d: %s" SALEAE_NEXT_STEP, file->path,
                          cause.position, cause.text);
    json_decref(meta);
    return ok;
}

static void *open_capture(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    static const track_kind kind = {open_track, saleae_runs_next, saleae_runs_close, free_capture};
    int descriptor = text_stream_descriptor(in, err);
    if (descriptor < 0)
        return NULL;
    saleae_capture *file = allocate(1, sizeof *file);
    file->path = info->path;
    file->zip = archive_open(descriptor, info->path, err);
    info->format = "Saleae capture";
    if (file->zip && read_meta(file, info, err))
        return tracks_open(&kind, file, options, info, err);
    free_capture(file);
    return NULL;
}

/* By the first member's name, which is all that the first bytes are sure to show. */
static confidence detect(const text_stream_head *head) {
    enum { NAME_OFFSET = 30 };
    static const char *const starts[] = {"meta.json", "digital-", "trigger-store"};
    if (!archive_has_magic(head->bytes, head->size) || head->size <= NAME_OFFSET)
        return CONFIDENCE_NONE;
    const char *name = head->bytes + NAME_OFFSET;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return CONFIDENCE_CERTAIN;
    bool is_analogue = strncmp(name, "analog-", 7) == 0 && name[7 + strspn(name + 7, "0123456789")] == '.';
    return is_analogue ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE; /* sigrok's are analog-1-2-3 */
}

const capture_format saleae_capture_format = {
    "sal", "a Saleae Logic 2 capture", detect, open_capture, tracks_start, tracks_read, tracks_close};
