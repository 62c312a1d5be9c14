/* The conformance table at the terminal. */
#include <stdlib.h>

#include "base/units.h"
#include "report/terminal/table.h"
#include "report/terminal/terminal.h"

static void add_feature_row(table *grid, const feature_record *row) {
    static const char *const verdicts[] = {"pass", "fail", "not claimed", "not observable"};
    static const ink inks[] = {INK_GREEN, INK_RED, INK_PLAIN, INK_YELLOW};
    const test_record *test = row->decisive;
    table_add(grid, INK_PLAIN, row->name);
    table_add(grid, inks[test->status], verdicts[test->status]);
    for (test_status status = TEST_PASS; status <= TEST_NOT_OBSERVABLE; status++)
        table_add(grid, INK_PLAIN, row->counts[status] ? count_text(row->counts[status]).text : NULL);
    table_add(grid, INK_PLAIN, test->status == TEST_FAIL ? test->name : test->reason);
}

static bool every_test_passed(const result *res) {
    for (size_t i = 0; i < res->test_count; i++) {
        if (res->tests[i].status != TEST_PASS)
            return false;
    }
    return true;
}

void print_features(const result *res, FILE *stream) {
    result sorted = result_sorted(res);
    size_t count = 0;
    feature_record *rows = result_features(&sorted, &count);
    if (count > 0 && every_test_passed(res)) {
        fprintf(stream, "conformance: all %zu features pass\n", count);
    } else if (count > 0) {
        table grid = {.columns = "llrrrrl"};
        table_add_headings(&grid, (const char *[]){"feature", "verdict", "pass", "fail", "not claimed",
                                                   "not observable", "first failure, or reason"});
        for (size_t i = 0; i < count; i++)
            add_feature_row(&grid, &rows[i]);
        fputc('\n', stream);
        table_print(&grid, stream);
    }
    free(rows);
    result_free(&sorted);
}
