#include "judge/lockstep/checks.h"

void checks_start(checks *all, testbench *b, int64_t exhaustive_from) {
    all->started = true;
    all->has_ram = b->bind->has_ram;
    all->has_scan = b->bind->has_scan;
    all->has_picture = b->bind->has_picture;
    all->has_raster = b->bind->has_raster;
    all->ram.exhaustive_from = exhaustive_from;
    if (all->has_ram)
        ram_check_start(&all->ram, b);
    bus_check_start(&all->bus, b);
    scan_check_start(&all->scan, b, &all->fresh);
    pixel_check_start(&all->pixels, b, &all->fresh, all->has_scan ? &all->scan : NULL);
}

void checks_event(checks *all, testbench *b, const ssd13xx_event *event) {
    if (all->has_ram)
        ram_check_event(&all->ram, b, event);
    else if (event->kind == SSD13XX_ON_REDRAW)
        ssd13xx_adopt_line(b->model, NULL);
    if (all->has_scan || all->has_picture)
        freshness_event(&all->fresh, b, event);
    if (all->has_picture)
        pixel_check_event(&all->pixels, b, event);
    if (all->has_scan) {
        scan_check_event(&all->scan, b, event);
    } else if (event->kind == SSD13XX_ON_COMMAND && b->model->reg[SSD13XX_REG_SCROLL_ACTIVE]) {
        /* Without FR there is no telling when the design takes a step. */
        ssd13xx_lose_frames(b->model);
        b->outcome->lost_track = true;
    }
}

void checks_finish(checks *all, testbench *b) {
    if (all->has_ram)
        ram_check_finish(&all->ram, b);
    if (b->cycle >= b->due_cycle)
        register_check(b);
}
