/* Follows the beam of a video signal from its sync or data-enable pulses. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_RASTER_H
#define OLEDCHECK_JUDGE_LOCKSTEP_RASTER_H

#include "design/binding/binding.h"
#include "design/build/shim.h"

/* All zeros is a beam whose place is not known yet. */
typedef struct {
    uint64_t clock; /* since the line began */
    uint64_t line;  /* since the frame began */
    bool is_locked;
    bool is_frame_due; /* the next line is the first */
    bool has_status;
    uint32_t status;
    uint64_t active_clocks, shortest_blank; /* of data-enable; 0 until seen */
} beam;

/* Takes the status after a clock. Returns whether the beam is at a known and visible place. */
bool beam_advance(beam *ray, const raster_layout *layout, uint32_t status);

#endif
