#include "judge/check/frame_log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "judge/check/burst.h"
#include "report/folder.h"

enum { MAX_PICTURES = 256, MAX_STATES = 1024, MAX_SHOWINGS = 4096, WRAPPED_BOTH_WAYS = 3 };

/* Drawing a picture is slow, so it is done once for each state of RAM and the registers. */
typedef struct {
    uint64_t hash;
    size_t picture;
} known_state;

typedef struct {
    ssd13xx_time time;
    size_t picture;
} showing;

struct frame_log {
    const ssd13xx *model;
    glass seen;
    size_t area;
    ssd13xx_pixel *pictures; /* one after another, with room for one more */
    known_state states[MAX_STATES];
    showing showings[MAX_SHOWINGS];
    size_t picture_count, state_count, showing_count;
    bool is_full;
    uint64_t version;         /* of the model's picture, when it was last looked at */
    unsigned vertical_offset; /* of a scroll; it is in no register */

    bool has_data; /* RAM was written since the last frame */
    unsigned line; /* the page of the last data, or its column in vertical mode */
    ssd13xx_time last_word, last_data;
    uint64_t sent;
    ssd13xx_time first_sent, last_sent;
};

frame_log *frame_log_new(const ssd13xx *model, glass seen) {
    frame_log *frames = allocate(1, sizeof *frames);
    frames->model = model;
    frames->seen = seen;
    frames->area = (size_t)seen.panel->width * seen.panel->height;
    frames->pictures = allocate((MAX_PICTURES + 1) * frames->area, sizeof *frames->pictures);
    frames->version = model->picture_version;
    return frames;
}

void frame_log_free(frame_log *frames) {
    free(frames->pictures);
    free(frames);
}

/* ---- Distinct pictures ---- */

static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        if (size - at >= sizeof word)
            memcpy(&word, (const char *)bytes + at, sizeof word);
        else
            memcpy(&word, (const char *)bytes + at, size - at);
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return hash;
}

static uint64_t hash_state(const frame_log *frames) {
    enum { FIRST = SSD13XX_REG_SEGMENT_REMAP, COUNT = SSD13XX_REG_COUNT - FIRST };
    const ssd13xx *model = frames->model;
    if (!model->reg[SSD13XX_REG_DISPLAY_ON])
        return model->reg_trust[SSD13XX_REG_DISPLAY_ON];
    size_t cells = (size_t)model->config.chip->pages * model->config.chip->columns;
    uint64_t hash = hash_bytes(1, model->ram, cells * sizeof *model->ram);
    hash = hash_bytes(hash, model->ram_trust, cells);
    hash = hash_bytes(hash, model->reg + FIRST, COUNT);
    hash = hash_bytes(hash, model->reg_trust + FIRST, COUNT);
    return hash_bytes(hash, &frames->vertical_offset, sizeof frames->vertical_offset);
}

static bool look_alike(const ssd13xx_pixel *a, const ssd13xx_pixel *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i].red != b[i].red || a[i].green != b[i].green || a[i].blue != b[i].blue ||
            (a[i].trust == SSD13XX_UNKNOWN) != (b[i].trust == SSD13XX_UNKNOWN))
            return false;
    }
    return true;
}

/* These two give the picture's number, or MAX_PICTURES if there is no room for it. */
static size_t draw_picture(frame_log *frames) {
    ssd13xx_pixel *drawn = frames->pictures + frames->picture_count * frames->area;
    picture_draw(frames->model, frames->seen, drawn);
    size_t picture = 0;
    while (picture < frames->picture_count &&
           !look_alike(frames->pictures + picture * frames->area, drawn, frames->area))
        picture++;
    frames->picture_count += picture == frames->picture_count && picture < MAX_PICTURES;
    return picture;
}

static size_t find_picture(frame_log *frames) {
    uint64_t hash = hash_state(frames);
    for (size_t i = frames->state_count; i-- > 0;) {
        if (frames->states[i].hash == hash)
            return frames->states[i].picture;
    }
    if (frames->state_count == MAX_STATES)
        return MAX_PICTURES;
    frames->states[frames->state_count] = (known_state){hash, draw_picture(frames)};
    return frames->states[frames->state_count++].picture;
}

