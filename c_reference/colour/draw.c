/* The drawing engine (SSD1331 9.2). The model draws at once, and is then busy for the time that drivers
 * allow. */
#include "internal.h"

static unsigned operand(const ssd13xx *model, size_t index) {
    return ssd13xx_field_value(&model->private_state.decoder.command->fields[index],
                               model->private_state.decoder.bytes);
}

static uint16_t colour_from(const ssd13xx *model, size_t first) {
    return (uint16_t)(operand(model, first) << 11 | operand(model, first + 1) << 5 |
                      operand(model, first + 2));
}

static unsigned area(ssd13xx_window window) {
    return (window.column_end - window.column_start + 1) * (window.page_end - window.page_start + 1);
}

/* Each of these returns the work, in pixels filled. */
static unsigned draw_rectangle(ssd13xx *model, ssd13xx_window box, ssd13xx_trust trust) {
    bool is_clear = model->private_state.decoder.command->action == SSD13XX_DO_CLEAR;
    bool is_filled = is_clear || model->reg[SSD13XX_REG_FILL];
    uint16_t outline = is_clear ? 0 : colour_from(model, 4);
    uint16_t fill = is_clear ? 0 : colour_from(model, 7);
    ssd13xx_trust fill_trust = is_clear ? trust : weaker(trust, model->reg_trust[SSD13XX_REG_FILL]);
    unsigned painted = 0;
    for (unsigned row = box.page_start; row <= box.page_end; row++) {
        for (unsigned column = box.column_start; column <= box.column_end; column++) {
            unsigned cell = row * model->config.chip->columns + column;
            bool is_edge = row == box.page_start || row == box.page_end || column == box.column_start ||
                           column == box.column_end;
            if (is_edge || is_filled) {
                paint(model, cell, is_edge ? outline : fill, is_edge ? trust : fill_trust);
                painted++;
            } else {
                model->ram_trust[cell] = (uint8_t)weaker(model->ram_trust[cell], fill_trust);
            }
        }
    }
    return painted;
}

/* Table 15. A 5-bit colour cannot hold an odd result, and which way it rounds is not stated. */
static unsigned dim_colour(unsigned value, unsigned shift, ssd13xx_trust *trust) {
    unsigned level = value << shift;
    level = level < 16 ? level : level / 4;
    *trust = weaker(*trust, level & shift ? SSD13XX_FIELD : SSD13XX_STATED);
    return level >> shift;
}

static unsigned dim(ssd13xx *model, ssd13xx_window box, ssd13xx_trust command_trust) {
    for (unsigned row = box.page_start; row <= box.page_end; row++) {
        for (unsigned column = box.column_start; column <= box.column_end; column++) {
            unsigned cell = row * model->config.chip->columns + column;
            unsigned pixel = model->ram[cell];
            ssd13xx_trust trust = weaker(command_trust, model->ram_trust[cell]);
            unsigned c = dim_colour(pixel >> 11, 1, &trust);
            unsigned b = dim_colour(pixel >> 5 & 63, 0, &trust);
            unsigned a = dim_colour(pixel & 31, 1, &trust);
            paint(model, cell, (uint16_t)(c << 11 | b << 5 | a), trust);
        }
    }
    return 2 * area(box);
}

static bool contains(ssd13xx_window box, unsigned column, unsigned row) {
    return column >= box.column_start && column <= box.column_end && row >= box.page_start &&
           row <= box.page_end;
}

/* As if the source were read first. An engine that works forwards would differ where it overlaps down or
 * right. */
