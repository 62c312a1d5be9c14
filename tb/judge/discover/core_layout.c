/* The list is fixed, and has no offsets: a layout that was fitted freely would take in a core's faults. */
#include "judge/discover/core_layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef enum { LINE, COLUMN, ROW, PAGE_OF_ROW, BYTES_UP, BYTES_DOWN, BYTES_ACROSS, LEFTWARDS } axis;

struct ram_order {
    bool is_by_pixel;
    axis major, minor;
};

static const ram_order orders[] = {
    {false, LINE, COLUMN},     {false, COLUMN, LINE},         {true, ROW, COLUMN},
    {true, COLUMN, ROW},       {true, PAGE_OF_ROW, BYTES_UP}, {true, PAGE_OF_ROW, BYTES_DOWN},
    {true, ROW, BYTES_ACROSS}, {true, ROW, LEFTWARDS},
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

static unsigned unit_bits(const ram_layout *layout) {
    return layout->order->is_by_pixel ? 1 : layout->chip->cell_bits;
}

/* A line is as long as it must be, or as an address of whole bits makes it, or as the array's shape does. */
static void add_strides(ram_layout layout, ram_layout **layouts, size_t *count) {
    const core_array *array = layout.array;
    unsigned length = length_of(layout.order->minor, layout.chip);
    unsigned lines = length_of(layout.order->major, layout.chip);
    uint64_t units = core_array_elements(array) * layout.per_element;
    unsigned padded = 1;
    while (padded < length)
        padded *= 2;
    const unsigned strides[] = {array->inner * layout.per_element, padded, length, (unsigned)(units / lines),
                                2 * padded};
    for (size_t i = 0; i < COUNT_OF(strides); i++) {
        bool is_new = true;
        for (size_t earlier = 0; earlier < i; earlier++)
            is_new &= strides[earlier] != strides[i];
        layout.stride = strides[i];
        if (is_new && layout.stride >= length && (uint64_t)(lines - 1) * layout.stride + length <= units)
            *APPEND(*layouts, *count) = layout;
    }
}

size_t ram_layouts_of(const core_array *array, const ssd13xx_chip *chip, ram_layout **layouts) {
    size_t count = 0;
    *layouts = NULL;
    for (const ram_order *order = orders; order < orders + COUNT_OF(orders); order++) {
        ram_layout layout = {.chip = chip, .array = array, .order = order, .per_element = 1};
        if ((order->is_by_pixel && chip->pixel_bits > 1) || array->width < unit_bits(&layout))
            continue;
        add_strides(layout, layouts, &count);
        layout.per_element = array->width / unit_bits(&layout);
        if (layout.per_element > 1)
            add_strides(layout, layouts, &count);
    }
    return count;
}

static unsigned read_unit(const ram_layout *layout, const uint16_t *dump, unsigned row, unsigned col) {
    unsigned unit = position_on(layout->order->major, layout->chip, row, col) * layout->stride +
                    position_on(layout->order->minor, layout->chip, row, col);
    unsigned bit = unit % layout->per_element * unit_bits(layout);
    unsigned word = unit / layout->per_element * core_element_words(layout->array) + bit / DUMP_WORD_BITS;
    return (unsigned)dump[layout->array->first_word + word] >> bit % DUMP_WORD_BITS &
           ((1U << unit_bits(layout)) - 1);
}

unsigned ram_layout_cell(const ram_layout *layout, const uint16_t *dump, unsigned cell) {
    const ssd13xx_chip *chip = layout->chip;
    unsigned units = layout->order->is_by_pixel ? chip->rows_per_page : 1;
    unsigned value = 0;
    for (unsigned i = 0; i < units; i++)
        value |= read_unit(layout, dump, cell / chip->columns * chip->rows_per_page + i, cell % chip->columns)
                 << i;
    return value;
}

static void write_element(FILE *out, const ram_layout *layout, const char *major, const char *minor,
                          const char *unit) {
    const core_array *array = layout->array;
    unsigned per_element = layout->per_element;
    char *element = per_element == 1                ? copy_text(unit)
                    : per_element == layout->stride ? copy_text(major)
                                                    : format_text("(%s) / %u", unit, per_element);
    if (per_element == 1 && array->inner == layout->stride)
        fprintf(out, "[%s][%s]", major, minor);
    else if (array->inner)
        fprintf(out, "[(%s) / %u][(%s) %% %u]", element, array->inner, element, array->inner);
    else if (array->outer)
        fprintf(out, "[%s]", element);
    free(element);
}

void ram_layout_write(FILE *out, const ram_layout *layout) {
    char *major = axis_text(layout->order->major, layout->chip);
    char *minor = axis_text(layout->order->minor, layout->chip);
    char *unit = format_text("%s * %u + %s", major, layout->stride, minor);
    const char *path = layout->array->path;
    size_t length = strcspn(path, ".[");
    bool is_hidden = false; /* by a name of the section's own */
    for (const char *const *local = (const char *[]){"page", "row", "col", NULL}; *local; local++)
        is_hidden |= strlen(*local) == length && strncmp(path, *local, length) == 0;
    fprintf(out, "%s = %s%s", layout->order->is_by_pixel ? "pixel" : "cell", is_hidden ? "dut." : "", path);
    write_element(out, layout, major, minor, unit);
    if (layout->per_element == layout->stride)
        fprintf(out, " >> (%s)", minor);
    else if (layout->per_element > 1)
        fprintf(out, " >> (%s) %% %u", unit, layout->per_element);
    if (layout->per_element > 1 && unit_bits(layout) > 1)
        fprintf(out, " * %u", unit_bits(layout));
    free(unit);
    free(minor);
    free(major);
}
