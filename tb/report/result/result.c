#include "report/result/result.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/result/coverage.h"

const char *const severity_names[] = {"note", "warning", "error"};
const char *const verdict_names[] = {"unseen", "pass", "unresolved", "fail"};
const char *const test_status_names[] = {"pass", "fail", "not-claimed", "not-observable"};
const char *const compared_names[] = {"ram_writes", "reads",     "acks",        "display_clocks",
                                      "pixels",     "registers", "expectations"};

/* ---- Ownership ---- */

static char *copy_optional(const char *text) {
    return text ? copy_text(text) : NULL;
}

static finding copy_finding(const finding *found) {
    finding copy = *found;
    copy.rule = copy_text(found->rule);
    copy.message = copy_text(found->message);
    copy.test = copy_optional(found->test);
    copy.shrunk = copy_optional(found->shrunk);
    copy.caused_by = copy_optional(found->caused_by);
    copy.details = NULL;
    copy.detail_count = 0;
    for (size_t i = 0; i < found->detail_count; i++)
        finding_add_detail(&copy, "%s", found->details[i]);
    return copy;
}

static void free_finding(finding *found) {
    for (size_t i = 0; i < found->detail_count; i++)
        free(found->details[i]);
    free((void *)found->details);
    free(found->rule);
    free(found->message);
    free(found->test);
    free(found->shrunk);
    free(found->caused_by);
}

static chip_choice copy_chip_choice(const chip_choice *choice) {
    chip_choice copy = {.chip = copy_optional(choice->chip), .reason = copy_optional(choice->reason)};
    for (size_t i = 0; i < choice->also_fit_count; i++)
        *APPEND(copy.also_fit, copy.also_fit_count) = copy_text(choice->also_fit[i]);
    return copy;
}

static void free_chip_choice(chip_choice *choice) {
    for (size_t i = 0; i < choice->also_fit_count; i++)
        free(choice->also_fit[i]);
    free((void *)choice->also_fit);
    free(choice->chip);
    free(choice->reason);
}

static void append_test(result *res, const test_record *test) {
    test_record *copy = APPEND(res->tests, res->test_count);
    *copy = *test;
    copy->name = copy_text(test->name);
    copy->chip = copy_optional(test->chip);
    copy->bus = copy_optional(test->bus);
    copy->timing = copy_optional(test->timing);
    copy->feature = copy_optional(test->feature);
    copy->reason = copy_optional(test->reason);
}

static void free_test(test_record *test) {
    free(test->name);
    free(test->chip);
    free(test->bus);
    free(test->timing);
    free(test->feature);
    free(test->reason);
}

void result_free(result *res) {
    for (size_t i = 0; i < res->timing_count; i++) {
        free(res->timings[i].chip);
        free(res->timings[i].bus);
    }
    for (size_t i = 0; i < res->finding_count; i++)
        free_finding(&res->findings[i]);
    for (size_t i = 0; i < res->test_count; i++)
        free_test(&res->tests[i]);
    for (size_t i = 0; i < res->waiver_count; i++)
        free(res->waivers[i]);
    free((void *)res->waivers);
    free_chip_choice(&res->chip_choice);
    free(res->shard.folder);
    free(res->coverage);
    free(res->timings);
    free(res->findings);
    free(res->tests);
    *res = (result){0};
}

/* ---- Order ---- */

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* "random-9" comes before "random-10". */
static int compare_names(const char *a, const char *b) {
    return strverscmp(a ? a : "", b ? b : "");
}

static int first_difference(const int *orders, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (orders[i])
            return orders[i];
    }
    return 0;
}

static int compare_buses(const char *a, const char *b) {
    ssd13xx_bus first = SSD13XX_BUS_COUNT;
    ssd13xx_bus second = SSD13XX_BUS_COUNT;
    bool known = a && b && ssd13xx_find_bus(a, &first) && ssd13xx_find_bus(b, &second);
    return known ? COMPARE(first, second) : compare_names(a, b);
}

