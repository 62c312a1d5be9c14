/* Frames that do not land where they were meant to: too short, in the wrong mode, or from a stale pointer. */
#include "judge/check/diagnose/state.h"

enum { SMALLEST_BUFFER = 16 };

static bool is_buffer_size(uint64_t bytes) {
    return bytes >= SMALLEST_BUFFER && (bytes & (bytes - 1)) == 0;
}

static unsigned span(const ssd13xx *model, ssd13xx_reg start, ssd13xx_reg end) {
    return model->reg[end] >= model->reg[start] ? model->reg[end] - model->reg[start] + 1U : 0;
}

static unsigned shown_pages(const diagnosis *state) {
    unsigned rows_in_page = state->chip->rows / state->chip->pages;
    return state->model->reg[SSD13XX_REG_MUX] / rows_in_page + 1;
}

static void check_restart(diagnosis *state, ssd13xx_time time) {
    const frame_watch *frames = &state->frames;
    const uint8_t *reg = state->model->reg;
    if (!state->past.has_data || !follows_set_up(state) || (frames->column_set && frames->page_set))
        return;
    bool is_astray = (!frames->column_set && reg[SSD13XX_REG_COLUMN] != reg[SSD13XX_REG_COLUMN_START]) ||
                     (!frames->page_set && reg[SSD13XX_REG_PAGE] != reg[SSD13XX_REG_PAGE_START]);
    bool is_sure = (state->facts.present & SSD13XX_RES_N) && (state->past.reset || frames->pointer_known);
    if (is_astray)
        record_fault(
            state, RULE_STALE_POINTER, is_sure ? SSD13XX_ERROR : SSD13XX_WARNING, time,
            "the chip is initialised again with no reset%s and no new address, so the frame starts where "
            "the last one stopped: page %u, column %u",
            is_sure ? "" : " in the capture", reg[SSD13XX_REG_PAGE], reg[SSD13XX_REG_COLUMN]);
    else if (state->facts.present & SSD13XX_RES_N)
        record_fault(
            state, RULE_STALE_POINTER, SSD13XX_NOTE, time,
            "the chip is initialised again with no reset and no new address; that works only because the "
            "last frame was complete");
}

static void begin_run(diagnosis *state, const ssd13xx_event *event) {
    frame_watch *frames = &state->frames;
    const ssd13xx *model = state->model;
    unsigned pages = span(model, SSD13XX_REG_PAGE_START, SSD13XX_REG_PAGE_END);
    unsigned width = state->facts.panel ? state->facts.panel->width : state->chip->columns;
    frames->time = event->from;
    frames->column = model->reg[SSD13XX_REG_COLUMN];
    frames->first_byte = event->value;
    frames->uniform = true;
    frames->paged = model->reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED;
    frames->in_window = frames->window_set && !frames->paged;
    frames->window_cells = span(model, SSD13XX_REG_COLUMN_START, SSD13XX_REG_COLUMN_END) *
                           (pages < shown_pages(state) ? pages : shown_pages(state));
    frames->screen_cells = width * shown_pages(state);
    frames->pointer_known |= frames->column_set && frames->page_set;
}

static void take_data(diagnosis *state, const ssd13xx_event *event) {
    frame_watch *frames = &state->frames;
    if (state->past.set_up.count > 0)
        check_restart(state, event->from);
    if (frames->bytes++ == 0)
        begin_run(state, event);
    frames->uniform &= event->value == frames->first_byte;
    frames->transfers += frames->in_transfer++ == 0;
    frames->column_set = frames->page_set = frames->window_set = frames->moved_on = false;
}

/* Some drivers use a window as a cursor and never fill it. A frame that was cut short shows by its length,
 * which with the control byte is that of a buffer, or by the RAM that it leaves unwritten. */
static void check_short_frame(diagnosis *state, bool is_over) {
    frame_watch *frames = &state->frames;
    bool is_full_buffer =
        state->model->config.bus == SSD13XX_I2C && frames->transfers == 1 &&
        (is_buffer_size(frames->bytes + 1) ||
         (frames->uniform && (is_buffer_size(frames->bytes) || is_buffer_size(frames->bytes + 2))));
    if (is_full_buffer ? !is_over && state->past.selected
                       : !is_over || frames->window_cells < frames->screen_cells)
        return;
    if (state->seen[RULE_SHORT_FRAME].count == 0) {
        frames->short_of = frames->window_cells;
        frames->short_is_plain = is_full_buffer;
        frames->short_is_over = is_over;
    }
    record_fault(
        state, RULE_SHORT_FRAME, SSD13XX_WARNING, frames->time, "a window of %s %ss gets only %s%s",
        count_text(frames->window_cells).text, state->chip->cell_word, count_text(frames->cells).text,
        is_full_buffer ? ": with its header, the transfer is just the size of a host's I2C buffer" : "");
}

