/* Notes what the model's events show. A data byte costs a few bit operations, and an edge nothing. */
#include <stdlib.h>

#include "coverage/features.h"

enum { GREY_ENTRIES = 32 };
/* More edges while CS# is high than a change of style needs: a byte's clocks, or two whole strobes. */
enum { FOREIGN_CLOCK_EDGES = 15, FOREIGN_STROBE_EDGES = 4 };

static void mark(uint64_t *features, unsigned feature, bool holds) {
    *features |= (uint64_t)holds << feature;
}

value_range ssd13xx_legal_range(const ssd13xx_command *command, const ssd13xx_field *field) {
    value_range range = {field->min, field->max, 0};
    unsigned entry = (unsigned)field->reg - SSD13XX_REG_GREY;
    if (entry < GREY_ENTRIES) { /* SSD1331 9.1.17: each is at least 2 above the one before */
        range.min += 2 * entry;
        range.max -= 2 * (GREY_ENTRIES - 1 - entry);
    } else if (command->action == SSD13XX_DO_SCROLL_CONTENT) { /* SSD1309 table 9-2: two columns or more */
        range.min += field->byte == command->arguments;
        range.max -= field->byte == command->arguments - 1;
    }
    range.count = (range.max - range.min) / field->step + 1;
    return range;
}

static void observe_fields(ssd13xx_observer *seen, const ssd13xx_command *command, const uint8_t *bytes) {
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (!field->name || field->byte == 0) {
            continue;
        }
        value_range range = ssd13xx_legal_range(command, field);
        unsigned value = ssd13xx_field_value(field, bytes);
        if (value >= range.min && value <= range.max) {
            unsigned kind = range.count <= FEW_VALUES ? (value - range.min) / field->step
                                                      : (unsigned)(value > range.min) + (value == range.max);
            seen->classes[command->first][i] |= (uint8_t)(1U << kind);
        }
    }
}

static void observe_line(uint64_t *features, int across, int down) {
    mark(features, LINE_POINT, !across && !down);
    mark(features, LINE_HORIZONTAL, across && !down);
    mark(features, LINE_VERTICAL, !across && down);
    mark(features, LINE_DIAGONAL, across && abs(across) == abs(down));
    mark(features, LINE_SHALLOW, down && abs(across) > abs(down));
    mark(features, LINE_STEEP, across && abs(across) < abs(down));
    mark(features, LINE_LEFTWARD, across < 0);
    mark(features, LINE_UPWARD, down < 0);
}

/* The fields of a drawing command begin with its points, each a column and a row. */
static void observe_drawing(uint64_t *features, const ssd13xx *model, const ssd13xx_event *event) {
    int at[6] = {0};
    for (size_t i = 0; i < COUNT_OF(at) && i < event->command->field_count; i++) {
        at[i] = (int)ssd13xx_field_value(&event->command->fields[i], event->bytes);
    }
    int across = at[2] - at[0];
    int down = at[3] - at[1];
    mark(features, DRAW_SHOWING, model->reg[SSD13XX_REG_DISPLAY_ON]);
    if (event->command->action == SSD13XX_DO_DRAW_LINE) {
        observe_line(features, across, down);
    } else if (event->command->action == SSD13XX_DO_DRAW_RECTANGLE) {
        mark(features, model->reg[SSD13XX_REG_FILL] ? RECTANGLE_FILLED : RECTANGLE_OUTLINE, true);
    } else if (event->command->action == SSD13XX_DO_COPY) {
        const ssd13xx_chip *chip = model->config.chip;
        mark(features, model->reg[SSD13XX_REG_REVERSE_COPY] ? COPY_REVERSED : COPY_PLAIN, true);
        mark(features, COPY_OVERLAPPING, abs(at[4] - at[0]) <= across && abs(at[5] - at[1]) <= down);
        mark(features, COPY_CLIPPED, at[4] + across >= (int)chip->columns || at[5] + down >= (int)chip->rows);
    }
}

