/* The list is fixed, and has no offsets: a layout that was fitted freely would take in a core's faults. */
#include "judge/discover/core_layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef enum { LINE, COLUMN, ROW, PAGE_OF_ROW, BYTES_UP, BYTES_DOWN, BYTES_ACROSS, LEFTWARDS } axis;

typedef enum { CELLS, PIXELS, HIGH_BYTE_FIRST, LOW_BYTE_FIRST } unit_kind;

struct ram_order {
    unit_kind units;
    axis major, minor;
};

static const ram_order orders[] = {
    {CELLS, LINE, COLUMN},          {CELLS, COLUMN, LINE},           {PIXELS, ROW, COLUMN},
    {PIXELS, COLUMN, ROW},          {PIXELS, PAGE_OF_ROW, BYTES_UP}, {PIXELS, PAGE_OF_ROW, BYTES_DOWN},
    {PIXELS, ROW, BYTES_ACROSS},    {PIXELS, ROW, LEFTWARDS},        {HIGH_BYTE_FIRST, LINE, COLUMN},
    {LOW_BYTE_FIRST, LINE, COLUMN},
};

static unsigned position_on(axis along, const ssd13xx_chip *chip, unsigned row, unsigned col) {
    const unsigned positions[] = {[LINE] = row / chip->rows_per_page,
                                  [COLUMN] = col,
                                  [ROW] = row,
                                  [PAGE_OF_ROW] = row / 8,
                                  [BYTES_UP] = col * 8 + row % 8,
                                  [BYTES_DOWN] = col * 8 + 7 - row % 8,
                                  [BYTES_ACROSS] = col ^ 7,
                                  [LEFTWARDS] = chip->columns - 1 - col};
    return positions[along];
}

static char *axis_text(axis along, const ssd13xx_chip *chip) {
    const char *const texts[] = {[LINE] = chip->page_word,
                                 [COLUMN] = "col",
                                 [ROW] = "row",
                                 [PAGE_OF_ROW] = "row / 8",
                                 [BYTES_UP] = "col * 8 + row % 8",
                                 [BYTES_DOWN] = "col * 8 + 7 - row % 8",
                                 [BYTES_ACROSS] = "(col ^ 7)"};
    return along == LEFTWARDS ? format_text("%u - col", chip->columns - 1) : copy_text(texts[along]);
}

static unsigned length_of(axis along, const ssd13xx_chip *chip) {
    const unsigned lengths[] = {[LINE] = chip->pages,
                                [COLUMN] = chip->columns,
                                [ROW] = chip->rows,
                                [PAGE_OF_ROW] = chip->pages,
                                [BYTES_UP] = chip->columns * 8,
                                [BYTES_DOWN] = chip->columns * 8,
                                [BYTES_ACROSS] = (chip->columns + 7) / 8 * 8,
                                [LEFTWARDS] = chip->columns};
    return lengths[along];
}

static bool is_in_halves(const ram_layout *layout) {
    return layout->order->units == HIGH_BYTE_FIRST || layout->order->units == LOW_BYTE_FIRST;
}

static unsigned unit_bits(const ram_layout *layout) {
    return layout->order->units == PIXELS ? 1 : layout->chip->cell_bits / (is_in_halves(layout) ? 2 : 1);
}

static unsigned units_in_bank(const ram_layout *layout) {
    return (unsigned)core_array_elements(layout->banks[0]) * layout->per_element;
}