static void look(frame_log *frames, ssd13xx_time time) {
    if (frames->is_full || (frames->version == frames->model->picture_version && frames->showing_count > 0))
        return;
    frames->version = frames->model->picture_version;
    size_t picture = find_picture(frames);
    if (frames->showing_count > 0 && frames->showings[frames->showing_count - 1].picture == picture)
        return;
    frames->is_full = picture == MAX_PICTURES || frames->showing_count == MAX_SHOWINGS;
    if (!frames->is_full)
        frames->showings[frames->showing_count++] = (showing){time, picture};
}

/* ---- When a frame is complete ---- */

static void complete_frame(frame_log *frames) {
    if (frames->has_data) {
        frames->last_sent = frames->last_data;
        if (frames->sent++ == 0)
            frames->first_sent = frames->last_data;
    }
    frames->has_data = false;
    look(frames, frames->model->reg[SSD13XX_REG_SCROLL_ACTIVE] ? frames->model->now : frames->last_word);
}

/* The chip has not acted on the word yet. */
static void take_word(frame_log *frames, const ssd13xx_event *word) {
    const uint8_t *reg = frames->model->reg;
    unsigned line =
        reg[reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_VERTICAL ? SSD13XX_REG_COLUMN : SSD13XX_REG_PAGE];
    bool goes_back = word->dc && frames->has_data && line < frames->line;
    if (goes_back || (frames->last_word > 0 && begins_burst(word, frames->last_word)))
        complete_frame(frames);
    frames->last_word = word->time;
    if (word->dc) {
        frames->has_data = true;
        frames->last_data = word->time;
        frames->line = line;
    }
}

void frame_log_event(frame_log *frames, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_WRITE) {
        take_word(frames, event);
    } else if (event->kind == SSD13XX_ON_WRAP && event->value == WRAPPED_BOTH_WAYS) {
        complete_frame(frames);
    } else if (event->kind == SSD13XX_ON_VERTICAL_STEP) {
        frames->vertical_offset = event->value;
    } else if (event->kind == SSD13XX_ON_RESET) {
        if (frames->last_word > 0)
            complete_frame(frames);
        frames->last_word = event->time;
        frames->vertical_offset = 0;
    }
}

uint64_t frame_log_frames_sent(const frame_log *frames) {
    return frames->sent;
}

void frame_log_finish(frame_log *frames, traffic_figures *figures) {
    /* The last frame may have been cut short, so it has no say in the rate. */
    if (frames->last_sent > frames->first_sent)
        figures->frame_hz = (double)(frames->sent - 1) * PICOSECONDS_A_SECOND /
                            (double)(frames->last_sent - frames->first_sent);
    complete_frame(frames);
    figures->frames = frames->sent;
    figures->pictures = frames->picture_count;
    figures->has_more_pictures = frames->is_full;
}

/* ---- Files ---- */

static bool save_index(const frame_log *frames, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    fprintf(file.stream, "{\"width\": %u, \"height\": %u, \"pictures\": %zu, \"complete\": %s, \"frames\": [",
            frames->seen.panel->width, frames->seen.panel->height, frames->picture_count,
            frames->is_full ? "false" : "true");
    for (size_t i = 0; i < frames->showing_count; i++)
        fprintf(file.stream, "%s\n  {\"time_ps\": %" PRId64 ", \"picture\": %zu}", i ? "," : "",
                frames->showings[i].time, frames->showings[i].picture);
    fputs("\n]}\n", file.stream);
    return new_file_commit(&file, err);
}

bool frame_log_save(const frame_log *frames, const char *folder, error *err) {
    const ssd13xx_panel *panel = frames->seen.panel;
    char *strip = path_join(folder, FRAMES_PICTURE_FILE);
    char *index = path_join(folder, FRAMES_INDEX_FILE);
    bool saved = picture_save(strip, frames->pictures, panel->width,
                              panel->height * (unsigned)frames->picture_count, err) &&
                 save_index(frames, index, err);
    free(index);
    free(strip);
    return saved;
}