static int compare_findings(const void *left, const void *right) {
    const finding *a = left;
    const finding *b = right;
    int orders[] = {COMPARE(a->waived, b->waived),   COMPARE(b->severity, a->severity),
                    compare_names(a->test, b->test), COMPARE(a->time, b->time),
                    strcmp(a->rule, b->rule),        strcmp(a->message, b->message)};
    return first_difference(orders, COUNT_OF(orders));
}

static int compare_timings(const void *left, const void *right) {
    const timing_record *a = left;
    const timing_record *b = right;
    int orders[] = {compare_names(a->chip, b->chip), compare_buses(a->bus, b->bus),
                    COMPARE(a->param, b->param)};
    return first_difference(orders, COUNT_OF(orders));
}

static int compare_tests(const void *left, const void *right) {
    const test_record *a = left;
    const test_record *b = right;
    int orders[] = {compare_names(a->chip, b->chip), compare_buses(a->bus, b->bus),
                    compare_names(a->timing, b->timing), compare_names(a->name, b->name)};
    return first_difference(orders, COUNT_OF(orders));
}

/* ---- Adding ---- */

static PRINTF_LIKE(1, 0) char *format_list(const char *format, va_list arguments) {
    char *text = NULL;
    return vasprintf(&text, format, arguments) < 0 ? copy_text(format) : text;
}

finding *result_add_finding(result *res, rule_id rule, ssd13xx_severity severity, ssd13xx_time time,
                            const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *message = format_list(format, arguments);
    va_end(arguments);

    finding *found = APPEND(res->findings, res->finding_count);
    *found = (finding){.rule = copy_text(rule_of(rule).name),
                       .severity = severity,
                       .from = time,
                       .time = time,
                       .cycle = -1,
                       .count = 1,
                       .message = message};
    return found;
}

void finding_add_detail(finding *found, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *detail = format_list(format, arguments);
    va_end(arguments);
    *APPEND(found->details, found->detail_count) = detail;
}

void finding_set_cause(finding *effect, rule_id cause) {
    free(effect->caused_by);
    effect->caused_by = copy_text(rule_of(cause).name);
    effect->severity = SSD13XX_NOTE;
}

void result_add_test(result *res, const test_record *test) {
    append_test(res, test);
    for (size_t i = 0; i < res->finding_count; i++) {
        if (!res->findings[i].test)
            res->findings[i].test = copy_text(test->name);
    }
}

static timing_record *timing_row(result *res, const char *chip, const char *bus, ssd13xx_param param) {
    for (size_t i = 0; i < res->timing_count; i++) {
        timing_record *row = &res->timings[i];
        if (row->param == param && strcmp(row->bus, bus) == 0 && strcmp(row->chip, chip) == 0)
            return row;
    }
    timing_record *row = APPEND(res->timings, res->timing_count);
    *row = (timing_record){.chip = copy_text(chip), .bus = copy_text(bus), .param = param};
    return row;
}

/* Of equal cases the earliest counts, so that the order of merging does not matter. */
static bool is_worse(ssd13xx_param param, const ssd13xx_timing *a, const ssd13xx_timing *b) {
    int sense = ssd13xx_param_of(param)->is_maximum ? -1 : 1;
    int orders[] = {sense * COMPARE(a->worst, b->worst), COMPARE(a->worst_to, b->worst_to),
                    COMPARE(a->worst_from, b->worst_from)};
    return first_difference(orders, COUNT_OF(orders)) < 0;
}

static void merge_timing(timing_record *row, const ssd13xx_timing *part) {
    ssd13xx_timing *whole = &row->timing;
    if (part->checked && (!whole->checked || is_worse(row->param, part, whole))) {
        whole->worst = part->worst;
        whole->worst_from = part->worst_from;
        whole->worst_to = part->worst_to;
    }
    if (part->verdict > whole->verdict)
        whole->verdict = part->verdict;
    whole->applies = true;
    whole->limit = part->limit;
    whole->checked += part->checked;
    for (size_t bin = 0; bin < SSD13XX_MARGIN_BINS; bin++)
        whole->histogram[bin] += part->histogram[bin];
}

