/* Repairs of where the frames land. Each starts from the first run that was odd in its way. */
#include "judge/check/diagnose/repairs/repairs.h"

static const data_run *first_run(const repair *fixing, run_oddity oddity) {
    return fixing->as_sent->frames.counts[oddity] > 0 ? &fixing->as_sent->frames.first[oddity] : NULL;
}

/* The model starts from the reset values, which traffic that was joined late need not have. */
static bool is_mode_known(repair *fixing) {
    ssd13xx_severity certainty = fixing->config.chip->has_addressing_modes
                                     ? history_certainty(&fixing->whole->past, SSD13XX_REG_ADDRESS_MODE)
                                     : SSD13XX_ERROR;
    if (certainty < fixing->says.at_worst)
        fixing->says.at_worst = certainty;
    return certainty != SSD13XX_NOTE;
}

static bool has_action(const command_walk *walk, ssd13xx_action action) {
    return walk->decoder.command && walk->decoder.command->action == action;
}

static uint16_t *argument(repair *fixing, const command_walk *walk, unsigned index) {
    return &fixing->words[walk->at[index]].value;
}

static bool choose_mode(repair *fixing, unsigned mode) {
    const char *name = mode == SSD13XX_PAGED ? "page" : "horizontal";
    short_text command = setting_text(&fixing->as_sent->model, SSD13XX_REG_ADDRESS_MODE, mode);
    force_setting(fixing, SSD13XX_REG_ADDRESS_MODE, mode);
    repair_phrase(fixing->says.with_repair, "in %s addressing mode", name);
    repair_phrase(fixing->says.fix, "select %s addressing in the set-up: send %s", name, command.text);
    return *command.text;
}

bool take_other_mode(repair *fixing) {
    const watched_chip *as_sent = fixing->as_sent;
    const data_run *overrun = first_run(fixing, RUN_OVERRUNS_PAGE);
    const data_run *crossing = first_run(fixing, RUN_CROSSES_PAGES);
    const data_run *last = &as_sent->frames.last;
    if (!fixing->config.chip->has_addressing_modes || !is_mode_known(fixing))
        return false;
    if (crossing)
        return choose_mode(fixing, SSD13XX_PAGED) &&
               repair_found(fixing, crossing->time,
                            "%s bytes are addressed as one page, but are sent in vertical mode and run down "
                            "the columns",
                            count_text(crossing->words).text);
    if (overrun && overrun->has_page && overrun->words < 2ULL * fixing->config.chip->columns)
        return false; /* the pages are only too long */
    if (overrun)
        return choose_mode(fixing, SSD13XX_HORIZONTAL) &&
               repair_confirms(fixing, RULE_PAGE_OVERRUN, overrun->time);
    if (last->mode == SSD13XX_PAGED && last->has_window && last->words > 0)
        return choose_mode(fixing, SSD13XX_HORIZONTAL) &&
               repair_found(fixing, last->time,
                            "the data is addressed by a window, which page addressing mode does not heed");
    fixing->is_judged_by_picture = true;
    fixing->says.at_worst = SSD13XX_WARNING;
    return as_sent->frames.has_vertical_frame && choose_mode(fixing, SSD13XX_HORIZONTAL) &&
           repair_found(fixing, last->time,
                        "the frames are sent in vertical mode, but seem to be laid out in rows");
}

/* ---- Columns ---- */

static void shift_columns(repair *fixing, int by) {
    const ssd13xx_chip *chip = fixing->config.chip;
    unsigned column = 0;
    for (command_walk walk = {.decoder.chip = chip}; walk_commands(fixing, &walk);) {
        const uint8_t *bytes = walk.decoder.bytes;
        if (has_action(&walk, SSD13XX_DO_SET_COLUMN_WINDOW) && bytes[1] + by >= 0 &&
            bytes[2] + by < (int)chip->columns) {
            *argument(fixing, &walk, 1) = (uint16_t)(bytes[1] + by);
            *argument(fixing, &walk, 2) = (uint16_t)(bytes[2] + by);
        } else if (has_action(&walk, SSD13XX_DO_SET_COLUMN_NIBBLE)) {
            unsigned shift = ssd13xx_find_field(walk.decoder.command, SSD13XX_REG_COLUMN_HIGH) ? 4 : 0;
            column = (column & ~(0xFU << shift)) | (bytes[0] & 0xFU) << shift;
            command_walk next = walk;
            bool is_last = !walk_commands(fixing, &next) || !has_action(&next, SSD13XX_DO_SET_COLUMN_NIBBLE);
            int moved = (int)column + by < 0 ? (int)column : (int)column + by;
            uint8_t nibbles[2][SSD13XX_MAX_COMMAND];
            fixing->words[walk.at[0]].kind = WORD_DROPPED;
            if (is_last && ssd13xx_compose(chip, SSD13XX_REG_COLUMN_LOW, moved & 0xF, NULL, nibbles[0]) &&
                ssd13xx_compose(chip, SSD13XX_REG_COLUMN_HIGH, (unsigned)moved >> 4, NULL, nibbles[1]))
                repair_insert(fixing, walk.at[0], WORD_COMMAND, (uint8_t[]){nibbles[0][0], nibbles[1][0]}, 2);
        }
    }
}

