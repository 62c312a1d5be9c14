/* Display RAM: writes, the read pipeline, and how far each cell can be trusted. */
#include "internal.h"

enum { STATUS_DISPLAY_OFF = 0x40 };

ssd13xx_window ssd13xx_whole_ram(const ssd13xx_chip *chip) {
    return (ssd13xx_window){.column_end = chip->columns - 1, .page_end = chip->pages - 1};
}

void ssd13xx_doubt_window(ssd13xx *model, ssd13xx_window window, ssd13xx_trust trust) {
    for (unsigned page = window.page_start; page <= window.page_end; page++) {
        uint8_t *cells = &model->ram_trust[(size_t)page * model->config.chip->columns];
        for (unsigned column = window.column_start; column <= window.column_end; column++) {
            cells[column] = (uint8_t)weaker(cells[column], trust);
        }
    }
    model->picture_version += trust == SSD13XX_UNKNOWN;
}

void ssd13xx_forget(ssd13xx *model, ssd13xx_window window) {
    ssd13xx_window whole = ssd13xx_whole_ram(model->config.chip);
    window.column_end = window.column_end < whole.column_end ? window.column_end : whole.column_end;
    window.page_end = window.page_end < whole.page_end ? window.page_end : whole.page_end;
    ssd13xx_doubt_window(model, window, SSD13XX_UNKNOWN);
}

void ssd13xx_doubt_ram(ssd13xx *model) {
    if (model->private_state.ram_ceiling > SSD13XX_FIELD) {
        ssd13xx_doubt_window(model, ssd13xx_whole_ram(model->config.chip), SSD13XX_FIELD);
        model->private_state.ram_ceiling = SSD13XX_FIELD;
    }
}

/* The cells that the pointer may mean: one, if it is known. */
static ssd13xx_window locate(const ssd13xx *model, ssd13xx_trust *trust) {
    const ssd13xx_chip *chip = model->config.chip;
    ssd13xx_window window = ssd13xx_whole_ram(chip);
    ssd13xx_trust column_trust =
        weaker(model->reg_trust[SSD13XX_REG_COLUMN], model->reg_trust[SSD13XX_REG_SEGMENT_REMAP]);
    unsigned column = model->reg[SSD13XX_REG_COLUMN];
    if (column >= chip->columns) {
        column_trust = SSD13XX_UNKNOWN;
    }
    if (column_trust != SSD13XX_UNKNOWN) {
        /* SSD1306 10.1.8: the remap applies as data is written. A colour chip applies it to the scan. */
        window.column_start = window.column_end =
            model->reg[SSD13XX_REG_SEGMENT_REMAP] && !chip->colour ? chip->columns - 1 - column : column;
    }
    if (model->reg_trust[SSD13XX_REG_PAGE] != SSD13XX_UNKNOWN) {
        window.page_start = window.page_end = model->reg[SSD13XX_REG_PAGE];
    }
    *trust = weaker(column_trust, model->reg_trust[SSD13XX_REG_PAGE]);
    return window;
}

int ssd13xx_next_cell(const ssd13xx *model) {
    ssd13xx_trust trust = SSD13XX_UNKNOWN;
    ssd13xx_window window = locate(model, &trust);
    return trust == SSD13XX_UNKNOWN
               ? -1
               : (int)(window.page_start * model->config.chip->columns + window.column_start);
}

/* Whether the dummy read moves the pointer is our reading, which shows once a run of reads is broken off. */
static void doubt_read_ahead(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    doubt(model, SSD13XX_REG_COLUMN, state->column_read_ahead ? SSD13XX_FIELD : SSD13XX_STATED);
    doubt(model, SSD13XX_REG_PAGE, state->page_read_ahead ? SSD13XX_FIELD : SSD13XX_STATED);
    state->column_read_ahead = state->page_read_ahead = false;
}

bool ssd13xx_breaks_scroll(ssd13xx *model, const char *access) {
    if (model->reg[SSD13XX_REG_SCROLL_ACTIVE]) {
        ssd13xx_report(model,
                       model->config.chip->traits->bars_ram_in_scroll ? SSD13XX_RULE_SCROLL_ACCESS
                                                                      : SSD13XX_RULE_SCROLL_RACE,
                       "RAM is %s while scrolling is active, which may corrupt it", access);
    }
    return model->reg[SSD13XX_REG_SCROLL_ACTIVE];
}

/* The bus is asked only when the register is in doubt, as this is on the path of every write. */
static ssd13xx_trust format_trust(const ssd13xx *model) {
    ssd13xx_trust trust = model->reg_trust[SSD13XX_REG_PIXEL_FORMAT];
    return trust != SSD13XX_STATED && ignores_pixel_format(model) ? model->private_state.ceiling : trust;
}

static void doubt_pointer(ssd13xx *model, ssd13xx_trust trust) {
    doubt(model, SSD13XX_REG_COLUMN, trust);
    doubt(model, SSD13XX_REG_PAGE, trust);
}

/* An access while the chip itself rewrites RAM may be dropped, and then does not move the pointer. */
static bool collides(ssd13xx *model, const char *access) {
    bool in_scroll = ssd13xx_breaks_scroll(model, access);
    if (in_scroll) {
        ssd13xx_spoil_scroll(model);
    }
    if (!ssd13xx_disturbs_redraw(model) && !in_scroll) {
        return false;
    }
    doubt_pointer(model, SSD13XX_FIELD);
    return true;
}

