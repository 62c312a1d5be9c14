/* Judges the outcome: a glass that is dark, misdrawn or mostly unwritten. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/check/diagnose/observations.h"
#include "judge/check/diagnose/repair.h"

static ssd13xx_severity milder(ssd13xx_severity a, ssd13xx_severity b) {
    return a < b ? a : b;
}

static bool was_lit(const watched_chip *chip) {
    return chip->past.lit_at != SSD13XX_NEVER;
}

static ssd13xx_time shown_from(const watched_chip *chip) {
    return was_lit(chip) ? chip->past.lit_at : chip->past.last_write;
}

static unsigned screen_cells(const watched_chip *chip) {
    return module_panel(&chip->module, chip->model.config.chip)->width *
           shown_pages(&chip->model, &chip->module, &chip->past);
}

/* ---- Dark ---- */

static void check_supply(const watched_chip *chip, result *res) {
    const history *past = &chip->past;
    module_supply supply = chip->module.supply;
    finding *master = result_find(res, SSD13XX_RULE_MASTER_CONFIG);
    if (master && supply != SUPPLY_UNKNOWN && (past->was_reset || past->has_whole_set_up) &&
        chip->model.reg[SSD13XX_REG_MASTER_CONFIG])
        master->severity = SSD13XX_ERROR;
    explain(master, "on the glass: dark, as the reset value selects a supply that is reserved");

    ssd13xx_severity severity = history_certainty(past, SSD13XX_REG_CHARGE_PUMP);
    short_text command = setting_text(&chip->model, SSD13XX_REG_CHARGE_PUMP, 1);
    if (!was_lit(chip) || past->was_pumped || supply == SUPPLY_EXTERNAL || severity == SSD13XX_NOTE ||
        !*command.text)
        return;
    if (supply == SUPPLY_UNKNOWN) /* a driver that turns it off by name expects an external VCC */
        severity = past->stored[SSD13XX_REG_CHARGE_PUMP] ? SSD13XX_NOTE : SSD13XX_WARNING;
    finding *found = record_fault(res, RULE_NO_CHARGE_PUMP, severity, past->lit_at,
                                  "the display is turned on with its own supply (%s) off, %s", command.text,
                                  supply == SUPPLY_UNKNOWN ? "which works only on a module with its own VCC"
                                                           : "and the module has no other VCC");
    if (chip->module.is_chip_guessed && !past->stored[SSD13XX_REG_CHARGE_PUMP])
        explain(found,
                "a chip with no supply of its own needs no such command: if it is one, name it with --chip");
}

/* A driver may clear RAM and draw one picture before it turns the display on, and the capture may end there.
 */
static void check_lit(const watched_chip *chip, result *res) {
    const history *past = &chip->past;
    const ssd13xx *model = &chip->model;
    ssd13xx_time silence = model->now - past->last_write;
    bool has_content = model->data_bytes > 0 || chip->frames.written_count > 0;
    bool is_in_vain = past->dark_bytes > 0 &&
                      (past->dark_cells > 2ULL * screen_cells(chip) || silence >= 1000 * SSD13XX_MS);
    if (shows_ram(model) || !has_content)
        return;
    if (model->reg[SSD13XX_REG_DISPLAY_ON] && past->dark_bytes > 0) {
        record_fault(res, RULE_RAM_HIDDEN, is_in_vain ? SSD13XX_ERROR : SSD13XX_WARNING, past->last_write,
                     "frames are sent, but the display is told to ignore its RAM");
    } else if (!was_lit(chip) && (past->was_reset || past->has_whole_set_up)) {
        bool is_likely =
            silence > 10 * SSD13XX_MS || (past->dark_bytes > 0 && past->dark_cells >= screen_cells(chip));
        record_fault(res, RULE_DISPLAY_OFF, is_in_vain ? SSD13XX_ERROR : (ssd13xx_severity)is_likely,
                     past->last_write,
                     "RAM is written, but the display is not turned on before the traffic ends");
    } else if (was_lit(chip) && past->dark_bytes > 0 && past->dark_cells > 2ULL * screen_cells(chip)) {
        record_fault(res, RULE_DISPLAY_OFF, SSD13XX_WARNING, past->last_write,
                     "the display is turned off, and frames go on being sent to it");
    }
}

