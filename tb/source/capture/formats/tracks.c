#include "source/capture/formats/tracks.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "source/capture/formats/decimal.h"
#include "source/capture/side_pins.h"

/* Leaves room for the edges that the digitiser dates late. */
#define LONGEST_CAPTURE (SSD13XX_MAX_TIME - (ssd13xx_time)PICOSECONDS_A_SECOND)

typedef struct {
    track_point first, last;
    bool switches;      /* it is a logic channel that changes */
    bool is_unreadable; /* it is a trace with no logic levels, beside logic channels */
} track_survey;

typedef struct {
    void *cursor;
    track_point next;      /* its time counts from the capture's start */
    ssd13xx_time given_at; /* of the last voltage, after which an edge may yet turn up; else INT64_MAX */
} open_track;

typedef struct {
    const track_kind *kind;
    void *file;
    capture_info *info;
    char *warning;
    /* From the first pass. */
    track_survey surveys[MAX_TRACKS];
    trace_levels *traces[MAX_TRACKS]; /* NULL for a logic channel */
    bool has_logic;
    ssd13xx_time length;
    /* While reading. */
    open_track open[MAX_SELECTED];
    size_t open_count;
    ssd13xx_time settled;
    bool has_ended;
    digitiser edges;
} tracks;

track_point volts_point(ssd13xx_time time, double volts) {
    return isfinite(volts) ? (track_point){.kind = POINT_VOLTS, .time = time, .volts = volts}
                           : gap_point(time);
}

static bool is_last(const track_point *point) {
    return point->kind == POINT_END || point->kind == POINT_CUT;
}

static bool survey_track(tracks *self, size_t index, error *err) {
    track_survey *survey = &self->surveys[index];
    track_point *point = &survey->last;
    void *cursor = self->kind->open(self->file, index);
    bool ok = self->kind->next(cursor, point, err);
    for (survey->first = *point; ok && !is_last(point); ok = self->kind->next(cursor, point, err)) {
        if (point->kind == POINT_LEVEL) {
            survey->switches |= point->level <= LEVEL_HIGH && point->level != survey->first.level;
            continue;
        }
        if (!self->traces[index])
            self->traces[index] = allocate(1, sizeof(trace_levels));
        trace_levels_add(self->traces[index], point->volts);
    }
    self->kind->close(cursor);
    self->has_logic |= survey->switches;
    return ok &&
           (!is_last(&survey->first) || fail(err, "%s: channel '%s' has no samples; save the capture again",
                                             self->info->path, self->info->channels[index].name));
}

/* Keeps the first. */
static void warn(tracks *self, char *text) {
    if (self->warning)
        free(text);
    else
        self->info->assumption = self->warning = text;
}

/* Channels stop a little apart in a whole capture too, so only a hundredth of its length is worth a word. */
static void warn_of_short_tracks(tracks *self) {
    const capture_info *info = self->info;
    for (size_t i = 0; i < info->channel_count; i++) {
        const track_point *last = &self->surveys[i].last;
        double missing = (double)(info->origin + self->length - last->time);
        if (missing > (double)self->length / 100 + last->period)
            warn(self,
                 format_text("channel '%s' ends %.3g s before the others, so its last level is held; check "
                             "that all are whole, and from one capture",
                             info->channels[i].name, missing / 1e12));
    }
}

/* One cut track ends them all: the others alone would be misread. */
static bool choose_span(tracks *self, error *err) {
    capture_info *info = self->info;
    ssd13xx_time begin = INT64_MAX;
    ssd13xx_time end = INT64_MIN;
    ssd13xx_time cut = INT64_MAX;
    for (const track_survey *each = self->surveys; each < self->surveys + info->channel_count; each++) {
        begin = each->first.time < begin ? each->first.time : begin;
        end = each->last.time > end ? each->last.time : end;
        if (each->last.kind == POINT_CUT && each->last.time < cut)
            cut = each->last.time;
    }
    info->is_cut |= cut <= end;
    info->origin = begin;
    info->end_time = self->length = (cut < end ? cut : end) - begin;
    warn_of_short_tracks(self);
    return self->length <= LONGEST_CAPTURE || fail(err, "%s: " TOO_LONG, info->path);
}

/* Beside logic channels a trace may be anything, such as an unconnected input, and must not stop the check.
 */
static void set_aside_unreadable(tracks *self) {
    const capture_info *info = self->info;
    for (size_t i = 0; i < info->channel_count; i++) {
        error cause;
        if (!self->traces[i] || (info->vdd > 0 && trace_check_swing(self->traces[i], info, i, &cause)))
            continue;
        self->surveys[i].is_unreadable = true;
        if (info->vdd > 0)
            warn(self, format_text(
                           "channel '%s' goes from %.3g to %.3g V, which does not span VIL to VIH for a VDD "
                           "of %.3g V, so its level is undefined",
                           info->channels[i].name, self->traces[i]->min, self->traces[i]->max, info->vdd));
    }
}

