/* Capture files of any format, as a stream of level changes on one-bit channels
 * (docs/reference/capture-formats.md). */
#ifndef OLEDCHECK_SOURCE_CAPTURE_READER_H
#define OLEDCHECK_SOURCE_CAPTURE_READER_H

#include "base/error.h"
#include "ssd13xx.h"

enum { MAX_SELECTED = 64 };

/* What an oscilloscope's trace does, in volts. All 0 for a logic channel. */
typedef struct {
    double level;             /* at which it rests when high; overshoot does not move it */
    double low, middle, high; /* the thresholds at which it is read */
    uint64_t pulses, runts;   /* runts are pulses that end below VIH; counted only if they are many */
    double runt_peak;         /* their median */
} analogue_facts;

typedef struct {
    char *name;       /* with its scopes, joined by dots; a bit of a vector is "tb.d[3]" */
    size_t same_as;   /* the first channel that is the same net under another name, or its own index */
    bool is_side_pin; /* it carries VDD, VCC or FR, so it is no part of the bus */
    analogue_facts volts;
} channel;

/* The chip's pins beside the bus. */
typedef enum { SIDE_VDD, SIDE_VCC, SIDE_FR, SIDE_PINS } side_pin;

typedef struct {
    bool is_present, is_inverted, is_given; /* given by --pin, not found by name */
    size_t channel;
} side_wire;

typedef enum {
    SOURCE_SIMULATION, /* times are exact */
    SOURCE_ANALYSER,   /* sampled; `sample_period` is 0 if the file does not give it */
    SOURCE_SCOPE       /* edges are interpolated between samples */
} instrument;

typedef struct {
    const char *path, *format; /* "sigrok session" */
    instrument source;
    double sample_period; /* picoseconds */
    channel *channels;
    size_t channel_count;
    ssd13xx_time origin; /* the file's own time at our time 0, where that fits; for messages */
    double vdd;          /* scope: as given, or as estimated from the trace */
    bool knows_vdd;      /* it was given or measured, not estimated */
    side_wire side[SIDE_PINS];
    const char *assumption;  /* what had to be guessed to read the file, worth a warning; or NULL */
    bool is_slow_to_read;    /* another program must unpack every channel to give any */
    const char *why_untimed; /* why its times are only stand-ins, on which nothing may be judged; or NULL */
    /* Known once it has all been read. */
    ssd13xx_time end_time;
    bool is_cut; /* the file stops in mid-record, and was read up to there: worth a warning */
} capture_info;

/* Bit i is selected channel i. A level that is undefined or floating reads as 0. */
typedef struct {
    ssd13xx_time time;
    uint64_t levels, undefined, floating;
} sample;

/* Scope only: a selected channel crossed from one input threshold to the other. */
typedef struct {
    unsigned selected;
    bool is_rising;
    ssd13xx_time from, to;
} slope;

typedef struct {
    double vdd;                 /* volts, or 0 to estimate it */
    const char *const *pins;    /* the --pin flags, of which those for side pins count; may be NULL */
    const char *format;         /* an id, or NULL to choose by content */
    ssd13xx_time sample_period; /* for a file that counts samples; 0 or less if it is not known */
} reader_options;

typedef struct reader reader;

/* Whether `id` names a format. The error lists those that do. */
bool reader_knows_format(const char *id, error *err);

/* "-" is standard input. A folder stands for the Saleae export in it. */
reader *reader_open(const char *path, const reader_options *options, error *err);
void reader_close(reader *in);
const capture_info *reader_info(const reader *in);

/* Starts, or starts again, from the beginning with these channels. `on_slope` may be NULL. */
bool reader_start(reader *in, const size_t *channels, size_t count, void (*on_slope)(void *, const slope *),
                  void *listener, error *err);

/* The next changes; `count` is 0 at the end. The first gives the starting levels; after it, times grow
 * strictly. */
bool reader_read(reader *in, sample *samples, size_t capacity, size_t *count, error *err);

/* Once it has all been read: when the capture ends, which may be long after its last change. */
ssd13xx_time reader_end_time(const reader *in);

/* Whether a file that might also be a vector is a capture. */
bool reader_recognises(const char *path);

#endif
