/* Whether frames tear: FR tells which row is being scanned, and a frame tears if its writes cross that row.
 */
#ifndef OLEDCHECK_SOURCE_CAPTURE_TEARING_H
#define OLEDCHECK_SOURCE_CAPTURE_TEARING_H

#include "report/result/result.h"

/* Writes up to a pause, or until a cell comes again. A lag is how far the scan is past the cell, in scans. */
typedef struct {
    uint64_t cells;
    ssd13xx_time from, to;
    double least_lag, most_lag;
    double slack;         /* of a crossing that is too slight to count */
    uint64_t least_cells; /* that make a frame, and not a small update */
} frame_write;

typedef struct {
    uint64_t scans;
    ssd13xx_time scan_from, period;  /* the period is 0 until two pulses have come */
    uint32_t layout;                 /* the registers from which `places` was made */
    double places[SSD13XX_MAX_ROWS]; /* when each page is scanned, from 0 to 1; negative if it is not shown */
    frame_write now;
    uint64_t serial, written_in[SSD13XX_MAX_CELLS];
    uint64_t frames, torn;
    frame_write first_torn;
} tearing;

void tearing_start(tearing *tears);
void tearing_scan_begins(tearing *tears, ssd13xx_time time);
void tearing_lose_track(tearing *tears);
void tearing_write(tearing *tears, const ssd13xx *model, unsigned cell);
void tearing_report(const tearing *tears, result *res);

#endif
