#include "source/capture/resolution.h"

#include <math.h>

#include "base/units.h"

enum { MAX_DIVISIONS = 20000, LEAST_UNITS = 4 };

typedef struct {
    const pin_change *changes;
    size_t count;
    ssd13xx_time divisor, shortest; /* of the gaps between them */
    ssd13xx_time unit;              /* the last decimal place of their times */
} stamps;

typedef struct {
    double low, high;
} range;

static stamps stamps_of(const pin_change *changes, size_t count) {
    stamps times = {.changes = changes, .count = count, .shortest = INT64_MAX, .unit = 1};
    for (size_t i = 1; i < count; i++) {
        ssd13xx_time gap = changes[i].time - changes[i - 1].time;
        times.shortest = gap > 0 && gap < times.shortest ? gap : times.shortest;
        while (gap) {
            ssd13xx_time rest = times.divisor % gap;
            times.divisor = gap;
            gap = rest;
        }
    }
    while (times.divisor && times.divisor % (times.unit * 10) == 0)
        times.unit *= 10;
    return times;
}

/* Keeps the periods of which `span` is a whole number, give or take its rounding. False if none is left. */
static bool narrow(range *period, ssd13xx_time span, ssd13xx_time unit) {
    double least = (double)span - (double)unit * 1.001;
    double most = (double)span + (double)unit * 1.001;
    double fewest = ceil(least / period->high);
    double greatest = floor(most / period->low);
    if (fewest == greatest && fewest > 0)
        *period = (range){fmax(period->low, least / fewest), fmin(period->high, most / fewest)};
    return fewest <= greatest;
}

static bool fits_grid(const stamps *times, range *period) {
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 1; i < times->count; i++) {
            const pin_change *at = &times->changes[i];
            if (!narrow(period, at->time - at[-1].time, times->unit) ||
                !narrow(period, at->time - times->changes[0].time, times->unit))
                return false;
        }
    }
    return true;
}

/* The coarsest grid that the stamps lie on. Too coarse a guess costs verdicts, but makes none wrong. */
static double grid_of(const stamps *times) {
    ssd13xx_time coarsest = times->divisor == times->unit ? times->shortest : 0;
    for (int parts = 1; parts <= MAX_DIVISIONS && coarsest / parts >= LEAST_UNITS * times->unit; parts++) {
        range period = {(double)(coarsest - times->unit) / parts, (double)(coarsest + times->unit) / parts};
        if (fits_grid(times, &period))
            return period.high - period.low < 1 ? (period.low + period.high) / 2 : period.high;
    }
    return (double)times->divisor;
}

/* Stamps that cannot hold the period exactly were rounded, which adds their last place to the doubt. */
static ssd13xx_time bound(double period, const stamps *times) {
    ssd13xx_time whole = (ssd13xx_time)ceil(period - 1e-6);
    bool is_whole = (double)whole - period < 1e-6;
    if (is_whole && whole > 0 && times->divisor % whole == 0)
        return whole;
    ssd13xx_time unit = times->unit;
    while (unit > 1 && unit > whole)
        unit /= 10;
    return whole + unit;
}

ssd13xx_time resolution_find(const capture_info *file, ssd13xx_time given, const pin_change *changes,
                             size_t count, FILE *summary) {
    if (file->why_untimed) {
        fputs("Resolution: unknown, so no timing is judged\n", summary);
        return (ssd13xx_time)file->sample_period;
    }
    if (given > 0) {
        fprintf(summary, "Resolution: %s, from --resolution\n", time_text(given).text);
        return given;
    }
    if (given == 0 || (file->source == SOURCE_SIMULATION && file->sample_period <= 0)) {
        fprintf(summary, "Times are exact, %s\n", given ? "as in a simulation" : "from --resolution");
        return 0;
    }
    /* The first change only gives the starting levels, and need not be on the grid. */
    stamps times = stamps_of(changes + (count > 0), count - (count > 0));
    double period = file->sample_period > 0 ? file->sample_period : grid_of(&times);
    if (period <= 0) {
        fputs("Resolution: unknown, as the file gives none and has too few edges\n", summary);
        return 1000 * SSD13XX_MS;
    }
    fprintf(summary, "Resolution: %s (%s), from the %s\n", time_text(llround(period)).text,
            frequency_text(1e12 / period).text, file->sample_period > 0 ? "file" : "grid of its time stamps");
    return file->source == SOURCE_SCOPE ? (ssd13xx_time)ceil(period) + 1 : bound(period, &times);
}
