#include "source/capture/reader.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "source/capture/formats/foreign.h"
#include "source/capture/formats/registry.h"
#include "source/capture/formats/saleae_folder.h"
#include "source/capture/side_pins.h"

struct reader {
    char *path;
    text_stream *text;
    const capture_format *format;
    void *state;
    capture_info info;
    selection chosen;
};

size_t capture_add_channel(capture_info *info, char *name) {
    size_t index = info->channel_count;
    channel *added = APPEND(info->channels, info->channel_count);
    added->name = name;
    added->same_as = index;
    return index;
}

static bool choose_format(reader *in, const char *id, error *err) {
    const text_stream_head *head = text_stream_head_of(in->text);
    const char *path = in->info.path;
    if (head->size == 0)
        return fail(err, "%s: the file is empty", path);
    in->format = id ? format_by_id(id, err) : format_by_content(all_formats, head);
    if (in->format || id)
        return in->format != NULL;
    const char *advice = foreign_advice(head);
    return fail(err, "%s: this is %s", path, advice ? advice : foreign_advice_by_name(path));
}

/* Adds to the error of a format that was forced on a file of another kind. */
static bool fail_to_fit(const reader *in, error *err) {
    const capture_format *likely = format_by_content(all_formats, text_stream_head_of(in->text));
    if (likely == in->format)
        return false;
    error cause = *err;
    if (!likely)
        return fail(err, "%s\nit was read as %s because of --format %s; check that it is that", cause.text,
                    in->format->title, in->format->id);
    return fail(err, "%s\nit was read as %s because of --format %s, but looks like %s; leave --format out",
                cause.text, in->format->title, in->format->id, likely->title);
}

static bool open_format(reader *in, const reader_options *options, error *err) {
    const char *path = in->info.path = text_stream_path(in->text);
    if (!choose_format(in, options->format, err))
        return false;
    in->state = in->format->open(in->text, options, &in->info, err);
    if (!in->state)
        return fail_to_fit(in, err);
    return (in->info.channel_count > 0 || fail(err, "%s: the file has no logic channels", path)) &&
           side_pins_find(&in->info, options->pins, err);
}

bool reader_knows_format(const char *id, error *err) {
    return format_by_id(id, err) != NULL;
}

reader *reader_open(const char *path, const reader_options *options, error *err) {
    reader *in = allocate(1, sizeof *in);
    char *exported = saleae_file_in(path);
    in->path = exported ? exported : copy_text(path);
    in->text = text_stream_open(in->path, err);
    if (in->text && open_format(in, options ? options : &(reader_options){0}, err))
        return in;
    reader_close(in);
    return NULL;
}

void reader_close(reader *in) {
    if (!in)
        return;
    if (in->format && in->state)
        in->format->close(in->state);
    text_stream_close(in->text);
    for (size_t i = 0; i < in->info.channel_count; i++)
        free(in->info.channels[i].name);
    free(in->info.channels);
    free(in->path);
    free(in);
}

const capture_info *reader_info(const reader *in) {
    return &in->info;
}

bool reader_start(reader *in, const size_t *channels, size_t count, void (*on_slope)(void *, const slope *),
                  void *listener, error *err) {
    if (count > MAX_SELECTED)
        return fail(err, "%s: at most %d channels can be read at once", in->info.path, MAX_SELECTED);
    in->chosen = (selection){.count = count, .on_slope = on_slope, .listener = listener};
    for (size_t i = 0; i < count; i++) {
        if (channels[i] >= in->info.channel_count)
            return fail(err, "%s: there is no channel %zu", in->info.path, channels[i]);
        in->chosen.channels[i] = channels[i];
    }
    return text_stream_rewind(in->text, err) && in->format->start(in->state, &in->chosen, err);
}

bool reader_read(reader *in, sample *samples, size_t capacity, size_t *count, error *err) {
    *count = 0;
    bool ok = in->format->read(in->state, samples, capacity, count, err);
    in->info.is_cut |= text_stream_is_cut(in->text);
    return ok;
}

ssd13xx_time reader_end_time(const reader *in) {
    return in->info.end_time;
}

bool reader_recognises(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0)
        return true;
    char *exported = saleae_file_in(path);
    bool is_export = exported != NULL;
    free(exported);
    if (is_export)
        return true;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false; /* a look would use up a pipe */
    error ignored;
    text_stream *text = text_stream_open(path, &ignored);
    bool is_capture = text && (foreign_advice(text_stream_head_of(text)) ||
                               format_by_content(all_formats, text_stream_head_of(text)));
    text_stream_close(text);
    return is_capture;
}
