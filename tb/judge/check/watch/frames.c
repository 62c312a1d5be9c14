#include "judge/check/watch/frames.h"

#include <string.h>

enum {
    SMALLEST_BUFFER = 16,
    BY_WINDOW = 1 << SSD13XX_DO_SET_COLUMN_WINDOW | 1 << SSD13XX_DO_SET_PAGE_WINDOW,
    BY_PAGE = 1 << SSD13XX_DO_SET_COLUMN_NIBBLE | 1 << SSD13XX_DO_SET_PAGE,
    HIGH_NIBBLE = 1 << 30,
    OTHER_COMMAND = 1 << 29
};

unsigned shown_pages(const ssd13xx *model, const module_facts *module, const history *past) {
    const ssd13xx_chip *chip = model->config.chip;
    if (past->pans || model->reg_trust[SSD13XX_REG_MUX] == SSD13XX_UNKNOWN)
        return chip->pages;
    unsigned rows = model->reg[SSD13XX_REG_MUX] + 1U;
    if (module->panel && module->panel->height < rows)
        rows = module->panel->height;
    return (rows + chip->rows_per_page - 1) / chip->rows_per_page;
}

/* Traffic that is joined late may begin inside an address, and in another mode than that of a reset. */
static bool is_placed(const frame_watch *frames, const ssd13xx *model, const history *past) {
    if (history_has_start(past))
        return true;
    if (frames->run.mode != SSD13XX_PAGED)
        return frames->run.has_window || frames->cells_sent > 0;
    bool is_mode_known = past->stored[SSD13XX_REG_ADDRESS_MODE] || !model->config.chip->has_addressing_modes;
    return frames->cells_sent > 0 &&
           (past->stored[SSD13XX_REG_COLUMN_LOW] || (is_mode_known && !frames->run.has_page));
}

static void begin_run(frame_watch *frames, const ssd13xx *model, const module_facts *module,
                      const history *past, const ssd13xx_event *event) {
    const uint8_t *reg = model->reg;
    const ssd13xx_panel *panel = module_panel(module, model->config.chip);
    frames->run = (data_run){.time = event->from,
                             .mode = reg[SSD13XX_REG_ADDRESS_MODE],
                             .column = reg[SSD13XX_REG_COLUMN],
                             .page = reg[SSD13XX_REG_PAGE],
                             .window = {reg[SSD13XX_REG_COLUMN_START], reg[SSD13XX_REG_COLUMN_END],
                                        reg[SSD13XX_REG_PAGE_START], reg[SSD13XX_REG_PAGE_END]},
                             .has_window = frames->addressed & BY_WINDOW && !(frames->addressed & BY_PAGE),
                             .has_page = frames->addressed & (BY_PAGE | HIGH_NIBBLE),
                             .glass_column = panel_first_address(panel, model),
                             .glass_width = panel->width,
                             .glass_pages = shown_pages(model, module, past),
                             .words_per_cell = ssd13xx_words_per_cell(model),
                             .first_word = event->value,
                             .is_uniform = true};
    frames->run.is_placed = is_placed(frames, model, past);
    frames->transfer_words = 0;
    frames->words_to_frame_end = (uint64_t)run_window_cells(&frames->run) * frames->run.words_per_cell;
}

static bool is_blank(const data_run *run) {
    return run->is_uniform && run->first_word == 0;
}

static void count(frame_watch *frames, run_oddity oddity, bool applies) {
    if (applies && frames->counts[oddity]++ == 0)
        frames->first[oddity] = frames->run;
}

static bool is_buffer_size(uint64_t bytes) {
    return bytes >= SMALLEST_BUFFER && (bytes & (bytes - 1)) == 0;
}

/* Some drivers use a window as a cursor and never fill it. A frame that was cut short shows by a length that
 * is a buffer's, or by a window as large as the screen. */