/* ---- Unwritten ---- */

/* Of the common panels with the driver's number of rows, the narrowest that holds what it drew: if possible,
 * one that suits its COM pin setting. */
static const ssd13xx_panel *likely_panel(const watched_chip *chip) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    const ssd13xx_panel *best = NULL;
    bool used[SSD13XX_MAX_COLUMNS] = {0};
    unsigned width = 0;
    for (unsigned cell = 0; cell < kind->pages * kind->columns; cell++) {
        width += chip->frames.written[cell] && !used[cell % kind->columns];
        used[cell % kind->columns] |= chip->frames.written[cell];
    }
    for (const ssd13xx_panel *panel = kind->panels; panel < kind->panels + kind->panel_count; panel++) {
        if (panel->height == chip->model.reg[SSD13XX_REG_MUX] + 1U && panel->width >= width &&
            (!best || panel->alternate == chip->model.reg[SSD13XX_REG_COM_ALTERNATE]))
            best = panel;
    }
    return best;
}

static bool ends_in_mid_frame(const watched_chip *chip) {
    const data_run *last = &chip->frames.last;
    bool is_blank = last->is_uniform && last->first_word == 0;
    bool is_unfinished =
        last->mode != SSD13XX_PAGED && !last->has_page && run_cells(last) < run_window_cells(last);
    ssd13xx_time silence = chip->model.now - chip->past.last_write;
    return ssd13xx_open_command(&chip->model) ||
           (silence <= SSD13XX_MS && last->words > 0 &&
            (chip->past.is_selected || chip->frames.addressed || is_blank || is_unfinished ||
             run_cells(last) >= last->glass_width / 2));
}

static void check_written(const watched_chip *chip, result *res) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    const ssd13xx_panel *panel = chip->module.panel ? chip->module.panel : likely_panel(chip);
    if (!history_has_start(&chip->past) || !shows_ram(&chip->model) || !was_lit(chip) ||
        ends_in_mid_frame(chip) || chip->sense.breaches[SSD13XX_RULE_UNKNOWN_POINTER] > 0)
        return;
    if (chip->frames.written_count == 0 && chip->model.data_bytes == 0) {
        if (!chip->past.is_selected || chip->model.config.bus != SSD13XX_I2C)
            record_fault(
                res, RULE_RAM_NEVER_WRITTEN, SSD13XX_WARNING, chip->past.lit_at,
                "the display is turned on, but nothing is written to its RAM before the traffic ends");
        return;
    }
    /* Some drivers scan 64 rows on a glass of 32, so a guess takes half of the rows to be enough. */
    unsigned rows = panel ? panel->height : chip->model.reg[SSD13XX_REG_MUX] + 1U;
    unsigned cells = (panel ? panel->width : kind->default_panel->width / 2) * rows / kind->rows_per_page;
    if (2 * chip->frames.written_count < cells)
        record_fault(res, RULE_UNWRITTEN_GLASS, SSD13XX_WARNING, chip->past.lit_at,
                     "the display is on, but by the end of the traffic only %s of the %s %ss behind the "
                     "glass are written",
                     count_text(chip->frames.written_count).text, count_text(cells).text, kind->cell_word);
}

