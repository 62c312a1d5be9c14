#include "judge/lockstep/raster.h"

/* Without vsync, a frame ends in a blank that is at least a line longer than the blank between lines. */
static void measure_blank(beam *ray) {
    if (ray->active_clocks == 0)
        return;
    uint64_t blank = ray->clock - ray->active_clocks;
    if (ray->shortest_blank == 0 || blank < ray->shortest_blank)
        ray->shortest_blank = blank;
    ray->is_frame_due = blank >= ray->shortest_blank + ray->active_clocks;
}

bool beam_advance(beam *ray, const raster_layout *layout, uint32_t status) {
    uint32_t changed = ray->has_status ? ray->status ^ status : 0;
    uint32_t rose = changed & status;
    uint32_t fell = changed & ~status;
    ray->status = status;
    ray->has_status = true;
    ray->clock++;
    if (fell & STATUS_VSYNC)
        ray->is_frame_due = true;
    if ((fell & STATUS_PIXEL_VALID) && ray->line > 0)
        ray->active_clocks = ray->clock;
    if (layout->has_enable ? rose & STATUS_PIXEL_VALID : fell & STATUS_HSYNC) {
        if (!layout->has_vsync)
            measure_blank(ray);
        ray->line = ray->is_frame_due ? 0 : ray->line + 1;
        ray->is_locked |= ray->is_frame_due;
        ray->is_frame_due = false;
        ray->clock = 0;
    }
    return ray->is_locked && (!layout->has_enable || (status & STATUS_PIXEL_VALID));
}
