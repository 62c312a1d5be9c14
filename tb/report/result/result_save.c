/* Writes result.json. */
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>

#include "base/files.h"
#include "report/escape.h"
#include "report/result/coverage.h"
#include "report/result/result_json.h"

json_t *text_json(const char *text) {
    if (!text)
        return json_null();
    char *valid = escape_bad_utf8(text);
    json_t *value = json_string(valid);
    free(valid);
    return value;
}

static void put_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, text_json(text));
}

static void put_count(json_t *object, const char *key, uint64_t count) {
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

static void put_number(json_t *object, const char *key, int64_t number, bool known) {
    json_object_set_new(object, key, known ? json_integer(number) : json_null());
}

/* Returns the new member, which `object` owns. */
static json_t *put_member(json_t *object, const char *key, json_t *member) {
    json_object_set_new(object, key, member);
    return member;
}

static void put_hertz(json_t *object, const char *key, double hertz) {
    put_number(object, key, (int64_t)ceil(hertz), hertz > 0);
}

static json_t *traffic_json(const traffic_figures *traffic) {
    json_t *object = json_object();
    put_member(object, "timed", json_boolean(!traffic->is_untimed));
    put_number(object, "duration_ps", traffic->duration, true);
    put_number(object, "resolution_ps", traffic->resolution, !traffic->is_untimed);
    put_member(object, "load", traffic->clock_hz > 0 ? json_real(traffic->load) : json_null());
    put_count(object, "frames", traffic->frames);
    put_member(object, "frame_hz", traffic->frame_hz > 0 ? json_real(traffic->frame_hz) : json_null());
    put_count(object, "pictures", traffic->pictures);
    if (*traffic->ending.kind) {
        json_t *ending = put_member(object, "ending", json_object());
        put_text(ending, "kind", traffic->ending.kind);
        put_text(ending, "until", traffic->ending.until);
        put_text(ending, "unseen", traffic->ending.unseen);
    }
    return object;
}

static void put_histogram(json_t *object, const ssd13xx_timing *timing) {
    size_t count = SSD13XX_MARGIN_BINS;
    while (count > 0 && timing->histogram[count - 1] == 0)
        count--;
    json_t *list = count ? put_member(object, "histogram", json_array()) : NULL;
    for (size_t bin = 0; bin < count; bin++)
        json_array_append_new(list, json_integer((json_int_t)timing->histogram[bin]));
}

static json_t *timing_json(const timing_record *row, const traffic_figures *traffic) {
    const ssd13xx_timing *timing = &row->timing;
    const ssd13xx_param_info *param = ssd13xx_param_of(row->param);
    json_t *object = json_object();
    put_text(object, "name", param->name);
    put_number(object, "limit_ps", timing->limit, true);
    put_number(object, "worst_ps", timing->worst, timing->checked > 0);
    put_count(object, "checked", timing->checked);
    put_text(object, "verdict", verdict_names[timing->verdict]);
    put_text(object, "chip", row->chip);
    put_text(object, "bus", row->bus);
    put_text(object, "bound", param->is_maximum ? "max" : "min");
    put_number(object, "from_ps", timing->worst_from, timing->checked > 0);
    put_number(object, "time_ps", timing->worst_to, timing->checked > 0);
    put_histogram(object, timing);
    if (row->is_need) {
        put_number(object, "needed_ps", timing->worst, true);
        put_member(object, "least_driven", json_boolean(row->is_floor));
    }
    if (timing->verdict == SSD13XX_UNRESOLVED && traffic->resolution > 0)
        put_hertz(object, "deciding_rate_hz", timing_deciding_hz(row, traffic->resolution));
    if (row->param == SSD13XX_TCYCLE && traffic->measured)
        put_hertz(object, "mean_clock_hz", traffic->clock_hz);
    return object;
}

static json_t *finding_json(const finding *found) {
    json_t *object = json_object();
    put_text(object, "rule", found->rule);
    put_text(object, "severity", severity_names[found->severity]);
    put_number(object, "time_ps", found->time, true);
    put_count(object, "count", found->count);
    put_text(object, "message", found->message);
    put_number(object, "from_ps", found->from, true);
    put_number(object, "cycle", found->cycle, found->cycle >= 0);
    put_text(object, "test", found->test);
    if (found->shrunk)
        put_text(object, "shrunk", found->shrunk);
    if (found->caused_by)
        put_text(object, "caused_by", found->caused_by);
    if (found->only_at_min)
        put_member(object, "only_at_min", json_true());
    put_member(object, "waived", json_boolean(found->waived));
    json_t *details = put_member(object, "details", json_array());
    for (size_t i = 0; i < found->detail_count; i++)
        json_array_append_new(details, text_json(found->details[i]));
    return object;
}

static json_t *test_json(const test_record *test) {
    json_t *object = json_object();
    put_text(object, "name", test->name);
    put_text(object, "status", test_status_names[test->status]);
    put_text(object, "chip", test->chip);
    put_text(object, "bus", test->bus);
    put_text(object, "timing", test->timing);
    put_text(object, "feature", test->feature);
    put_text(object, "reason", test->reason);
    put_count(object, "cycles", test->cycles);
    put_count(object, "bytes", test->bytes);
    return object;
}

static void put_features(json_t *root, const result *res) {
    size_t count = 0;
    feature_record *rows = result_features(res, &count);
    json_t *list = put_member(root, "conformance", json_array());
    for (const feature_record *row = rows; row < rows + count; row++) {
        json_t *object = json_object();
        put_text(object, "feature", row->name);
        put_text(object, "status", test_status_names[row->decisive->status]);
        for (test_status status = TEST_PASS; status <= TEST_NOT_OBSERVABLE; status++)
            put_count(object, test_status_names[status], row->counts[status]);
        put_text(object, "first_failure", row->decisive->status == TEST_FAIL ? row->decisive->name : NULL);
        put_text(object, "reason", row->decisive->reason);
        json_array_append_new(list, object);
    }
    free(rows);
}

static void put_waivers(json_t *root, const result *res) {
    json_t *list = put_member(root, "waivers", json_array());
    for (size_t i = 0; i < res->waiver_count; i++) {
        json_t *object = json_object();
        put_text(object, "rule", res->waivers[i]);
        put_count(object, "findings", result_count_waived(res, res->waivers[i]));
        json_array_append_new(list, object);
    }
}

static json_t *chip_choice_json(const chip_choice *choice) {
    json_t *object = json_object();
    put_text(object, "chip", choice->chip);
    put_text(object, "reason", choice->reason);
    json_t *list = put_member(object, "also_fit", json_array());
    for (size_t i = 0; i < choice->also_fit_count; i++)
        json_array_append_new(list, text_json(choice->also_fit[i]));
    return object;
}

static json_t *shard_json(const shard_record *shard) {
    json_t *object = json_object();
    put_count(object, "index", shard->index);
    put_count(object, "count", shard->count);
    put_member(object, "fingerprint", json_sprintf("%016" PRIx64, shard->fingerprint));
    put_text(object, "folder", shard->folder);
    put_member(object, "bundled", json_boolean(shard->is_bundled));
    put_member(object, "waves", json_boolean(shard->has_all_waves));
    put_member(object, "coverage", json_boolean(shard->has_code_coverage));
    return object;
}

json_t *result_json(const result *res) {
    json_t *root = json_object();
    put_count(root, "format", RESULT_FORMAT);
    put_text(root, "verdict", verdict_names[result_passes(res) ? SSD13XX_PASS : SSD13XX_FAIL]);
    json_t *bytes = put_member(root, "bytes", json_object());
    put_count(bytes, "command", res->command_bytes);
    put_count(bytes, "data", res->data_bytes);
    put_count(root, "cycles", res->cycles);
    json_t *compared = put_member(root, "compared", json_object());
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        put_count(compared, compared_names[kind], res->compared[kind]);
    if (res->chip_choice.chip)
        put_member(root, "identified", chip_choice_json(&res->chip_choice));
    if (res->traffic.measured)
        put_member(root, "traffic", traffic_json(&res->traffic));

    json_t *timings = put_member(root, "timing", json_array());
    for (size_t i = 0; i < res->timing_count; i++)
        json_array_append_new(timings, timing_json(&res->timings[i], &res->traffic));
    json_t *findings = put_member(root, "findings", json_array());
    for (size_t i = 0; i < res->finding_count; i++)
        json_array_append_new(findings, finding_json(&res->findings[i]));
    put_waivers(root, res);
    put_features(root, res);
    json_t *coverage = put_member(root, "coverage", json_array());
    for (size_t i = 0; i < res->coverage_count; i++)
        json_array_append_new(coverage, coverage_json(&res->coverage[i], !res->is_part));
    json_t *tests = put_member(root, "tests", json_array());
    for (size_t i = 0; i < res->test_count; i++)
        json_array_append_new(tests, test_json(&res->tests[i]));
    return root;
}

static bool save_json(const json_t *root, const char *path, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    if (json_dumpf(root, file.stream, JSON_INDENT(2) | JSON_REAL_PRECISION(6)) != 0) {
        fail_errno(err, path, "write");
        new_file_discard(&file);
        return false;
    }
    fputc('\n', file.stream);
    return new_file_commit(&file, err);
}

bool result_save(const result *res, const char *folder, error *err) {
    result sorted = result_sorted(res);
    json_t *root = result_json(&sorted);
    if (res->shard.count)
        put_member(root, "shard", shard_json(&res->shard));
    char *path = path_join(folder, RESULT_FILE);
    bool saved = save_json(root, path, err);
    free(path);
    json_decref(root);
    result_free(&sorted);
    return saved;
}
