/* Continuous scrolling (SSD1306 10.2). The horizontal part moves RAM, as real chips do; the vertical part
 * does not. */
#include <string.h>

#include "internal.h"

enum { STEP_ROWS = 16 }; /* a step may take the shortest frame that there is */

static bool is_active(const ssd13xx *model) {
    return model->reg[SSD13XX_REG_SCROLL_ACTIVE];
}

void ssd13xx_lose_frames(ssd13xx *model) {
    ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    if (is_active(model)) {
        scroll->phase_trust = SSD13XX_UNKNOWN;
        model->picture_version++;
        if (scroll->columns != 0) {
            ssd13xx_forget(model, scroll->window);
        }
    }
}

void ssd13xx_spoil_scroll(ssd13xx *model) {
    ssd13xx_doubt_ram(model);
    if (model->private_state.scroll.phase_trust != SSD13XX_UNKNOWN) {
        ssd13xx_lose_frames(model);
    }
}

/* Notes 1 to 3 of A3h. */
static bool area_fits(const ssd13xx *model) {
    unsigned rows = model->reg[SSD13XX_REG_SCROLL_ROWS];
    return model->reg[SSD13XX_REG_SCROLL_TOP] + rows <= model->reg[SSD13XX_REG_MUX] + 1U &&
           model->private_state.scroll.rows < rows && model->reg[SSD13XX_REG_START_LINE] < rows;
}

bool ssd13xx_breaks_scroll_area(const ssd13xx *model) {
    const ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    return is_active(model) && scroll->trust != SSD13XX_UNKNOWN && scroll->rows != 0 && !area_fits(model);
}

void ssd13xx_check_scroll_area(ssd13xx *model) {
    if (ssd13xx_breaks_scroll_area(model)) {
        ssd13xx_report(
            model, SSD13XX_RULE_SCROLL_AREA,
            "after %02Xh, a vertical scroll by %u over rows %u to %d does not fit MUX %u with start line %u",
            model->private_state.decoder.bytes[0], model->private_state.scroll.rows,
            model->reg[SSD13XX_REG_SCROLL_TOP],
            model->reg[SSD13XX_REG_SCROLL_TOP] + model->reg[SSD13XX_REG_SCROLL_ROWS] - 1,
            model->reg[SSD13XX_REG_MUX] + 1U, model->reg[SSD13XX_REG_START_LINE]);
    }
}

/* Stands in for a set-up that is missing or wrong: anything may move. */
static void set_up_unknown(ssd13xx *model) {
    model->private_state.scroll = (ssd13xx_scroll_state){
        .window = ssd13xx_whole_ram(model->config.chip), .columns = 1, .rows = 1, .interval = 1};
}

static bool is_in_order(ssd13xx *model, ssd13xx_window window, bool needs_two_columns) {
    const ssd13xx_private *state = &model->private_state;
    bool has_pages = window.page_start <= window.page_end && window.page_end < model->config.chip->pages;
    bool is_good = has_pages && window.column_start + needs_two_columns <= window.column_end;
    if (!is_good) {
        ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT,
                       "%02Xh, %s: the range of %ss %u to %u is empty, or runs off the RAM",
                       state->decoder.bytes[0], state->decoder.command->name,
                       has_pages ? "column" : model->config.chip->page_word,
                       has_pages ? window.column_start : window.page_start,
                       has_pages ? window.column_end : window.page_end);
    }
    return is_good;
}

static void set_up(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_scroll_state scroll = {.window = ssd13xx_whole_ram(model->config.chip), .trust = (uint8_t)trust};
    model->config.chip->traits->read_scroll_setup(state->decoder.bytes, &scroll);
    if (trust != SSD13XX_UNKNOWN && !is_in_order(model, scroll.window, false)) {
        trust = SSD13XX_UNKNOWN;
    }
    state->scroll = scroll;
    if (is_active(model)) {
        ssd13xx_report(model, SSD13XX_RULE_SCROLL_SETUP,
                       "%02Xh sets up a scroll while one is active, which may corrupt RAM",
                       state->decoder.bytes[0]);
        trust = SSD13XX_UNKNOWN;
    }
    if (trust == SSD13XX_UNKNOWN) {
        set_up_unknown(model);
        ssd13xx_lose_frames(model);
    }
}

