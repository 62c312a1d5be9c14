/* The RAM address pointer (SSD1306 10.1.1 to 10.1.5, 10.1.13). */
#include "internal.h"

typedef struct {
    ssd13xx_reg pointer, start, end;
} axis;

static const axis columns = {SSD13XX_REG_COLUMN, SSD13XX_REG_COLUMN_START, SSD13XX_REG_COLUMN_END};
static const axis pages = {SSD13XX_REG_PAGE, SSD13XX_REG_PAGE_START, SSD13XX_REG_PAGE_END};

/* Table 9-1 ties each addressing command to page mode or to the other two. */
static bool suits_mode(ssd13xx *model, bool is_for_page_mode) {
    bool is_paged = model->reg[SSD13XX_REG_ADDRESS_MODE] == SSD13XX_PAGED;
    if (is_paged != is_for_page_mode) {
        ssd13xx_report(model, SSD13XX_RULE_WRONG_MODE, "%02Xh, %s, is sent %s page addressing mode; %s",
                       model->private_state.decoder.bytes[0], model->private_state.decoder.command->name,
                       is_paged ? "in" : "outside",
                       model->private_state.decoder.command->action == SSD13XX_DO_SET_COLUMN_WINDOW
                           ? "whether it moves the pointer is not known"
                           : "real chips move the pointer all the same");
    }
    return is_paged == is_for_page_mode && model->reg_trust[SSD13XX_REG_ADDRESS_MODE] != SSD13XX_UNKNOWN;
}

static unsigned page_mode_start(const ssd13xx *model, ssd13xx_trust *trust) {
    unsigned column = (unsigned)model->reg[SSD13XX_REG_COLUMN_HIGH] << 4 | model->reg[SSD13XX_REG_COLUMN_LOW];
    *trust = weaker(model->reg_trust[SSD13XX_REG_COLUMN_HIGH], model->reg_trust[SSD13XX_REG_COLUMN_LOW]);
    return column;
}

/* 21h may set the same start address as the nibbles do, so a half that it has overwritten has two values. */
static bool window_disputes(const ssd13xx *model, unsigned start) {
    unsigned older = model->private_state.nibbles_before_window;
    unsigned bits = (older & 1 ? 0x0FU : 0) | (older & 2 ? 0xF0U : 0);
    return (start ^ model->reg[SSD13XX_REG_COLUMN_START]) & bits;
}

/* One nibble may load that half of the pointer or the whole start address: it is known where both agree. */
static void set_column_nibble(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    unsigned shift = state->decoder.bytes[0] & 0x10 ? 4 : 0;
    ssd13xx_store_fields(model, suits_mode(model, true) ? trust : weaker(trust, SSD13XX_FIELD));
    unsigned column = (model->reg[SSD13XX_REG_COLUMN] & ~(0xFU << shift)) | (state->decoder.bytes[0] & 0xFU)
                                                                                << shift;
    unsigned start = page_mode_start(model, &trust);
    state->nibbles_set |= shift ? 2 : 1;
    state->nibbles_before_window &= ~state->nibbles_set;
    if (state->nibbles_set == 3) {
        state->column_read_ahead = false;
    } else if (model->config.chip->traits->has_one_pointer) {
        trust = weaker(model->reg_trust[shift ? SSD13XX_REG_COLUMN_HIGH : SSD13XX_REG_COLUMN_LOW],
                       model->reg_trust[SSD13XX_REG_COLUMN]);
    } else {
        bool is_agreed = column == start && !window_disputes(model, start);
        trust = is_agreed ? weaker(trust, model->reg_trust[SSD13XX_REG_COLUMN]) : SSD13XX_UNKNOWN;
    }
    ssd13xx_set_reg(model, SSD13XX_REG_COLUMN, column, trust);
}

/* A command that is out of its mode may or may not load `reg`: no matter, if that would change nothing. */
static void load_in_doubt(ssd13xx *model, ssd13xx_reg reg, unsigned old_value, unsigned old_trust,
                          ssd13xx_trust otherwise) {
    doubt(model, reg, model->reg[reg] == old_value && old_trust > otherwise ? old_trust : otherwise);
}

