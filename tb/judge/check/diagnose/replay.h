/* A bounded window of the traffic, kept as pin changes and as words, and replayed as either. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPLAY_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPLAY_H

#include "judge/check/watch/watched_chip.h"

typedef enum {
    WORD_COMMAND,
    WORD_DATA,
    WORD_CONTROL, /* I2C. With the two above, these are the bytes that the host wrote */
    WORD_READ,    /* `value` is D/C# */
    WORD_SELECT,
    WORD_DESELECT,
    WORD_RESET,
    WORD_BUS_FAULT, /* `value` is a rule that only the pins can break */
    WORD_DROPPED
} word_kind;

typedef struct {
    ssd13xx_time time;
    uint16_t value;
    uint8_t kind;
    bool is_refused; /* its transfer was not acknowledged by a chip that answers at other times, so it was
                        lost */
} word;

static inline bool is_written(const word *one) {
    return one->kind <= WORD_CONTROL;
}

/* The traffic as the chip's bus interface decodes it. */
typedef struct {
    word *words;
    size_t count;
    line_watch lines; /* what the pins showed beside */
} word_trace;

typedef struct {
    watched_chip before;
    pin_change *changes;
    size_t count;
    ssd13xx_time end;
    bool is_opening; /* it begins with the traffic */
} traffic_window;

/* Plays the source again, and keeps a set-up and a frame or two from `from` on. `end` is that of the whole
 * traffic. */
traffic_window *window_record(pin_source *source, const module_facts *module, ssd13xx_time from, error *err);
void window_free(traffic_window *window);

/* Decodes changes that follow the state `before`. The caller frees the trace's words. */
word_trace trace_decode(const watched_chip *before, const pin_change *changes, size_t count);

/* Runs a trace on a copy of `before`. */
void trace_play(const word_trace *trace, const watched_chip *before, ssd13xx_time end, watched_chip *after);

#endif
