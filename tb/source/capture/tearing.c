#include "source/capture/tearing.h"

#include <math.h>
#include <string.h>

#include "base/units.h"

/* The datasheets let a host start just after FR rises, so it may trail the scan by a few rows at first. */
enum { SLACK_ROWS = 4 };

void tearing_start(tearing *tears) {
    memset(tears, 0, sizeof *tears);
    tears->serial = 1;
    tears->scan_from = SSD13XX_NEVER;
}

/* A cell shows from the first scan that reaches it after it is written, so all must lag by the same whole
 * scans. */
static bool is_torn(const frame_write *frame) {
    return floor(frame->least_lag + frame->slack) < floor(frame->most_lag - frame->slack);
}

static bool is_frame(const frame_write *frame) {
    return frame->cells > 0 && frame->cells >= frame->least_cells;
}

static void end_frame(tearing *tears) {
    tears->frames += is_frame(&tears->now);
    if (is_frame(&tears->now) && is_torn(&tears->now) && tears->torn++ == 0)
        tears->first_torn = tears->now;
    tears->now.cells = 0;
    tears->serial++;
}

void tearing_scan_begins(tearing *tears, ssd13xx_time time) {
    ssd13xx_time period = tears->scan_from == SSD13XX_NEVER ? 0 : time - tears->scan_from;
    bool has_paused = tears->period > 0 && period / 2 >= tears->period;
    tears->period = has_paused ? 0 : period;
    tears->scan_from = time;
    tears->scans++;
}

void tearing_lose_track(tearing *tears) {
    end_frame(tears);
    tears->scan_from = SSD13XX_NEVER;
    tears->period = 0;
}

static void place_pages(tearing *tears, const ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    const uint8_t *reg = model->reg;
    unsigned rows = reg[SSD13XX_REG_MUX] + 1U;
    uint32_t layout = rows << 16 | (unsigned)reg[SSD13XX_REG_START_LINE] << 8 | reg[SSD13XX_REG_OFFSET];
    if (layout == tears->layout)
        return;
    tears->layout = layout;
    for (unsigned page = 0; page < chip->pages; page++)
        tears->places[page] = -1;
    for (unsigned index = 0; index < rows; index++) {
        ssd13xx_row row;
        ssd13xx_row_of(model, index, &row);
        if (row.ram_row < chip->rows && row.ram_row % chip->rows_per_page == chip->rows_per_page / 2)
            tears->places[row.ram_row / chip->rows_per_page] = (double)index / rows;
    }
    tears->now.slack = (chip->rows_per_page / 2.0 + SLACK_ROWS) / rows;
    tears->now.least_cells = rows * chip->columns / chip->rows_per_page / 4;
}

void tearing_write(tearing *tears, const ssd13xx *model, unsigned cell) {
    frame_write *frame = &tears->now;
    ssd13xx_time into_scan = model->now - tears->scan_from;
    bool is_scanning = model->reg[SSD13XX_REG_DISPLAY_ON] && into_scan < 2 * tears->period;
    if (!is_scanning || tears->written_in[cell] == tears->serial || model->now - frame->to > tears->period)
        end_frame(tears);
    place_pages(tears, model);
    double place = tears->places[cell / model->config.chip->columns];
    if (!is_scanning || place < 0)
        return;
    double lag = (double)tears->scans + (double)into_scan / (double)tears->period - place;
    if (frame->cells++ == 0) {
        frame->from = model->now;
        frame->least_lag = frame->most_lag = lag;
    }
    frame->least_lag = fmin(frame->least_lag, lag);
    frame->most_lag = fmax(frame->most_lag, lag);
    frame->to = model->now;
    tears->written_in[cell] = tears->serial;
}

void tearing_report(const tearing *tears, result *res) {
    uint64_t frames = tears->frames + is_frame(&tears->now);
    uint64_t torn = tears->torn + (is_frame(&tears->now) && is_torn(&tears->now));
    if (frames == 0) {
        finding *found = result_add_finding(res, RULE_TEARING, SSD13XX_NOTE, 0,
                                            "tearing is not judged, as no frame is written while FR pulses");
        finding_add_detail(found, "Record for longer with the display on; FR starts up to 100 ms after AFh.");
        return;
    }
    if (torn == 0) {
        result_add_finding(
            res, RULE_TEARING, SSD13XX_NOTE, 0,
            "no frame tears: in the %s written while FR pulses, the pointer keeps to one side of the scan",
            count_text(frames).text);
        return;
    }
    const frame_write *first = tears->torn ? &tears->first_torn : &tears->now;
    finding *found =
        result_add_finding(res, RULE_TEARING, SSD13XX_WARNING, first->to,
                           "frames tear: in %s of %s, the write pointer crosses the row being scanned",
                           count_text(torn).text, count_text(frames).text);
    found->from = first->from;
    if (tears->period > 0)
        finding_add_detail(found, "The first takes %s to write, and a scan takes %s.",
                           time_text(first->to - first->from).text, time_text(tears->period).text);
    finding_add_detail(
        found, "Start at the top as FR rises and end within one scan, or as FR falls and end within two.");
}