static void judge_window(frame_watch *frames, const ssd13xx *model, bool has_ended) {
    data_run *run = &frames->run;
    uint64_t cells = run_cells(run);
    unsigned whole = run_width(run) * run_height(run);
    unsigned window = run_window_cells(run);
    unsigned screen = run->glass_width * run->glass_pages;
    if (window == 0 || whole == 0)
        return;
    bool starts_at_corner = run->column == run->window.column_start && run->page == run->window.page_start;
    bool is_off_glass = run->page >= run->glass_pages && run->column == run->window.column_start;
    frames->has_filled_screen |= cells >= screen && window >= screen;
    frames->has_vertical_frame |= run->mode == SSD13XX_VERTICAL && cells >= window;
    bool runs_below_glass =
        run->mode == SSD13XX_VERTICAL && run_height(run) > run->glass_pages && starts_at_corner && has_ended;
    count(frames, RUN_OFF_GLASS, (is_off_glass || runs_below_glass) && cells == screen && !is_blank(run));
    count(frames, RUN_TORN, !is_off_glass && !starts_at_corner && cells >= window && 2 * window >= screen);
    count(frames, RUN_OVERWRITES, run->has_window && cells >= 2ULL * whole && 2 * whole <= screen);
    bool is_whole = (cells % window == 0 || cells % whole == 0) && run->words % run->words_per_cell == 0;
    count(frames, RUN_RAGGED, has_ended && !is_whole && (run->has_window || cells > window));
    run->fills_buffer = model->config.bus == SSD13XX_I2C && run->transfers == 1 &&
                        (is_buffer_size(run->words + 1) ||
                         (run->is_uniform && (is_buffer_size(run->words) || is_buffer_size(run->words + 2))));
    bool is_cut_short = run->fills_buffer ? has_ended : run->is_over && window >= screen;
    bool is_short = run->has_window && cells < window && is_cut_short;
    count(frames, RUN_SHORT, is_short);
    if (run->is_over)
        frames->short_streak = is_short ? 1 + (run->words == frames->last.words) * frames->short_streak : 0;
}

static void judge_run(frame_watch *frames, const ssd13xx *model, bool has_ended) {
    const data_run *run = &frames->run;
    const ssd13xx_chip *chip = model->config.chip;
    uint64_t cells = run_cells(run);
    bool is_paged = run->mode == SSD13XX_PAGED;
    bool is_by_window = !is_paged && run->has_window;
    bool is_wide = is_by_window ? run_width(run) == run->glass_width
                                : run->has_page && cells == run->glass_width && run->mode != SSD13XX_VERTICAL;
    frames->wide_runs += is_wide && !is_blank(run);
    count(frames, RUN_SHIFTED, is_wide && run->column != run->glass_column && !is_blank(run));
    /* A clear may run a little past the end of the page, and does no harm. */
    count(frames, RUN_OVERRUNS_PAGE,
          is_paged &&
              cells > (is_blank(run) ? 2ULL * chip->columns - 1 : chip->columns + 4ULL * run->is_uniform));
    count(frames, RUN_CROSSES_PAGES,
          run->mode == SSD13XX_VERTICAL && run->has_page && cells > run_height(run) &&
              cells < run_window_cells(run));
    if (!is_paged)
        judge_window(frames, model, has_ended);
}

/* How many kinds of oddity there have been. A run that the end of the traffic cuts off is ragged by chance,
 * unless it has gone on past a window that was set for every frame before it. */
static unsigned odd_kinds(const frame_watch *frames) {
    const data_run *ragged = &frames->first[RUN_RAGGED];
    unsigned kinds =
        frames->counts[RUN_RAGGED] > 0 &&
        (ragged->is_over || (ragged->has_window && run_cells(ragged) > run_window_cells(ragged) &&
                             frames->cells_sent > run_cells(ragged)));
    for (run_oddity oddity = 0; oddity < RUN_RAGGED; oddity++)
        kinds += frames->counts[oddity] > 0;
    return kinds;
}

static bool end_run(frame_watch *frames, const ssd13xx *model, bool is_over, bool has_ended) {
    if (frames->run.words == 0)
        return false;
    unsigned before = odd_kinds(frames);
    frames->run.is_over = is_over;
    frames->cells_sent += run_cells(&frames->run);
    if (!frames->is_lost && frames->run.is_placed)
        judge_run(frames, model, has_ended);
    frames->last = frames->run;
    frames->run.words = 0;
    return odd_kinds(frames) > before;
}

