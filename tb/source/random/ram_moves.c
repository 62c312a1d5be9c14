/* Moves that address, write, read and draw in RAM. */
#include "source/random/moves.h"

enum { SHORT_BURST = 6, LONG_BURST = 300, MOST_READS = 24, DRAWING_REACH = 7 };

static unsigned reg_of(const draft *d, ssd13xx_reg reg) {
    return d->now.model.reg[reg];
}

/* Mostly narrow, so that few bytes reach a wrap. */
static unsigned pick_end(draft *d, unsigned start, unsigned last) {
    return one_in(d, 3) ? pick_edgy(d, start, last) : pick(d, start, start + 3 < last ? start + 3 : last);
}

static void send_nibbles(draft *d, unsigned column) {
    bool is_low_first = one_in(d, 2);
    if (is_low_first)
        send_setting(d, SSD13XX_REG_COLUMN_LOW, column % 16);
    send_setting(d, SSD13XX_REG_COLUMN_HIGH, column / 16);
    if (!is_low_first)
        send_setting(d, SSD13XX_REG_COLUMN_LOW, column % 16);
}

static void go_to(draft *d, unsigned column, unsigned page) {
    bool is_out_of_mode = d->bind->field_required && !d->chip->colour && one_in(d, 10);
    if (is_paged(d) != is_out_of_mode) {
        send_setting(d, SSD13XX_REG_PAGE, page);
        send_nibbles(d, column);
    } else {
        send_window(d, ACTION_BIT(SET_COLUMN_WINDOW), column, pick_end(d, column, d->chip->columns - 1));
        send_window(d, ACTION_BIT(SET_PAGE_WINDOW), page, pick_end(d, page, d->chip->pages - 1));
    }
}

static void write_cells(draft *d, unsigned count) {
    d->now.column = reg_of(d, SSD13XX_REG_COLUMN);
    d->now.page = reg_of(d, SSD13XX_REG_PAGE);
    unsigned total = count * words_per_cell(d);
    unsigned first = one_in(d, 6) ? pick(d, 1, total) : total; /* a transfer may end inside a pixel */
    draft_data_words(d, first);
    if (first < total)
        draft_data_words(d, total - first);
}

/* The cells up to the end of the line, or of the whole window. */
static unsigned cells_to_wrap(draft *d) {
    if (is_paged(d))
        return d->chip->columns - reg_of(d, SSD13XX_REG_COLUMN);
    unsigned columns = reg_of(d, SSD13XX_REG_COLUMN_END) + 1 - reg_of(d, SSD13XX_REG_COLUMN);
    unsigned pages = reg_of(d, SSD13XX_REG_PAGE_END) + 1 - reg_of(d, SSD13XX_REG_PAGE);
    if (one_in(d, 2))
        return columns * pages;
    return reg_of(d, SSD13XX_REG_ADDRESS_MODE) == SSD13XX_VERTICAL ? pages : columns;
}

void write_burst(draft *d) {
    unsigned count = one_in(d, 2) ? cells_to_wrap(d) : 0;
    if (count == 0 || count > LONG_BURST)
        write_cells(d, pick(d, 1, SHORT_BURST));
    else
        write_cells(d, 1 + pick_near(d, count, 2, LONG_BURST));
}

void write_elsewhere(draft *d) {
    unsigned column = pick_edgy(d, 0, d->chip->columns - 1);
    go_to(d, column, pick_edgy(d, 0, d->chip->pages - 1));
    write_burst(d);
}

/* A few columns of every row, so that the scan has something known to show whichever rows it takes. */
void write_stripe(draft *d) {
    unsigned width = d->bus == SSD13XX_I2C ? 1 : pick(d, 1, 3);
    unsigned column = pick_edgy(d, 0, d->chip->columns - width);
    if (!is_paged(d)) {
        send_window(d, ACTION_BIT(SET_COLUMN_WINDOW), column, column + width - 1);
        send_window(d, ACTION_BIT(SET_PAGE_WINDOW), 0, d->chip->pages - 1);
        write_cells(d, width * d->chip->pages);
        return;
    }
    for (unsigned page = 0; page < d->chip->pages; page++) {
        if (d->bus != SSD13XX_I2C || one_in(d, 4)) {
            go_to(d, column, page);
            write_cells(d, width);
        }
    }
}

void move_pointer(draft *d) {
    send_any(d, ACTION_BIT(SET_COLUMN_NIBBLE) | ACTION_BIT(SET_PAGE) | ACTION_BIT(SET_COLUMN_WINDOW) |
                    ACTION_BIT(SET_PAGE_WINDOW));
    write_burst(d);
}

