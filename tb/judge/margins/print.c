/* The table of margins, for a terminal. */
#include "base/units.h"
#include "judge/margins/margins.h"
#include "report/terminal/table.h"

static const char *remark(const margin *row) {
    switch (row->kind) {
    case MARGIN_HIDDEN:
        return row->why;
    case MARGIN_FLOOR:
        return "works at the least that can be driven";
    case MARGIN_BEYOND:
        return "fails even at this";
    case MARGIN_MEASURED:
        return "the core's own delay, at its worst";
    default:
        return "fails at 1 ns less";
    }
}

static void add_row(table *grid, const margin *row) {
    const ssd13xx_param_info *info = ssd13xx_param_of(row->param);
    table_add(grid, INK_PLAIN, info->name);
    table_add(grid, INK_PLAIN, time_text(row->limit).text);
    if (row->kind == MARGIN_HIDDEN) {
        table_add(grid, INK_PLAIN, NULL);
        table_add(grid, INK_PLAIN, NULL);
        table_add(grid, INK_PLAIN, "unseen");
    } else {
        ssd13xx_time spare = row->limit - row->value;
        table_add(grid, INK_PLAIN, time_text(row->value).text);
        table_add(grid, INK_PLAIN, time_text(info->of_chip && !info->is_maximum ? -spare : spare).text);
        table_add(grid, row->falls_short ? INK_RED : INK_GREEN, row->falls_short ? "fail" : "pass");
    }
    table_add(grid, INK_PLAIN, remark(row));
}

void margins_print(const bus_margins *found, FILE *stream) {
    if (!margins_are_shown(found))
        return;
    const probe_setup *setup = &found->setup;
    fprintf(stream, "%s on %s, at %u clock phase%s, with the other intervals eased to %s\n",
            setup->bind->chip->title, ssd13xx_bus_of(setup->bus)->name, found->phases,
            found->phases == 1 ? "" : "s", time_text(setup->ease).text);
    table grid = {.columns = "lrrrll"};
    table_add_headings(&grid,
                       (const char *[]){"parameter", "chip", "core", "margin", "verdict", "note", NULL});
    for (size_t i = 0; i < found->row_count; i++)
        add_row(&grid, &found->rows[i]);
    table_print(&grid, stream);
    fputc('\n', stream);
}
