#include "lockstep/pixel_check.h"

#include <inttypes.h>

void pixel_check_start(pixel_check *check, const freshness *fresh, const scan_check *scan) {
    *check = (pixel_check){.fresh = fresh, .scan = scan, .horizon = SSD13XX_NEVER};
}

static void find_frames(pixel_check *check, bench *b, uint32_t place) {
    if (!check->has_first) {
        check->has_first = true;
        check->first_place = place;
        check->frame_start = b->now;
    } else if (place == check->first_place && check->left_first_line) {
        check->horizon = b->now - (b->now - check->frame_start) / 16; /* it may have read a few lines ahead */
        check->frame_start = b->now;
        check->left_first_line = false;
        b->picture_frames++;
    } else if ((place ^ check->first_place) & 0xFF) {
        check->left_first_line = true;
    }
}

/* At the end of a frame the port may be into the next, with a scroll step that the model has yet to take. */
static bool may_be_ahead_of_scroll(const pixel_check *check, const bench *b) {
    return check->scan && b->model->reg[SSD13XX_REG_SCROLL_ACTIVE] &&
           check->scan->row_index + ROWS_AHEAD >= check->scan->frame.rows;
}

void pixel_check_pixel(pixel_check *check, bench *b) {
    const ssd13xx_panel *panel = &b->bind->chip->panels[0];
    uint32_t port = *b->ports.pixel;
    unsigned x = port >> 24;
    unsigned y = port >> 16 & 0xFF;
    unsigned actual = port & 0xFFFF;
    if (x >= panel->width || y >= panel->height)
        return;
    check->pixels_in_frame++;
    ssd13xx_time horizon = 0;
    if (check->scan) {
        horizon = check->scan->state == SCAN_OFF && scan_check_is_dark(check->scan, b)
                      ? INT64_MAX
                      : scan_check_horizon(check->scan);
    } else {
        find_frames(check, b, port >> 16);
        horizon = check->horizon;
    }
    if (check->fresh->view >= horizon || may_be_ahead_of_scroll(check, b))
        return;
    ssd13xx_pixel expected = check->expected = ssd13xx_pixel_at(b->model, panel, x, y);
    if (expected.trust < b->threshold || check->fresh->cell[expected.cell] >= horizon)
        return;
    bench_count(b, COMPARED_PIXELS);
    if (actual != expected.value) {
        finding *found =
            bench_diverge(b, expected.trust, "pixel", "the pixel at x %u, y %u is %X, expected %X", x, y,
                          actual, expected.value);
        finding_add_detail(found, "it shows %s of RAM", cell_phrase(b->bind->chip, expected.cell).text);
        bench_blame_command(b, found);
    }
}

void pixel_check_frame(pixel_check *check, bench *b) {
    const scan_check *scan = check->scan;
    /* The port may run a row ahead of the scan, but a steady frame still has all its pixels. */
    uint64_t least = (uint64_t)(scan->frame.rows - 1) * b->bind->chip->columns;
    bool is_steady =
        scan->state == SCAN_LOCKED && check->is_whole_frame && check->fresh->view < check->frame_start;
    if (is_steady && check->pixels_in_frame < least && b->threshold <= SSD13XX_FIELD)
        bench_blame_command(b, bench_diverge(b, SSD13XX_FIELD, "pixel",
                                             "a frame of %u rows had only %" PRIu64 " pixels",
                                             scan->frame.rows, check->pixels_in_frame));
    check->is_whole_frame = scan->state == SCAN_LOCKED;
    check->frame_start = b->now;
    check->pixels_in_frame = 0;
    check->frame = b->model->frames;
}
