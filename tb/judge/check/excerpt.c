#include "judge/check/excerpt.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/wave/wave.h"

/* The block that has the moment, and one on each side. */
enum { BLOCK_CHANGES = 2048, BLOCKS = 3 };

typedef struct {
    ssd13xx before;
    pin_change changes[BLOCK_CHANGES];
    size_t count;
} block;

struct excerpt {
    block ring[BLOCKS];
    uint64_t begun; /* blocks */
    ssd13xx_time aim;
    bool is_complete; /* changes came after its last */
    ssd13xx model;
    wave *out;
};

excerpt *excerpt_new(void) {
    excerpt *part = allocate(1, sizeof *part);
    part->aim = INT64_MAX;
    return part;
}

void excerpt_free(excerpt *part) {
    free(part);
}

bool excerpt_is_aimed(const excerpt *part) {
    return part->aim != INT64_MAX;
}

void excerpt_aim(excerpt *part, ssd13xx_time time) {
    part->aim = time;
}

static uint64_t oldest(const excerpt *part) {
    return part->begun > BLOCKS ? part->begun - BLOCKS : 0;
}

static size_t newest_place(const excerpt *part) {
    return (part->begun + BLOCKS - 1) % BLOCKS;
}

size_t excerpt_room(const excerpt *part, size_t wanted) {
    size_t room = BLOCK_CHANGES - part->ring[newest_place(part)].count % BLOCK_CHANGES;
    return wanted < room ? wanted : room;
}

void excerpt_record(excerpt *part, const ssd13xx *model, const pin_change *changes, size_t count) {
    block *newest = &part->ring[newest_place(part)];
    if (part->begun == 0 || newest->count == BLOCK_CHANGES) {
        part->is_complete = part->begun > 0 && newest->changes[0].time > part->aim;
        if (part->is_complete)
            return;
        newest = &part->ring[part->begun++ % BLOCKS];
        newest->before = *model;
        newest->count = 0;
    }
    memcpy(newest->changes + newest->count, changes, count * sizeof *changes);
    newest->count += count;
}

bool excerpt_covers(const excerpt *part, ssd13xx_time time) {
    if (part->begun == 0)
        return true;
    bool from_before = oldest(part) == 0 || time >= part->ring[oldest(part) % BLOCKS].changes[0].time;
    const block *newest = &part->ring[newest_place(part)];
    return from_before && (!part->is_complete || time <= newest->changes[newest->count - 1].time);
}

static bool take_replayed(void *context, const pin_change *changes, size_t count) {
    excerpt *part = context;
    for (size_t i = 0; i < count && !part->is_complete; i++) {
        excerpt_record(part, &part->model, &changes[i], 1);
        pin_change_apply(&part->model, changes[i]);
    }
    return !part->is_complete;
}

bool excerpt_replay(excerpt *part, pin_source *source, ssd13xx_time aim, error *err) {
    memset(part, 0, sizeof *part);
    part->aim = aim;
    ssd13xx_init(&part->model, &source->model);
    return pin_source_replay(source, &(pin_sink){take_replayed, part, &part->model}, err);
}

void excerpt_sketch(const excerpt *part, const result *res, sketchbook *book) {
    sketchbook_rewind(book, res);
    for (uint64_t number = oldest(part); number < part->begun; number++)
        sketchbook_pins(book, part->ring[number % BLOCKS].changes, part->ring[number % BLOCKS].count);
}

static void draw_event(void *listener, const ssd13xx_event *event) {
    excerpt *part = listener;
    wave_event(part->out, &part->model, event);
}

static void draw(excerpt *part) {
    part->model = part->ring[oldest(part) % BLOCKS].before;
    part->model.config.events = WAVE_EVENTS;
    part->model.config.listen = draw_event;
    part->model.config.listener = part;
    for (uint64_t number = oldest(part); number < part->begun; number++) {
        const block *kept = &part->ring[number % BLOCKS];
        for (const pin_change *change = kept->changes; change < kept->changes + kept->count; change++) {
            wave_pins(part->out, change->time, change->pins);
            pin_change_apply(&part->model, *change);
        }
    }
}

bool excerpt_save(excerpt *part, const char *folder, ssd13xx_time end, const result *res, error *err) {
    const ssd13xx_config *config = &part->ring[0].before.config;
    part->out = wave_open(folder, config->chip, config->bus, err);
    if (!part->out)
        return false;
    draw(part);
    result inside = result_sorted(res);
    for (size_t i = inside.finding_count; i-- > 0;) {
        if (!excerpt_covers(part, inside.findings[i].time))
            result_remove_finding(&inside, i);
    }
    bool saved = wave_close(part->out, part->is_complete ? part->model.now : end, NULL, &inside, err);
    result_free(&inside);
    return saved;
}
