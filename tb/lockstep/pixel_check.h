/* A design's addressed pixel port against the picture on the glass. */
#ifndef OLEDCHECK_LOCKSTEP_PIXEL_CHECK_H
#define OLEDCHECK_LOCKSTEP_PIXEL_CHECK_H

#include "lockstep/scan_check.h"

typedef struct {
    const freshness *fresh;
    const scan_check *scan; /* gives the frames; NULL if the pixels themselves must */
    uint64_t frame;         /* the model's count when this one began */
    uint64_t pixels_in_frame;
    bool is_whole_frame; /* the scan has been locked since it began */

    /* Without a scan, a frame ends when its first pixel comes round again. */
    uint32_t first_place;
    bool has_first, left_first_line;
    ssd13xx_time frame_start, horizon;

    ssd13xx_pixel expected; /* for the waveform */
} pixel_check;

void pixel_check_start(pixel_check *check, const freshness *fresh, const scan_check *scan);
void pixel_check_pixel(pixel_check *check, bench *b);
void pixel_check_frame(pixel_check *check, bench *b); /* the scan has begun a frame */

#endif