static unsigned copy(ssd13xx *model, ssd13xx_window from, ssd13xx_window to, ssd13xx_trust trust) {
    unsigned columns = model->config.chip->columns;
    unsigned width = to.column_end - to.column_start + 1;
    unsigned count = area(to);
    bool is_backwards =
        to.page_start * columns + to.column_start > from.page_start * columns + from.column_start;
    bool is_in_doubt = to.page_start > from.page_start || to.column_start > from.column_start;
    uint16_t inversion = model->reg[SSD13XX_REG_REVERSE_COPY] ? 0xFFFF : 0;
    trust = weaker(trust, model->reg_trust[SSD13XX_REG_REVERSE_COPY]);
    for (unsigned i = 0; i < count; i++) {
        unsigned index = is_backwards ? count - 1 - i : i;
        unsigned column = from.column_start + index % width;
        unsigned row = from.page_start + index / width;
        unsigned source = row * columns + column;
        ssd13xx_trust overlap = is_in_doubt && contains(to, column, row) ? SSD13XX_FIELD : SSD13XX_STATED;
        paint(model, (to.page_start + index / width) * columns + to.column_start + index % width,
              model->ram[source] ^ inversion, weaker(weaker(trust, overlap), model->ram_trust[source]));
    }
    return 2 * area(from);
}

static unsigned lesser(unsigned a, unsigned b) {
    return a < b ? a : b;
}

static ssd13xx_window copy_target(ssd13xx *model, ssd13xx_window from, ssd13xx_trust *trust) {
    const ssd13xx_chip *chip = model->config.chip;
    unsigned right = operand(model, 4) + from.column_end - from.column_start;
    unsigned bottom = operand(model, 5) + from.page_end - from.page_start;
    if (right >= chip->columns || bottom >= chip->rows) { /* clipping is our reading */
        ssd13xx_doubt_ram(model);
        *trust = weaker(*trust, SSD13XX_FIELD);
    }
    return (ssd13xx_window){operand(model, 4), lesser(right, chip->columns - 1), operand(model, 5),
                            lesser(bottom, chip->rows - 1)};
}

static bool is_drawable(ssd13xx *model, ssd13xx_window box, ssd13xx_trust trust) {
    const ssd13xx_command *command = model->private_state.decoder.command;
    if (ssd13xx_breaks_scroll(model, "drawn in")) {
        ssd13xx_spoil_scroll(model);
        return false;
    }
    if (trust != SSD13XX_UNKNOWN && (box.column_start > box.column_end || box.page_start > box.page_end)) {
        ssd13xx_report(model, SSD13XX_RULE_INVALID_ARGUMENT, "%02Xh, %s: a start is past its end",
                       command->first, command->name);
        return false;
    }
    return trust != SSD13XX_UNKNOWN;
}

void ssd13xx_draw(ssd13xx *model, ssd13xx_trust trust) {
    ssd13xx_private *state = &model->private_state;
    ssd13xx_action action = state->decoder.command->action;
    const unsigned ends[4] = {operand(model, 0), operand(model, 1), operand(model, 2), operand(model, 3)};
    ssd13xx_window box = {ends[0], ends[2], ends[1], ends[3]};
    if (action == SSD13XX_DO_DRAW_LINE) {
        box = (ssd13xx_window){lesser(ends[0], ends[2]), ends[0] + ends[2] - lesser(ends[0], ends[2]),
                               lesser(ends[1], ends[3]), ends[1] + ends[3] - lesser(ends[1], ends[3])};
    }
    bool is_defined = is_drawable(model, box, trust);
    bool is_disturbed = ssd13xx_disturbs_redraw(model);
    ssd13xx_window target = !is_defined                 ? ssd13xx_whole_ram(model->config.chip)
                            : action == SSD13XX_DO_COPY ? copy_target(model, box, &trust)
                                                        : box;
    EMIT(model, SSD13XX_ON_BEFORE_REDRAW, .window = target);
    state->line.count = 0;
    state->ram_ceiling = SSD13XX_STATED;
    unsigned work = 2 * area(target);
    if (!is_defined || is_disturbed) {
        ssd13xx_forget(model, target);
    } else if (action == SSD13XX_DO_DRAW_LINE) {
        work = ssd13xx_draw_line(model, ends, colour_from(model, 4), trust);
    } else if (action == SSD13XX_DO_COPY) {
        work = copy(model, box, target, trust);
    } else {
        work = action == SSD13XX_DO_DIM ? dim(model, box, trust) : draw_rectangle(model, box, trust);
    }
    ssd13xx_begin_redraw(model, target, is_defined && !is_disturbed ? work * FILL_TIME : 0,
                         ssd13xx_draw_time(model, work));
}