/* A command with an invalid argument covers nothing. */
static void observe_command(ssd13xx_observer *seen, const ssd13xx *model, const ssd13xx_event *event) {
    const ssd13xx_command *command = event->command;
    mark(&seen->chip_features, UNKNOWN_OPCODE, !command);
    if (command && !seen->refused) {
        seen->opcodes[event->bytes[0]] = true;
        observe_fields(seen, command, event->bytes);
        if (command->action >= SSD13XX_DO_DRAW_LINE && command->action <= SSD13XX_DO_CLEAR) {
            observe_drawing(&seen->chip_features, model, event);
        }
    }
    seen->refused = false;
}

static void observe_pointer(ssd13xx_observer *seen, const ssd13xx *model, pointer_move move) {
    unsigned mode = model->reg[SSD13XX_REG_ADDRESS_MODE];
    if (mode <= SSD13XX_PAGED) {
        mark(&seen->chip_features, pointer_feature(seen->reading, mode, move), true);
    }
}

/* It marks the features of every bus: only those of the model's own become bins. */
static void observe_word(ssd13xx_observer *seen, const ssd13xx *model, bool is_read, bool dc) {
    uint64_t *features = &seen->bus_features;
    bool by_cs = model->private_state.parallel.opened_by_cs;
    mark(features, (is_read ? BUS_READ_BY_PIN : BUS_WRITE_BY_PIN) + (unsigned)by_cs, true);
    mark(features, BUS_MODE0 + (unsigned)seen->clock_rests_high, true);
    mark(features, BUS_BURST, seen->words > 0);
    mark(features, BUS_DC_CHANGE, seen->words > 0 && dc != seen->last_dc);
    mark(features, BUS_WRITE_AFTER_READ, seen->reading && !is_read);
    mark(features, is_read ? BUS_READ_STATUS - (unsigned)dc : BUS_COMMAND + (unsigned)dc, true);
    seen->words += seen->words < 2;
    seen->last_dc = dc;
    seen->reading = is_read;
    if (dc && !model->reg[SSD13XX_REG_LOCK]) {
        unsigned format = model->reg[SSD13XX_REG_PIXEL_FORMAT];
        mark(features, (is_read ? BUS_READ_FORMAT : BUS_WRITE_FORMAT) + format, format < 3);
        mark(&seen->chip_features, is_read ? READ_REMAPPED : WRITE_REMAPPED,
             model->reg[SSD13XX_REG_SEGMENT_REMAP]);
        mark(&seen->chip_features, WRITE_SHOWING, !is_read && model->reg[SSD13XX_REG_DISPLAY_ON]);
        bool is_modifying = model->reg[SSD13XX_REG_READ_MODIFY_WRITE];
        mark(&seen->chip_features, is_read ? MODIFY_READ : MODIFY_WRITE, is_modifying);
        if (!is_read || !is_modifying) {
            observe_pointer(seen, model, STEP_ON);
        }
    }
}

static void observe_select(ssd13xx_observer *seen, const ssd13xx *model, bool is_repeated) {
    uint64_t edges = model->private_state.unselected_edges - seen->unselected_edges;
    bool is_serial = model->config.bus <= SSD13XX_I2C;
    mark(&seen->bus_features, BUS_OTHER_DEVICE,
         edges >= (is_serial ? FOREIGN_CLOCK_EDGES : FOREIGN_STROBE_EDGES));
    mark(&seen->bus_features, BUS_REPEATED_START, is_repeated && seen->addressed);
    seen->clock_rests_high = (model->pins & SSD13XX_SCLK) != 0;
    seen->words = 0;
    seen->addressed = false;
}

static void observe_deselect(ssd13xx_observer *seen, const ssd13xx *model) {
    mark(&seen->bus_features, BUS_ONE_WORD, seen->words == 1);
    mark(&seen->bus_features, BUS_ADDRESS_ONLY, seen->addressed && seen->words == 0);
    seen->unselected_edges = model->private_state.unselected_edges;
}

