#include "source/host/recurrence.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    WORD = sizeof(uint64_t),
    FEWEST_BYTES = 16,    /* in a lap: more than any command has */
    LOOSE_MATCHES = 32,   /* more than a byte has clock edges */
    PHASE_ROUNDING = 2,   /* ps */
    RESTS_IN_A_LAP = 8,   /* a pause is a rest if no more than so many would fit */
    FIRST_WINDOW_GAPS = 4 /* the first copy is kept for so many times `gap` */
};
#define SLOWEST_ANSWER (10000 * SSD13XX_NS) /* a design may stand still until the chip has answered */

struct recurrence_copy {
    ssd13xx_time taken, expires;
    ssd13xx_time gap; /* in which every clock has both its edges; no match counts sooner than this */
    uint64_t bytes, pin_changes, outside_reads;
    unsigned matches;
    clock_set clocks;
    ssd13xx chip;

    uint64_t bytes_now;
    ssd13xx_time last_byte, pause_from, pause; /* the longest since `taken` */

    size_t watched; /* an offset */
    unsigned char state[];
};

static uint64_t bytes_of(const ssd13xx *model) {
    return model->command_bytes + model->data_bytes;
}

static ssd13xx_time later(ssd13xx_time a, ssd13xx_time b) {
    return a > b ? a : b;
}

static void watch_word(recurrence *search, size_t offset) {
    shim_watch *watch = search->view.watch;
    search->copy->watched = offset;
    watch->word = watch->state + offset;
    memcpy(&watch->value, search->copy->state + offset, WORD);
    search->due = search->copy->expires;
}

static void look_away(recurrence *search, ssd13xx_time until) {
    shim_watch_nothing(search->view.watch);
    search->due = until;
}

static void take_copy(recurrence *search, ssd13xx_time now) {
    const recurrence_view *view = &search->view;
    recurrence_copy *copy = search->copy;
    memcpy(copy->state, view->watch->state, view->watch->state_size);
    copy->clocks = *view->clocks;
    copy->chip = *view->model;
    copy->bytes = copy->bytes_now = bytes_of(view->model);
    copy->pin_changes = *view->pin_changes;
    copy->outside_reads = view->watch->outside_reads;
    copy->matches = 0;
    copy->pause = 0;
    copy->taken = copy->last_byte = now;
    copy->expires = now + later(now / 2, FIRST_WINDOW_GAPS * copy->gap);
    look_away(search, now + copy->gap);
}

/* Taking the words in turn soon leads to one that seldom matches. */
static bool watch_next_difference(recurrence *search) {
    const shim_watch *watch = search->view.watch;
    size_t offset = search->copy->watched;
    do {
        offset = offset + WORD < watch->state_size ? offset + WORD : 0;
        if (memcmp(watch->state + offset, search->copy->state + offset, WORD) != 0) {
            watch_word(search, offset);
            return true;
        }
    } while (offset != search->copy->watched);
    return false;
}

static bool are_in_phase(const clock_set *a, const clock_set *b) {
    ssd13xx_time shift = a->waves[0].next - b->waves[0].next;
    for (size_t i = 1; i < a->count; i++)
        if (llabs(a->waves[i].next - b->waves[i].next - shift) > PHASE_ROUNDING)
            return false;
    return true;
}

static bool chips_match(const ssd13xx *a, const ssd13xx *b) {
    return memcmp(a->reg, b->reg, sizeof a->reg) == 0 && memcmp(a->ram, b->ram, sizeof a->ram) == 0;
}

/* The design matches its copy, but what is outside it may still move on. Unrelated clocks never return to
 * the same phase, and a lap may send only part of a byte: those take many matches. */
static bool surroundings_match(recurrence *search) {
    const recurrence_view *view = &search->view;
    recurrence_copy *copy = search->copy;
    uint64_t bytes = bytes_of(view->model) - copy->bytes;
    if (view->watch->outside_reads != copy->outside_reads)
        return false;
    if (bytes && (bytes < FEWEST_BYTES || !chips_match(view->model, &copy->chip)))
        return false;
    bool is_exact =
        are_in_phase(view->clocks, &copy->clocks) && (bytes || *view->pin_changes == copy->pin_changes);
    return is_exact || ++copy->matches >= LOOSE_MATCHES;
}

static void conclude(recurrence *search, ssd13xx_time now) {
    const recurrence_copy *copy = search->copy;
    search->since = copy->taken;
    search->lap = now - copy->taken;
    search->sends_bytes = bytes_of(search->view.model) != copy->bytes;
    ssd13xx_time present_pause = now - copy->last_byte;
    if (later(copy->pause, present_pause) > search->lap / RESTS_IN_A_LAP)
        search->next_rest =
            present_pause >= copy->pause ? now : copy->pause_from + copy->pause / 2 + search->lap;
    look_away(search, INT64_MAX);
}

bool recurrence_check(recurrence *search, ssd13xx_time now) {
    if (now >= search->copy->expires) {
        take_copy(search, now);
    } else if (!watch_next_difference(search)) {
        if (surroundings_match(search)) {
            conclude(search, now);
            return true;
        }
        look_away(search, now + search->copy->gap);
    }
    return false;
}

void recurrence_follow(recurrence *search, ssd13xx_time now) {
    recurrence_copy *copy = search->copy;
    if (!copy || bytes_of(search->view.model) == copy->bytes_now)
        return;
    copy->bytes_now = bytes_of(search->view.model);
    if (now - copy->last_byte > copy->pause) {
        copy->pause_from = copy->last_byte;
        copy->pause = now - copy->last_byte;
    }
    copy->last_byte = now;
}

void recurrence_start(recurrence *search, recurrence_view view, ssd13xx_time first_look) {
    *search = (recurrence){.view = view, .due = first_look};
    search->copy = allocate(1, sizeof *search->copy + view.watch->state_size);
    search->copy->gap = SLOWEST_ANSWER;
    for (size_t i = 0; i < view.clocks->count; i++)
        search->copy->gap = later(search->copy->gap, 2 * (view.clocks->waves[i].half_period + 1));
}

void recurrence_free(recurrence *search) {
    free(search->copy);
}
