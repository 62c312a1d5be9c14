/* Reads result.json. Members that it does not know are ignored. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "report/result/coverage.h"
#include "report/result/result.h"

enum { MAX_FILE_BYTES = 256 << 20 };

/* Getters return a harmless value for a bad member, and only the first complaint is kept. */
typedef struct {
    const char *path;
    char place[48]; /* "findings[3]." */
    bool ok;
    error *err;
} reader;

static void expect(reader *in, bool holds, const char *key, const char *what) {
    if (in->ok && !holds)
        in->ok = fail(in->err, "%s: damaged result: %s%s should be %s", in->path, in->place, key, what);
}

static int64_t get_number(reader *in, const json_t *object, const char *key, int64_t least) {
    const json_t *value = json_object_get(object, key);
    int64_t number = json_integer_value(value);
    bool valid = json_is_integer(value) && number >= least && number <= 2 * SSD13XX_MAX_TIME;
    expect(in, valid, key, least == 0 ? "a count" : "a time in picoseconds");
    return valid ? number : 0;
}

static uint64_t get_count(reader *in, const json_t *object, const char *key) {
    return (uint64_t)get_number(in, object, key, 0);
}

static ssd13xx_time get_time(reader *in, const json_t *object, const char *key) {
    return get_number(in, object, key, SSD13XX_NEVER);
}

static const char *get_text(reader *in, const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    expect(in, text != NULL, key, "text");
    return text ? text : "";
}

static bool get_flag(reader *in, const json_t *object, const char *key) {
    const json_t *flag = json_object_get(object, key);
    expect(in, json_is_boolean(flag), key, "true or false");
    return json_is_true(flag);
}

static bool is_null(const json_t *object, const char *key) {
    return json_is_null(json_object_get(object, key));
}

static char *copy_text_or_null(reader *in, const json_t *object, const char *key) {
    return is_null(object, key) ? NULL : copy_text(get_text(in, object, key));
}

static unsigned get_choice(reader *in, const json_t *object, const char *key, const char *const *names,
                           unsigned count) {
    const char *text = get_text(in, object, key);
    for (unsigned i = 0; i < count; i++) {
        if (strcmp(text, names[i]) == 0)
            return i;
    }
    char *example = format_text("a word such as \"%s\"", names[1]);
    expect(in, false, key, example);
    free(example);
    return 0;
}

static const json_t *get_list(reader *in, const json_t *object, const char *key) {
    const json_t *list = json_object_get(object, key);
    expect(in, json_is_array(list), key, "a list");
    return list;
}

static void read_histogram(reader *in, const json_t *list, ssd13xx_timing *timing) {
    bool is_sound = !list || (json_is_array(list) && json_array_size(list) <= SSD13XX_MARGIN_BINS);
    for (size_t bin = 0; is_sound && bin < json_array_size(list); bin++) {
        const json_t *count = json_array_get(list, bin);
        timing->histogram[bin] = (uint64_t)json_integer_value(count);
        is_sound = json_is_integer(count) && timing->histogram[bin] <= timing->checked;
    }
    expect(in, is_sound, "histogram", "a short list of counts");
}

static void read_timing(reader *in, const json_t *object, result *res) {
    timing_record *row = APPEND(res->timings, res->timing_count);
    expect(in, ssd13xx_find_param(get_text(in, object, "name"), &row->param), "name", "a timing parameter");
    row->chip = copy_text(get_text(in, object, "chip"));
    row->bus = copy_text(get_text(in, object, "bus"));
    row->timing.applies = true;
    row->timing.limit = get_time(in, object, "limit_ps");
    row->timing.checked = get_count(in, object, "checked");
    row->timing.verdict = get_choice(in, object, "verdict", verdict_names, COUNT_OF(verdict_names));
    read_histogram(in, json_object_get(object, "histogram"), &row->timing);
    if (row->timing.checked) {
        row->timing.worst = get_time(in, object, "worst_ps");
        row->timing.worst_from = get_time(in, object, "from_ps");
        row->timing.worst_to = get_time(in, object, "time_ps");
    }
}

static void read_finding(reader *in, const json_t *object, result *res) {
    finding *found = APPEND(res->findings, res->finding_count);
    found->rule = copy_text(get_text(in, object, "rule"));
    found->severity = get_choice(in, object, "severity", severity_names, COUNT_OF(severity_names));
    found->time = get_time(in, object, "time_ps");
    found->from = get_time(in, object, "from_ps");
    found->cycle = is_null(object, "cycle") ? -1 : get_number(in, object, "cycle", 0);
    found->count = get_count(in, object, "count");
    found->message = copy_text(get_text(in, object, "message"));
    found->test = copy_text_or_null(in, object, "test");
    if (json_object_get(object, "shrunk"))
        found->shrunk = copy_text(get_text(in, object, "shrunk"));
    if (json_object_get(object, "caused_by"))
        found->caused_by = copy_text(get_text(in, object, "caused_by"));
    found->only_at_min = json_is_true(json_object_get(object, "only_at_min"));
    found->waived = get_flag(in, object, "waived");

    const json_t *details = get_list(in, object, "details");
    for (size_t i = 0; i < json_array_size(details); i++) {
        const char *detail = json_string_value(json_array_get(details, i));
        expect(in, detail != NULL, "details", "lines of text");
        finding_add_detail(found, "%s", detail ? detail : "");
    }
}