static void check_page_overrun(diagnosis *state) {
    const frame_watch *frames = &state->frames;
    bool has_modes = state->chip->has_addressing_modes;
    ssd13xx_severity severity = has_modes ? certainty_of(state, SSD13XX_REG_ADDRESS_MODE) : SSD13XX_ERROR;
    if (severity == SSD13XX_NOTE)
        return;
    record_fault(state, RULE_PAGE_OVERRUN,
                 frames->bytes < 2ULL * state->chip->columns && frames->uniform ? SSD13XX_WARNING : severity,
                 frames->time,
                 "%s bytes are sent in page addressing mode, where they all wrap round in one page of %u",
                 count_text(frames->bytes).text, state->chip->columns);
}

static void check_sh1106_row(diagnosis *state) {
    frame_watch *frames = &state->frames;
    const ssd13xx_chip *wider = wider_relative(state);
    if (!wider || frames->in_window)
        return;
    bool is_offset =
        frames->column == wider->default_panel->first_column && frames->bytes == state->chip->columns;
    bool is_wide = frames->column == 0 && frames->bytes == wider->columns && !frames->uniform;
    if (is_offset || is_wide)
        record_fault(
            state, RULE_SH1106_DRIVER, ++frames->offset_rows > 1 ? SSD13XX_ERROR : SSD13XX_WARNING,
            frames->time,
            "a page is written as %u bytes from column %u, as for the %u columns of an %s; the %s has %u",
            (unsigned)frames->bytes, frames->column, wider->columns, wider->title, state->chip->title,
            state->chip->columns);
}

static void end_run(diagnosis *state, bool is_over) {
    frame_watch *frames = &state->frames;
    if (frames->bytes == 0)
        return;
    const ssd13xx_chip *wider = wider_relative(state);
    if (frames->paged && frames->bytes > (wider ? wider : state->chip)->columns)
        check_page_overrun(state);
    else if (is_over || !state->past.selected)
        check_sh1106_row(state);
    if (frames->in_window && frames->cells >= frames->window_cells)
        frames->filled_a_window |= frames->window_cells >= frames->screen_cells;
    else if (frames->in_window && frames->cells > 0)
        check_short_frame(state, is_over);
    frames->bytes = frames->cells = frames->transfers = frames->in_transfer = 0;
}

static void take_command(diagnosis *state, ssd13xx_action action) {
    frame_watch *frames = &state->frames;
    bool sets_column = action == SSD13XX_DO_SET_COLUMN_NIBBLE || action == SSD13XX_DO_SET_COLUMN_WINDOW;
    bool sets_page = action == SSD13XX_DO_SET_PAGE || action == SSD13XX_DO_SET_PAGE_WINDOW;
    bool is_paged = state->model->reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED;
    if (sets_column || sets_page || is_paged != frames->paged)
        end_run(state, true);
    frames->moved_on = true;
    frames->column_set |= sets_column;
    frames->page_set |= sets_page;
    if (sets_column || sets_page)
        frames->window_set = action == SSD13XX_DO_SET_COLUMN_WINDOW || action == SSD13XX_DO_SET_PAGE_WINDOW;
}

void frames_event(diagnosis *state, const ssd13xx_event *event) {
    frame_watch *frames = &state->frames;
    if (event->kind == SSD13XX_ON_WRITE && event->dc) {
        take_data(state, event);
    } else if (event->kind == SSD13XX_ON_CELL) {
        frames->cells++;
        frames->written_cells += !frames->written[event->cell];
        frames->written[event->cell] = true;
    } else if (event->kind == SSD13XX_ON_COMMAND && event->command) {
        take_command(state, event->command->action);
    } else if (event->kind == SSD13XX_ON_SELECT) {
        frames->in_transfer = 0;
    } else if (event->kind == SSD13XX_ON_REDRAW) {
        frames->written_cells += (uint64_t)(event->window.column_end - event->window.column_start + 1) *
                                 (event->window.page_end - event->window.page_start + 1);
    } else if (event->kind == SSD13XX_ON_RESET) {
        end_run(state, false);
    }
}

static void weigh_short_frames(diagnosis *state) {
    const frame_watch *frames = &state->frames;
    fault_record *seen = &state->seen[RULE_SHORT_FRAME];
    uint64_t unplaced = state->model->findings[SSD13XX_RULE_UNKNOWN_POINTER].count;
    bool leaves_garbage =
        (state->past.reset || state->past.initialised) && frames->written_cells + unplaced < frames->short_of;
    if (!leaves_garbage && (!frames->short_is_plain || frames->filled_a_window))
        seen->count = 0;
    if (leaves_garbage && frames->short_is_plain && frames->short_is_over)
        seen->severity = SSD13XX_ERROR;
}

void frames_finish(diagnosis *state, result *res) {
    const frame_watch *frames = &state->frames;
    /* A host that has been silent for longer than the frame took has finished it. */
    ssd13xx_time silence = state->model->now - state->past.last_write;
    end_run(state,
            frames->moved_on || (silence > SSD13XX_MS && silence > state->past.last_write - frames->time));
    weigh_short_frames(state);
    if (state->garbled)
        return;
    if (state->seen[RULE_PAGE_OVERRUN].count > 0) {
        result_drop(res, SSD13XX_RULE_WRONG_MODE);
        result_drop(res, SSD13XX_RULE_UNKNOWN_POINTER);
    }
}
