/* Moves that address, write, read and draw in RAM. */
#include "source/random/moves.h"

enum { SHORT_BURST = 6, LONG_BURST = 300, MOST_READS = 24, DRAWING_REACH = 7 };

static unsigned reg_of(const program_builder *b, ssd13xx_reg reg) {
    return b->now.model.reg[reg];
}

/* Mostly narrow, so that few bytes reach a wrap. */
static unsigned pick_end(program_builder *b, unsigned start, unsigned last) {
    return one_in(b, 3) ? pick_with_ends(b, start, last)
                        : pick(b, start, start + 3 < last ? start + 3 : last);
}

static void send_nibbles(program_builder *b, unsigned column) {
    bool is_low_first = one_in(b, 2);
    if (is_low_first)
        send_setting(b, SSD13XX_REG_COLUMN_LOW, column % 16);
    send_setting(b, SSD13XX_REG_COLUMN_HIGH, column / 16);
    if (!is_low_first)
        send_setting(b, SSD13XX_REG_COLUMN_LOW, column % 16);
}

static void go_to(program_builder *b, unsigned column, unsigned page) {
    bool is_out_of_mode =
        b->bind->field_required && ssd13xx_find_action(b->chip, SSD13XX_DO_SET_PAGE) && one_in(b, 10);
    if (is_paged(b) != is_out_of_mode) {
        send_setting(b, SSD13XX_REG_PAGE, page);
        send_nibbles(b, column);
    } else {
        send_window(b, ACTION_BIT(SET_COLUMN_WINDOW), column, pick_end(b, column, b->chip->columns - 1));
        send_window(b, ACTION_BIT(SET_PAGE_WINDOW), page, pick_end(b, page, b->chip->pages - 1));
    }
}

static void write_cells(program_builder *b, unsigned count) {
    b->now.column = reg_of(b, SSD13XX_REG_COLUMN);
    b->now.page = reg_of(b, SSD13XX_REG_PAGE);
    unsigned total = count * words_per_cell(b);
    unsigned first = one_in(b, 6) ? pick(b, 1, total) : total; /* a transfer may end inside a pixel */
    builder_data_words(b, first);
    if (first < total)
        builder_data_words(b, total - first);
}

/* The cells up to the end of the line, or of the whole window. */
static unsigned cells_to_wrap(program_builder *b) {
    if (is_paged(b))
        return b->chip->columns - reg_of(b, SSD13XX_REG_COLUMN);
    unsigned columns = reg_of(b, SSD13XX_REG_COLUMN_END) + 1 - reg_of(b, SSD13XX_REG_COLUMN);
    unsigned pages = reg_of(b, SSD13XX_REG_PAGE_END) + 1 - reg_of(b, SSD13XX_REG_PAGE);
    if (one_in(b, 2))
        return columns * pages;
    return reg_of(b, SSD13XX_REG_ADDRESS_MODE) == SSD13XX_VERTICAL ? pages : columns;
}

void write_burst(program_builder *b) {
    unsigned count = one_in(b, 2) ? cells_to_wrap(b) : 0;
    if (count == 0 || count > LONG_BURST)
        write_cells(b, pick(b, 1, SHORT_BURST));
    else
        write_cells(b, 1 + pick_near(b, count, 2, LONG_BURST));
}

void write_elsewhere(program_builder *b) {
    unsigned column = pick_with_ends(b, 0, b->chip->columns - 1);
    go_to(b, column, pick_with_ends(b, 0, b->chip->pages - 1));
    write_burst(b);
}

/* A few columns of every row, so that the scan has something known to show whichever rows it takes. */
void write_stripe(program_builder *b) {
    unsigned width = b->bus == SSD13XX_I2C ? 1 : pick(b, 1, 3);
    unsigned column = pick_with_ends(b, 0, b->chip->columns - width);
    if (!is_paged(b)) {
        send_window(b, ACTION_BIT(SET_COLUMN_WINDOW), column, column + width - 1);
        send_window(b, ACTION_BIT(SET_PAGE_WINDOW), 0, b->chip->pages - 1);
        write_cells(b, width * b->chip->pages);
        return;
    }
    for (unsigned page = 0; page < b->chip->pages; page++) {
        if (b->bus != SSD13XX_I2C || one_in(b, 4)) {
            go_to(b, column, page);
            write_cells(b, width);
        }
    }
}

void move_pointer(program_builder *b) {
    send_any(b, ACTION_BIT(SET_COLUMN_NIBBLE) | ACTION_BIT(SET_PAGE) | ACTION_BIT(SET_COLUMN_WINDOW) |
                    ACTION_BIT(SET_PAGE_WINDOW));
    write_burst(b);
}

static bool can_read(const program_builder *b) {
    return can_do(b, STEP_READ) && binding_answers(b->bind, b->bus);
}

/* The values are the model's to know. */
static void read_words(program_builder *b, size_t count) {
    uint16_t anything[MOST_READS] = {0};
    builder_add(b, (step){.kind = STEP_READ, .words = anything, .masks = anything, .count = count});
}

static bool has_read_modify_write(const program_builder *b) {
    return ssd13xx_find_action(b->chip, SSD13XX_DO_READ_MODIFY_WRITE) != NULL;
}