static void add_model_timing(result *res, const ssd13xx *model, const uint64_t *excused) {
    const char *bus = ssd13xx_bus_of(model->config.bus)->name;
    for (ssd13xx_param param = 0; param < SSD13XX_PARAM_COUNT; param++) {
        ssd13xx_timing timing = model->timing[param];
        if (!timing.applies)
            continue;
        if (timing.verdict == SSD13XX_FAIL && excused && excused[param] &&
            excused[param] >= model->findings[param].count)
            timing = (ssd13xx_timing){.limit = timing.limit};
        merge_timing(timing_row(res, model->config.chip->name, bus, param), &timing);
    }
}

void result_add_model(result *res, const ssd13xx *model, const uint64_t *excused) {
    res->command_bytes += model->command_bytes;
    res->data_bytes += model->data_bytes;
    add_model_timing(res, model, excused);
    for (ssd13xx_rule rule = 0; rule < SSD13XX_RULE_COUNT; rule++) {
        const ssd13xx_finding *breach = &model->findings[rule];
        uint64_t forgiven = excused ? excused[rule] : 0;
        if (breach->count <= forgiven)
            continue;
        ssd13xx_rule_info info = ssd13xx_rule_of(rule);
        finding *found = result_add_finding(res, rule, info.severity, breach->time, "%s", breach->message);
        found->from = breach->from;
        found->count = breach->count - forgiven;
        if (forgiven)
            finding_add_detail(found, "this is the first breach; the test expects %llu of the %llu",
                               (unsigned long long)forgiven, (unsigned long long)breach->count);
        if (info.fix)
            finding_add_detail(found, "%s", info.fix);
    }
}

void result_drop_timing(result *res) {
    for (size_t i = 0; i < res->timing_count; i++) {
        result_drop(res, (rule_id)res->timings[i].param);
        free(res->timings[i].chip);
        free(res->timings[i].bus);
    }
    res->timing_count = 0;
}

/* ---- The verdict ---- */

ssd13xx_time timing_margin(const timing_record *row) {
    ssd13xx_time excess = row->timing.worst - row->timing.limit;
    return ssd13xx_param_of(row->param)->is_maximum ? -excess : excess;
}

/* The margin must span two samples: one that the new measurement may lose, and one of doubt. No rate is sure
 * to decide a margin of 0: ten times the present one is the next to try. */
double timing_deciding_hz(const timing_record *row, ssd13xx_time resolution) {
    double margin = (double)llabs(timing_margin(row));
    return PICOSECONDS_A_SECOND / (margin > 0 ? margin / 2 : (double)resolution / 10);
}

bool finding_fails(const finding *found) {
    return found->severity == SSD13XX_ERROR && !found->waived;
}

const finding *result_first_error(const result *res) {
    const finding *first = NULL;
    for (size_t i = 0; i < res->finding_count; i++) {
        const finding *found = &res->findings[i];
        if (finding_fails(found) && (!first || found->time < first->time))
            first = found;
    }
    return first;
}

bool result_passes(const result *res) {
    for (size_t i = 0; i < res->finding_count; i++) {
        if (finding_fails(&res->findings[i]))
            return false;
    }
    return true;
}

static bool has_only_waived_errors(const result *res, const char *test) {
    bool waived = false;
    for (size_t i = 0; i < res->finding_count; i++) {
        const finding *found = &res->findings[i];
        if (found->severity != SSD13XX_ERROR || compare_names(found->test, test) != 0)
            continue;
        if (!found->waived)
            return false;
        waived = true;
    }
    return waived;
}

static void list_waiver(result *res, const char *rule) {
    for (size_t i = 0; i < res->waiver_count; i++) {
        if (strcasecmp(res->waivers[i], rule) == 0)
            return;
    }
    *APPEND(res->waivers, res->waiver_count) = copy_text(rule);
}

size_t result_count_waived(const result *res, const char *rule) {
    size_t count = 0;
    for (size_t i = 0; i < res->finding_count; i++)
        count += res->findings[i].waived && strcasecmp(res->findings[i].rule, rule) == 0;
    return count;
}