static bool say_wider_driver(repair *fixing, const data_run *run, const ssd13xx_chip *wider) {
    fixing->says.rule = RULE_SH1106_DRIVER;
    repair_phrase(
        fixing->says.fix,
        "use a driver for the %s, with no column offset; or, if the module does hold an %s, say --chip %s",
        fixing->config.chip->title, wider->title, wider->name);
    return repair_found(
        fixing, run->time,
        "a page is written as %u bytes from column %u, as for the %u columns of an %s; the %s has %u",
        (unsigned)run->words, run->column, wider->columns, wider->title, fixing->config.chip->title,
        fixing->config.chip->columns);
}

bool shift_onto_glass(repair *fixing) {
    const frame_watch *frames = &fixing->as_sent->frames;
    const ssd13xx_chip *chip = fixing->config.chip;
    const data_run *run = first_run(fixing, RUN_SHIFTED);
    if (!run || 2 * frames->counts[RUN_SHIFTED] <= frames->wide_runs)
        return false;
    const ssd13xx_chip *wider = wider_relative(chip);
    bool wraps = run->column + run->glass_width > chip->columns;
    bool is_glass_known = fixing->as_sent->module.panel && !fixing->as_sent->module.is_wiring_guessed;
    if ((!wraps && !is_glass_known) || (!run->has_window && frames->counts[RUN_SHIFTED] == 1))
        fixing->says.at_worst = SSD13XX_WARNING;
    bool is_centred = 2 * run->glass_column + run->glass_width == chip->columns;
    if (!is_centred && history_certainty(&fixing->whole->past, SSD13XX_REG_SEGMENT_REMAP) != SSD13XX_ERROR)
        return false; /* the glass's columns depend on a remap that the traffic does not show */
    shift_columns(fixing, (int)run->glass_column - (int)run->column);
    repair_phrase(fixing->says.with_repair, "from column %u", run->glass_column);
    if (wider && wraps && run->column == wider->default_panel->first_column)
        return say_wider_driver(fixing, run, wider);
    repair_phrase(fixing->says.fix, "start each %s at column %u, not %u", run->has_window ? "window" : "page",
                  run->glass_column, run->column);
    if (wraps)
        return repair_found(fixing, run->time,
                            "each page of %u bytes starts at column %u, and runs past the last column",
                            run->glass_width, run->column);
    return repair_found(fixing, run->time,
                        "columns %u to %u are written, but %s glass shows columns %u to %u", run->column,
                        run->column + run->glass_width - 1, is_glass_known ? "the" : "the usual",
                        run->glass_column, run->glass_column + run->glass_width - 1);
}

/* Each page is a little wider than RAM: keeps the middle of it. */
bool clip_pages(repair *fixing) {
    const ssd13xx_chip *chip = fixing->config.chip;
    const ssd13xx_chip *wider = wider_relative(chip);
    const data_run *run = first_run(fixing, RUN_OVERRUNS_PAGE);
    if (!run || run->words >= 2ULL * chip->columns || !is_mode_known(fixing))
        return false;
    bool is_wider_page = wider && run->words == wider->columns;
    size_t margin = is_wider_page ? wider->default_panel->first_column : 0;
    size_t column = 0;
    for (word *one = fixing->words; one < fixing->words + fixing->count; one++) {
        column = one->kind == WORD_COMMAND ? 0 : column + (one->kind == WORD_DATA);
        if (one->kind == WORD_DATA && (column <= margin || column > margin + chip->columns))
            one->kind = WORD_DROPPED;
    }
    repair_phrase(fixing->says.with_repair, "with each page cut to %u bytes", chip->columns);
    repair_phrase(fixing->says.fix, "send no more than %u bytes to a page", chip->columns);
    return is_wider_page ? say_wider_driver(fixing, run, wider)
                         : repair_confirms(fixing, RULE_PAGE_OVERRUN, run->time);
}

/* ---- Windows ---- */