void ssd13xx_write_cell(ssd13xx *model, uint16_t value) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_trust trust = SSD13XX_UNKNOWN;
    state->line.count = 0;
    if (format_trust(model) == SSD13XX_UNKNOWN) { /* nobody knows where a pixel ends */
        doubt_pointer(model, SSD13XX_UNKNOWN);
    }
    doubt_read_ahead(model);
    ssd13xx_empty_latch(model);
    ssd13xx_window window = locate(model, &trust);
    if (trust == SSD13XX_FIELD || model->reg_trust[SSD13XX_REG_COLUMN] == SSD13XX_FIELD ||
        model->reg_trust[SSD13XX_REG_PAGE] == SSD13XX_FIELD) {
        ssd13xx_doubt_ram(model); /* a core that reads the datasheet otherwise may write any cell */
    }
    if (collides(model, "written")) {
        ssd13xx_forget(model, window);
    } else if (trust == SSD13XX_UNKNOWN) {
        ssd13xx_report(model, SSD13XX_RULE_UNKNOWN_POINTER,
                       "data is written where the datasheet does not say");
        ssd13xx_forget(model, window);
    } else {
        unsigned cell = window.page_start * model->config.chip->columns + window.column_start;
        if (trust == SSD13XX_STATED) {
            state->ram_ceiling = SSD13XX_STATED;
        }
        model->picture_version += model->ram[cell] != value || model->ram_trust[cell] == SSD13XX_UNKNOWN;
        ssd13xx_trust old_trust = model->ram_trust[cell];
        paint(model, cell, value, weaker(trust, format_trust(model)));
        state->last_cell = (int)cell;
        EMIT(model, SSD13XX_ON_CELL, .cell = cell, .value = value, .trust = old_trust);
    }
    ssd13xx_advance_pointer(model);
}

void ssd13xx_offer_read(ssd13xx *model, bool dc) {
    ssd13xx_drive *drive = &model->drive;
    const ssd13xx_private *state = &model->private_state;
    if (dc) {
        bool is_barred = model->reg[SSD13XX_REG_SCROLL_ACTIVE] || model->reg[SSD13XX_REG_LOCK];
        drive->value = state->read_latch;
        drive->trust = is_barred ? SSD13XX_UNKNOWN : weaker(state->read_latch_trust, format_trust(model));
        drive->mask = 0xFF;
        if (model->config.chip->colour) {
            drive->value = ssd13xx_pixel_word(model, state->read_latch, state->read_words, &drive->mask);
            /* Table 9 orders the words of a write. How a pixel of several words is read is not stated. */
            drive->trust =
                weaker(drive->trust, ssd13xx_pixel_words(model) > 1 ? SSD13XX_FIELD : SSD13XX_STATED);
        }
    } else {
        drive->value = model->reg[SSD13XX_REG_DISPLAY_ON] ? 0 : STATUS_DISPLAY_OFF;
        drive->trust = model->reg_trust[SSD13XX_REG_DISPLAY_ON];
        drive->mask = model->config.chip->traits->status_mask;
    }
    if (drive->trust == SSD13XX_UNKNOWN) {
        drive->value = drive->mask = 0;
    }
}

/* Figure 8-1: a read returns the latch and then refills it, which is why the first is a dummy. */
static void refill_latch(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    if (!state->reading_on) {
        doubt_read_ahead(model);
    }
    ssd13xx_trust trust = SSD13XX_UNKNOWN;
    ssd13xx_window window = locate(model, &trust);
    unsigned cell = window.page_start * model->config.chip->columns + window.column_start;
    state->read_latch = model->ram[cell];
    state->read_latch_trust = (uint8_t)weaker(trust, model->ram_trust[cell]);
    if (collides(model, "read")) {
        state->read_latch_trust = SSD13XX_UNKNOWN;
    }
    state->read_words = 0;
    state->reading_on = true;
    doubt(model, SSD13XX_REG_COLUMN, model->reg_trust[SSD13XX_REG_READ_MODIFY_WRITE]);
    if (model->reg[SSD13XX_REG_READ_MODIFY_WRITE]) {
        return;
    }
    state->column_read_ahead = !model->config.chip->traits->dummy_read_moves_pointer;
    state->page_read_ahead |= model->reg[SSD13XX_REG_ADDRESS_MODE] != SSD13XX_PAGED;
    ssd13xx_advance_pointer(model);
}

void ssd13xx_finish_read(ssd13xx *model, ssd13xx_time from, bool dc) {
    const ssd13xx_drive *drive = &model->drive;
    model->reads++;
    EMIT_FROM(model, SSD13XX_ON_READ, from, .value = drive->value, .mask = drive->mask, .trust = drive->trust,
              .dc = dc);
    ssd13xx_private *state = &model->private_state;
    if (!dc || model->reg[SSD13XX_REG_LOCK]) {
        return;
    }
    if (state->pixel_words > 0) {
        ssd13xx_report(model, SSD13XX_RULE_PARTIAL_PIXEL,
                       "a read came inside a pixel that was being written");
        doubt_pointer(model, SSD13XX_UNKNOWN);
    }
    if (!model->config.chip->colour || !state->reading_on ||
        ++state->read_words >= ssd13xx_pixel_words(model)) {
        refill_latch(model);
    }
}

void ssd13xx_empty_latch(ssd13xx *model) {
    model->private_state.read_latch_trust = SSD13XX_UNKNOWN;
    model->private_state.reading_on = false;
    model->private_state.read_words = 0;
}