/* The data after its end shows where the column has gone back to. */
static void read_modify_write(program_builder *b) {
    if (!one_in(b, 4))
        go_to(b, b->now.column, b->now.page);
    send_setting(b, SSD13XX_REG_READ_MODIFY_WRITE, 1);
    require(b, reg_of(b, SSD13XX_REG_READ_MODIFY_WRITE));
    do {
        if (can_read(b) && !one_in(b, 4))
            read_words(b, pick(b, 2, 3));
        if (one_in(b, 8))
            set_register(b);
        write_cells(b, pick(b, 1, 2));
    } while (!one_in(b, 3));
    if (has_pin(b, SSD13XX_RES_N) && one_in(b, 8))
        reset_anywhere(b);
    else
        send_setting(b, SSD13XX_REG_READ_MODIFY_WRITE, 0);
    require(b, !reg_of(b, SSD13XX_REG_READ_MODIFY_WRITE));
}

static unsigned last_address_mode(const ssd13xx_chip *chip) {
    const ssd13xx_command *command = ssd13xx_find_setter(chip, SSD13XX_REG_ADDRESS_MODE);
    return command ? ssd13xx_find_field(command, SSD13XX_REG_ADDRESS_MODE)->max : SSD13XX_PAGED;
}

/* The pointer stays where it is, in mid-frame. */
void change_addressing(program_builder *b) {
    if (one_in(b, 4))
        send_setting(b, SSD13XX_REG_SEGMENT_REMAP, pick(b, 0, 1));
    else if (has_read_modify_write(b))
        read_modify_write(b);
    else if (ssd13xx_find_setter(b->chip, SSD13XX_REG_PIXEL_FORMAT) && one_in(b, 2))
        send_setting(b, SSD13XX_REG_PIXEL_FORMAT, pick(b, 0, 2));
    else
        send_setting(b, SSD13XX_REG_ADDRESS_MODE, pick(b, 0, last_address_mode(b->chip)));
    write_burst(b);
}

void read_back(program_builder *b) {
    if (!require(b, can_read(b)))
        return;
    if (!one_in(b, 4))
        go_to(b, b->now.column, b->now.page);
    do {
        read_words(b, pick(b, 1, one_in(b, 3) ? MOST_READS : SHORT_BURST));
        if (one_in(b, 6))
            read_status(b);
    } while (one_in(b, 3));
    if (b->bind->field_required && one_in(b, 2))
        write_burst(b);
    else
        write_elsewhere(b);
}

/* Near the last data, so that drawings overlap it and each other. */
static void place_nearby(program_builder *b, composed *made) {
    static const char *const names[][3] = {{"start column", "end column", "new column"},
                                           {"start row", "end row", "new row"}};
    const unsigned centres[] = {b->now.column, b->now.page};
    const unsigned lasts[] = {b->chip->columns - 1, b->chip->pages - 1};
    for (size_t axis = 0; axis < 2; axis++) {
        unsigned start = pick_near(b, centres[axis], DRAWING_REACH, lasts[axis]);
        unsigned end = pick_near(b, centres[axis], DRAWING_REACH, lasts[axis]);
        set_field(made, names[axis][0], start < end ? start : end);
        set_field(made, names[axis][1], start < end ? end : start);
        set_field(made, names[axis][2], pick_near(b, start < end ? start : end, 3, lasts[axis]));
    }
}

static void swap_fields(composed *made, const char *one, const char *other) {
    unsigned value = field_of(made, one);
    set_field(made, one, field_of(made, other));
    set_field(made, other, value);
}

/* Unwritten RAM is not compared, so a copy or a dim needs something to work on. */
static void fill_area_first(program_builder *b, const composed *made) {
    static const char *const corners[] = {"start column", "start row", "end column", "end row"};
    composed box = compose(b, ACTION_BIT(DRAW_RECTANGLE));
    if (!box.command)
        return;
    for (size_t i = 0; i < sizeof corners / sizeof corners[0]; i++)
        set_field(&box, corners[i], field_of(made, corners[i]));
    send_setting(b, SSD13XX_REG_FILL, 1);
    send_composed(b, &box);
    builder_add(b, (step){.kind = STEP_WAIT_READY});
}

void draw(program_builder *b) {
    if (one_in(b, 3)) {
        ssd13xx_reg reg = one_in(b, 2) ? SSD13XX_REG_FILL : SSD13XX_REG_REVERSE_COPY;
        send_setting(b, reg, pick(b, 0, 1));
    }
    composed made = compose(b, ACTION_BIT(DRAW_LINE) | ACTION_BIT(DRAW_RECTANGLE) | ACTION_BIT(COPY) |
                                   ACTION_BIT(DIM) | ACTION_BIT(CLEAR));
    if (!require(b, made.command != NULL))
        return;
    ssd13xx_action action = made.command->action;
    if (!one_in(b, 4))
        place_nearby(b, &made);
    if (action == SSD13XX_DO_DRAW_LINE && one_in(b, 2))
        swap_fields(&made, "start column", "end column");
    if (action == SSD13XX_DO_DRAW_LINE && one_in(b, 2))
        swap_fields(&made, "start row", "end row");
    if ((action == SSD13XX_DO_COPY || action == SSD13XX_DO_DIM) && one_in(b, 2))
        fill_area_first(b, &made);
    send_composed(b, &made);
    if (b->bind->field_required && one_in(b, 8)) {
        b->tolerated |= RULE_BIT(SSD13XX_RULE_BUSY);
        set_register(b);
    }
    builder_add(b, (step){.kind = STEP_WAIT_READY});
}
