/* The bins of a chip, in one fixed order, from its command and AC tables. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "coverage/features.h"

/* What a bin needs of the chip's commands, of the bus, and of how a core is connected. */
enum {
    MODES = 1 << 0,
    REMAP = 1 << 1,
    DISPLAY = 1 << 2,
    LOCK = 1 << 3,
    ARGUMENTS = 1 << 4,
    FORMATS = 1 << 5,
    SCROLL = 1 << 6,
    RIGHT = 1 << 7, /* every chip scrolls left */
    ROWS = 1 << 8,
    ROWS_ALONE = 1 << 9,
    AREA = 1 << 10,
    LINE = 1 << 11,
    RECTANGLE = 1 << 12,
    COPY = 1 << 13,
    OPTIONS = 1 << 14,
    SPI = 1 << 15,
    I2C = 1 << 16,
    SERIAL = 1 << 17,
    PARALLEL = 1 << 18,
    CS_STROBES = 1 << 19,
    BYTE_WIDE = 1 << 20,
    STATUS = 1 << 21,
    READS = 1 << 22,
    RESET = 1 << 23,
    SELECT = 1 << 24,
    SA0 = 1 << 25,
    STEPS = 1 << 26,
    MODIFY = 1 << 27,
    RAM_READS = 1 << 28,
    CONNECTIONS = READS | RESET | SELECT | SA0 | STEPS
};

typedef struct {
    const char *name;
    unsigned feature, needs;
} feature_bin;

static const feature_bin chip_bins[] = {
    {"write.remapped", WRITE_REMAPPED, REMAP},
    {"write.display-on", WRITE_SHOWING, DISPLAY},
    {"read.remapped", READ_REMAPPED, REMAP | RAM_READS | READS},
    {"opcode.unknown", UNKNOWN_OPCODE, 0},
    {"lock.command", LOCKED_COMMAND, LOCK},
    {"lock.data", LOCKED_DATA, LOCK},
    {"reset.display-on", RESET_SHOWING, RESET | DISPLAY},
    {"reset.scrolling", RESET_SCROLLING, RESET | SCROLL | STEPS},
    {"reset.drawing", RESET_DRAWING, RESET | RECTANGLE},
    {"reset.locked", RESET_LOCKED, RESET | LOCK},
    {"reset.within-pixel", RESET_IN_PIXEL, RESET | FORMATS | BYTE_WIDE},
    {"scroll.right", SCROLL_RIGHT, SCROLL | STEPS | RIGHT},
    {"scroll.left", SCROLL_LEFT, SCROLL | STEPS},
    {"scroll.vertical", SCROLL_UP, SCROLL | STEPS | ROWS_ALONE},
    {"scroll.diagonal-right", SCROLL_UP_RIGHT, SCROLL | STEPS | ROWS | RIGHT},
    {"scroll.diagonal-left", SCROLL_UP_LEFT, SCROLL | STEPS | ROWS},
    {"scroll.some-pages", SCROLL_PART, SCROLL | STEPS},
    {"scroll.under-fixed-rows", SCROLL_AREA, SCROLL | STEPS | ROWS | AREA},
    {"draw.line.point", LINE_POINT, LINE},
    {"draw.line.horizontal", LINE_HORIZONTAL, LINE},
    {"draw.line.vertical", LINE_VERTICAL, LINE},
    {"draw.line.diagonal", LINE_DIAGONAL, LINE},
    {"draw.line.shallow", LINE_SHALLOW, LINE},
    {"draw.line.steep", LINE_STEEP, LINE},
    {"draw.line.leftward", LINE_LEFTWARD, LINE},
    {"draw.line.upward", LINE_UPWARD, LINE},
    {"draw.rectangle.outline", RECTANGLE_OUTLINE, RECTANGLE},
    {"draw.rectangle.filled", RECTANGLE_FILLED, RECTANGLE | OPTIONS},
    {"draw.copy.plain", COPY_PLAIN, COPY},
    {"draw.copy.reversed", COPY_REVERSED, COPY | OPTIONS},
    {"draw.copy.overlapping", COPY_OVERLAPPING, COPY},
    {"draw.copy.clipped", COPY_CLIPPED, COPY},
    {"draw.display-on", DRAW_SHOWING, RECTANGLE | DISPLAY},
    {"read-modify-write.read", MODIFY_READ, MODIFY | RAM_READS | READS},
    {"read-modify-write.write", MODIFY_WRITE, MODIFY},
    {"read-modify-write.return", MODIFY_RETURN, MODIFY},
    {"reset.read-modify-write", RESET_MODIFYING, RESET | MODIFY},
};