static void read_test(reader *in, const json_t *object, result *res) {
    test_record *test = APPEND(res->tests, res->test_count);
    test->name = copy_text(get_text(in, object, "name"));
    test->status = get_choice(in, object, "status", test_status_names, COUNT_OF(test_status_names));
    test->chip = copy_text_or_null(in, object, "chip");
    test->bus = copy_text_or_null(in, object, "bus");
    test->timing = copy_text_or_null(in, object, "timing");
    test->feature = copy_text_or_null(in, object, "feature");
    test->reason = copy_text_or_null(in, object, "reason");
    test->cycles = get_count(in, object, "cycles");
    test->bytes = get_count(in, object, "bytes");
}

static void read_waiver(reader *in, const json_t *object, result *res) {
    *APPEND(res->waivers, res->waiver_count) = copy_text(get_text(in, object, "rule"));
}

static void read_coverage(reader *in, const json_t *object, result *res) {
    expect(in, result_read_coverage(res, object), "hit_set", "a set of the chip's bins");
}

static void read_list(reader *in, const json_t *root, const char *key, result *res,
                      void (*read_item)(reader *, const json_t *, result *)) {
    const json_t *list = get_list(in, root, key);
    for (size_t i = 0; in->ok && i < json_array_size(list); i++) {
        snprintf(in->place, sizeof in->place, "%s[%zu].", key, i);
        read_item(in, json_array_get(list, i), res);
    }
    in->place[0] = '\0';
}

static void read_counts(reader *in, const json_t *root, result *res) {
    res->cycles = get_count(in, root, "cycles");
    snprintf(in->place, sizeof in->place, "bytes.");
    res->command_bytes = get_count(in, json_object_get(root, "bytes"), "command");
    res->data_bytes = get_count(in, json_object_get(root, "bytes"), "data");
    snprintf(in->place, sizeof in->place, "compared.");
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        res->compared[kind] = get_count(in, json_object_get(root, "compared"), compared_names[kind]);
    in->place[0] = '\0';
}

static void read_shard(reader *in, const json_t *object, shard_record *shard) {
    snprintf(in->place, sizeof in->place, "shard.");
    shard->index = get_count(in, object, "index");
    shard->count = get_count(in, object, "count");
    expect(in, shard->count <= MOST_SHARDS, "count", "a number of shards");
    expect(in, shard->index >= 1 && shard->index <= shard->count, "index", "from 1 to the count");
    const char *digits = get_text(in, object, "fingerprint");
    expect(in, strlen(digits) == 16 && strspn(digits, "0123456789abcdef") == 16, "fingerprint",
           "16 hex digits");
    shard->fingerprint = strtoull(digits, NULL, 16);
    shard->folder = copy_text(get_text(in, object, "folder"));
    shard->is_bundled = get_flag(in, object, "bundled");
    shard->has_all_waves = get_flag(in, object, "waves");
    shard->has_code_coverage = get_flag(in, object, "coverage");
    in->place[0] = '\0';
}

static void read_chip_choice(reader *in, const json_t *object, chip_choice *choice) {
    snprintf(in->place, sizeof in->place, "identified.");
    choice->chip = copy_text(get_text(in, object, "chip"));
    choice->reason = copy_text_or_null(in, object, "reason");
    const json_t *others = get_list(in, object, "also_fit");
    for (size_t i = 0; i < json_array_size(others); i++) {
        const char *chip = json_string_value(json_array_get(others, i));
        expect(in, chip != NULL, "also_fit", "names of chips");
        *APPEND(choice->also_fit, choice->also_fit_count) = copy_text(chip ? chip : "");
    }
    in->place[0] = '\0';
}

static bool read_result(const json_t *root, const char *path, result *res, error *err) {
    json_int_t format = json_integer_value(json_object_get(root, "format"));
    if (format < 1)
        return fail(err, "%s: not a result of oledcheck: it has no format number", path);
    if (format > RESULT_FORMAT)
        return fail(err, "%s: format %lld is newer than this oledcheck, which reads format %d", path, format,
                    RESULT_FORMAT);

    reader in = {.path = path, .ok = true, .err = err};
    read_counts(&in, root, res);
    read_list(&in, root, "timing", res, read_timing);
    read_list(&in, root, "findings", res, read_finding);
    read_list(&in, root, "tests", res, read_test);
    if (json_object_get(root, "waivers"))
        read_list(&in, root, "waivers", res, read_waiver);
    if (json_object_get(root, "coverage"))
        read_list(&in, root, "coverage", res, read_coverage);
    if (json_object_get(root, "identified"))
        read_chip_choice(&in, json_object_get(root, "identified"), &res->chip_choice);
    if (json_object_get(root, "shard"))
        read_shard(&in, json_object_get(root, "shard"), &res->shard);
    const char *verdict = verdict_names[result_passes(res) ? SSD13XX_PASS : SSD13XX_FAIL];
    expect(&in, strcmp(get_text(&in, root, "verdict"), verdict) == 0, "verdict", "what the findings say");
    return in.ok;
}

static json_t *load_json(const char *path, error *err) {
    char *text = text_load(path, MAX_FILE_BYTES, err);
    if (!text)
        return NULL;
    json_error_t problem;
    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!root)
        fail_at(err, path, problem.line, "not valid JSON: %s", problem.text);
    free(text);
    return root;
}

bool result_load(result *res, const char *folder, error *err) {
    *res = (result){0};
    char *path = path_join(folder, RESULT_FILE);
    json_t *root = load_json(path, err);
    bool loaded = root && read_result(root, path, res, err);
    if (!loaded)
        result_free(res);
    json_decref(root);
    free(path);
    return loaded;
}
