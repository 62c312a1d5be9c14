/* Reads back what lcov_save wrote. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "design/coverage/lcov.h"

enum { MAX_FILE_BYTES = 256 << 20 };

static bool take_number(char **fields, uint64_t max, uint64_t *number) {
    return *fields && text_to_number(strsep(fields, ","), max, number);
}

/* "LINE,COUNT" of a DA, which stands for the line's first point; or "LINE,BLOCK,BRANCH,COUNT" of a BRDA. */
static bool read_point(line_points *points, const char *file, char *fields, bool is_branch) {
    uint64_t line = 0;
    uint64_t block = 0;
    uint64_t branch = 0;
    uint64_t count = 0;
    if (!take_number(&fields, INT_MAX, &line) ||
        (is_branch && !(take_number(&fields, 0, &block) && take_number(&fields, INT_MAX, &branch))) ||
        !take_number(&fields, UINT64_MAX / UINT32_MAX, &count) || fields)
        return false;
    line_point point = {
        .file = file, .line = (long)line, .origin_column = (long)branch, .what = "", .count = count};
    const line_point *last = points->count ? &points->items[points->count - 1] : NULL;
    if (is_branch && !(last && last->file == file && last->line == point.line))
        return false;
    if (is_branch && branch == 0)
        points->count--; /* the DA was only the least of the branches */
    *APPEND(points->items, points->count) = point;
    return true;
}

/* `file` is that of the open record, or NULL between records. */
static bool read_line(line_points *points, char *line, const char **file) {
    const char *key = strsep(&line, ":");
    if (!*file) {
        *file = strcmp(key, "SF") == 0 ? line : NULL;
        return *file || !*key || strcmp(key, "TN") == 0;
    }
    if (strcmp(key, "end_of_record") == 0) {
        *file = NULL;
        return true;
    }
    if (strcmp(key, "DA") == 0 || strcmp(key, "BRDA") == 0)
        return read_point(points, *file, line, *key == 'B');
    return strcmp(key, "LF") == 0 || strcmp(key, "LH") == 0;
}

char *lcov_load(line_points *points, const char *path, error *err) {
    char *text = text_load(path, MAX_FILE_BYTES, err);
    const char *file = NULL;
    long number = 0;
    bool valid = true;
    for (char *rest = text; valid && rest && *rest; number++)
        valid = read_line(points, strsep(&rest, "\n"), &file);
    if (valid && !file)
        return text;
    fail_at(err, path, number, "damaged coverage: %s",
            valid ? "it ends within a record" : "not a line that oledcheck writes");
    free(text);
    return NULL;
}