static void check_short_frame(const watched_chip *chip, result *res) {
    const frame_watch *frames = &chip->frames;
    const data_run *run = &frames->first[RUN_SHORT];
    unsigned width = run_width(run);
    if (frames->counts[RUN_SHORT] == 0 || width == 0)
        return;
    uint64_t unplaced = chip->sense.breaches[SSD13XX_RULE_UNKNOWN_POINTER];
    bool leaves_garbage =
        history_has_start(&chip->past) && frames->written_count + unplaced < run_window_cells(run);
    bool is_nearly_whole = 10 * run_cells(run) >= 9ULL * run_window_cells(run) && run_height(run) > 1;
    bool keeps_short = frames->short_streak > 1 && (run->fills_buffer || run_cells(run) % width == 0 ||
                                                    ((run->words + 1) & run->words) == 0);
    if (!leaves_garbage && !is_nearly_whole && !keeps_short &&
        (!run->fills_buffer || frames->has_filled_screen))
        return;
    bool is_sure = leaves_garbage && run->is_over &&
                   (run->fills_buffer || (is_nearly_whole && frames->counts[RUN_SHORT] > 1));
    finding *found = record_fault(
        res, RULE_SHORT_FRAME, is_sure ? SSD13XX_ERROR : SSD13XX_WARNING, run->time,
        "a window of %s %ss gets only %s%s", count_text(run_window_cells(run)).text,
        chip->model.config.chip->cell_word, count_text(run_cells(run)).text,
        run->fills_buffer ? ": with its header, the transfer is just the size of a host's I2C buffer" : "");
    found->count = frames->counts[RUN_SHORT];
    if (!run->fills_buffer)
        replace_fix(found, "send the whole window; check the count in the driver's loop");
}

static void check_page_overrun(const watched_chip *chip, result *res) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    const data_run *run = &chip->frames.first[RUN_OVERRUNS_PAGE];
    uint64_t count = chip->frames.counts[RUN_OVERRUNS_PAGE];
    ssd13xx_severity severity =
        kind->has_addressing_modes ? history_certainty(&chip->past, SSD13XX_REG_ADDRESS_MODE) : SSD13XX_ERROR;
    if (count == 0 || severity == SSD13XX_NOTE)
        return;
    bool is_slight = run->words < 2ULL * kind->columns && (count == 1 || run->is_uniform);
    finding *found =
        record_fault(res, RULE_PAGE_OVERRUN, is_slight ? SSD13XX_WARNING : severity, run->time,
                     "%s bytes are sent in page addressing mode, where they all stay in one page of %u",
                     count_text(run->words).text, kind->columns);
    found->count = count;
    if (!kind->has_addressing_modes)
        replace_fix(found, "set the page and column before each page, and send no more than a page holds");
}

/* ---- Misdrawn ---- */

/* Some drivers scan 64 rows on a glass of 32, so a guess from the rows needs drawing in the lower half. */
static bool draws_low(const watched_chip *chip) {
    const ssd13xx_chip *kind = chip->model.config.chip;
    unsigned half = (chip->model.reg[SSD13XX_REG_MUX] + 1U) / kind->rows_per_page / 2;
    return memchr(&chip->frames.written[(size_t)half * kind->columns], true, kind->columns) != NULL;
}

static bool shows_whole_picture(const watched_chip *chip, const ssd13xx_panel *panel) {
    bool is_whole = shows_ram(&chip->model) && chip->model.reg[SSD13XX_REG_MUX] + 1U >= panel->height;
    for (unsigned y = 0; is_whole && y < panel->height; y++)
        is_whole = ssd13xx_pixel_at(&chip->model, panel, panel->width / 2, y).trust != SSD13XX_UNKNOWN;
    return is_whole;
}

