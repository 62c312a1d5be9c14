#include "report/terminal/spec.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/units.h"
#include "report/terminal/table.h"

/* Takes a text from format_text, and frees it. */
static void add_made(table *grid, ink colour, char *text) {
    table_add(grid, colour, text);
    free(text);
}

static void add_blanks(table *grid, int count) {
    while (count-- > 0)
        table_add(grid, INK_PLAIN, "");
}

static void add_fact(table *grid, const char *name, char *text) {
    table_add(grid, INK_BOLD, name);
    add_made(grid, INK_PLAIN, text);
}

/* Frees `list`, which is NULL at first. */
static char *list_with(char *list, const char *item) {
    char *longer = list ? format_text("%s, %s", list, item) : copy_text(item);
    free(list);
    return longer;
}

/* Those of `buses` that the chip has and that use `only`, or any table if that is NULL. NULL for none. */
static char *bus_names(const ssd13xx_chip *chip, unsigned buses, const ssd13xx_ac_table *only) {
    char *names = NULL;
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        const ssd13xx_ac_table *limits = ssd13xx_find_ac_table(chip, bus);
        if ((buses >> bus & 1) && limits && (!only || limits == only))
            names = list_with(names, ssd13xx_bus_of(bus)->name);
    }
    return names;
}

static void print_facts(FILE *stream, const ssd13xx_chip *chip) {
    table grid = {.columns = "ll"};
    add_fact(&grid, "Chip", copy_text(chip->title));
    add_fact(&grid, "Matrix",
             format_text("%u x %u %s, %u SEG and %u COM pins", chip->columns, chip->rows,
                         chip->pixel_bits > 1 ? "RGB" : "monochrome", chip->segments, chip->rows));
    add_fact(&grid, "RAM",
             format_text("%u %ss x %u columns x %u bits", chip->pages, chip->page_word, chip->columns,
                         chip->cell_bits));
    add_fact(&grid, "Oscillator",
             format_text("%s at reset (%s to %s)", frequency_text(chip->oscillator_hz).text,
                         frequency_text(chip->oscillator_min_hz).text,
                         frequency_text(chip->oscillator_max_hz).text));
    if (chip->wake_time > 0)
        add_fact(&grid, "Display on", format_text("%s after AFh", time_text(chip->wake_time).text));
    add_fact(&grid, "Buses", bus_names(chip, ~0U, NULL));
    char *panels = NULL;
    for (size_t i = 0; i < chip->panel_count; i++)
        panels = list_with(panels, chip->panels[i].name);
    add_fact(&grid, "Panels", panels);
    table_print(&grid, stream);
}

static char *bits_text(const ssd13xx_field *field) {
    if (field->width == 1)
        return format_text("%d[%d]", field->byte, field->lsb);
    return format_text("%d[%d:%d]", field->byte, field->lsb + field->width - 1, field->lsb);
}

static char *range_text(const ssd13xx_field *field) {
    if (field->min == field->max)
        return format_text("%d", field->min);
    if (field->step > 1 && field->min + field->step == field->max)
        return format_text("%d or %d", field->min, field->max);
    if (field->step > 1)
        return format_text("%d..%d by %d", field->min, field->max, field->step);
    return format_text("%d..%d", field->min, field->max);
}

static char *reset_text(const ssd13xx_field *field) {
    if (field->reset_unknown)
        return copy_text("unknown");
    return field->reg == SSD13XX_NO_REG ? copy_text("-") : format_text("%d", field->reset);
}

static void add_field(table *grid, const ssd13xx_field *field) {
    add_blanks(grid, 3);
    add_made(grid, INK_PLAIN, bits_text(field));
    add_made(grid, INK_PLAIN, range_text(field));
    add_made(grid, INK_PLAIN, reset_text(field));
    add_made(grid, INK_PLAIN, format_text("  %s", field->name ? field->name : "(fixed)"));
}

static void add_command(table *grid, const ssd13xx_command *command) {
    add_made(grid, INK_CYAN,
             command->first == command->last ? format_text("%02X", command->first)
                                             : format_text("%02X-%02X", command->first, command->last));
    add_made(grid, INK_PLAIN, format_text("%d", command->arguments));
    table_add(grid, INK_PLAIN, command->section);
    add_blanks(grid, 3);
    table_add(grid, INK_PLAIN, command->name);
    for (size_t i = 0; i < command->field_count; i++) {
        if (command->fields[i].width > 0)
            add_field(grid, &command->fields[i]);
    }
}

static void print_commands(FILE *stream, const ssd13xx_chip *chip) {
    fputs("\nCommands. Bits are byte[msb:lsb], and byte 0 is the opcode. Opcodes are hex, values decimal.\n",
          stream);
    table grid = {.columns = "lrlllrl"};
    table_add_headings(&grid,
                       (const char *[]){"Opcode", "Args", "Section", "Bits", "Range", "Reset", "Name"});
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const ssd13xx_command *command = ssd13xx_find_command(chip, (uint8_t)opcode);
        if (command && (opcode == 0 || command != ssd13xx_find_command(chip, (uint8_t)(opcode - 1))))
            add_command(&grid, command);
    }
    table_print(&grid, stream);
}

static void print_limits(FILE *stream, const ssd13xx_ac_table *limits, const char *buses) {
    fprintf(stream, "\nTiming on %s (%s)\n", buses, limits->source);
    table grid = {.columns = "lrrll"};
    table_add_headings(&grid, (const char *[]){"Parameter", "Min", "Max", "Kept by", "Meaning"});
    for (size_t i = 0; i < limits->count; i++) {
        const ssd13xx_param_info *info = ssd13xx_param_of(limits->limits[i].param);
        short_text limit = time_text(limits->limits[i].limit);
        table_add(&grid, INK_CYAN, info->name);
        table_add(&grid, INK_PLAIN, info->is_maximum ? NULL : limit.text);
        table_add(&grid, INK_PLAIN, info->is_maximum ? limit.text : NULL);
        table_add(&grid, INK_PLAIN, info->of_chip ? "chip" : "host");
        table_add(&grid, INK_PLAIN, info->meaning);
    }
    table_print(&grid, stream);
}

void print_spec(FILE *stream, const ssd13xx_chip *chip, unsigned buses) {
    print_facts(stream, chip);
    print_commands(stream, chip);
    for (size_t family = 0; family < COUNT_OF(chip->ac); family++) {
        char *names = bus_names(chip, buses, &chip->ac[family]);
        if (names)
            print_limits(stream, &chip->ac[family], names);
        free(names);
    }
}