static bool take_command(frame_watch *frames, const ssd13xx *model, const history *past,
                         const ssd13xx_event *event) {
    unsigned address = 1U << event->command->action & (BY_WINDOW | BY_PAGE);
    if (ssd13xx_find_field(event->command, SSD13XX_REG_COLUMN_HIGH))
        address = HIGH_NIBBLE;
    bool ends_run =
        address || model->reg[SSD13XX_REG_ADDRESS_MODE] != frames->run.mode || history_follows_set_up(past);
    bool is_grave = ends_run && end_run(frames, model, true, true);
    frames->idle_addresses += (frames->addressed & address) != 0;
    if (address & BY_WINDOW)
        frames->addressed &= ~(unsigned)(BY_PAGE | HIGH_NIBBLE);
    frames->addressed |= address | OTHER_COMMAND;
    frames->is_lost &= !address;
    return is_grave;
}

static void mark_written(frame_watch *frames, unsigned cell) {
    frames->written_count += !frames->written[cell];
    frames->written[cell] = true;
}

/* A drawing whose arguments are invalid leaves its cells unknown, and so does not count. */
static void take_redraw(frame_watch *frames, const ssd13xx *model, ssd13xx_window window) {
    const ssd13xx_chip *chip = model->config.chip;
    for (unsigned page = window.page_start; page <= window.page_end; page++) {
        for (unsigned column = window.column_start;
             column <= window.column_end && frames->written_count < chip->pages * chip->columns; column++) {
            if (model->ram_trust[page * chip->columns + column] != SSD13XX_UNKNOWN)
                mark_written(frames, page * chip->columns + column);
        }
    }
}

/* Whether data that stands where a frame begins could be a window, or the start of the traffic's set-up. */
static bool is_misplaced_opcode(const ssd13xx *model, unsigned value) {
    const ssd13xx_command *command = ssd13xx_find_command(model->config.chip, (uint8_t)value);
    return command &&
           ((1U << command->action & BY_WINDOW) || (model->command_bytes == 0 && is_setting(command)));
}

/* With no address between frames, only the transfers show where each begins. */
static bool ends_streamed_frame(const frame_watch *frames) {
    const data_run *run = &frames->run;
    uint64_t screen = (uint64_t)run->glass_width * run->glass_pages * run->words_per_cell;
    return run->words == screen && run->mode != SSD13XX_PAGED;
}

bool frames_event(frame_watch *frames, const ssd13xx *model, const module_facts *module, const history *past,
                  const ssd13xx_event *event) {
    switch (event->kind) {
    case SSD13XX_ON_WRITE:
        if (!event->dc)
            return false;
        if (frames->run.words == 0)
            begin_run(frames, model, module, past, event);
        if (frames->run.words == 0 || frames->run.words == frames->words_to_frame_end)
            frames->may_hide_commands |= is_misplaced_opcode(model, event->value);
        frames->run.words++;
        frames->run.is_uniform &= event->value == frames->run.first_word;
        frames->run.transfers += frames->transfer_words++ == 0;
        frames->addressed = 0;
        return false;
    case SSD13XX_ON_CELL:
        mark_written(frames, event->cell);
        frames->write_hash =
            (frames->write_hash ^ (event->cell << 16 | event->value)) * UINT64_C(0x100000001B3);
        return false;
    case SSD13XX_ON_COMMAND:
        return event->command && take_command(frames, model, past, event);
    case SSD13XX_ON_READ:
        frames->addressed &= event->dc ? 0 : ~0U;
        return false;
    case SSD13XX_ON_DESELECT:
        frames->transfer_words = 0;
        return frames->run.words > 0 && ends_streamed_frame(frames) &&
               run_height(&frames->run) > frames->run.glass_pages && end_run(frames, model, true, true);
    case SSD13XX_ON_REDRAW:
        take_redraw(frames, model, event->window);
        return false;
    case SSD13XX_ON_RESET:
        frames->addressed = 0;
        return end_run(frames, model, false, false);
    default:
        return false;
    }
}

/* A host that has been silent for longer than the run took has finished it. */
bool frames_finish(frame_watch *frames, const ssd13xx *model, const history *past) {
    ssd13xx_time silence = model->now - past->last_write;
    bool is_over =
        frames->addressed || (silence > SSD13XX_MS && silence > past->last_write - frames->run.time);
    bool is_between_transfers = frames->transfer_words == 0;
    return end_run(frames, model, is_over, is_over || is_between_transfers);
}

void frames_lose_track(frame_watch *frames) {
    frames->run.words = 0;
    frames->is_lost = true;
    memset(frames->written, true, sizeof frames->written);
    frames->written_count = SSD13XX_MAX_CELLS;
}
