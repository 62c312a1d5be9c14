#include "judge/lockstep/pixel_check.h"

#include <inttypes.h>

#include "design/binding/opcodes.h"

enum { STREAK_TO_KEEP = 3 }; /* a port that goes down the columns would waste each line */

/* Finds the corner of the glass that shows the first cell of RAM while no remap is set. */
static void find_origin(pixel_check *check, const ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    ssd13xx fresh;
    ssd13xx_init(&fresh, &(ssd13xx_config){.chip = chip, .bus = model->config.bus});
    ssd13xx_write(&fresh, 0, false, display_on_opcode(chip));
    unsigned top_left = ssd13xx_pixel_at(&fresh, &chip->panels[0], 0, 0).cell;
    check->flips_x = top_left % chip->columns != 0;
    check->flips_y = top_left / chip->columns != 0;
}

void pixel_check_start(pixel_check *check, const testbench *b, const freshness *fresh,
                       const scan_check *scan) {
    *check = (pixel_check){.fresh = fresh,
                           .scan = scan,
                           .frame_start = b->now,
                           .horizon = SSD13XX_NEVER,
                           .shown = SSD13XX_NEVER};
    if (b->bind->views_ram)
        find_origin(check, b->model);
}

void pixel_check_event(pixel_check *check, const testbench *b, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_CELL)
        check->line.version = b->model->picture_version;
    else if (event->kind == SSD13XX_ON_FINDING || check->line.version != b->model->picture_version)
        check->line.is_filled = false;
    if (event->kind == SSD13XX_ON_REGISTER && event->value == SSD13XX_REG_DISPLAY_ON && !check->scan &&
        claims_display_on(b->bind))
        check->waking_until = b->now + b->bind->chip->wake_time;
}

static void begin_frame(pixel_check *check, const testbench *b) {
    check->horizon = b->now - (b->now - check->frame_start) / 16; /* it may have read a few lines ahead */
    check->frame_start = b->now;
    check->was_late = false;
}

static void end_frame(pixel_check *check, testbench *b) {
    if (!check->was_late)
        check->shown = check->horizon;
    b->picture_frames++;
}

static void find_frames(pixel_check *check, testbench *b, uint32_t place) {
    if (!check->has_first) {
        check->has_first = true;
        check->first_place = place;
        check->frame_start = b->now;
    } else if (place == check->first_place && check->left_first_line) {
        end_frame(check, b);
        begin_frame(check, b);
        check->left_first_line = false;
    } else if ((place ^ check->first_place) & 0xFF) {
        check->left_first_line = true;
    }
}

/* At the end of a frame the port may be into the next, with a scroll step that the model has yet to take. */
static bool may_be_ahead_of_scroll(const pixel_check *check, const testbench *b) {
    return check->scan && b->model->reg[SSD13XX_REG_SCROLL_ACTIVE] &&
           check->scan->row_index + ROWS_AHEAD >= check->scan->frame.rows;
}

/* Changes from before this time must be showing. */
static ssd13xx_time horizon_of(const pixel_check *check, const testbench *b) {
    if (!check->scan)
        return check->horizon;
    bool is_off = check->scan->state == SCAN_OFF && scan_check_is_dark(check->scan, b);
    return is_off ? INT64_MAX : scan_check_horizon(check->scan);
}

/* A design may stay dark for tAF, but is awake from its first lit pixel. */
static bool is_waking(pixel_check *check, const testbench *b, unsigned actual, unsigned expected) {
    if (actual)
        check->waking_until = 0;
    bool is_late = expected && b->now < check->waking_until;
    check->was_late |= is_late;
    return is_late;
}

static void report(const pixel_check *check, testbench *b, unsigned x, unsigned y, unsigned actual) {
    const ssd13xx_pixel *expected = &check->expected;
    finding *found =
        testbench_diverge(b, expected->trust, RULE_PIXEL, "the pixel at x %u, y %u is %X, expected %X", x, y,
                          actual, expected->value);
    if (b->model->reg[SSD13XX_REG_DISPLAY_ON])
        finding_add_detail(found, "it shows %s of RAM", cell_phrase(b->bind->chip, expected->cell).text);
    else
        finding_add_detail(found,
                           "the display is off; if the core is always on, leave AE and AF out of 'commands'");
    if (b->bind->has_raster)
        finding_add_detail(found,
                           "that is clock %" PRIu64 " of line %" PRIu64 ", as 'left' and 'top' count them",
                           check->ray.clock, check->ray.line);
    testbench_blame_command(b, found);
}

