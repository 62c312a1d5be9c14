#include "suite/suite.h"

#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/workers.h"
#include "report/folder.h"

typedef struct {
    const test_plan *plan;
    const test_settings *settings;
    const char *folder;
} suite;

static char *folder_of(const suite *run, size_t index) {
    return run->plan->test_count == 1 ? copy_text(run->folder)
                                      : path_join(run->folder, run->plan->tests[index].name);
}

/* A run that compared nothing has shown nothing. */
static void require_comparison(result *res) {
    if (compared_anything(res) || !result_passes(res))
        return;
    finding *found =
        result_add_finding(res, "nothing-compared", SSD13XX_ERROR, 0, "nothing of the design was compared");
    finding_add_detail(found, "send something that the binding can show: data for [ram], or AFh and a wait "
                              "for [scan] or [picture]");
}

static bool run_one(void *context, size_t index, error *err) {
    const suite *run = context;
    char *folder = folder_of(run, index);
    result res = {0};
    bool done =
        folder_prepare(folder, err) && test_run(&run->plan->tests[index], run->settings, folder, &res, err);
    if (run->plan->test_count == 1)
        require_comparison(&res);
    done = done && result_save(&res, folder, err);
    result_free(&res);
    free(folder);
    return done;
}

static bool join_results(const suite *run, result *whole, error *err) {
    bool loaded = true;
    for (size_t i = 0; loaded && i < run->plan->test_count; i++) {
        char *folder = folder_of(run, i);
        result part = {0};
        loaded = result_load(&part, folder, err);
        result_merge(whole, &part);
        result_free(&part);
        free(folder);
    }
    return loaded;
}

bool suite_run(const test_plan *plan, const test_settings *settings, unsigned workers, const char *folder,
               result *res, error *err) {
    suite run = {plan, settings, folder};
    workload load = {
        .count = plan->test_count, .workers = workers, .noun = "tests", .work = run_one, .context = &run};
    if (!design_load(settings->bind, BUILD_FAST, err) || !workers_run(&load, err) ||
        !join_results(&run, res, err))
        return false;
    require_comparison(res);
    return plan->test_count == 1 || result_save(res, folder, err);
}
