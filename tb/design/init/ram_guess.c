#include "design/init/ram_guess.h"

#include <string.h>

#include "design/init/names.h"

enum { FITS = 4, FOR_EXACT_SIZE = 4, FOR_RAM_NAME = 1, FOR_ROM_NAME = -3 };

typedef struct {
    const design_array *array; /* NULL if it cannot hold the chip's RAM */
    const char *key;
    char index[64];
    char other_index[64]; /* a layout that its shape allows too, or "" */
    int merit;
} ram_layout;

/* Whether the array holds `lines` of `columns` elements, and by what index. */
static bool lay_out(ram_layout *ram, design_array shape, const char *line, unsigned lines, unsigned columns) {
    if (shape.inner) {
        bool by_line = shape.outer >= lines && shape.inner >= columns;
        snprintf(ram->index, sizeof ram->index, "[%s][%s]", by_line ? line : "col", by_line ? "col" : line);
        return by_line || (shape.outer >= columns && shape.inner >= lines);
    }
    unsigned padded = 1; /* as the address {line, col} makes it */
    while (padded < columns)
        padded *= 2;
    snprintf(ram->index, sizeof ram->index, "[%s * %u + col]", line,
             shape.outer >= lines * padded ? padded : columns);
    snprintf(ram->other_index, sizeof ram->other_index, "[col * %u + %s]", lines, line);
    return shape.outer >= lines * columns;
}

static bool fits(ram_layout *ram, design_array shape, const ssd13xx_chip *chip) {
    if (shape.width == chip->cell_bits)
        return lay_out(ram, shape, chip->page_word, chip->pages, chip->columns);
    if (chip->pixel_bits > 1)
        return false;
    if (!shape.outer) {
        snprintf(ram->index, sizeof ram->index, "[(page * %u + col) * 8 +: 8]", chip->columns);
        return shape.width == chip->rows * chip->columns;
    }
    ram->key = "pixel";
    if (shape.width > 1 && shape.inner)
        return false;
    if (shape.width > 1) /* a word for each row or column */
        shape.inner = shape.width;
    return lay_out(ram, shape, "row", chip->rows, chip->columns);
}

static int merit_of(const design_array *array, const ssd13xx_chip *chip) {
    uint64_t bits =
        (uint64_t)array->width * (array->outer ? array->outer : 1) * (array->inner ? array->inner : 1);
    bool is_exact = bits == (uint64_t)chip->rows * chip->columns * chip->pixel_bits;
    bool says_ram = strcasestr(array->path, "ram") || strcasestr(array->path, "buf") ||
                    name_has(array->path, " mem memory fb screen ");
    return FITS + (is_exact ? FOR_EXACT_SIZE : 0) + (says_ram ? FOR_RAM_NAME : 0) +
           (name_has(array->path, " rom font fifo logo ") ? FOR_ROM_NAME : 0);
}

static ram_layout likeliest(const survey *found, const ssd13xx_chip *chip) {
    ram_layout best = {0};
    for (size_t i = 0; i < found->array_count; i++) {
        ram_layout ram = {
            .array = &found->arrays[i], .key = "cell", .merit = merit_of(&found->arrays[i], chip)};
        if (fits(&ram, found->arrays[i], chip) && ram.merit > best.merit)
            best = ram;
    }
    return best;
}

int ram_merit(const survey *found, const ssd13xx_chip *chip) {
    return likeliest(found, chip).merit;
}

static void write_shape(FILE *out, const design_array *array) {
    if (array->outer)
        fprintf(out, "%u x ", array->outer);
    if (array->inner)
        fprintf(out, "%u x ", array->inner);
    fprintf(out, "%u bits", array->width);
}

void write_ram_section(FILE *out, const survey *found, const ssd13xx_chip *chip) {
    ram_layout ram = likeliest(found, chip);
    if (!ram.array) {
        fprintf(out, "\n; No array has the shape of the %s's RAM. Say where a cell is, or add [picture].\n",
                chip->title);
        for (size_t i = 0; i < found->array_count; i++) {
            fprintf(out, ";   %s is ", found->arrays[i].path);
            write_shape(out, &found->arrays[i]);
            fputc('\n', out);
        }
        fprintf(out, "; [ram]\n; cell = mem[%s * %u + col]\n", chip->page_word, chip->columns);
        return;
    }
    fprintf(out, "\n[ram]\n%s = %s%s  ; guess: it is ", ram.key, ram.array->path, ram.index);
    write_shape(out, ram.array);
    fputc('\n', out);
    if (ram.other_index[0])
        fprintf(out, "; If it is stored column by column: %s%s\n", ram.array->path, ram.other_index);
}
