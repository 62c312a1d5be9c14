#include "judge/check/diagnose/replay.h"

#include <stdlib.h>

#include "base/memory.h"

/* A byte takes up to 27 changes. There is room for a set-up and two monochrome frames, or one in colour. */
enum { CHANGES_A_BYTE = 26, SPARE_BYTES = 1600 };

typedef struct {
    traffic_window *window;
    watched_chip *live; /* a host needs a chip to talk to */
    size_t capacity;
    ssd13xx_time from;
} window_recorder;

static bool record_changes(void *context, const pin_change *changes, size_t count) {
    window_recorder *recorder = context;
    traffic_window *window = recorder->window;
    for (const pin_change *change = changes; change < changes + count; change++) {
        if (change->time > window->end)
            return false;
        if (window->count == recorder->capacity || (window->count > 0 && (change->pins & PINS_AFTER_GAP))) {
            window->end = window->changes[window->count - 1].time;
            return false;
        }
        if (window->count == 0 && change->time >= recorder->from) {
            window->is_opening = !recorder->live->has_started;
            watched_copy(&window->before, recorder->live);
            watched_forget_faults(&window->before);
        }
        if (change->time >= recorder->from)
            window->changes[window->count++] = *change;
        watched_pins(recorder->live, *change);
    }
    return true;
}

traffic_window *window_record(pin_source *source, const module_facts *module, ssd13xx_time from, error *err) {
    window_recorder recorder = {.window = allocate(1, sizeof *recorder.window),
                                .live = allocate(1, sizeof *recorder.live),
                                .capacity =
                                    (size_t)CHANGES_A_BYTE * (frame_bytes(source->model.chip) + SPARE_BYTES),
                                .from = from};
    traffic_window *window = recorder.window;
    window->changes = allocate(recorder.capacity, sizeof *window->changes);
    window->end = source->end_time > 0 ? source->end_time : SSD13XX_MAX_TIME;
    watched_start(recorder.live, source, &source->model, module);
    watched_copy(&window->before, recorder.live);
    bool is_played =
        pin_source_replay(source, &(pin_sink){record_changes, &recorder, &recorder.live->model}, err);
    if (window->end == SSD13XX_MAX_TIME)
        window->end = recorder.live->model.now;
    free(recorder.live);
    if (is_played)
        return window;
    window_free(window);
    return NULL;
}

void window_free(traffic_window *window) {
    if (window)
        free(window->changes);
    free(window);
}

/* ---- From pins to words ---- */

typedef struct {
    watched_chip chip;
    word_trace trace;
} trace_decoder;

static void add_word(trace_decoder *decoder, word_kind kind, ssd13xx_time time, unsigned value) {
    *APPEND(decoder->trace.words, decoder->trace.count) =
        (word){time, (uint16_t)value, (uint8_t)kind, kind <= WORD_CONTROL && decoder->chip.lines.is_refused};
}

static void keep_event(void *listener, const ssd13xx_event *event) {
    static const word_kind kinds[] = {[SSD13XX_ON_RESET] = WORD_RESET,
                                      [SSD13XX_ON_SELECT] = WORD_SELECT,
                                      [SSD13XX_ON_DESELECT] = WORD_DESELECT};
    switch (event->kind) {
    case SSD13XX_ON_WRITE:
        add_word(listener, event->dc ? WORD_DATA : WORD_COMMAND, event->from, event->value);
        break;
    case SSD13XX_ON_CONTROL:
        add_word(listener, WORD_CONTROL, event->from, event->value);
        break;
    case SSD13XX_ON_READ:
        add_word(listener, WORD_READ, event->time, event->dc);
        break;
    case SSD13XX_ON_RESET:
    case SSD13XX_ON_SELECT:
    case SSD13XX_ON_DESELECT:
        add_word(listener, kinds[event->kind], event->time, 0);
        break;
    case SSD13XX_ON_FINDING:
        if (event->value == SSD13XX_RULE_SHORT_BYTE || event->value == SSD13XX_RULE_ACCESS_IN_RESET ||
            event->value == SSD13XX_RULE_BOTH_STROBES)
            add_word(listener, WORD_BUS_FAULT, event->time, event->value);
        break;
    default:
        break;
    }
}

word_trace trace_decode(const watched_chip *before, const pin_change *changes, size_t count) {
    trace_decoder *decoder = allocate(1, sizeof *decoder);
    watched_copy(&decoder->chip, before);
    decoder->chip.listen = keep_event;
    decoder->chip.listener = decoder;
    if (count > 0 && !before->has_started && !(changes->pins & SSD13XX_RES_N))
        add_word(decoder, WORD_RESET, changes->time, 0);
    for (size_t i = 0; i < count; i++)
        watched_pins(&decoder->chip, changes[i]);
    word_trace trace = decoder->trace;
    trace.lines = decoder->chip.lines;
    free(decoder);
    /* A module whose SDA output is not wired never answers, and takes the bytes all the same. */
    for (size_t i = 0; trace.lines.first_answer == SSD13XX_NEVER && i < trace.count; i++)
        trace.words[i].is_refused = false;
    return trace;
}

/* ---- From words to the chip ---- */

/* The model has no word-level call for these, so the watchers hear them straight. */
static void tell(watched_chip *chip, ssd13xx_event_kind kind, const word *one, unsigned value) {
    ssd13xx_event event = {.kind = kind, .from = one->time, .time = one->time, .value = value};
    chip->model.config.listen(chip, &event);
}

static void play_word(watched_chip *chip, const word *one) {
    switch ((word_kind)one->kind) {
    case WORD_COMMAND:
    case WORD_DATA:
        ssd13xx_write(&chip->model, one->time, one->kind == WORD_DATA, one->value);
        break;
    case WORD_CONTROL:
        if (one->value & CONTROL_SPARE_BITS)
            tell(chip, SSD13XX_ON_FINDING, one, SSD13XX_RULE_CONTROL_BYTE);
        break;
    case WORD_READ:
        ssd13xx_read(&chip->model, one->time, one->value);
        break;
    case WORD_SELECT:
    case WORD_DESELECT:
        tell(chip, one->kind == WORD_SELECT ? SSD13XX_ON_SELECT : SSD13XX_ON_DESELECT, one, 0);
        break;
    case WORD_RESET:
        ssd13xx_reset(&chip->model, one->time);
        break;
    case WORD_BUS_FAULT:
        tell(chip, SSD13XX_ON_FINDING, one, one->value);
        break;
    case WORD_DROPPED:
        break;
    }
}

void trace_play(const word_trace *trace, const watched_chip *before, ssd13xx_time end, watched_chip *after) {
    watched_copy(after, before);
    after->model.pins |= SSD13XX_RES_N; /* the trace has the resets, and what they cost */
    for (const word *one = trace->words; one < trace->words + trace->count; one++) {
        if (!one->is_refused)
            play_word(after, one);
    }
    after->lines.last_change = end;
    watched_finish(after, end);
    after->lines = trace->lines;
}