static const feature_bin bus_bins[] = {
    {"command", BUS_COMMAND, 0},
    {"data", BUS_DATA, 0},
    {"one-word-transfer", BUS_ONE_WORD, SELECT},
    {"burst", BUS_BURST, 0},
    {"dc-changes-in-transfer", BUS_DC_CHANGE, 0},
    {"other-device", BUS_OTHER_DEVICE, SELECT},
    {"reset-within-command", BUS_RESET_IN_COMMAND, RESET | ARGUMENTS},
    {"reset-within-word", BUS_RESET_IN_WORD, RESET},
    {"short-byte", BUS_SHORT_BYTE, SERIAL | SELECT},
    {"split-command", BUS_SPLIT_COMMAND, SERIAL | SELECT | ARGUMENTS},
    {"mode0", BUS_MODE0, SPI},
    {"mode3", BUS_MODE3, SPI | SELECT},
    {"write-strobed-by-pin", BUS_WRITE_BY_PIN, PARALLEL},
    {"write-strobed-by-cs", BUS_WRITE_BY_CS, CS_STROBES | SELECT},
    {"read-strobed-by-pin", BUS_READ_BY_PIN, PARALLEL | READS},
    {"read-strobed-by-cs", BUS_READ_BY_CS, CS_STROBES | SELECT | READS},
    {"read-data", BUS_READ_DATA, RAM_READS | READS},
    {"read-status", BUS_READ_STATUS, STATUS | READS},
    {"write-after-read", BUS_WRITE_AFTER_READ, STATUS | READS},
    {"co0-command", BUS_CONTROL, I2C},
    {"co0-data", BUS_CONTROL + 1, I2C},
    {"co1-command", BUS_CONTROL + 2, I2C},
    {"co1-data", BUS_CONTROL + 3, I2C},
    {"repeated-start", BUS_REPEATED_START, I2C},
    {"address-only", BUS_ADDRESS_ONLY, I2C},
    {"sa0-low", BUS_SA0, I2C},
    {"sa0-high", BUS_SA0 + 1, I2C | SA0},
    {"write-256", BUS_WRITE_FORMAT, FORMATS | BYTE_WIDE},
    {"write-65k", BUS_WRITE_FORMAT + 1, FORMATS},
    {"write-65k-2", BUS_WRITE_FORMAT + 2, FORMATS | BYTE_WIDE},
    {"read-256", BUS_READ_FORMAT, FORMATS | BYTE_WIDE | PARALLEL | READS},
    {"read-65k", BUS_READ_FORMAT + 1, FORMATS | PARALLEL | READS},
    {"read-65k-2", BUS_READ_FORMAT + 2, FORMATS | BYTE_WIDE | PARALLEL | READS},
};

/* One pass over the bins, which either names them or judges a run. */
typedef struct {
    const ssd13xx_chip *chip;
    size_t count;
    ssd13xx_bin_name *names;
    ssd13xx_coverage *coverage;
    const ssd13xx_observer *seen;
    const ssd13xx *model;
    const bool *claims;
    unsigned chip_offers, run_offers;
} walk;

static unsigned when(bool holds, unsigned offers) {
    return holds ? offers : 0;
}

static bool meets(unsigned offers, unsigned needs) {
    return (offers & needs) == needs;
}