static bool choose_levels(tracks *self, const reader_options *options, error *err) {
    capture_info *info = self->info;
    size_t highest = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        if (self->traces[i] && (!self->traces[highest] || self->traces[i]->max > self->traces[highest]->max))
            highest = i;
    const trace_levels *trace = self->traces[highest];
    info->source = trace && !self->has_logic ? SOURCE_SCOPE : SOURCE_ANALYSER;
    if (!trace)
        return true;
    if (!side_pins_find(info, options->pins, err))
        return false;
    choose_thresholds(self->traces, options->vdd, info);
    if (self->has_logic) {
        set_aside_unreadable(self);
        return true;
    }
    if (info->vdd == 0)
        return fail(err,
                    "%s: the highest voltage is %.3g V, which is no logic level; check the probe's "
                    "attenuation, or give --vdd",
                    info->path, trace->max);
    return trace_reaches_high(trace, info->vdd) || trace_fail_too_low(trace, info, highest, err);
}

/* The slowest channel that may be on the bus sets the resolution. */
static void choose_period(tracks *self) {
    capture_info *info = self->info;
    for (size_t i = 0; i < info->channel_count; i++)
        if (!self->traces[i] || !(info->channels[i].is_side_pin || self->surveys[i].is_unreadable))
            info->sample_period = fmax(info->sample_period, self->surveys[i].last.period);
}

void *tracks_open(const track_kind *kind, void *file, const reader_options *options, capture_info *info,
                  error *err) {
    tracks *self = allocate(1, sizeof *self);
    self->kind = kind;
    self->file = file;
    self->info = info;
    bool ok =
        (info->channel_count > 0 && info->channel_count <= MAX_TRACKS) ||
        fail(err, "%s: it has %zu channels; expected 1 to %d", info->path, info->channel_count, MAX_TRACKS);
    for (size_t i = 0; ok && i < info->channel_count; i++)
        ok = survey_track(self, i, err);
    if (ok && choose_span(self, err) && choose_levels(self, options, err)) {
        choose_period(self);
        return self;
    }
    tracks_close(self);
    return NULL;
}

static void close_cursors(tracks *self) {
    while (self->open_count > 0)
        self->kind->close(self->open[--self->open_count].cursor);
}

void tracks_close(void *state) {
    tracks *self = state;
    close_cursors(self);
    self->kind->free_file(self->file);
    for (size_t i = 0; i < MAX_TRACKS; i++)
        free(self->traces[i]);
    free(self->warning);
    free(self);
}

/* After the last point that is to be read, the time is INT64_MAX. */
static bool advance(const tracks *self, open_track *track, error *err) {
    if (!self->kind->next(track->cursor, &track->next, err))
        return false;
    track->next.time -= self->info->origin;
    if (is_last(&track->next) || track->next.time > self->length)
        track->next.time = track->given_at = INT64_MAX;
    return true;
}

static void put_point(tracks *self, unsigned selected, const track_point *point, ssd13xx_time time) {
    self->open[selected].given_at = point->kind == POINT_VOLTS ? time : INT64_MAX;
    if (point->kind == POINT_VOLTS)
        digitiser_put_volts(&self->edges, selected, time, point->volts);
    else
        digitiser_put_level(&self->edges, selected, time, point->level);
}

/* A track that begins after the others has its first value from the start. */
static bool start_track(tracks *self, unsigned selected, size_t index, error *err) {
    const track_survey *survey = &self->surveys[index];
    open_track *track = &self->open[self->open_count++];
    *track = (open_track){self->kind->open(self->file, index), {.time = INT64_MAX}, INT64_MAX};
    if (survey->is_unreadable) {
        digitiser_put_level(&self->edges, selected, 0, LEVEL_UNDEFINED);
        return true;
    }
    put_point(self, selected, &survey->first, 0);
    return (!self->traces[index] || trace_check_swing(self->traces[index], self->info, index, err)) &&
           advance(self, track, err);
}

bool tracks_start(void *state, const selection *chosen, error *err) {
    tracks *self = state;
    close_cursors(self);
    digitiser_start(&self->edges, chosen, self->info);
    self->settled = 0;
    self->has_ended = false;
    for (unsigned i = 0; i < chosen->count; i++)
        if (!start_track(self, i, chosen->channels[i], err))
            return false;
    return true;
}

static bool put_earliest_points(tracks *self, error *err) {
    ssd13xx_time time = INT64_MAX;
    for (size_t i = 0; i < self->open_count; i++)
        time = self->open[i].next.time < time ? self->open[i].next.time : time;
    self->settled = time;
    self->has_ended = time == INT64_MAX;
    for (unsigned i = 0; i < self->open_count && !self->has_ended; i++) {
        open_track *track = &self->open[i];
        if (track->next.time == time) {
            put_point(self, i, &track->next, time);
            if (!advance(self, track, err))
                return false;
        }
        self->settled = track->given_at < self->settled ? track->given_at : self->settled;
    }
    return true;
}

bool tracks_read(void *state, sample *samples, size_t capacity, size_t *count, error *err) {
    tracks *self = state;
    for (*count = 0; *count < capacity;) {
        if (digitiser_take(&self->edges, self->settled, &samples[*count]))
            ++*count;
        else if (self->has_ended)
            break;
        else if (!put_earliest_points(self, err))
            return false;
    }
    if (self->edges.now.time > self->info->end_time)
        self->info->end_time = self->edges.now.time;
    return true;
}
