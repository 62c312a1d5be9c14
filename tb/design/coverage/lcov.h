/* Coverage points by source line: as an lcov file, and at the terminal. */
#ifndef OLEDCHECK_DESIGN_COVERAGE_LCOV_H
#define OLEDCHECK_DESIGN_COVERAGE_LCOV_H

#include <stdint.h>
#include <stdio.h>

#include "base/error.h"

/* A point on one of its lines. */
typedef struct {
    const char *file;
    long line;
    long origin_line, origin_column; /* where the point begins, and `what`, tell it from others */
    const char *what;
    uint64_t count;
} line_point;

typedef struct {
    line_point *items;
    size_t count;
} line_points;

/* Sorts them, and sums those of a module's several instances. The other functions need this done. */
void line_points_join(line_points *points);

/* A line counts as often as the least of its points. Those of a line with several are its branches. */
bool lcov_save(const line_points *points, const char *path, error *err);

/* Adds the points of such a file. Returns the text that they refer to, for the caller to free; or NULL. */
char *lcov_load(line_points *points, const char *path, error *err);

void print_line_coverage(const line_points *points, FILE *stream);
void print_toggle_coverage(const line_points *points, FILE *stream);

#endif
