/* Anything that gives a chip's pins over time: a capture, a vector or a simulated host. The judges know
 * sources only through this. A new kind is a struct that begins with a pin_source, and a pin_source_kind. */
#ifndef OLEDCHECK_SOURCE_PIN_SOURCE_H
#define OLEDCHECK_SOURCE_PIN_SOURCE_H

#include "base/pin_change.h"
#include "report/result/result.h"

/* Where a source's changes go. */
typedef struct {
    /* Passes the changes on to `model`, in order, and returns whether more are wanted. The very first change
     * gives the starting levels. It is called in the thread that called `play`. */
    bool (*take)(void *context, const pin_change *changes, size_t count);
    void *context;
    ssd13xx *model; /* a host reads the chip's answers from it, and an analogue trace measures its slopes into
                       it */
} pin_sink;

typedef struct pin_source pin_source;

typedef struct {
    /* Gives the changes from the start, until they end or the sink has had enough, and sets `end_time`. It
     * may be called again, with a model that is new or reset, and gives the same changes. */
    bool (*play)(pin_source *source, const pin_sink *sink, error *err);
    void (*close)(pin_source *source);

    /* The rest may be NULL, and speak of the last play that was no replay. Call add_findings before any
     * replay. */

    /* What is wrong with the source rather than with its traffic: glitches, a failed assertion. */
    void (*add_findings)(pin_source *source, result *res);
    /* Once the traffic is judged: adds what only the source knows of the findings, such as a design's cycle.
     */
    void (*annotate)(pin_source *source, result *res);
    /* A line on how the traffic ended. */
    void (*print_ending)(pin_source *source, const result *res, FILE *stream);
    /* Writes a waveform that has more than the pins, in place of the judge's: `whole`, or round the first
     * error. */
    bool (*save_waveform)(pin_source *source, const result *res, const char *folder, bool whole, FILE *stream,
                          error *err);
} pin_source_kind;

struct pin_source {
    const pin_source_kind *kind;
    const char *name;      /* of the file or the top module, for titles and messages */
    const char *summary;   /* lines that say what was guessed about it, and why; or NULL */
    ssd13xx_config model;  /* the chip, bus, address and resolution with which to read it */
    uint32_t present;      /* the pins that it has; the others are held so that the chip listens */
    bool from_power_up;    /* the traffic is known to be all that the chip has had */
    ssd13xx_time end_time; /* may be long after the last change */
    bool is_untimed;       /* its times give only the order of the changes */
    bool is_replaying;     /* set by pin_source_replay */
    bool is_winding_down;  /* the sink should stop at the end of the next frame */
    const char *limit;     /* that made the sink stop, or NULL */
    bool was_cut_short;    /* a limit ended the play while the host was still at work */
};

static inline bool pin_source_play(pin_source *source, const pin_sink *sink, error *err) {
    return source->kind->play(source, sink, err);
}

/* Plays it again, as far as the sink likes, and leaves what the source says of its first play as it was. */
static inline bool pin_source_replay(pin_source *source, const pin_sink *sink, error *err) {
    pin_source first = *source;
    source->is_replaying = true;
    bool is_played = pin_source_play(source, sink, err);
    *source = first;
    return is_played;
}

static inline void pin_source_add_findings(pin_source *source, result *res) {
    if (source->kind->add_findings)
        source->kind->add_findings(source, res);
}

static inline void pin_source_close(pin_source *source) {
    if (source)
        source->kind->close(source);
}

#endif