bool close_window_on_glass(repair *fixing) {
    const data_run *run = first_run(fixing, RUN_OFF_GLASS);
    const ssd13xx_command *command = ssd13xx_find_action(fixing->config.chip, SSD13XX_DO_SET_PAGE_WINDOW);
    if (!run || !command || fixing->whole->past.pans)
        return false;
    uint8_t window[] = {command->first, 0, (uint8_t)(run->glass_pages - 1)};
    word_span first_data = {0};
    bool has_window = false;
    for (command_walk walk = {.decoder.chip = fixing->config.chip}; walk_commands(fixing, &walk);) {
        if (has_action(&walk, SSD13XX_DO_SET_PAGE_WINDOW)) {
            *argument(fixing, &walk, 1) = window[1];
            *argument(fixing, &walk, 2) = window[2];
            has_window = true;
        }
    }
    if (!has_window && next_burst(fixing, WORD_DATA, &first_data))
        repair_insert(fixing, first_data.first, WORD_COMMAND, window, sizeof window);
    repair_phrase(fixing->says.fix, "keep the pointer on the glass: send %02X 00 %02X", window[0], window[2]);
    if (run->page == 0)
        return repair_found(fixing, run->time,
                            "each column of the frame runs on through %u pages, but the glass shows only %u",
                            run_height(run), run->glass_pages);
    return repair_found(fixing, run->time, "a frame lands in %ss %u to %u, but the glass shows only 0 to %u",
                        fixing->config.chip->page_word, run->page, run->page + run->glass_pages - 1,
                        run->glass_pages - 1);
}

/* The host gives the width or height where the last column or page belongs. */
bool pull_in_window_end(repair *fixing) {
    const ssd13xx_chip *chip = fixing->config.chip;
    for (command_walk walk = {.decoder.chip = chip}; walk_commands(fixing, &walk);) {
        bool is_columns = has_action(&walk, SSD13XX_DO_SET_COLUMN_WINDOW);
        const uint8_t *bytes = walk.decoder.bytes;
        unsigned size = is_columns ? chip->columns : chip->pages;
        if ((!is_columns && !has_action(&walk, SSD13XX_DO_SET_PAGE_WINDOW)) ||
            (bytes[2] != size && (is_columns || bytes[2] != chip->rows)))
            continue;
        const char *unit = is_columns ? "column" : chip->page_word;
        unsigned taken = ssd13xx_field_value(&walk.decoder.command->fields[1], bytes);
        if (!repair_applies(fixing))
            repair_phrase(fixing->says.fix,
                          "the end is the last %s, not the number of them: send %02X %02X %02X", unit,
                          bytes[0], bytes[1], size - 1);
        if (taken < size)
            repair_found(fixing, fixing->words[walk.at[0]].time,
                         "%02X %02X %02X ends the window at %s %u, as the chip has only %u, so the frame "
                         "overwrites itself",
                         bytes[0], bytes[1], bytes[2], unit, taken, size);
        else
            repair_found(fixing, fixing->words[walk.at[0]].time,
                         "%02X %02X %02X ends the window at %s %u, past the last", bytes[0], bytes[1],
                         bytes[2], unit, taken);
        *argument(fixing, &walk, 2) = (uint16_t)(size - 1);
    }
    return repair_applies(fixing);
}

/* The data is for a window that is one smaller (variant 0), smaller both ways (1), or one larger (2). */
bool resize_window(repair *fixing) {
    const data_run *run = first_run(fixing, RUN_RAGGED);
    if (!run || !run->has_window)
        return false;
    bool is_vertical = run->mode == SSD13XX_VERTICAL;
    int change = fixing->variant == 2 ? 1 : -1;
    int changes[2] = {is_vertical && fixing->variant != 1 ? 0 : change,
                      !is_vertical && fixing->variant != 1 ? 0 : change};
    int width = (int)run_width(run) + changes[0];
    int height = (int)run_height(run) + changes[1];
    if (width < 2 || height < 2 || run_cells(run) != (uint64_t)width * (uint64_t)height)
        return false;
    for (command_walk walk = {.decoder.chip = fixing->config.chip}; walk_commands(fixing, &walk);) {
        bool is_pages = has_action(&walk, SSD13XX_DO_SET_PAGE_WINDOW);
        if (!is_pages && !has_action(&walk, SSD13XX_DO_SET_COLUMN_WINDOW))
            continue;
        const uint8_t *bytes = walk.decoder.bytes;
        unsigned size = is_pages ? fixing->config.chip->pages : fixing->config.chip->columns;
        unsigned end = ssd13xx_field_value(&walk.decoder.command->fields[1], bytes);
        bool is_to_edge =
            end + 1 >= size && (is_pages ? run->window.page_end : run->window.column_end) != end;
        if (!is_to_edge && end > bytes[1])
            *argument(fixing, &walk, 2) = (uint16_t)((int)end + changes[is_pages]);
    }
    repair_phrase(fixing->says.with_repair, "in a window of %d by %d", width, height);
    repair_phrase(fixing->says.fix, "a window includes its end, so give the start plus the size less one");
    return repair_found(fixing, run->time,
                        "a window of %u by %u gets %d by %d %ss, so each %s slips further than the last",
                        run_width(run), run_height(run), width, height, fixing->config.chip->cell_word,
                        is_vertical ? "column" : fixing->config.chip->page_word);
}