/* A line is as long as it must be, or as an address of whole bits makes it, or as the array's shape does. */
static void add_strides(ram_layout layout, ram_layout **layouts, size_t *count) {
    unsigned length = length_of(layout.order->minor, layout.chip);
    unsigned lines = length_of(layout.order->major, layout.chip);
    unsigned room = units_in_bank(&layout) * layout.bank_count / (is_in_halves(&layout) ? 2 : 1);
    unsigned padded = 1;
    while (padded < length)
        padded *= 2;
    const unsigned strides[] = {layout.banks[0]->inner * layout.per_element, padded, length, room / lines,
                                2 * padded};
    for (size_t i = 0; i < COUNT_OF(strides); i++) {
        bool is_new = true;
        for (size_t earlier = 0; earlier < i; earlier++)
            is_new &= strides[earlier] != strides[i];
        layout.stride = strides[i];
        uint64_t needed = (uint64_t)(lines - 1) * layout.stride + length;
        layout.is_short = needed > room;
        if (is_new && layout.stride >= length && needed <= 2ULL * room)
            *APPEND(*layouts, *count) = layout;
    }
}

static void add_orders(ram_layout layout, ram_layout **layouts, size_t *count) {
    for (layout.order = orders; layout.order < orders + COUNT_OF(orders); layout.order++) {
        bool suits = layout.chip->colour ? layout.order->units != PIXELS : !is_in_halves(&layout);
        if (!suits || layout.banks[0]->width < unit_bits(&layout))
            continue;
        layout.per_element = 1;
        add_strides(layout, layouts, count);
        layout.per_element = layout.banks[0]->width / unit_bits(&layout);
        if (layout.per_element > 1)
            add_strides(layout, layouts, count);
    }
}

static bool have_one_shape(const core_array *one, const core_array *other) {
    return one->width == other->width && one->outer == other->outer && one->inner == other->inner;
}

/* The arrays of the first bank's shape that follow it, or with a `step` of -1 those that lead up to it. */
static void add_banked(const core_arrays *arrays, ram_layout layout, int step, ram_layout **layouts,
                       size_t *count) {
    for (ptrdiff_t i = layout.banks[0] - arrays->items + step;
         i >= 0 && i < (ptrdiff_t)arrays->count && layout.bank_count < MAX_BANKS; i += step) {
        if (!have_one_shape(&arrays->items[i], layout.banks[0]))
            continue;
        layout.banks[layout.bank_count++] = &arrays->items[i];
        if (layout.bank_count & (layout.bank_count - 1))
            continue;
        layout.is_interleaved = false;
        add_orders(layout, layouts, count);
        layout.is_interleaved = true;
        add_orders(layout, layouts, count);
    }
}

size_t ram_layouts_of(const core_arrays *arrays, const core_array *array, const ssd13xx_chip *chip,
                      ram_layout **layouts) {
    ram_layout alone = {.chip = chip, .banks = {array}, .bank_count = 1};
    size_t count = 0;
    *layouts = NULL;
    add_orders(alone, layouts, &count);
    add_banked(arrays, alone, 1, layouts, &count);
    add_banked(arrays, alone, -1, layouts, &count);
    return count;
}

static unsigned read_unit(const ram_layout *layout, const uint16_t *dump, unsigned unit) {
    unsigned in_bank = units_in_bank(layout);
    if (unit >= in_bank * layout->bank_count)
        return 0;
    const core_array *bank =
        layout->banks[layout->is_interleaved ? unit % layout->bank_count : unit / in_bank];
    unit = layout->is_interleaved ? unit / layout->bank_count : unit % in_bank;
    unsigned bit = unit % layout->per_element * unit_bits(layout);
    unsigned word = unit / layout->per_element * core_element_words(bank) + bit / DUMP_WORD_BITS;
    return (unsigned)dump[bank->first_word + word] >> bit % DUMP_WORD_BITS & ((1U << unit_bits(layout)) - 1);
}

static unsigned number_at(const ram_layout *layout, unsigned row, unsigned col) {
    return position_on(layout->order->major, layout->chip, row, col) * layout->stride +
           position_on(layout->order->minor, layout->chip, row, col);
}

