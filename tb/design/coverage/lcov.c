#include "design/coverage/lcov.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/result/coverage.h"
#include "report/terminal/table.h"

static int compare_points(const void *left, const void *right) {
    const line_point *a = left;
    const line_point *b = right;
    long orders[] = {strcmp(a->file, b->file), a->line - b->line, a->origin_line - b->origin_line,
                     a->origin_column - b->origin_column, strverscmp(a->what, b->what)};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (orders[i])
            return orders[i] < 0 ? -1 : 1;
    }
    return 0;
}

void line_points_join(line_points *points) {
    if (points->count == 0)
        return;
    qsort(points->items, points->count, sizeof *points->items, compare_points);
    line_point *last = points->items;
    for (size_t i = 1; i < points->count; i++) {
        if (compare_points(last, &points->items[i]) == 0)
            last->count += points->items[i].count;
        else
            *++last = points->items[i];
    }
    points->count = (size_t)(last - points->items) + 1;
}

typedef struct {
    const line_point *first;
    size_t size;
    uint64_t count;
    bool ends_file;
} source_line;

/* Moves `line`, which starts as {0}, on to the next; false after the last. */
static bool next_line(const line_points *points, source_line *line) {
    size_t at = line->first ? (size_t)(line->first - points->items) + line->size : 0;
    if (at == points->count)
        return false;
    *line = (source_line){.first = &points->items[at], .count = UINT64_MAX, .ends_file = true};
    for (; at < points->count && strcmp(points->items[at].file, line->first->file) == 0; at++) {
        const line_point *point = &points->items[at];
        if (point->line != line->first->line) {
            line->ends_file = false;
            break;
        }
        line->count = point->count < line->count ? point->count : line->count;
        line->size++;
    }
    return true;
}

bool lcov_save(const line_points *points, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    size_t lines = 0;
    size_t hit = 0;
    for (source_line line = {0}; next_line(points, &line);) {
        if (lines++ == 0)
            fprintf(file.stream, "TN:\nSF:%s\n", line.first->file);
        hit += line.count > 0;
        fprintf(file.stream, "DA:%ld,%" PRIu64 "\n", line.first->line, line.count);
        for (size_t i = 0; line.size > 1 && i < line.size; i++)
            fprintf(file.stream, "BRDA:%ld,0,%zu,%" PRIu64 "\n", line.first->line, i, line.first[i].count);
        if (line.ends_file) {
            fprintf(file.stream, "LF:%zu\nLH:%zu\nend_of_record\n", lines, hit);
            lines = hit = 0;
        }
    }
    return new_file_commit(&file, err);
}

static void print_missed_lines(const line_points *points, FILE *stream) {
    bool begun = false;
    for (source_line line = {0}; next_line(points, &line);) {
        if (line.count == 0 && !begun) {
            fputs("  ", stream);
            print_text(stream, INK_PLAIN, line.first->file);
        }
        if (line.count == 0)
            fprintf(stream, "%s%ld", begun ? ", " : ":", line.first->line);
        begun |= line.count == 0;
        if (begun && line.ends_file) {
            fputc('\n', stream);
            begun = false;
        }
    }
}

void print_line_coverage(const line_points *points, FILE *stream) {
    size_t lines = 0;
    size_t hit = 0;
    for (source_line line = {0}; next_line(points, &line); lines++)
        hit += line.count > 0;
    fprintf(stream, "lines: %zu of %zu (%.1f%%)%s\n", hit, lines, percent_of(hit, lines),
            hit < lines ? "; not wholly reached:" : "");
    print_missed_lines(points, stream);
}

void print_toggle_coverage(const line_points *points, FILE *stream) {
    size_t hit = 0;
    for (size_t i = 0; i < points->count; i++)
        hit += points->items[i].count > 0;
    fprintf(stream, "toggles: %zu of %zu bits (%.1f%%)\n", hit, points->count,
            percent_of(hit, points->count));
}