void result_waive(result *res, const char *rule) {
    list_waiver(res, rule);
    for (size_t i = 0; i < res->finding_count; i++)
        res->findings[i].waived |= strcasecmp(res->findings[i].rule, rule) == 0;
    for (size_t i = 0; i < res->test_count; i++) {
        if (res->tests[i].status == TEST_FAIL && has_only_waived_errors(res, res->tests[i].name))
            res->tests[i].status = TEST_PASS;
    }
}

/* ---- Merging ---- */

/* Errors stay apart, as each test's has its own waveform, and effects stay with their cause. */
static finding *find_group(result *res, const finding *found) {
    for (size_t i = 0; found->severity != SSD13XX_ERROR && i < res->finding_count; i++) {
        finding *other = &res->findings[i];
        if (other->severity == found->severity && other->waived == found->waived &&
            strcmp(other->rule, found->rule) == 0 && !other->caused_by && !found->caused_by)
            return other;
    }
    return NULL;
}

static void append_finding(result *res, const finding *found) {
    *APPEND(res->findings, res->finding_count) = copy_finding(found);
}

static void merge_finding(result *whole, const finding *found) {
    finding *group = find_group(whole, found);
    if (!group) {
        append_finding(whole, found);
        return;
    }
    uint64_t count = group->count + found->count;
    if (compare_findings(found, group) < 0) {
        free_finding(group);
        *group = copy_finding(found);
    }
    group->count = count;
}

static void merge_all_but_findings(result *whole, const result *part) {
    if (part->traffic.measured)
        whole->traffic = part->traffic;
    if (!whole->chip_choice.chip && part->chip_choice.chip)
        whole->chip_choice = copy_chip_choice(&part->chip_choice);
    whole->command_bytes += part->command_bytes;
    whole->data_bytes += part->data_bytes;
    whole->cycles += part->cycles;
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        whole->compared[kind] += part->compared[kind];
    for (size_t i = 0; i < part->timing_count; i++) {
        const timing_record *row = &part->timings[i];
        timing_record *merged = timing_row(whole, row->chip, row->bus, row->param);
        merge_timing(merged, &row->timing);
        merged->is_need |= row->is_need;
        merged->is_floor |= row->is_floor;
    }
    for (size_t i = 0; i < part->test_count; i++)
        append_test(whole, &part->tests[i]);
    for (size_t i = 0; i < part->waiver_count; i++)
        list_waiver(whole, part->waivers[i]);
    whole->lacks_coverage |= part->lacks_coverage;
    for (size_t i = 0; i < part->coverage_count; i++)
        result_add_coverage(whole, &part->coverage[i]);
}

void result_merge(result *whole, const result *part) {
    merge_all_but_findings(whole, part);
    for (size_t i = 0; i < part->finding_count; i++)
        merge_finding(whole, &part->findings[i]);
}

result result_sorted(const result *res) {
    result copy = {.is_part = res->is_part};
    merge_all_but_findings(&copy, res);
    for (size_t i = 0; i < res->finding_count; i++)
        append_finding(&copy, &res->findings[i]);
    if (copy.findings)
        qsort(copy.findings, copy.finding_count, sizeof *copy.findings, compare_findings);
    if (copy.timings)
        qsort(copy.timings, copy.timing_count, sizeof *copy.timings, compare_timings);
    if (copy.tests)
        qsort(copy.tests, copy.test_count, sizeof *copy.tests, compare_tests);
    return copy;
}

void result_remove_finding(result *res, size_t index) {
    free_finding(&res->findings[index]);
    res->finding_count--;
    memmove(&res->findings[index], &res->findings[index + 1],
            (res->finding_count - index) * sizeof *res->findings);
}

bool finding_is(const finding *found, rule_id rule) {
    return strcmp(found->rule, rule_of(rule).name) == 0;
}

finding *result_find(result *res, rule_id rule) {
    for (size_t i = 0; i < res->finding_count; i++) {
        if (finding_is(&res->findings[i], rule))
            return &res->findings[i];
    }
    return NULL;
}

void result_drop(result *res, rule_id rule) {
    for (size_t i = res->finding_count; i-- > 0;) {
        if (finding_is(&res->findings[i], rule))
            result_remove_finding(res, i);
    }
}