/* That a vertical scroll leaves RAM where it is, is our reading. */
static void doubt_scroll_area(ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    ssd13xx_window window = ssd13xx_whole_ram(chip);
    unsigned top = model->reg[SSD13XX_REG_SCROLL_TOP];
    unsigned end = top + model->reg[SSD13XX_REG_SCROLL_ROWS] + model->reg[SSD13XX_REG_START_LINE];
    if (area_fits(model) && end <= chip->rows) {
        window.page_start = top * chip->pages / chip->rows;
        window.page_end = (end - 1) * chip->pages / chip->rows;
    }
    ssd13xx_doubt_window(model, window, SSD13XX_FIELD);
}

/* Whether the remap applies to a range of columns is not stated. */
void ssd13xx_doubt_mirrored_scroll(ssd13xx *model) {
    const ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    unsigned last = model->config.chip->columns - 1;
    ssd13xx_window mirrored = scroll->window;
    mirrored.column_start = last - scroll->window.column_end;
    mirrored.column_end = last - scroll->window.column_start;
    if (scroll->columns != 0 && model->reg[SSD13XX_REG_SEGMENT_REMAP]) {
        ssd13xx_doubt_window(model, mirrored, SSD13XX_FIELD);
    }
}

static void activate(ssd13xx *model) {
    ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    if (scroll->interval == 0) {
        ssd13xx_report(model, SSD13XX_RULE_SCROLL_SETUP, "2Fh starts a scroll that was never set up");
        set_up_unknown(model);
    }
    ssd13xx_check_scroll_area(model);
    if (scroll->trust != SSD13XX_UNKNOWN && model->config.chip->traits->start_scroll) {
        model->config.chip->traits->start_scroll(model);
    }
    if (ssd13xx_disturbs_redraw(model)) {
        set_up_unknown(model);
    }
    /* No datasheet says at which frame the first step comes: ours is a whole interval later. */
    scroll->countdown = scroll->interval;
    scroll->phase_trust = SSD13XX_FIELD;
    if (scroll->columns != 0) {
        ssd13xx_doubt_window(model, scroll->window, SSD13XX_FIELD);
    }
    if (scroll->rows != 0) {
        doubt_scroll_area(model);
    }
    if (scroll->trust == SSD13XX_UNKNOWN) {
        ssd13xx_lose_frames(model);
    }
}

void ssd13xx_run_scroll_command(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    bool was_active = is_active(model);
    bool broke_area = ssd13xx_breaks_scroll_area(model);
    ssd13xx_store_fields(model, trust);
    if (state->decoder.command->action == SSD13XX_DO_SET_UP_SCROLL) {
        set_up(model, trust);
    } else if (state->decoder.command->action == SSD13XX_DO_SET_SCROLL_AREA) {
        if (!broke_area) {
            ssd13xx_check_scroll_area(model);
        }
        if (state->scroll.rows != 0) {
            ssd13xx_lose_frames(model);
        }
    } else if (is_active(model)) {
        state->scroll.offset = 0;
        activate(model);
    } else if (was_active) {
        ssd13xx_doubt_ram(model); /* 10.2.3: "the ram data needs to be rewritten" */
        if (state->scroll.rows != 0) {
            doubt(model, SSD13XX_REG_START_LINE,
                  SSD13XX_FIELD); /* the rows may stay where they have got to */
        }
    }
}

static void rotate(void *items, size_t size, size_t count, size_t right) {
    uint8_t wrapped[SSD13XX_MAX_SEGMENTS * sizeof(uint16_t)];
    uint8_t *bytes = items;
    memcpy(wrapped, bytes + (count - right) * size, right * size);
    memmove(bytes + right * size, bytes, (count - right) * size);
    memcpy(bytes, wrapped, right * size);
}

static void rotate_window(ssd13xx *model, ssd13xx_window window, int columns, uint64_t steps) {
    int64_t width = window.column_end - window.column_start + 1;
    size_t right = (size_t)((columns * (int64_t)(steps % (uint64_t)width) % width + width) % width);
    for (unsigned page = window.page_start; page <= window.page_end; page++) {
        size_t first = (size_t)page * model->config.chip->columns + window.column_start;
        rotate(&model->ram[first], sizeof model->ram[0], (size_t)width, right);
        rotate(&model->ram_trust[first], sizeof model->ram_trust[0], (size_t)width, right);
    }
}

