#include "judge/merge/inputs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/junit.h"

enum { MOST_MISSING_NAMED = 20 };

static bool is_same_folder(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_test_of(const char *run, const char *inner) {
    char *parent = path_join(inner, "..");
    result res = {0};
    error ignored;
    bool is_inside = is_same_folder(parent, run) && result_load(&res, run, &ignored);
    bool found = false;
    for (size_t i = 0; is_inside && !found && i < res.test_count; i++) {
        char *path = path_join(run, res.tests[i].name);
        found = is_same_folder(path, inner);
        free(path);
    }
    result_free(&res);
    free(parent);
    return found;
}

bool merge_spares(const char *out, const char *folder, error *err) {
    if (is_same_folder(out, folder) || is_test_of(out, folder) || is_test_of(folder, out))
        return fail(err, "%s: is to be merged, and the results in %s would replace it; give another --out",
                    folder, out);
    return true;
}

static bool load_input(merge_input *input, error *err) {
    if (!folder_holds(input->folder, RESULT_FILE))
        return fail(err, "%s: %s; its run or shard is missing, or did not finish", input->folder,
                    path_exists(input->folder) ? "holds no result" : "no such folder");
    if (!result_load(&input->res, input->folder, err))
        return false;
    junit_load_times(&input->res, input->folder);
    for (size_t i = 0; i < input->res.test_count; i++) {
        if (!is_folder_name(input->res.tests[i].name))
            return fail(err, "%s/" RESULT_FILE ": damaged result: tests[%zu].name should be a folder's name",
                        input->folder, i);
    }
    return input->res.test_count > 0 || input->res.shard.count > 0 ||
           fail(err, "%s: holds no tests; merge joins the results of 'oledcheck run'", input->folder);
}

static bool check_same_kind(const merge_input *first, const merge_input *other, error *err) {
    const shard_record *a = &first->res.shard;
    const shard_record *b = &other->res.shard;
    if (!a->count != !b->count)
        return fail(err, "%s is a shard and %s is a whole run; merge the shards by themselves first",
                    (a->count ? first : other)->folder, (a->count ? other : first)->folder);
    if (a->count != b->count)
        return fail(err, "%s and %s are shards of different runs: one of %" PRIu64 " and one of %" PRIu64,
                    first->folder, other->folder, a->count, b->count);
    return a->fingerprint == b->fingerprint ||
           fail(err, "%s and %s are shards of different runs: the core, vectors, options or seed differ",
                first->folder, other->folder);
}

static bool check_runs_differ(const merge_inputs *inputs, error *err) {
    for (const merge_input *input = inputs->items; input < inputs->items + inputs->count; input++) {
        for (const merge_input *earlier = inputs->items; earlier < input; earlier++) {
            if (is_same_folder(earlier->folder, input->folder))
                return fail(err, "%s is repeated, as %s", earlier->folder, input->folder);
        }
    }
    return true;
}

static int compare_shards(const void *left, const void *right) {
    uint64_t a = ((const merge_input *)left)->res.shard.index;
    uint64_t b = ((const merge_input *)right)->res.shard.index;
    return (a > b) - (a < b);
}

static bool fail_missing(const merge_inputs *inputs, uint64_t total, error *err) {
    char list[MOST_MISSING_NAMED * sizeof ", 1000000"] = "";
    uint64_t missing = total - inputs->count;
    size_t present = 0;
    size_t named = 0;
    for (uint64_t index = 1; index <= total && named < MOST_MISSING_NAMED; index++) {
        size_t length = strlen(list);
        if (present < inputs->count && inputs->items[present].res.shard.index == index)
            present++;
        else
            snprintf(list + length, sizeof list - length, "%s%" PRIu64, named++ ? ", " : "", index);
    }
    return fail(err, "shard%s %s%s of %" PRIu64 " %s missing", missing > 1 ? "s" : "", list,
                missing > named ? " and more" : "", total, missing > 1 ? "are" : "is");
}

static bool check_each_shard_once(merge_inputs *inputs, error *err) {
    uint64_t total = inputs->items[0].res.shard.count;
    qsort(inputs->items, inputs->count, sizeof *inputs->items, compare_shards);
    for (const merge_input *input = inputs->items + 1; input < inputs->items + inputs->count; input++) {
        if (compare_shards(input - 1, input) == 0)
            return fail(err, "shard %" PRIu64 " of %" PRIu64 " is repeated: in %s and in %s",
                        input->res.shard.index, total, input[-1].folder, input->folder);
    }
    return inputs->count == total || fail_missing(inputs, total, err);
}

bool merge_inputs_load(merge_inputs *inputs, const char *const *folders, size_t count, error *err) {
    inputs->items = allocate(count, sizeof *inputs->items);
    inputs->count = count;
    for (size_t i = 0; i < count; i++) {
        inputs->items[i].folder = folders[i];
        if (!load_input(&inputs->items[i], err) || !check_same_kind(inputs->items, &inputs->items[i], err))
            return false;
    }
    return inputs->items[0].res.shard.count ? check_each_shard_once(inputs, err)
                                            : check_runs_differ(inputs, err);
}

void merge_inputs_free(merge_inputs *inputs) {
    for (size_t i = 0; i < inputs->count; i++)
        result_free(&inputs->items[i].res);
    free(inputs->items);
}