unsigned ram_layout_cell(const ram_layout *layout, const uint16_t *dump, unsigned cell) {
    const ssd13xx_chip *chip = layout->chip;
    unsigned row = cell / chip->columns * chip->rows_per_page;
    unsigned col = cell % chip->columns;
    unsigned number = number_at(layout, row, col);
    if (is_in_halves(layout)) {
        unsigned high = 2 * number + (layout->order->units == LOW_BYTE_FIRST);
        return read_unit(layout, dump, high) << unit_bits(layout) | read_unit(layout, dump, high ^ 1);
    }
    unsigned value = read_unit(layout, dump, number);
    for (unsigned i = 1; layout->order->units == PIXELS && i < chip->rows_per_page; i++)
        value |= read_unit(layout, dump, number_at(layout, row + i, col)) << i;
    return value;
}

/* A unit's number as Verilog. `major` and `minor` are NULL unless it is made of just those. */
typedef struct {
    const char *whole, *major, *minor;
} unit_text;

static void write_path(FILE *out, const char *path) {
    static const char *const locals[] = {"page", "row", "col"};
    size_t length = strcspn(path, ".[");
    for (size_t i = 0; i < COUNT_OF(locals); i++)
        if (strlen(locals[i]) == length && strncmp(path, locals[i], length) == 0)
            fputs("dut.", out);
    fputs(path, out);
}

static void write_in_bank(FILE *out, const ram_layout *layout, const core_array *bank, unit_text unit) {
    unsigned per_element = layout->per_element;
    bool holds_a_line = unit.major && per_element == layout->stride;
    char *element = per_element == 1 ? copy_text(unit.whole)
                    : holds_a_line   ? copy_text(unit.major)
                                     : format_text("(%s) / %u", unit.whole, per_element);
    write_path(out, bank->path);
    if (unit.major && per_element == 1 && bank->inner == layout->stride)
        fprintf(out, "[%s][%s]", unit.major, unit.minor);
    else if (bank->inner)
        fprintf(out, "[(%s) / %u][(%s) %% %u]", element, bank->inner, element, bank->inner);
    else if (bank->outer)
        fprintf(out, "[%s]", element);
    if (holds_a_line)
        fprintf(out, " >> (%s)", unit.minor);
    else if (per_element > 1)
        fprintf(out, " >> (%s) %% %u", unit.whole, per_element);
    if (per_element > 1 && unit_bits(layout) > 1)
        fprintf(out, " * %u", unit_bits(layout));
    free(element);
}

static void write_unit(FILE *out, const ram_layout *layout, unit_text unit) {
    if (layout->bank_count == 1) {
        write_in_bank(out, layout, layout->banks[0], unit);
        return;
    }
    unsigned divisor = layout->is_interleaved ? layout->bank_count : units_in_bank(layout);
    char *within = format_text("(%s) %c %u", unit.whole, layout->is_interleaved ? '/' : '%', divisor);
    for (unsigned i = 0; i < layout->bank_count; i++) {
        fputs(i ? "\n    : " : "", out);
        if (i + 1 < layout->bank_count)
            fprintf(out, "(%s) %c %u == %u ? ", unit.whole, layout->is_interleaved ? '%' : '/', divisor, i);
        write_in_bank(out, layout, layout->banks[i], (unit_text){.whole = within});
    }
    free(within);
}

static void write_halves(FILE *out, const ram_layout *layout, const char *number) {
    for (unsigned half = 0; half < 2; half++) {
        char *unit = format_text("(%s) * 2 + %u", number, half ^ (layout->order->units == LOW_BYTE_FIRST));
        fputs(half ? "),\n    8'(" : "{8'(", out);
        write_unit(out, layout, (unit_text){.whole = unit});
        free(unit);
    }
    fputs(")}", out);
}

void ram_layout_write(FILE *out, const ram_layout *layout) {
    char *major = axis_text(layout->order->major, layout->chip);
    char *minor = axis_text(layout->order->minor, layout->chip);
    char *number = format_text("%s * %u + %s", major, layout->stride, minor);
    fputs(layout->order->units == PIXELS ? "pixel = " : "cell = ", out);
    if (is_in_halves(layout))
        write_halves(out, layout, number);
    else
        write_unit(out, layout, (unit_text){number, major, minor});
    free(number);
    free(minor);
    free(major);
}
