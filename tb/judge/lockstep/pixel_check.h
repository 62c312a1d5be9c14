/* A design's addressed pixel port or raster against the picture on the glass. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_PIXEL_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_PIXEL_CHECK_H

#include "judge/lockstep/raster.h"
#include "judge/lockstep/scan_check.h"

/* A line of the glass costs little more to work out than a few of its pixels. */
typedef struct {
    unsigned y, streak; /* the line last asked for, and how many times running */
    bool is_filled;
    ssd13xx_time time; /* cells written since then are out of date in it */
    uint64_t version;  /* the model's picture_version, with those writes */
    ssd13xx_pixel pixels[SSD13XX_MAX_COLUMNS];
} kept_line;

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
    ssd13xx_time shown; /* all changes before this have been through a whole frame */
    beam ray;
    bool is_in_picture;

    ssd13xx_time waking_until; /* the picture may still be dark, after AFh */
    bool was_late;             /* and in this frame it has been */
    bool flips_x, flips_y;     /* from the design's picture to the glass */

    kept_line line;
    ssd13xx_pixel expected; /* for the waveform */
} pixel_check;

void pixel_check_start(pixel_check *check, const testbench *b, const freshness *fresh,
                       const scan_check *scan);
void pixel_check_event(pixel_check *check, const testbench *b, const ssd13xx_event *event);
void pixel_check_beam(pixel_check *check, testbench *b, uint32_t status); /* on every clock of a raster */
void pixel_check_pixel(pixel_check *check, testbench *b);
void pixel_check_frame(pixel_check *check, testbench *b); /* the scan has begun a frame */

#endif