/* ---- The pointer ---- */

bool reset_before_restart(repair *fixing) {
    const history *past = &fixing->as_sent->past;
    const data_run *run = first_run(fixing, RUN_TORN);
    if (!run || past->restart == SSD13XX_NEVER || past->restart > run->time)
        return false;
    size_t at = 0;
    while (at < fixing->count && fixing->words[at].time < past->restart)
        at++;
    repair_insert(fixing, at, WORD_RESET, (uint8_t[]){0}, 1);
    bool is_sure = fixing->whole->present & SSD13XX_RES_N;
    fixing->says.at_worst = is_sure ? SSD13XX_ERROR : SSD13XX_WARNING;
    return repair_found(
        fixing, run->time,
        "the chip is set up again with no reset%s and no new address, so the frame starts where the last "
        "one stopped: %s %u, column %u",
        is_sure ? "" : " in the capture", fixing->config.chip->page_word, run->page, run->column);
}

/* The commands since the last data. */
typedef struct {
    unsigned first, second; /* a bit for each part of an address that is set, and that is set again */
    size_t first_end;       /* the word after the first address */
} address_group;

static unsigned address_part(const ssd13xx_command *command) {
    static const ssd13xx_reg parts[] = {SSD13XX_REG_COLUMN_LOW, SSD13XX_REG_COLUMN_HIGH, SSD13XX_REG_PAGE,
                                        SSD13XX_REG_COLUMN_START, SSD13XX_REG_PAGE_START};
    for (unsigned i = 0; command && i < sizeof parts / sizeof parts[0]; i++) {
        if (ssd13xx_find_field(command, parts[i]))
            return 1U << i;
    }
    return 0;
}

/* Moves the first address's share of the data from `first` on to `place`: the first half of the transfers
 * (variant 0), or the last bytes, as many as the glass is wide (1). */
static bool move_share(repair *fixing, size_t first, size_t place) {
    size_t total = 0;
    size_t transfers = 0;
    size_t end = first;
    for (; end < fixing->count && fixing->words[end].kind != WORD_COMMAND; end++) {
        total += fixing->words[end].kind == WORD_DATA;
        transfers += fixing->words[end].kind == WORD_DATA && fixing->words[end - 1].kind != WORD_DATA;
    }
    size_t width = fixing->as_sent->frames.last.glass_width;
    if (fixing->variant == 0 ? transfers % 2 || total % 2 : total <= width)
        return false;
    size_t from = fixing->variant == 0 ? 0 : total - width;
    size_t until = fixing->variant == 0 ? total / 2 : total;
    for (size_t at = first, number = 0; at < end; at++) {
        word *one = &fixing->words[at];
        if (one->kind != WORD_DATA || number++ < from || number > until)
            continue;
        repair_insert(fixing, place, WORD_DATA, (uint8_t[]){(uint8_t)one->value}, 1);
        one->kind = WORD_DROPPED;
    }
    return true;
}

bool part_interleaved_writes(repair *fixing) {
    enum { FEWEST = 2 };
    address_group group = {0};
    for (command_walk walk = {.decoder.chip = fixing->config.chip}; walk_commands(fixing, &walk);) {
        unsigned part = address_part(walk.decoder.command);
        if (!part && walk.decoder.command && is_setting(walk.decoder.command))
            group = (address_group){0};
        else if (group.second || (group.first & part))
            group.second |= part;
        else if (part)
            group = (address_group){group.first | part, 0, walk.next};
        size_t next = walk.next;
        while (next < fixing->count && fixing->words[next].kind > WORD_DATA)
            next++;
        if (next == fixing->count || fixing->words[next].kind != WORD_DATA)
            continue;
        if (group.second == group.first && __builtin_popcount(group.first) >= 2 &&
            move_share(fixing, next, group.first_end))
            repair_found(
                fixing, fixing->words[group.first_end].time,
                "an address is set and then replaced before its data comes, and the data of both follows");
        group = (address_group){0};
    }
    fixing->says.at_worst = SSD13XX_WARNING;
    return fixing->says.count >= (fixing->variant == 1 ? 1 : FEWEST);
}