static bool is_claimed(const bool *claims, const ssd13xx_command *command) {
    bool claimed = !claims;
    for (unsigned opcode = command->first; !claimed && opcode <= command->last; opcode++) {
        claimed = claims[opcode];
    }
    return claimed;
}

static bool has_field(const ssd13xx_command *command, const char *name) {
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].name && strcmp(command->fields[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static unsigned offers_of_command(const ssd13xx_chip *chip, const ssd13xx_command *command) {
    static const unsigned by_action[SSD13XX_DO_READ_MODIFY_WRITE + 1] = {
        [SSD13XX_DO_READ_MODIFY_WRITE] = MODIFY,
        [SSD13XX_DO_SET_SCROLL_AREA] = AREA,
        [SSD13XX_DO_DRAW_LINE] = LINE,
        [SSD13XX_DO_DRAW_RECTANGLE] = RECTANGLE,
        [SSD13XX_DO_COPY] = COPY};
    static const unsigned by_reg[SSD13XX_REG_COUNT] = {
        [SSD13XX_REG_ADDRESS_MODE] = MODES,   [SSD13XX_REG_SEGMENT_REMAP] = REMAP,
        [SSD13XX_REG_DISPLAY_ON] = DISPLAY,   [SSD13XX_REG_LOCK] = LOCK,
        [SSD13XX_REG_PIXEL_FORMAT] = FORMATS, [SSD13XX_REG_FILL] = OPTIONS};
    unsigned offers = by_action[command->action] | when(command->arguments > 0, ARGUMENTS);
    for (size_t i = 0; i < command->field_count; i++) {
        offers |= by_reg[command->fields[i].reg];
    }
    if (command->action == SSD13XX_DO_SET_UP_SCROLL) {
        bool has_rows = has_field(command, "rows");
        offers |= SCROLL | when(has_field(command, "left") || chip->traits->start_scroll, RIGHT) |
                  when(has_rows, ROWS) | when(has_rows && has_field(command, "columns"), ROWS_ALONE);
    }
    return offers;
}

static unsigned offers_of_commands(const ssd13xx_chip *chip, const bool *claims) {
    unsigned offers = 0;
    for (size_t i = 0; i < chip->command_count; i++) {
        offers |= is_claimed(claims, &chip->commands[i]) ? offers_of_command(chip, &chip->commands[i]) : 0;
    }
    return offers;
}

static unsigned offers_of_bus(const ssd13xx_chip *chip, ssd13xx_bus bus) {
    const ssd13xx_bus_info *info = ssd13xx_bus_of(bus);
    if (bus == SSD13XX_I2C) {
        return I2C | SERIAL | BYTE_WIDE | STATUS | when(ssd13xx_can_read_ram(chip, bus), RAM_READS);
    }
    if (info->pins & SSD13XX_SCLK) {
        return SPI | SERIAL | BYTE_WIDE;
    }
    return PARALLEL | RAM_READS | STATUS | when(info->width == 8, BYTE_WIDE) |
           when(info->family == SSD13XX_6800 || chip->has_form2, CS_STROBES);
}

static unsigned offers_of_scope(const ssd13xx_scope *scope, ssd13xx_bus bus) {
    if (!scope) {
        return CONNECTIONS;
    }
    return when(scope->reads, READS) | when(scope->scrolls, STEPS) |
           when(scope->pins & SSD13XX_RES_N, RESET) |
           when(bus == SSD13XX_I2C || (scope->pins & SSD13XX_CS_N), SELECT) |
           when(scope->pins & SSD13XX_DC, SA0);
}

/* Spaces and slashes in the name of a field become hyphens. */
__attribute__((format(printf, 4, 5))) static void add_bin(walk *pass, bool in_scope, bool hit,
                                                          const char *format, ...) {
    size_t bin = pass->count++;
    if (pass->coverage) {
        pass->coverage->in_scope.bits[bin / 8] |= (uint8_t)(in_scope << bin % 8);
        pass->coverage->hit.bits[bin / 8] |= (uint8_t)((in_scope && hit) << bin % 8);
        return;
    }
    char *text = pass->names[bin].text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof pass->names[bin].text, format, arguments);
    va_end(arguments);
    for (char *gap = strpbrk(text, " /"); gap; gap = strpbrk(gap, " /")) {
        *gap = '-';
    }
}

static bool is_valid_opcode(const ssd13xx_command *command, uint8_t opcode) {
    for (size_t i = 0; i < command->field_count; i++) {
        const ssd13xx_field *field = &command->fields[i];
        if (field->byte == 0 && ssd13xx_field_value(field, &opcode) > field->max) {
            return false;
        }
    }
    return true;
}

static void add_field_bins(walk *pass, const ssd13xx_command *command, size_t index) {
    static const char *const class_names[CLASS_COUNT] = {"min", "between", "max"};
    const ssd13xx_field *field = &command->fields[index];
    value_range range = ssd13xx_legal_range(command, field);
    bool claimed = is_claimed(pass->claims, command);
    unsigned seen = pass->seen->classes[command->first][index];
    for (unsigned i = 0; range.count <= FEW_VALUES && i < range.count; i++) {
        add_bin(pass, claimed, (seen >> i) & 1, "field.%02X.%s.%u", command->first, field->name,
                range.min + i * field->step);
    }
    for (unsigned i = 0; range.count > FEW_VALUES && i < CLASS_COUNT; i++) {
        add_bin(pass, claimed, (seen >> i) & 1, "field.%02X.%s.%s", command->first, field->name,
                class_names[i]);
    }
}

/* A field within the opcode needs no bins of its own. */
static void add_command_bins(walk *pass, const ssd13xx_command *command) {
    for (unsigned opcode = command->first; opcode <= command->last; opcode++) {
        if (is_valid_opcode(command, (uint8_t)opcode)) {
            add_bin(pass, !pass->claims || pass->claims[opcode], pass->seen->opcodes[opcode], "opcode.%02X",
                    opcode);
        }
    }
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].name && command->fields[i].byte > 0) {
            add_field_bins(pass, command, i);
        }
    }
}

