/* What the channels that are not wired say about the display: an idle one may be a stuck pin, and another
 * device's select shows when its bytes reach the display too. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_SPARE_CHANNELS_H
#define OLEDCHECK_SOURCE_CAPTURE_SPARE_CHANNELS_H

#include "source/capture/wiring.h"

/* One spare channel, taken as a select. An overlap is a time for which it is low after CS# has fallen. */
typedef struct {
    bool is_overlapping, dc_moved, began_on_word;
    uint64_t clocks; /* of this overlap */
    ssd13xx_time fell, first_clock, last_clock;

    /* Since CS# fell. Two selects that only ever go low together are a broadcast. */
    bool has_solo_clocks;
    uint64_t pending_overlaps, pending_clocks;
    ssd13xx_time pending_time;

    uint64_t overlaps, foreign_clocks;
    ssd13xx_time first_time;
    uint64_t ragged;       /* overlaps that are not of whole bytes */
    uint64_t display_like; /* those that might as well be the display's own traffic */
} select_watch;

typedef struct {
    const wiring *wires;
    unsigned first_line; /* spare i is bit `first_line + i` of a sample */
    unsigned count;
    uint32_t selects; /* the spares that are watched as selects */

    /* One pass. */
    bool has_begun;
    uint32_t pins, levels, moved;
    uint64_t clocks; /* since CS# fell */
    select_watch watches[MAX_SPARES];
} spare_watch;

/* Appends the spare channels to the `*count` that are selected, up to `room` in all. */
void spare_watch_init(spare_watch *watch, const wiring *wires, size_t *channels, size_t *count, size_t room);
void spare_watch_restart(spare_watch *watch);
/* `changes` are the same samples as pins. */
void spare_watch_take(spare_watch *watch, const sample *samples, const pin_change *changes, size_t count);
/* `chip_answers` if it has been seen to acknowledge, and so cannot be held in reset. */
void spare_watch_report(const spare_watch *watch, const capture_info *file, bool chip_answers, result *res);

#endif
