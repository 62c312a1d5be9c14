#include "judge/merge/merge.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "judge/merge/move.h"
#include "judge/suite/suite.h"
#include "report/folder.h"

/* ---- Lines and toggles ---- */

static bool add_points(merged_run *whole, line_points *points, const merge_input *input, const char *name,
                       error *err) {
    char *path = path_join(input->folder, name);
    size_t before = points->count;
    char *text = lcov_load(points, path, err);
    bool added = text != NULL;
    if (added) {
        words_add(&whole->texts, text);
        size_t own = points->count - before;
        line_points_join(points);
        if (input->res.shard.index > 1 && (own != before || points->count != before))
            added = fail(err, "%s: damaged coverage: its points are not those of shard 1", path);
    }
    free(path);
    return added;
}

static bool add_code_coverage(merged_run *whole, const merge_input *input, error *err) {
    if (!input->res.shard.has_code_coverage && !folder_holds(input->folder, LINE_COVERAGE_FILE))
        return true;
    whole->has_code_coverage = true;
    return add_points(whole, &whole->lines, input, LINE_COVERAGE_FILE, err) &&
           add_points(whole, &whole->toggles, input, TOGGLE_COVERAGE_FILE, err);
}

static bool save_points(const line_points *points, const char *folder, const char *name, error *err) {
    char *path = path_join(folder, name);
    bool saved = lcov_save(points, path, err);
    free(path);
    return saved;
}

static bool save_code_coverage(const merged_run *whole, const char *out, error *err) {
    return !whole->has_code_coverage || (save_points(&whole->lines, out, LINE_COVERAGE_FILE, err) &&
                                         save_points(&whole->toggles, out, TOGGLE_COVERAGE_FILE, err));
}

/* ---- Results ---- */

/* Each shard traced the first of its own failures, but a whole run offers only the first of all. */
static void drop_spare_wave_hints(result *res) {
    words traced = tests_to_trace(res);
    for (finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        char *last = found->detail_count ? found->details[found->detail_count - 1] : NULL;
        bool is_spare = found->test && last && strncmp(last, WAVE_HINT, strlen(WAVE_HINT)) == 0;
        for (size_t i = 0; is_spare && i < traced.count; i++)
            is_spare = strcmp(traced.items[i], found->test) != 0;
        if (is_spare) {
            free(last);
            found->detail_count--;
        }
    }
    words_free(&traced);
}

static void join_results(merged_run *whole, const merge_inputs *inputs) {
    const shard_record *shard = &inputs->items[0].res.shard;
    for (size_t i = 0; i < inputs->count; i++)
        result_merge(&whole->res, &inputs->items[i].res);
    if (shard->count && !shard->has_all_waves)
        drop_spare_wave_hints(&whole->res);
    require_comparison(&whole->res);
    whole->shows_features = !shard->count || shard->is_bundled;
}

bool merge_folders(merged_run *whole, const char *const *folders, size_t count, const char *out, error *err) {
    for (size_t i = 0; i < count; i++) {
        if (!merge_spares(out, folders[i], err))
            return false;
    }
    /* An old result goes first, so that it cannot pass for that of a merge that was refused. */
    merge_inputs inputs = {0};
    bool done =
        (!path_exists(out) || folder_prepare(out, err)) && merge_inputs_load(&inputs, folders, count, err);
    for (size_t i = 0; done && i < count; i++)
        done = add_code_coverage(whole, &inputs.items[i], err);
    done = done && folder_prepare(out, err) && bring_tests(&inputs, out, err);
    if (done)
        join_results(whole, &inputs);
    merge_inputs_free(&inputs);
    return done && save_code_coverage(whole, out, err) && result_save(&whole->res, out, err);
}

void merged_run_free(merged_run *whole) {
    result_free(&whole->res);
    free(whole->lines.items);
    free(whole->toggles.items);
    words_free(&whole->texts);
}
