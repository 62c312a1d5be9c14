#include "judge/check/film.h"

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

struct film {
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

film *film_new(const ssd13xx *model, glass seen) {
    film *reel = allocate(1, sizeof *reel);
    reel->model = model;
    reel->seen = seen;
    reel->area = (size_t)seen.panel->width * seen.panel->height;
    reel->pictures = allocate((MAX_PICTURES + 1) * reel->area, sizeof *reel->pictures);
    reel->version = model->picture_version;
    return reel;
}

void film_free(film *reel) {
    free(reel->pictures);
    free(reel);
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

static uint64_t hash_state(const film *reel) {
    enum { FIRST = SSD13XX_REG_SEGMENT_REMAP, COUNT = SSD13XX_REG_COUNT - FIRST };
    const ssd13xx *model = reel->model;
    if (!model->reg[SSD13XX_REG_DISPLAY_ON])
        return model->reg_trust[SSD13XX_REG_DISPLAY_ON];
    size_t cells = (size_t)model->config.chip->pages * model->config.chip->columns;
    uint64_t hash = hash_bytes(1, model->ram, cells * sizeof *model->ram);
    hash = hash_bytes(hash, model->ram_trust, cells);
    hash = hash_bytes(hash, model->reg + FIRST, COUNT);
    hash = hash_bytes(hash, model->reg_trust + FIRST, COUNT);
    return hash_bytes(hash, &reel->vertical_offset, sizeof reel->vertical_offset);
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
static size_t draw_picture(film *reel) {
    ssd13xx_pixel *drawn = reel->pictures + reel->picture_count * reel->area;
    picture_draw(reel->model, reel->seen, drawn);
    size_t picture = 0;
    while (picture < reel->picture_count &&
           !look_alike(reel->pictures + picture * reel->area, drawn, reel->area))
        picture++;
    reel->picture_count += picture == reel->picture_count && picture < MAX_PICTURES;
    return picture;
}

static size_t find_picture(film *reel) {
    uint64_t hash = hash_state(reel);
    for (size_t i = reel->state_count; i-- > 0;) {
        if (reel->states[i].hash == hash)
            return reel->states[i].picture;
    }
    if (reel->state_count == MAX_STATES)
        return MAX_PICTURES;
    reel->states[reel->state_count] = (known_state){hash, draw_picture(reel)};
    return reel->states[reel->state_count++].picture;
}

static void look(film *reel, ssd13xx_time time) {
    if (reel->is_full || (reel->version == reel->model->picture_version && reel->showing_count > 0))
        return;
    reel->version = reel->model->picture_version;
    size_t picture = find_picture(reel);
    if (reel->showing_count > 0 && reel->showings[reel->showing_count - 1].picture == picture)
        return;
    reel->is_full = picture == MAX_PICTURES || reel->showing_count == MAX_SHOWINGS;
    if (!reel->is_full)
        reel->showings[reel->showing_count++] = (showing){time, picture};
}

/* ---- When a frame is complete ---- */

static void complete_frame(film *reel) {
    if (reel->has_data) {
        reel->last_sent = reel->last_data;
        if (reel->sent++ == 0)
            reel->first_sent = reel->last_data;
    }
    reel->has_data = false;
    look(reel, reel->model->reg[SSD13XX_REG_SCROLL_ACTIVE] ? reel->model->now : reel->last_word);
}

/* The chip has not acted on the word yet. */
static void take_word(film *reel, const ssd13xx_event *word) {
    const uint8_t *reg = reel->model->reg;
    unsigned line =
        reg[reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_VERTICAL ? SSD13XX_REG_COLUMN : SSD13XX_REG_PAGE];
    bool goes_back = word->flag && reel->has_data && line < reel->line;
    if (goes_back || (reel->last_word > 0 && begins_burst(word, reel->last_word)))
        complete_frame(reel);
    reel->last_word = word->time;
    if (word->flag) {
        reel->has_data = true;
        reel->last_data = word->time;
        reel->line = line;
    }
}

void film_event(film *reel, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_WRITE) {
        take_word(reel, event);
    } else if (event->kind == SSD13XX_ON_WRAP && event->value == WRAPPED_BOTH_WAYS) {
        complete_frame(reel);
    } else if (event->kind == SSD13XX_ON_VERTICAL_STEP) {
        reel->vertical_offset = event->value;
    } else if (event->kind == SSD13XX_ON_RESET) {
        if (reel->last_word > 0)
            complete_frame(reel);
        reel->last_word = event->time;
        reel->vertical_offset = 0;
    }
}

uint64_t film_frames_sent(const film *reel) {
    return reel->sent;
}

void film_finish(film *reel, traffic_figures *figures) {
    /* The last frame may have been cut short, so it has no say in the rate. */
    if (reel->last_sent > reel->first_sent)
        figures->frame_hz =
            (double)(reel->sent - 1) * PICOSECONDS_A_SECOND / (double)(reel->last_sent - reel->first_sent);
    complete_frame(reel);
    figures->frames = reel->sent;
    figures->pictures = reel->picture_count;
    figures->has_more_pictures = reel->is_full;
}

/* ---- Files ---- */

static bool save_index(const film *reel, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    fprintf(file.stream, "{\"width\": %u, \"height\": %u, \"pictures\": %zu, \"complete\": %s, \"frames\": [",
            reel->seen.panel->width, reel->seen.panel->height, reel->picture_count,
            reel->is_full ? "false" : "true");
    for (size_t i = 0; i < reel->showing_count; i++)
        fprintf(file.stream, "%s\n  {\"time_ps\": %" PRId64 ", \"picture\": %zu}", i ? "," : "",
                reel->showings[i].time, reel->showings[i].picture);
    fputs("\n]}\n", file.stream);
    return new_file_commit(&file, err);
}

bool film_save(const film *reel, const char *folder, error *err) {
    const ssd13xx_panel *panel = reel->seen.panel;
    char *strip = path_join(folder, FRAMES_PICTURE_FILE);
    char *index = path_join(folder, FRAMES_INDEX_FILE);
    bool saved = picture_save(strip, reel->pictures, panel->width,
                              panel->height * (unsigned)reel->picture_count, err) &&
                 save_index(reel, index, err);
    free(index);
    free(strip);
    return saved;
}
