/* What reader.c needs from each capture format (docs/reference/capture-formats.md). */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_FORMAT_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_FORMAT_H

#include "source/capture/formats/text_stream.h"
#include "source/capture/reader.h"

/* The channels to read, all of which exist. One may be there twice. */
typedef struct {
    size_t channels[MAX_SELECTED], count;
    void (*on_slope)(void *listener, const slope *edge); /* may be NULL */
    void *listener;
} selection;

/* How well a file's first bytes fit a format. */
typedef enum {
    CONFIDENCE_NONE,
    CONFIDENCE_WEAK,   /* the general shape fits, as a table of numbers does */
    CONFIDENCE_LIKELY, /* it has the format's keywords, or its kind of container */
    CONFIDENCE_CERTAIN /* it has a mark that only this format has */
} confidence;

typedef struct {
    const char *id;    /* for --format */
    const char *title; /* for messages, after "as": "a sigrok or DSView session" */
    confidence (*detect)(const text_stream_head *head);
    /* Fills `info`, whose path is set, and returns the format's own state, or NULL. `in` is at its beginning.
     * `in` and `info` outlive the state, and the caller frees both, with the channels. Under
     * --format it may be given any file at all. */
    void *(*open)(text_stream *in, const reader_options *options, capture_info *info, error *err);
    /* `in` has just been rewound. `chosen` lasts until the next start. */
    bool (*start)(void *state, const selection *chosen, error *err);
    /* As reader_read, with a capacity of 1 or more. Sets `end_time` and `is_cut` in `info` by the end. */
    bool (*read)(void *state, sample *samples, size_t capacity, size_t *count, error *err);
    void (*close)(void *state);
} capture_format;

/* Each has a row in registry.c. */
extern const capture_format vcd_format;
extern const capture_format fst_format;
extern const capture_format session_format;
extern const capture_format csv_format;
extern const capture_format kingst_format;
extern const capture_format saleae_capture_format;
extern const capture_format saleae_export_format;
extern const capture_format ila_csv_format;
extern const capture_format ila_vcd_format;
extern const capture_format signaltap_csv_format;
extern const capture_format signaltap_vcd_format;

/* Takes over `name`, which is on the heap, and returns the new channel's index. */
size_t capture_add_channel(capture_info *info, char *name);

#endif
