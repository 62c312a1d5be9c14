/* COM, SEG and FR on every display clock.
 *
 * No datasheet fixes the phase of the scan, so the check finds it from the design's FR, and from then on
 * counts display clocks by itself. A change of a display register makes it find the phase anew. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_SCAN_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_SCAN_CHECK_H

#include <string.h>

#include "judge/lockstep/freshness.h"
#include "judge/lockstep/oscillator_check.h"

enum { ROWS_AHEAD = 2 }; /* a design may have read this many rows past the one that it shows */

typedef enum {
    SCAN_OFF,
    SCAN_SEEKING, /* on, and waiting for a frame to start */
    SCAN_LOCKED
} scan_state;

typedef struct {
    uint64_t seg[SSD13XX_SEG_WORDS];
    uint64_t com;
} panel_pins;

typedef struct {
    scan_state state;
    const freshness *fresh;
    panel_pins held; /* since the last display clock */
    bool fr;

    ssd13xx_time dark_from, dark_until; /* the outputs must be off in between */
    ssd13xx_time awake_by;              /* tAF after the display was turned on; 0 once it has lit */
    ssd13xx_time deadline;              /* for the next frame start, or the next row when locked */
    ssd13xx_time slowest_frame;         /* of the settings that the design may still be using */
    ssd13xx_time switched;              /* when scrolling or the display was last turned on or off */
    bool was_scrolling, stopped_scroll;

    ssd13xx_frame frame;
    ssd13xx_time row_starts[3]; /* this row's, and the two before */
    unsigned row_index, clock;
    ssd13xx_row row;
    bool checks_com;
    uint64_t expected[SSD13XX_SEG_WORDS], care[SSD13XX_SEG_WORDS];
    uint16_t first_to_end[256], next_to_end[SSD13XX_MAX_SEGMENTS]; /* segments by pulse width, from 1 */

    oscillator_check oscillator;
} scan_check;

void scan_check_start(scan_check *check, const testbench *b, const freshness *fresh);
void scan_check_event(scan_check *check, testbench *b, const ssd13xx_event *event);
void scan_check_display_clock(scan_check *check, testbench *b, bool fr);
void scan_check_between(scan_check *check, testbench *b);

/* Changes from before this time must be showing. */
static inline ssd13xx_time scan_check_horizon(const scan_check *check) {
    return check->state == SCAN_LOCKED ? check->row_starts[2] : SSD13XX_NEVER;
}

static inline bool scan_check_is_dark(const scan_check *check, const testbench *b) {
    return b->now >= check->dark_from && b->now < check->dark_until;
}

static inline void scan_check_clock(scan_check *check, testbench *b, uint32_t status) {
    if (status & STATUS_DCLK)
        scan_check_display_clock(check, b, (status & STATUS_FR) != 0);
    else if (b->now > check->deadline || check->held.com != *b->ports.com ||
             check->fr != ((status & STATUS_FR) != 0) ||
             memcmp(check->held.seg, b->ports.seg, sizeof check->held.seg) != 0)
        scan_check_between(check, b);
}

#endif
