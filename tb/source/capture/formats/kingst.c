/* KingstVIS's .kvdat: XML settings, a mark, the capture's sizes, and then each channel's edges as sample
 * numbers. The format is undocumented and has no version, so everything that can be checked is. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/formats/binary_input.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/formats/tracks.h"

#define DATA_MARK "kvdat\0\0"       /* with its NUL, 8 bytes */
#define CHANNEL_MARK "\x23\x23\x44" /* likewise, 4 */
#define NEXT_STEP "; in KingstVIS, export the data as CSV"

enum { EDGE_SIZE = 5, MAX_CHANNELS = 256, MAX_SETTINGS_MB = 16 };

typedef struct {
    uint64_t offset, count; /* of its edges, of which the last is the capture's end */
    bool starts_high;
} record;

typedef struct {
    binary_input in;
    const char *settings; /* as far as they lie in the head of the file */
    uint64_t sample_count;
    sample_clock clock;
    record records[MAX_CHANNELS];
} kingst;

typedef struct {
    const kingst *file;
    binary_input in;
    uint64_t left, index;
    bool has_begun, is_high;
} cursor;

static void *open_track(const void *state, size_t index) {
    const kingst *file = state;
    const record *edges = &file->records[index];
    cursor *at = allocate(1, sizeof *at);
    *at = (cursor){.file = file,
                   .left = edges->count,
                   .is_high = edges->starts_high,
                   .in = {.path = file->in.path, .descriptor = file->in.descriptor, .offset = edges->offset}};
    return at;
}

static bool next_point(void *state, track_point *point, error *err) {
    cursor *at = state;
    const kingst *file = at->file;
    if (at->has_begun) {
        uint64_t index = binary_number(&at->in, EDGE_SIZE);
        if (at->in.is_short || index < at->index || index > file->sample_count)
            return binary_fail(&at->in, err,
                               "an edge at sample %" PRIu64 " is out of order, or past the end" NEXT_STEP,
                               index);
        at->index = index;
        at->is_high = !at->is_high;
        at->left--;
    }
    at->has_begun = true;
    *point = level_point(sample_time(&file->clock, at->index), at->is_high);
    if (at->left > 0)
        return true;
    point->kind = POINT_END;
    point->period = sample_clock_period(&file->clock);
    return at->index + 1 >= file->sample_count ||
           binary_fail(&at->in, err,
                       "the channel ends at sample %" PRIu64 ", but the capture has %" PRIu64 NEXT_STEP,
                       at->index, file->sample_count);
}

static bool find_data(binary_input *in, error *err) {
    char window[sizeof DATA_MARK] = "";
    while (memcmp(window, DATA_MARK, sizeof window) != 0) {
        if (binary_is_at_end(in) || in->offset > MAX_SETTINGS_MB << 20)
            return binary_fail(in, err,
                               "there is no 'kvdat' mark up to here, so it holds no samples" NEXT_STEP);
        memmove(window, window + 1, sizeof window - 1);
        window[sizeof window - 1] = (char)binary_number(in, 1);
    }
    return true;
}

/* The text of the element `tag`, up to a '<'; "" if there is none. */
static const char *setting(const kingst *file, const char *tag) {
    const char *found = strstr(file->settings, tag);
    return found ? found + strlen(tag) : "";
}

/* Takes one character of XML text. */
static char take_character(const char **text) {
    static const struct {
        const char *name;
        char meaning;
    } entities[] = {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}};
    for (size_t i = 0; i < COUNT_OF(entities); i++) {
        if (strncmp(*text, entities[i].name, strlen(entities[i].name)) == 0) {
            *text += strlen(entities[i].name);
            return entities[i].meaning;
        }
    }
    return *(*text)++;
}