/* A core that cannot change its mode is still tested in the one that it has. */
static void add_mode_bins(walk *pass, unsigned mode, bool is_read) {
    static const char *const names[][POINTER_MOVES] = {
        [SSD13XX_HORIZONTAL] = {"horizontal", "horizontal.column-wrap", "horizontal.window-wrap"},
        [SSD13XX_VERTICAL] = {"vertical", "vertical.page-wrap", "vertical.window-wrap"},
        [SSD13XX_PAGED] = {"page", "page.column-wrap"}};
    bool has_mode =
        (pass->run_offers & MODES) || (pass->model && pass->model->reg[SSD13XX_REG_ADDRESS_MODE] == mode);
    bool in_scope = has_mode && (!is_read || meets(pass->run_offers, RAM_READS | READS));
    for (pointer_move move = STEP_ON; move < POINTER_MOVES && names[mode][move]; move++) {
        add_bin(pass, in_scope, (pass->seen->chip_features >> pointer_feature(is_read, mode, move)) & 1,
                "%s.%s", is_read ? "read" : "write", names[mode][move]);
    }
}

/* A simulated edge is exactly at the limit. A sampled one must be shown to be within a tenth of it. */
static bool is_at_limit(const ssd13xx *model, ssd13xx_param param) {
    const ssd13xx_timing *timing = &model->timing[param];
    ssd13xx_time doubt = model->config.resolution;
    return timing->checked > 0 && timing->verdict != SSD13XX_FAIL &&
           timing->worst + doubt <= timing->limit + (doubt ? timing->limit / 10 : 0);
}