static void set_window(ssd13xx *model, axis along, ssd13xx_trust trust) {
    const ssd13xx_reg regs[] = {along.pointer, along.start, along.end};
    uint8_t old_value[COUNT_OF(regs)];
    uint8_t old_trust[COUNT_OF(regs)];
    for (size_t i = 0; i < COUNT_OF(regs); i++) {
        old_value[i] = model->reg[regs[i]];
        old_trust[i] = model->reg_trust[regs[i]];
    }
    ssd13xx_store_fields(model, trust);
    ssd13xx_set_reg(model, along.pointer, model->reg[along.start], model->reg_trust[along.start]);
    if (model->reg[along.start] > model->reg[along.end]) {
        ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT, "%02Xh, %s: the start, %u, is past the end, %u",
                       model->private_state.decoder.bytes[0], model->private_state.decoder.command->name,
                       model->reg[along.start], model->reg[along.end]);
        doubt(model, along.end, SSD13XX_UNKNOWN);
    }
    if (!suits_mode(model, false)) {
        for (size_t i = 0; i < COUNT_OF(regs); i++) {
            load_in_doubt(model, regs[i], old_value[i], old_trust[i],
                          regs[i] == SSD13XX_REG_COLUMN ? SSD13XX_UNKNOWN : SSD13XX_FIELD);
        }
    }
}

/* SH1106 commands 19 and 20, which "must always be used" as a pair. */
static void switch_read_modify_write(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    bool was_on = model->reg[SSD13XX_REG_READ_MODIFY_WRITE];
    ssd13xx_trust old_trust = model->reg_trust[SSD13XX_REG_READ_MODIFY_WRITE];
    ssd13xx_store_fields(model, trust);
    bool is_on = model->reg[SSD13XX_REG_READ_MODIFY_WRITE];
    if (is_on == was_on) {
        ssd13xx_report(model, SSD13XX_RULE_WRONG_MODE,
                       "%02Xh, %s, is sent %s read-modify-write; E0h and EEh must come in pairs",
                       state->decoder.bytes[0], state->decoder.command->name, is_on ? "during" : "outside");
        old_trust = weaker(old_trust, SSD13XX_FIELD);
    }
    if (is_on) {
        bool is_disputed = was_on && state->return_column != model->reg[SSD13XX_REG_COLUMN];
        state->return_column = model->reg[SSD13XX_REG_COLUMN];
        state->return_trust =
            (uint8_t)weaker(is_disputed ? SSD13XX_UNKNOWN : old_trust, model->reg_trust[SSD13XX_REG_COLUMN]);
    } else if (was_on) {
        ssd13xx_set_reg(model, SSD13XX_REG_COLUMN, state->return_column,
                        weaker(state->return_trust, old_trust));
    } else {
        doubt(model, SSD13XX_REG_COLUMN, old_trust);
    }
    state->nibbles_set = 0;
}

void ssd13xx_set_pointer(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_empty_latch(model);
    switch (state->decoder.command->action) {
    case SSD13XX_DO_SET_COLUMN_NIBBLE:
        set_column_nibble(model, trust);
        break;
    case SSD13XX_DO_SET_PAGE:
        ssd13xx_store_fields(model, suits_mode(model, true) ? trust : weaker(trust, SSD13XX_FIELD));
        state->page_read_ahead = false;
        break;
    case SSD13XX_DO_SET_COLUMN_WINDOW:
        set_window(model, columns, trust);
        state->window_set = true;
        state->nibbles_before_window = 3;
        state->column_read_ahead = false;
        state->nibbles_set = 0;
        break;
    case SSD13XX_DO_READ_MODIFY_WRITE:
        switch_read_modify_write(model, trust);
        break;
    default:
        set_window(model, pages, trust);
        state->page_read_ahead = false;
        break;
    }
}

/* How surely the next step is as the window's end says. An end that is off the RAM, or before the start, is
 * not reached until the RAM runs out, unless the chip drops the bits of it that its pointer lacks. */
