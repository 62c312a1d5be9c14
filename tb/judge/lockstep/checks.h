/* Every check that a binding allows, behind the moments at which they look. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_CHECKS_H
#define OLEDCHECK_JUDGE_LOCKSTEP_CHECKS_H

#include "judge/lockstep/bus_check.h"
#include "judge/lockstep/pixel_check.h"
#include "judge/lockstep/ram_check.h"
#include "judge/lockstep/register_check.h"

typedef struct {
    bool started; /* the design has been reset */
    bool has_ram, has_scan, has_picture, has_raster;
    bus_check bus;
    scan_check scan;
    pixel_check pixels;
    ram_check ram;
    freshness fresh;
} checks;

void checks_start(checks *all, testbench *b, int64_t exhaustive_from);
void checks_event(checks *all, testbench *b, const ssd13xx_event *event);
void checks_finish(checks *all, testbench *b);

/* After a rising edge of the design's clock. */
static inline __attribute__((always_inline)) void checks_clock(checks *all, testbench *b, uint32_t status,
                                                               bool is_exhaustive) {
    bool sweeps = is_exhaustive || b->cycle % SWEEP_CYCLES == 0;
    if (b->acknowledging)
        b->due_cycle = b->cycle + b->bind->latency;
    if (all->ram.head != all->ram.tail)
        ram_check_poll(&all->ram, b);
    if (sweeps && all->has_ram)
        ram_check_sweep(&all->ram, b);
    if (all->has_scan) {
        scan_check_clock(&all->scan, b, status);
        if (all->has_picture && all->pixels.frame != b->model->frames)
            pixel_check_frame(&all->pixels, b);
    }
    if (b->cycle == b->due_cycle || (sweeps && b->cycle > b->due_cycle))
        register_check(b);
}

/* After a rising edge of the picture's clock. */
static inline void checks_picture_clock(checks *all, testbench *b, uint32_t status) {
    if (all->has_raster)
        pixel_check_beam(&all->pixels, b, status);
    else if (status & STATUS_PIXEL_VALID)
        pixel_check_pixel(&all->pixels, b);
}

#endif