static void observe_reset(ssd13xx_observer *seen, const ssd13xx *model) {
    const ssd13xx_private *state = &model->private_state;
    mark(&seen->bus_features, BUS_RESET_IN_COMMAND, state->decoder.missing > 0);
    mark(&seen->bus_features, BUS_RESET_IN_WORD,
         state->spi.bits > 0 || state->i2c.bits > 0 || state->parallel.active);
    mark(&seen->chip_features, RESET_SHOWING, model->reg[SSD13XX_REG_DISPLAY_ON]);
    mark(&seen->chip_features, RESET_SCROLLING, model->reg[SSD13XX_REG_SCROLL_ACTIVE]);
    mark(&seen->chip_features, RESET_DRAWING, model->now < state->busy_until);
    mark(&seen->chip_features, RESET_LOCKED, model->reg[SSD13XX_REG_LOCK]);
    mark(&seen->chip_features, RESET_MODIFYING, model->reg[SSD13XX_REG_READ_MODIFY_WRITE]);
    mark(&seen->chip_features, RESET_IN_PIXEL, state->pixel_words > 0);
    seen->reading = false;
}

/* A kind of scroll counts once it has taken a step. */
static void observe_scroll(uint64_t *features, const ssd13xx *model) {
    const ssd13xx_scroll_state *scroll = &model->private_state.scroll;
    if (!model->reg[SSD13XX_REG_SCROLL_ACTIVE] || scroll->trust == SSD13XX_UNKNOWN) {
        return;
    }
    mark(features, scroll->rows ? SCROLL_UP_RIGHT : SCROLL_RIGHT, scroll->columns > 0);
    mark(features, scroll->rows ? SCROLL_UP_LEFT : SCROLL_LEFT, scroll->columns < 0);
    mark(features, SCROLL_UP, scroll->rows && !scroll->columns);
    mark(features, SCROLL_PART,
         scroll->columns &&
             scroll->window.page_end - scroll->window.page_start + 1 < model->config.chip->pages);
    mark(features, SCROLL_AREA, scroll->rows && model->reg[SSD13XX_REG_SCROLL_TOP] > 0);
}

static void observe_finding(ssd13xx_observer *seen, unsigned rule) {
    seen->refused |= rule == SSD13XX_RULE_INVALID_ARGUMENT;
    mark(&seen->bus_features, BUS_SHORT_BYTE, rule == SSD13XX_RULE_SHORT_BYTE);
    mark(&seen->bus_features, BUS_SPLIT_COMMAND, rule == SSD13XX_RULE_SPLIT_COMMAND);
    mark(&seen->chip_features, seen->last_dc ? LOCKED_DATA : LOCKED_COMMAND, rule == SSD13XX_RULE_LOCKED);
}

void ssd13xx_observe(ssd13xx_observer *seen, const ssd13xx *model, const ssd13xx_event *event) {
    switch (event->kind) {
    case SSD13XX_ON_WRITE:
    case SSD13XX_ON_READ:
        observe_word(seen, model, event->kind == SSD13XX_ON_READ, event->dc);
        break;
    case SSD13XX_ON_COMMAND:
        observe_command(seen, model, event);
        break;
    case SSD13XX_ON_WRAP:
        observe_pointer(seen, model, event->value == 3 ? WRAP_WINDOW : WRAP_LINE);
        break;
    case SSD13XX_ON_REGISTER:
        mark(&seen->chip_features, MODIFY_RETURN,
             event->value == SSD13XX_REG_COLUMN &&
                 model->private_state.decoder.command->action == SSD13XX_DO_READ_MODIFY_WRITE);
        break;
    case SSD13XX_ON_SELECT:
        observe_select(seen, model, event->value);
        break;
    case SSD13XX_ON_DESELECT:
        observe_deselect(seen, model);
        break;
    case SSD13XX_ON_ADDRESS:
        seen->addressed = event->is_own_address;
        mark(&seen->bus_features,
             event->is_own_address ? BUS_SA0 + (unsigned)model->config.sa0 : BUS_OTHER_DEVICE, true);
        break;
    case SSD13XX_ON_CONTROL:
        mark(&seen->bus_features, BUS_CONTROL + (event->value >> 6), true);
        break;
    case SSD13XX_ON_RESET:
        observe_reset(seen, model);
        break;
    case SSD13XX_ON_REDRAW:
    case SSD13XX_ON_VERTICAL_STEP:
        observe_scroll(&seen->chip_features, model);
        break;
    case SSD13XX_ON_FINDING:
        observe_finding(seen, event->value);
        break;
    default:
        break;
    }
}