static void add_timing_bins(walk *pass, ssd13xx_bus bus, bool is_run) {
    static const unsigned needs[SSD13XX_PARAM_COUNT] = {
        [SSD13XX_TCYCLE_READ] = READS, [SSD13XX_TPWLR] = READS,      [SSD13XX_TPWHR] = READS,
        [SSD13XX_PWCSL_READ] = READS,  [SSD13XX_PWCSH_READ] = READS, [SSD13XX_TCSS] = SELECT,
        [SSD13XX_TCS] = SELECT,        [SSD13XX_TCSH] = SELECT,      [SSD13XX_TCSF] = SELECT,
        [SSD13XX_TRES] = RESET,        [SSD13XX_TREC] = RESET};
    const ssd13xx_ac_table *table = ssd13xx_find_ac_table(pass->chip, bus);
    for (size_t i = 0; i < table->count; i++) {
        ssd13xx_param param = table->limits[i].param;
        const ssd13xx_param_info *info = ssd13xx_param_of(param);
        if (!info->of_chip && !info->is_maximum) { /* the maxima are slopes, which a host cannot place */
            add_bin(pass, is_run && meets(pass->run_offers, needs[param]),
                    is_run && is_at_limit(pass->model, param), "timing.%s.%s", ssd13xx_bus_of(bus)->name,
                    info->name);
        }
    }
}

static void add_bus_bins(walk *pass, ssd13xx_bus bus) {
    bool is_run = pass->model && pass->model->config.bus == bus;
    unsigned offers = pass->chip_offers | offers_of_bus(pass->chip, bus);
    for (const feature_bin *bin = bus_bins; bin < bus_bins + COUNT_OF(bus_bins); bin++) {
        if (meets(offers, bin->needs)) {
            add_bin(pass, is_run && meets(pass->run_offers, bin->needs),
                    (pass->seen->bus_features >> bin->feature) & 1, "bus.%s.%s", ssd13xx_bus_of(bus)->name,
                    bin->name);
        }
    }
    add_timing_bins(pass, bus, is_run);
}

static void add_all_bins(walk *pass) {
    const ssd13xx_chip *chip = pass->chip;
    pass->chip_offers = offers_of_commands(chip, NULL) | CONNECTIONS;
    for (size_t i = 0; i < chip->command_count; i++) {
        if (chip->commands[i].action != SSD13XX_DO_LATER_SILICON) {
            add_command_bins(pass, &chip->commands[i]);
        }
    }
    for (unsigned mode = 0; mode <= SSD13XX_PAGED; mode++) {
        if (mode == SSD13XX_PAGED ? !chip->colour : (pass->chip_offers & MODES) != 0) {
            add_mode_bins(pass, mode, false);
            add_mode_bins(pass, mode, true);
        }
    }
    for (const feature_bin *bin = chip_bins; bin < chip_bins + COUNT_OF(chip_bins); bin++) {
        if (meets(pass->chip_offers | RAM_READS | BYTE_WIDE, bin->needs)) {
            add_bin(pass, meets(pass->run_offers, bin->needs),
                    (pass->seen->chip_features >> bin->feature) & 1, "%s", bin->name);
        }
    }
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if (ssd13xx_find_ac_table(chip, bus)) {
            add_bus_bins(pass, bus);
        }
    }
}

void ssd13xx_coverage_of(const ssd13xx_observer *seen, const ssd13xx *model, const ssd13xx_scope *scope,
                         ssd13xx_coverage *coverage) {
    const ssd13xx_chip *chip = model->config.chip;
    walk pass = {.chip = chip, .coverage = coverage, .seen = seen, .model = model};
    pass.claims = scope ? scope->claims : NULL;
    pass.run_offers = offers_of_commands(chip, pass.claims) | offers_of_bus(chip, model->config.bus) |
                      offers_of_scope(scope, model->config.bus);
    *coverage = (ssd13xx_coverage){.chip = chip};
    add_all_bins(&pass);
}

size_t ssd13xx_name_bins(const ssd13xx_chip *chip, ssd13xx_bin_name names[SSD13XX_MAX_BINS]) {
    walk pass = {.chip = chip, .names = names, .seen = &(ssd13xx_observer){0}};
    add_all_bins(&pass);
    return pass.count;
}