/* The kept line is only ever believed when the design agrees with it. */
static ssd13xx_pixel expected_at(pixel_check *check, const testbench *b, unsigned x, unsigned y,
                                 unsigned actual) {
    const ssd13xx_panel *panel = &b->bind->chip->panels[0];
    kept_line *line = &check->line;
    if (y != line->y) {
        line->y = y;
        line->streak = 0;
        line->is_filled = false;
    } else if (++line->streak == STREAK_TO_KEEP && b->threshold == SSD13XX_FIELD) {
        ssd13xx_picture_line(b->model, panel, y, line->pixels);
        line->is_filled = true;
        line->time = b->now;
        line->version = b->model->picture_version;
    }
    const ssd13xx_pixel *kept = &line->pixels[x];
    bool is_current = line->is_filled && line->version == b->model->picture_version &&
                      check->fresh->cell[kept->cell] < line->time;
    return is_current && kept->value == actual ? *kept : ssd13xx_pixel_at(b->model, panel, x, y);
}

static void compare(pixel_check *check, testbench *b, unsigned x, unsigned y) {
    const ssd13xx_panel *panel = &b->bind->chip->panels[0];
    unsigned actual = *b->ports.pixel & 0xFFFF;
    ssd13xx_time horizon = horizon_of(check, b);
    check->pixels_in_frame++;
    if (check->fresh->view >= horizon || may_be_ahead_of_scroll(check, b))
        return;
    ssd13xx_pixel expected = check->expected =
        expected_at(check, b, check->flips_x ? panel->width - 1 - x : x,
                    check->flips_y ? panel->height - 1 - y : y, actual);
    if (expected.trust < b->threshold || check->fresh->cell[expected.cell] >= horizon ||
        is_waking(check, b, actual, expected.value))
        return;
    testbench_count(b, COMPARED_PIXELS);
    if (actual != expected.value)
        report(check, b, x, y, actual);
}

void pixel_check_pixel(pixel_check *check, testbench *b) {
    const ssd13xx_panel *panel = &b->bind->chip->panels[0];
    uint32_t port = *b->ports.pixel;
    unsigned x = port >> 24;
    unsigned y = port >> 16 & 0xFF;
    if (x >= panel->width || y >= panel->height)
        return;
    if (!check->scan)
        find_frames(check, b, port >> 16);
    compare(check, b, x, y);
}

void pixel_check_beam(pixel_check *check, testbench *b, uint32_t status) {
    const raster_layout *layout = &b->bind->raster;
    check->is_in_picture = false;
    if (!(b->model->pins & SSD13XX_RES_N)) {
        check->ray = (beam){0};
        return;
    }
    if (!beam_advance(&check->ray, layout, status))
        return;
    uint64_t across = check->ray.clock - layout->left; /* before the picture, these wrap round */
    uint64_t down = check->ray.line - layout->top;
    unsigned width = b->bind->chip->columns * layout->scale_x;
    unsigned height = layout->rows * layout->scale_y;
    if (across >= width || down >= height)
        return;
    check->is_in_picture = true;
    if (across == 0 && down == 0)
        begin_frame(check, b);
    compare(check, b, (unsigned)across / layout->scale_x, (unsigned)down / layout->scale_y);
    if (across == width - 1 && down == height - 1)
        end_frame(check, b);
}

void pixel_check_frame(pixel_check *check, testbench *b) {
    const scan_check *scan = check->scan;
    /* The port may run a row ahead of the scan, but a steady frame still has all its pixels. */
    uint64_t least = (uint64_t)(scan->frame.rows - 1) * b->bind->chip->columns;
    bool is_steady =
        scan->state == SCAN_LOCKED && check->is_whole_frame && check->fresh->view < check->frame_start;
    if (is_steady && check->pixels_in_frame < least && b->threshold <= SSD13XX_FIELD)
        testbench_blame_command(b, testbench_diverge(b, SSD13XX_FIELD, RULE_PIXEL,
                                                     "a frame of %u rows had only %" PRIu64 " pixels",
                                                     scan->frame.rows, check->pixels_in_frame));
    check->is_whole_frame = scan->state == SCAN_LOCKED;
    check->frame_start = b->now;
    check->pixels_in_frame = 0;
    check->frame = b->model->frames;
}