static void take_steps(ssd13xx *model, const ssd13xx_scroll_state *scroll, uint64_t steps) {
    ssd13xx_window window = scroll->window;
    ssd13xx_frame frame = ssd13xx_frame_of(model);
    unsigned cells = (window.page_end - window.page_start + 1) * model->config.chip->columns;
    EMIT(model, SSD13XX_ON_BEFORE_REDRAW, .window = window);
    model->private_state.line.count = 0;
    rotate_window(model, window, scroll->columns, steps);
    EMIT(model, SSD13XX_ON_REDRAW, .window = window,
         .duration = model->config.chip->colour ? ssd13xx_draw_time(model, 2 * cells)
                                                : frame.frame_period / frame.rows * STEP_ROWS);
}

/* SSD1309 10.28: one step of one column, for which the host allows two frames. */
void ssd13xx_scroll_content(ssd13xx *model, ssd13xx_trust trust) {
    const ssd13xx_chip *chip = model->config.chip;
    ssd13xx_private *state = &model->private_state;
    ssd13xx_scroll_state step = {0};
    chip->traits->read_scroll_setup(state->decoder.bytes, &step);
    if (!is_in_order(model, step.window, true) || trust == SSD13XX_UNKNOWN ||
        ssd13xx_breaks_scroll(model, "shifted")) {
        step.window = ssd13xx_whole_ram(chip);
        trust = SSD13XX_UNKNOWN;
    }
    if (model->now < state->surely_busy_until) {
        ssd13xx_report(model, SSD13XX_RULE_CONTENT_SCROLL,
                       "%02Xh follows a content scroll by less than two frames", state->decoder.bytes[0]);
        state->surely_busy_until = SSD13XX_NEVER;
    }
    /* Whether the remap applies to its columns is not stated, nor what fills the column that is left. */
    trust = ssd13xx_disturbs_redraw(model) ? SSD13XX_UNKNOWN : weaker(trust, state->ceiling);
    if (model->reg[SSD13XX_REG_SEGMENT_REMAP]) {
        ssd13xx_doubt_ram(model);
    }
    EMIT(model, SSD13XX_ON_BEFORE_REDRAW, .window = step.window);
    rotate_window(model, step.window, step.columns, 1);
    ssd13xx_doubt_window(model, step.window, trust);
    ssd13xx_window vacated = step.window;
    vacated.column_start = vacated.column_end =
        step.columns > 0 ? step.window.column_start : step.window.column_end;
    ssd13xx_doubt_window(model, vacated, SSD13XX_FIELD);
    ssd13xx_time two_frames = 2 * ssd13xx_frame_of(model).frame_period;
    ssd13xx_begin_redraw(model, step.window, two_frames / chip->oscillator_max_hz * chip->oscillator_hz,
                         two_frames);
}

void ssd13xx_scroll_frames(ssd13xx *model, uint64_t frames) {
    ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    if (!is_active(model) || scroll->phase_trust == SSD13XX_UNKNOWN) {
        return;
    }
    if (frames < scroll->countdown) {
        scroll->countdown -= (unsigned)frames;
        return;
    }
    frames -= scroll->countdown;
    uint64_t steps = 1 + frames / scroll->interval;
    scroll->countdown = scroll->interval - (unsigned)(frames % scroll->interval);
    model->picture_version++;
    if (scroll->columns != 0) {
        take_steps(model, scroll, steps);
    }
    unsigned area = model->reg[SSD13XX_REG_SCROLL_ROWS];
    if (scroll->rows != 0 && area != 0) {
        scroll->offset = (unsigned)((scroll->offset + steps % area * scroll->rows) % area);
        EMIT(model, SSD13XX_ON_VERTICAL_STEP, .value = scroll->offset);
    }
}

unsigned ssd13xx_scrolled_row(const ssd13xx *model, unsigned row, ssd13xx_trust *trust) {
    const ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    if (!is_active(model) || scroll->rows == 0) {
        return row;
    }
    if (!area_fits(model)) {
        *trust = SSD13XX_UNKNOWN;
        return row;
    }
    unsigned top = model->reg[SSD13XX_REG_SCROLL_TOP];
    unsigned area = model->reg[SSD13XX_REG_SCROLL_ROWS];
    *trust =
        weaker(*trust, scroll->phase_trust == SSD13XX_UNKNOWN ? SSD13XX_UNKNOWN
                                                              : model->reg_trust[SSD13XX_REG_SCROLL_ROWS]);
    if (row < top || row >= top + area) {
        return row;
    }
    *trust = weaker(*trust, scroll->phase_trust);
    return top + (row - top + scroll->offset) % area;
}