/* The pointer stays where it is, in mid-frame. */
void change_addressing(draft *d) {
    if (one_in(d, 4))
        send_setting(d, SSD13XX_REG_SEGMENT_REMAP, pick(d, 0, 1));
    else if (d->chip->colour && one_in(d, 2))
        send_setting(d, SSD13XX_REG_PIXEL_FORMAT, pick(d, 0, 2));
    else
        send_setting(d, SSD13XX_REG_ADDRESS_MODE,
                     pick(d, 0, d->chip->colour ? SSD13XX_VERTICAL : SSD13XX_PAGED));
    write_burst(d);
}

void read_back(draft *d) {
    uint16_t anything[MOST_READS] = {0};
    if (!require(d, can_do(d, STEP_READ) && d->bind->has_read_data))
        return;
    if (!one_in(d, 4))
        go_to(d, d->now.column, d->now.page);
    do {
        size_t count = pick(d, 1, one_in(d, 3) ? MOST_READS : SHORT_BURST);
        draft_add(d, (step){.kind = STEP_READ, .words = anything, .masks = anything, .count = count});
        if (one_in(d, 6))
            read_status(d);
    } while (one_in(d, 3));
    if (d->bind->field_required && one_in(d, 2))
        write_burst(d);
    else
        write_elsewhere(d);
}

/* Near the last data, so that drawings overlap it and each other. */
static void place_nearby(draft *d, composed *made) {
    static const char *const names[][3] = {{"start column", "end column", "new column"},
                                           {"start row", "end row", "new row"}};
    const unsigned centres[] = {d->now.column, d->now.page};
    const unsigned lasts[] = {d->chip->columns - 1, d->chip->pages - 1};
    for (size_t axis = 0; axis < 2; axis++) {
        unsigned start = pick_near(d, centres[axis], DRAWING_REACH, lasts[axis]);
        unsigned end = pick_near(d, centres[axis], DRAWING_REACH, lasts[axis]);
        set_field(made, names[axis][0], start < end ? start : end);
        set_field(made, names[axis][1], start < end ? end : start);
        set_field(made, names[axis][2], pick_near(d, start < end ? start : end, 3, lasts[axis]));
    }
}

static void swap_fields(composed *made, const char *one, const char *other) {
    unsigned value = field_of(made, one);
    set_field(made, one, field_of(made, other));
    set_field(made, other, value);
}

/* Unwritten RAM is not compared, so a copy or a dim needs something to work on. */
static void paint_under(draft *d, const composed *made) {
    static const char *const corners[] = {"start column", "start row", "end column", "end row"};
    composed box = compose(d, ACTION_BIT(DRAW_RECTANGLE));
    if (!box.command)
        return;
    for (size_t i = 0; i < sizeof corners / sizeof corners[0]; i++)
        set_field(&box, corners[i], field_of(made, corners[i]));
    send_setting(d, SSD13XX_REG_FILL, 1);
    send_composed(d, &box);
    draft_add(d, (step){.kind = STEP_WAIT_READY});
}

void draw(draft *d) {
    if (one_in(d, 3)) {
        ssd13xx_reg reg = one_in(d, 2) ? SSD13XX_REG_FILL : SSD13XX_REG_REVERSE_COPY;
        send_setting(d, reg, pick(d, 0, 1));
    }
    composed made = compose(d, ACTION_BIT(DRAW_LINE) | ACTION_BIT(DRAW_RECTANGLE) | ACTION_BIT(COPY) |
                                   ACTION_BIT(DIM) | ACTION_BIT(CLEAR));
    if (!require(d, made.command != NULL))
        return;
    ssd13xx_action action = made.command->action;
    if (!one_in(d, 4))
        place_nearby(d, &made);
    if (action == SSD13XX_DO_DRAW_LINE && one_in(d, 2))
        swap_fields(&made, "start column", "end column");
    if (action == SSD13XX_DO_DRAW_LINE && one_in(d, 2))
        swap_fields(&made, "start row", "end row");
    if ((action == SSD13XX_DO_COPY || action == SSD13XX_DO_DIM) && one_in(d, 2))
        paint_under(d, &made);
    send_composed(d, &made);
    if (d->bind->field_required && one_in(d, 8)) {
        d->tolerated |= RULE_BIT(SSD13XX_RULE_BUSY);
        set_register(d);
    }
    draft_add(d, (step){.kind = STEP_WAIT_READY});
}