static void check_wiring(const watched_chip *chip, result *res) {
    const ssd13xx *model = &chip->model;
    const ssd13xx_panel *given = chip->module.panel;
    const ssd13xx_panel *panel = given ? given : likely_panel(chip);
    if (!panel)
        return;
    unsigned rows = model->reg[SSD13XX_REG_MUX] + 1U;
    char height[100] = "";
    if (rows != panel->height && history_certainty(&chip->past, SSD13XX_REG_MUX) != SSD13XX_NOTE &&
        model->reg_trust[SSD13XX_REG_MUX] != SSD13XX_UNKNOWN)
        snprintf(height, sizeof height, "%u rows are scanned, but the glass has %u (%s)", rows, panel->height,
                 setting_text(model, SSD13XX_REG_MUX, panel->height - 1).text);
    ssd13xx_severity severity = history_certainty(&chip->past, SSD13XX_REG_COM_ALTERNATE);
    if (severity == SSD13XX_NOTE || panel->alternate == model->reg[SSD13XX_REG_COM_ALTERNATE]) {
        if (*height)
            record_fault(res, RULE_MUX_RATIO,
                         shows_whole_picture(chip, panel) ? SSD13XX_NOTE : SSD13XX_WARNING, shown_from(chip),
                         "%s", height);
        return;
    }
    bool is_known = given && !chip->module.is_wiring_guessed;
    if (!is_known)
        severity = was_lit(chip) && (given || draws_low(chip)) ? SSD13XX_WARNING : SSD13XX_NOTE;
    record_fault(res, RULE_COM_PINS, severity, shown_from(chip),
                 "the COM pins are set to %s, but %s %s glass is %swired for %s (%s)%s%s",
                 panel->alternate ? "sequential" : "alternative", is_known ? "the" : "a", panel->name,
                 is_known ? "" : "usually ", panel->alternate ? "alternative" : "sequential",
                 setting_text(model, SSD13XX_REG_COM_ALTERNATE, panel->alternate).text,
                 *height ? "; and " : "", height);
}

/* A monochrome chip applies the remap as data is written, so the picture keeps the old one until it is
 * redrawn. */
static bool check_stale_remap(const watched_chip *chip, bool may_go_on, result *res) {
    const history *past = &chip->past;
    if (past->remapped_at == SSD13XX_NEVER || past->bytes_since_remap > 0 ||
        chip->model.config.chip->cell_bits > 8 || !shows_ram(&chip->model) || may_go_on)
        return false;
    bool is_settled = chip->model.now - past->last_write > 100 * SSD13XX_MS;
    if (chip->module.rotation < 0 && !is_settled)
        return false;
    replace_fix(
        record_fault(res, RULE_ROTATION, chip->module.rotation < 0 ? SSD13XX_WARNING : SSD13XX_ERROR,
                     past->remapped_at,
                     "the segment remap changes after the last data, but acts only on data that comes later"),
        "draw the picture again after changing the remap");
    return true;
}

static void check_orientation(const watched_chip *chip, result *res) {
    static const char *const looks[] = {NULL, "mirrored left to right", "mirrored top to bottom",
                                        "upside down"};
    const ssd13xx_chip *kind = chip->model.config.chip;
    const uint8_t *reg = chip->model.reg;
    int rotation = chip->module.rotation;
    ssd13xx_severity severity = milder(history_certainty(&chip->past, SSD13XX_REG_SEGMENT_REMAP),
                                       history_certainty(&chip->past, SSD13XX_REG_COM_REVERSE));
    bool needs_remaps = kind->upright_is_remapped != (rotation == 180);
    bool flips_x = reg[SSD13XX_REG_SEGMENT_REMAP] != needs_remaps;
    bool flips_y = reg[SSD13XX_REG_COM_REVERSE] != needs_remaps;
    if (rotation >= 0 && severity != SSD13XX_NOTE && (flips_x || flips_y))
        record_fault(res, RULE_ROTATION, severity, shown_from(chip),
                     "the picture is %s on a module mounted at %d degrees, which needs %s",
                     looks[flips_x + 2 * flips_y], rotation,
                     rotation == 180 ? kind->upside_down : kind->upright);
}

void add_glass_findings(const watched_chip *chip, bool may_go_on, result *res) {
    check_supply(chip, res);
    check_lit(chip, res);
    check_short_frame(chip, res);
    check_page_overrun(chip, res);
    if (!may_go_on)
        check_written(chip, res);
    if (!was_lit(chip) && !chip->past.has_data)
        return;
    check_wiring(chip, res);
    if (!check_stale_remap(chip, may_go_on, res))
        check_orientation(chip, res);
}
