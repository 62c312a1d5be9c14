/* Files that store each channel apart, as a track of levels or of voltages. The tracks are checked in a first
 * pass, and then merged in time order. A format gives a track_kind, and uses tracks_start, tracks_read and
 * tracks_close as its own. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_TRACKS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_TRACKS_H

#include "source/capture/formats/thresholds.h"

enum { MAX_TRACKS = 512 };

typedef enum { POINT_LEVEL, POINT_VOLTS, POINT_END, POINT_CUT } point_kind;

/* A track's last point is an end, or a cut if its file stops early. */
typedef struct {
    point_kind kind;
    ssd13xx_time time; /* the file's own: within SSD13XX_MAX_TIME of 0, and never before the last point's */
    pin_level level;
    double volts;
    double period; /* picoseconds between samples, or 0; only the last point's counts */
} track_point;

typedef struct {
    void *(*open)(const void *file, size_t index); /* a cursor at the start of a channel */
    bool (*next)(void *cursor, track_point *point, error *err);
    void (*close)(void *cursor);
    void (*free_file)(void *file);
} track_kind;

/* `info` has its channels. Takes over `file`, even if it fails. */
void *tracks_open(const track_kind *kind, void *file, const reader_options *options, capture_info *info,
                  error *err);
bool tracks_start(void *state, const selection *chosen, error *err);
bool tracks_read(void *state, sample *samples, size_t capacity, size_t *count, error *err);
void tracks_close(void *state);

static inline track_point level_point(ssd13xx_time time, bool is_high) {
    return (track_point){.kind = POINT_LEVEL, .time = time, .level = is_high ? LEVEL_HIGH : LEVEL_LOW};
}

/* Nothing was recorded from here to the next point. */
static inline track_point gap_point(ssd13xx_time time) {
    return (track_point){.kind = POINT_LEVEL, .time = time, .level = LEVEL_UNDEFINED};
}

/* A gap, if `volts` is no finite number. */
track_point volts_point(ssd13xx_time time, double volts);

#endif