static ssd13xx_trust step_trust(const ssd13xx *model, axis along, unsigned size) {
    if (model->reg_trust[along.end] != SSD13XX_UNKNOWN) {
        return model->reg_trust[along.end];
    }
    unsigned end = model->reg[along.end];
    unsigned pointer = model->reg[along.pointer];
    unsigned pointer_bits = ~0U >> __builtin_clz(size - 1);
    bool is_invalid = end >= size || end < model->reg[along.start];
    return is_invalid && pointer + 1 < size && pointer != (end & pointer_bits) ? SSD13XX_FIELD
                                                                               : SSD13XX_UNKNOWN;
}

/* Returns whether it wrapped. A pointer outside its window that runs off the RAM goes nobody knows where. */
static bool step_along(ssd13xx *model, axis along, unsigned size) {
    doubt(model, along.pointer, step_trust(model, along, size));
    if (model->reg[along.pointer] == model->reg[along.end]) {
        model->reg[along.pointer] = model->reg[along.start];
        doubt(model, along.pointer, model->reg_trust[along.start]);
        return true;
    }
    if (++model->reg[along.pointer] >= size) {
        model->reg[along.pointer] = 0;
        doubt(model, along.pointer, SSD13XX_UNKNOWN);
    }
    return false;
}

/* The column returns to "its start address". After a 21h there are two of those, and two ends. */
static bool step_in_page(ssd13xx *model) {
    unsigned last = model->config.chip->columns - 1;
    unsigned column = model->reg[SSD13XX_REG_COLUMN];
    bool has_window = model->private_state.window_set;
    if (column < last) {
        if (has_window && column == model->reg[SSD13XX_REG_COLUMN_END]) {
            doubt(model, SSD13XX_REG_COLUMN, SSD13XX_UNKNOWN);
        }
        model->reg[SSD13XX_REG_COLUMN]++;
        return false;
    }
    const ssd13xx_traits *traits = model->config.chip->traits;
    doubt(model, SSD13XX_REG_COLUMN, traits->page_end == PAGE_END_WRAPS ? SSD13XX_STATED : SSD13XX_FIELD);
    if (traits->page_end == PAGE_END_PERHAPS_STOPS) {
        return true;
    }
    ssd13xx_trust trust = SSD13XX_STATED;
    unsigned start = traits->has_one_pointer ? 0 : page_mode_start(model, &trust);
    model->reg[SSD13XX_REG_COLUMN] = (uint8_t)start;
    doubt(model, SSD13XX_REG_COLUMN,
          has_window && start != model->reg[SSD13XX_REG_COLUMN_START] ? SSD13XX_UNKNOWN : trust);
    return true;
}

void ssd13xx_advance_pointer(ssd13xx *model) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned mode = model->reg[SSD13XX_REG_ADDRESS_MODE];
    bool column_wrapped = false;
    bool page_wrapped = false;
    model->private_state.nibbles_set = 0;
    doubt(model, SSD13XX_REG_COLUMN,
          model->reg[SSD13XX_REG_COLUMN] < chip->columns ? SSD13XX_STATED : SSD13XX_UNKNOWN);
    doubt(model, SSD13XX_REG_COLUMN, model->reg_trust[SSD13XX_REG_ADDRESS_MODE]);
    doubt(model, SSD13XX_REG_PAGE, model->reg_trust[SSD13XX_REG_ADDRESS_MODE]);
    if (mode == SSD13XX_HORIZONTAL) {
        doubt(model, SSD13XX_REG_PAGE,
              weaker(model->reg_trust[SSD13XX_REG_COLUMN], step_trust(model, columns, chip->columns)));
        column_wrapped = step_along(model, columns, chip->columns);
        page_wrapped = column_wrapped && step_along(model, pages, chip->pages);
    } else if (mode == SSD13XX_VERTICAL) {
        doubt(model, SSD13XX_REG_COLUMN,
              weaker(model->reg_trust[SSD13XX_REG_PAGE], step_trust(model, pages, chip->pages)));
        page_wrapped = step_along(model, pages, chip->pages);
        column_wrapped = page_wrapped && step_along(model, columns, chip->columns);
    } else {
        column_wrapped = step_in_page(model);
    }
    if (column_wrapped || page_wrapped) {
        EMIT(model, SSD13XX_ON_WRAP, .value = (unsigned)column_wrapped | (unsigned)page_wrapped << 1);
    }
}