static char *channel_name(const kingst *file, uint64_t number) {
    char tag[48];
    snprintf(tag, sizeof tag, "<chnShowName%" PRIu64 ">", number);
    const char *text = setting(file, tag);
    size_t length = strcspn(text, "<\r\n");
    if (length == 0)
        return format_text("CH%" PRIu64, number);
    char *name = allocate(length + 1, 1);
    char *to = name;
    for (const char *end = text + length; text < end;)
        *to++ = take_character(&text);
    return name;
}

/* Only the enabled channels are saved, so only they show a cut between two channels. With the settings of
 * several analysers there is no telling which applies. */
static size_t count_enabled(const kingst *file) {
    const char *flags = setting(file, "<chnEnable>");
    size_t count = 0;
    if (strstr(flags, "<chnEnable>"))
        return 0;
    for (; *flags && *flags != '<'; flags++)
        count += *flags == '1';
    return count;
}

static bool read_sizes(kingst *file, uint64_t *channel_count, error *err) {
    binary_input *in = &file->in;
    file->sample_count = binary_number(in, 8);
    uint64_t hertz = binary_number(in, 8);
    binary_skip(in, 8); /* the trigger's place */
    *channel_count = binary_number(in, 8);
    if (hertz == 0 || hertz > PICOSECONDS_A_SECOND || *channel_count == 0 || *channel_count > MAX_CHANNELS)
        return binary_fail(in, err, "%" PRIu64 " channels at %" PRIu64 " Hz is no known layout" NEXT_STEP,
                           *channel_count, hertz);
    file->clock = sample_clock_at(hertz);
    return file->sample_count <= file->clock.last_index || binary_fail(in, err, TOO_LONG);
}

static bool read_record(kingst *file, bool *is_taken, capture_info *info, error *err) {
    binary_input *in = &file->in;
    if (!binary_matches(in, CHANNEL_MARK, sizeof CHANNEL_MARK))
        return binary_fail(in, err,
                           "no channel starts here: it is damaged, or of an unknown version" NEXT_STEP);
    uint64_t number = binary_number(in, 1);
    uint64_t level = binary_number(in, 1);
    binary_skip(in, 2);
    uint64_t count = binary_number(in, 8);
    if (is_taken[number] || level > 1 || count == 0 || count > UINT64_MAX / EDGE_SIZE)
        return binary_fail(in, err,
                           "channel %" PRIu64 " is there twice, or its level or count is damaged" NEXT_STEP,
                           number);
    is_taken[number] = true;
    file->records[capture_add_channel(info, channel_name(file, number))] =
        (record){in->offset, count, level == 1};
    binary_skip(in, count * EDGE_SIZE);
    return binary_is_whole(in, err);
}

static bool read_records(kingst *file, capture_info *info, error *err) {
    uint64_t stated = 0; /* the channels that the analyser has */
    bool is_taken[MAX_CHANNELS] = {false};
    if (!find_data(&file->in, err) || !read_sizes(file, &stated, err))
        return false;
    do {
        if (!read_record(file, is_taken, info, err))
            return false;
    } while (info->channel_count < stated && !binary_is_at_end(&file->in));
    info->is_cut = info->channel_count < count_enabled(file);
    return binary_expect_end(&file->in, err);
}

static void *open_kingst(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    static const track_kind kind = {open_track, next_point, free, free};
    kingst *file = allocate(1, sizeof *file);
    file->settings = text_stream_head_of(in)->text;
    file->in.path = info->path;
    file->in.descriptor = text_stream_descriptor(in, err);
    info->format = "Kingst capture";
    if (file->in.descriptor >= 0 && read_records(file, info, err))
        return tracks_open(&kind, file, options, info, err);
    free(file);
    return NULL;
}

static confidence detect(const text_stream_head *head) {
    bool has_mark = memmem(head->bytes, head->size, DATA_MARK, sizeof DATA_MARK) != NULL;
    return has_mark && !archive_has_magic(head->bytes, head->size) ? CONFIDENCE_CERTAIN : CONFIDENCE_NONE;
}

const capture_format kingst_format = {"kvdat",      "a Kingst capture", detect,      open_kingst,
                                      tracks_start, tracks_read,        tracks_close};
