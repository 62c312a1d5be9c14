#include "judge/margins/margins.h"

#include "base/workers.h"

static bool ease_one(void *context, size_t index, error *err) {
    return search_easy_bus((bus_margins *)context + index, err);
}

static bool search_one(void *context, size_t index, error *err) {
    bus_margins *found = (bus_margins *)context + index / SSD13XX_PARAM_COUNT;
    size_t row = index % SSD13XX_PARAM_COUNT;
    return row >= found->row_count || search_need(found, &found->rows[row], err);
}

bool margins_run(const margins_job *job, FILE *stream, result *res, error *err) {
    const shim *design = design_load(job->bind, BUILD_FAST, err);
    if (!design)
        return false;
    bus_margins *all = shared_allocate(SSD13XX_BUS_COUNT * sizeof *all);
    size_t count = 0;
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++) {
        if (job->buses >> bus & 1)
            all[count++].setup = (probe_setup){.bind = job->bind, .design = design, .bus = bus};
    }
    workload load = {
        .count = count, .workers = job->workers, .noun = "buses", .work = ease_one, .context = all};
    bool done = workers_run(&load, err);
    load.count = count * SSD13XX_PARAM_COUNT;
    load.noun = "searches";
    load.work = search_one;
    done = done && workers_run(&load, err);
    for (size_t i = 0; done && i < count; i++) {
        margins_print(&all[i], stream);
        done = margins_record(job, &all[i], res, err);
    }
    shared_free(all, SSD13XX_BUS_COUNT * sizeof *all);
    for (const char *const *rule = job->waivers; *rule; rule++)
        result_waive(res, *rule);
    return done && result_save(res, job->folder, err);
}
