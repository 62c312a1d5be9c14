/* The conformance table: tests counted by feature. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/result/result.h"

/* One failure fails a feature, and one pass shows it. */
static int weight_of(test_status status) {
    static const int weights[] = {
        [TEST_NOT_CLAIMED] = 0, [TEST_NOT_OBSERVABLE] = 1, [TEST_PASS] = 2, [TEST_FAIL] = 3};
    return weights[status];
}

static int compare_features(const void *left, const void *right) {
    return strcasecmp(((const feature_record *)left)->name, ((const feature_record *)right)->name);
}

feature_record *result_features(const result *res, size_t *count) {
    feature_record *rows = allocate(res->test_count + 1, sizeof *rows);
    *count = 0;
    for (const test_record *test = res->tests; test < res->tests + res->test_count; test++) {
        if (!test->feature)
            continue;
        feature_record *row = rows;
        while (row->name && strcmp(row->name, test->feature) != 0)
            row++;
        *count += !row->name;
        row->name = test->feature;
        row->counts[test->status]++;
        if (!row->decisive || weight_of(test->status) > weight_of(row->decisive->status))
            row->decisive = test;
    }
    qsort(rows, *count, sizeof *rows, compare_features);
    return rows;
}
