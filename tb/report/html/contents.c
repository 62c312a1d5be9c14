#include "report/html/contents.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/html/attachments.h"
#include "report/result/result_json.h"

enum { MOST_ALIKE = 8, MOST_ILLUSTRATED = 16, MOST_TESTS_OF_A_STATUS = 200 };

/* A job of one test keeps that test's files in its own folder. NULL if the test has none. */
static char *folder_of(const result *res, const char *folder, const char *test) {
    if (test && is_folder_name(test) && folder_holds(folder, test))
        return path_join(folder, test);
    return res->test_count <= 1 ? copy_text(folder) : NULL;
}

static json_t *evidence_in(const char *folder) {
    return json_pack("{so* so* so* so*}", "pins", attach_json(folder, SKETCHES_FILE), "expected",
                     attach_picture(folder, EXPECTED_FILE), "actual", attach_picture(folder, ACTUAL_FILE),
                     "panel", attach_picture(folder, PANEL_FILE));
}

/* Adds the files of a finding's test to `evidence`, under the test's name. */
static void illustrate(json_t *evidence, const result *res, const finding *found, const char *folder,
                       const json_t *entry) {
    const char *key = found->test ? json_string_value(json_object_get(entry, "test")) : "";
    char *own = folder_of(res, folder, found->test);
    if (own && !json_object_get(evidence, key) && json_object_size(evidence) < MOST_ILLUSTRATED &&
        folder_holds(own, SKETCHES_FILE))
        json_object_set_new(evidence, key, evidence_in(own));
    free(own);
}

static json_t *effects_of(const result *sorted, const finding *cause, const json_t *all) {
    json_t *effects = json_array();
    for (size_t i = 0; i < sorted->finding_count; i++) {
        if (finding_cause(sorted, &sorted->findings[i]) == cause)
            json_array_append(effects, json_array_get(all, i));
    }
    return effects;
}

/* The finding that a repair tested: the gravest that a diagnosis gave, or else the gravest of all. */
static const finding *repaired_finding(const result *sorted) {
    for (const finding *found = sorted->findings; found < sorted->findings + sorted->finding_count; found++) {
        rule_id rule = 0;
        error unknown;
        if (!found->caused_by && rule_find(found->rule, &rule, &unknown) &&
            rule_of(rule).group == GROUP_DIAGNOSIS)
            return found;
    }
    return sorted->findings;
}

static json_t *repair_in(const char *folder) {
    return json_pack("{so* so*}", "as_sent", attach_picture(folder, AS_SENT_FILE), "repaired",
                     attach_picture(folder, REPAIRED_FILE));
}

/* Of like findings, the first few, and those that the terminal shows. Each holds its effects. */
static void choose_findings(json_t *root, const result *sorted, const char *folder) {
    const json_t *all = json_object_get(root, "findings");
    json_t *chosen = json_array();
    json_t *evidence = json_object();
    json_t *counts = json_object();
    const finding *repaired = folder_holds(folder, REPAIRED_FILE) ? repaired_finding(sorted) : NULL;
    for (size_t i = 0; i < sorted->finding_count; i++) {
        const finding *found = &sorted->findings[i];
        if (finding_cause(sorted, found))
            continue;
        json_t *entry = json_array_get(all, i);
        char *kind = format_text("%s %d %d", found->rule, (int)found->severity, found->waived);
        json_int_t count = json_integer_value(json_object_get(counts, kind));
        if (count < MOST_ALIKE || finding_is_shown(sorted, i)) {
            illustrate(evidence, sorted, found, folder, entry);
            json_object_set_new(entry, "effects", effects_of(sorted, found, all));
            if (found == repaired)
                json_object_set_new(entry, "repair", repair_in(folder));
            json_array_append(chosen, entry);
        }
        json_object_set_new_nocheck(counts, kind, json_integer(count + 1));
        free(kind);
    }
    json_decref(counts);
    json_object_set_new(root, "findings", chosen);
    json_object_set_new(root, "evidence", evidence);
}

static void choose_tests(json_t *root, const result *sorted) {
    const json_t *all = json_object_get(root, "tests");
    json_t *chosen = json_array();
    json_int_t counts[COUNT_OF(test_status_names)] = {0};
    for (size_t i = 0; i < sorted->test_count; i++) {
        if (counts[sorted->tests[i].status]++ < MOST_TESTS_OF_A_STATUS)
            json_array_append(chosen, json_array_get(all, i));
    }
    json_t *totals = json_object();
    for (size_t status = 0; status < COUNT_OF(counts); status++)
        json_object_set_new(totals, test_status_names[status], json_integer(counts[status]));
    json_object_set_new(root, "test_totals", totals);
    json_object_set_new(root, "tests", chosen);
}

static json_t *finding_totals(const result *res) {
    json_int_t counts[COUNT_OF(severity_names)] = {0};
    json_int_t waived = 0;
    for (const finding *found = res->findings; found < res->findings + res->finding_count; found++) {
        if (finding_cause(res, found))
            continue;
        waived += found->waived;
        counts[found->severity] += !found->waived;
    }
    return json_pack("{sI sI sI sI}", "error", counts[SSD13XX_ERROR], "warning", counts[SSD13XX_WARNING],
                     "note", counts[SSD13XX_NOTE], "waived", waived);
}

static json_t *parameter_meanings(const result *res) {
    json_t *meanings = json_object();
    for (size_t i = 0; i < res->timing_count; i++) {
        const ssd13xx_param_info *info = ssd13xx_param_of(res->timings[i].param);
        json_object_set_new(meanings, info->name, json_string(info->meaning));
    }
    return meanings;
}

json_t *page_contents(job_title title, const result *sorted, const char *folder) {
    json_t *root = result_json(sorted);
    choose_findings(root, sorted, folder);
    choose_tests(root, sorted);
    json_object_update_new(root, json_pack("{ss so so so so* so*}", "command", title.command, "subject",
                                           text_json(title.subject), "finding_totals", finding_totals(sorted),
                                           "meanings", parameter_meanings(sorted), "panel",
                                           attach_picture(folder, PANEL_FILE), "film", attach_film(folder)));
    return root;
}
