#include "source/capture/formats/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

typedef struct {
    session file;
    char *text; /* holds the settings' strings */
    const session_layout *layout;
    void *samples;
} session_reader;

const char *session_text(const session *file, const char *key) {
    for (size_t i = 0; i < file->setting_count; i++)
        if (strcmp(file->settings[i].key, key) == 0)
            return file->settings[i].value;
    return NULL;
}

bool session_number(const session *file, const char *key, uint64_t min, uint64_t max, uint64_t *number,
                    error *err) {
    const char *text = session_text(file, key);
    if (!text)
        return fail(err, "%s: '%s' has no '%s'", file->info->path, file->settings_member, key);
    if (text_to_number(text, max, number) && *number >= min)
        return true;
    return fail(err, "%s: '%s' gives %s as '%.40s'; expected %" PRIu64 " to %" PRIu64, file->info->path,
                file->settings_member, key, text, min, max);
}

/* Not inih: it would take the indented keys in these files for continuation lines, and a ";" in a name for a
 * comment. */
static void split_settings(session *file, char *text) {
    for (char *line = strsep(&text, "\n"); line; line = strsep(&text, "\n")) {
        char *key = strsep(&line, "=");
        if (line)
            *APPEND(file->settings, file->setting_count) = (session_setting){text_trim(key), text_trim(line)};
    }
}

/* sigrok writes GLib's key files, where \s is a space. A tab or a line end in a name becomes one too. */
static char *unescaped(const char *text) {
    char *name = copy_text(text);
    char *to = name;
    for (const char *from = text; *from; from++) {
        bool is_escape = from[0] == '\\' && from[1] && strchr("sntr\\", from[1]);
        from += is_escape;
        *to++ = *from;
        if (is_escape && *from != '\\')
            to[-1] = ' ';
    }
    *to = '\0';
    const char *trimmed = text_trim(name);
    return memmove(name, trimmed, strlen(trimmed) + 1);
}

static void add_channels(session *file, const session_layout *layout, const char *kind) {
    for (unsigned probe = 0; probe < MAX_PROBES; probe++) {
        char key[32];
        snprintf(key, sizeof key, "%s%u", kind, layout->first_probe + probe);
        const char *text = session_text(file, key);
        if (!text)
            continue;
        char *name = layout == &dsview_layout ? copy_text(text) : unescaped(text);
        file->probe_of[capture_add_channel(file->info, copy_text(*name ? name : key))] = probe;
        free(name);
    }
}

static bool read_channels(session_reader *self, error *err) {
    session *file = &self->file;
    add_channels(file, self->layout, "probe");
    file->logic_count = file->info->channel_count;
    if (self->layout == &sigrok_layout)
        add_channels(file, self->layout, "analog");
    if (file->info->channel_count > file->logic_count)
        self->layout = &sigrok_analogue_layout;
    return file->info->channel_count > 0 || fail(err, "%s: '%s' names no channels; save the session again",
                                                 file->info->path, file->settings_member);
}

static bool read_rate(session *file, error *err) {
    const char *text = session_text(file, "samplerate");
    uint64_t hertz = 0;
    if (!text)
        return fail(err, "%s: '%s' has no 'samplerate', so the samples have no times", file->info->path,
                    file->settings_member);
    if (!parse_sample_rate(text, &hertz))
        return fail(err, "%s: '%s' gives samplerate as '%.40s'; expected 1 Hz to 1000 GHz", file->info->path,
                    file->settings_member, text);
    file->clock = sample_clock_at(hertz);
    file->info->sample_period = sample_clock_period(&file->clock);
    return true;
}

static bool load(session_reader *self, error *err) {
    session *file = &self->file;
    self->layout = archive_has(file->zip, dsview_layout.settings_member) ? &dsview_layout : &sigrok_layout;
    file->settings_member = self->layout->settings_member;
    if (!archive_has(file->zip, file->settings_member))
        return fail(err,
                    "%s: this ZIP archive has no 'metadata' or 'header', so it is not a sigrok or DSView "
                    "session; unpack the capture, or export it as VCD or CSV",
                    file->info->path);
    file->info->format = self->layout->name;
    file->info->source = SOURCE_ANALYSER;
    self->text = archive_text(file->zip, file->settings_member, MAX_SETTINGS, err);
    if (!self->text)
        return false;
    split_settings(file, self->text);
    if (!read_channels(self, err) || !read_rate(file, err))
        return false;
    self->samples = self->layout->open(file, err);
    return self->samples != NULL;
}

static void close_session(void *state) {
    session_reader *self = state;
    if (self->samples)
        self->layout->close(self->samples);
    archive_close(self->file.zip);
    free(self->file.settings);
    free(self->text);
    free(self);
}

static void *open_session(text_stream *in, const reader_options *options, capture_info *info, error *err) {
    int descriptor = text_stream_descriptor(in, err);
    if (descriptor < 0)
        return NULL;
    session_reader *self = allocate(1, sizeof *self);
    self->file.info = info;
    self->file.options = *options;
    self->file.zip = archive_open(descriptor, info->path, err);
    if (self->file.zip && load(self, err))
        return self;
    close_session(self);
    return NULL;
}

static bool start(void *state, const selection *chosen, error *err) {
    session_reader *self = state;
    return self->layout->start(self->samples, chosen, err);
}

static bool read_changes(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    session_reader *self = state;
    return self->layout->read(self->samples, samples, capacity, count, err);
}

static confidence detect(const text_stream_head *head) {
    return archive_has_magic(head->bytes, head->size) ? CONFIDENCE_LIKELY : CONFIDENCE_NONE;
}

const capture_format session_format = {
    "session", "a sigrok or DSView session", detect, open_session, start, read_changes, close_session};
