#include "report/junit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "base/units.h"
#include "report/escape.h"
#include "report/folder.h"

enum { MAX_JUNIT_BYTES = 256 << 20 };

/* The cases are gathered in memory, as their totals stand before them. */
typedef struct {
    const result *res;
    FILE *stream;
    bool *is_told; /* by finding */
    size_t cases, failures, skips;
    double seconds; /* that the command has taken */
} suite;

/* XML 1.0 has no way to write control characters, U+FFFE or U+FFFF, so they become \xNN. */
static void put_text(FILE *stream, const char *text) {
    char *shown = escape_for_terminal(text ? text : "");
    for (const char *at = shown; *at; at++) {
        if (strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0) {
            fprintf(stream, "\\xEF\\xBF\\x%02X", (unsigned char)at[2]);
            at += 2;
        } else if (strchr("<>&\"", *at)) {
            fprintf(stream, "&#%d;", *at);
        } else {
            fputc(*at, stream);
        }
    }
    free(shown);
}

static void put_attribute(FILE *stream, const char *name, const char *value) {
    fprintf(stream, " %s=\"", name);
    put_text(stream, value);
    fputc('"', stream);
}

static void put_headline(FILE *stream, const finding *found) {
    fprintf(stream, "%s[", found->waived ? "waived" : severity_names[found->severity]);
    put_text(stream, found->rule);
    fprintf(stream, "]: %s: ", time_text(found->time).text);
    put_text(stream, found->message);
    if (found->count > 1)
        fprintf(stream, " (%s times)", count_text(found->count).text);
}

static void put_effects(FILE *stream, const result *res, const finding *cause) {
    const char *lead = "\n  this also explains:";
    for (const finding *effect = res->findings; effect < res->findings + res->finding_count; effect++) {
        if (finding_cause(res, effect) != cause)
            continue;
        fprintf(stream, "%s\n    ", lead);
        put_headline(stream, effect);
        lead = "";
    }
}

/* The last detail is the next step, so the effects come before it. */
static void put_finding(FILE *stream, const result *res, const finding *found) {
    put_headline(stream, found);
    if (found->detail_count == 0)
        put_effects(stream, res, found);
    for (size_t i = 0; i < found->detail_count; i++) {
        if (i + 1 == found->detail_count)
            put_effects(stream, res, found);
        fputs("\n  ", stream);
        put_text(stream, found->details[i]);
    }
    fputc('\n', stream);
}

/* ---- A case ---- */

typedef struct {
    char *group; /* freed with the case */
    const char *name;
    const char *skipped; /* the reason, or NULL */
    double seconds;
    const finding **findings;
    size_t finding_count;
} junit_case;

static void take_finding(suite *all, junit_case *one, size_t index) {
    one->findings = (const finding **)grow((void *)one->findings, one->finding_count, sizeof *one->findings);
    one->findings[one->finding_count++] = &all->res->findings[index];
    all->is_told[index] = true;
}

static void put_findings(const suite *all, const junit_case *one) {
    for (size_t i = 0; i < one->finding_count; i++)
        put_finding(all->stream, all->res, one->findings[i]);
}

static void put_outcome(suite *all, const junit_case *one) {
    FILE *stream = all->stream;
    for (size_t i = 0; i < one->finding_count; i++) {
        if (!finding_fails(one->findings[i]))
            continue;
        all->failures++;
        fputs("<failure", stream);
        put_attribute(stream, "type", one->findings[i]->rule);
        put_attribute(stream, "message", one->findings[i]->message);
        fputc('>', stream);
        put_findings(all, one);
        fputs("</failure>", stream);
        return;
    }
    if (one->skipped) {
        all->skips++;
        fputs("<skipped", stream);
        put_attribute(stream, "message", one->skipped);
        fputs("/>", stream);
    }
    if (one->finding_count > 0) {
        fputs("<system-out>", stream);
        put_findings(all, one);
        fputs("</system-out>", stream);
    }
}

static void put_case(suite *all, junit_case *one) {
    all->cases++;
    fputs("    <testcase", all->stream);
    put_attribute(all->stream, "classname", one->group);
    put_attribute(all->stream, "name", one->name);
    fprintf(all->stream, " time=\"%.6f\">", one->seconds);
    put_outcome(all, one);
    fputs("</testcase>\n", all->stream);
    free((void *)one->findings);
    free(one->group);
}

/* ---- The kinds of case ---- */

static void put_test(suite *all, const test_record *test) {
    bool ran = test->status == TEST_PASS || test->status == TEST_FAIL;
    char *reason = format_text("%s: %s", test_status_names[test->status], test->reason ? test->reason : "");
    junit_case one = {.group = format_text("%s.%s", test->chip, test->bus),
                      .name = test->name,
                      .seconds = test->seconds,
                      .skipped = ran ? NULL : reason};
    for (size_t i = 0; i < all->res->finding_count; i++) {
        const char *owner = all->res->findings[i].test;
        if (!all->is_told[i] && owner && strcmp(owner, test->name) == 0)
            take_finding(all, &one, i);
    }
    put_case(all, &one);
    free(reason);
}

static bool is_about(const result *res, const finding *found, const timing_record *row) {
    if (strcmp(found->rule, ssd13xx_param_of(row->param)->name) != 0)
        return false;
    for (const test_record *test = res->tests; found->test && test < res->tests + res->test_count; test++) {
        if (strcmp(test->name, found->test) == 0)
            return strcmp(test->bus, row->bus) == 0;
    }
    return true;
}

static void put_row(suite *all, const timing_record *row) {
    static const char *const reasons[] = {[SSD13XX_UNSEEN] = "not seen, so not checked",
                                          [SSD13XX_UNRESOLVED] = "unresolved: sampled too slowly to decide",
                                          [SSD13XX_FAIL] = "waived"}; /* or else its finding fails the case */
    junit_case one = {.group = format_text("%s.%s", row->chip, row->bus),
                      .name = ssd13xx_param_of(row->param)->name,
                      .seconds = all->seconds / (double)all->res->timing_count, /* one pass judges all */
                      .skipped = reasons[row->timing.verdict]};
    for (size_t i = 0; i < all->res->finding_count; i++) {
        const finding *found = &all->res->findings[i];
        if (!is_about(all->res, found, row))
            continue;
        if (finding_cause(all->res, found))
            one.skipped = "follows from another finding";
        else
            take_finding(all, &one, i);
    }
    put_case(all, &one);
}

static void put_error(suite *all, size_t index) {
    const finding *found = &all->res->findings[index];
    junit_case one = {.group = copy_text("errors"),
                      .name = found->test ? found->test : found->rule,
                      .skipped = found->waived ? "waived" : NULL};
    take_finding(all, &one, index);
    put_case(all, &one);
}

static void put_cases(suite *all, bool is_suite) {
    const result *res = all->res;
    for (size_t i = 0; i < res->finding_count; i++)
        all->is_told[i] = finding_cause(res, &res->findings[i]) != NULL; /* with its cause */
    for (size_t i = 0; is_suite && i < res->test_count; i++)
        put_test(all, &res->tests[i]);
    for (size_t i = 0; !is_suite && i < res->timing_count; i++)
        put_row(all, &res->timings[i]);
    for (size_t i = 0; i < res->finding_count; i++) {
        if (!all->is_told[i] && res->findings[i].severity == SSD13XX_ERROR)
            put_error(all, i);
    }
    fputs("    <system-out>", all->stream);
    for (size_t i = 0; i < res->finding_count; i++) {
        if (!all->is_told[i])
            put_finding(all->stream, res, &res->findings[i]);
    }
    fputs("</system-out>\n", all->stream);
}

/* A suite lasts at least as long as its tests together, which may have run side by side or in other shards.
 */
static double suite_seconds(const suite *all) {
    double sum = 0;
    for (size_t i = 0; i < all->res->test_count; i++)
        sum += all->res->tests[i].seconds;
    return sum > all->seconds ? sum : all->seconds;
}

/* In UTC with no zone, as Ant's schema demands. */
static void put_timestamp(FILE *stream, double seconds_ago) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    time_t start = (time_t)((double)now.tv_sec + (double)now.tv_nsec / 1e9 - seconds_ago);
    struct tm date;
    char text[32];
    if (gmtime_r(&start, &date) && strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &date))
        put_attribute(stream, "timestamp", text);
}

static void write_suite(job_title title, const result *sorted, FILE *stream) {
    char *cases = NULL;
    size_t size = 0;
    suite all = {.res = sorted,
                 .seconds = stopwatch_seconds(),
                 .stream = must_have(open_memstream(&cases, &size)),
                 .is_told = allocate(sorted->finding_count + 1, sizeof(bool))};
    put_cases(&all, title.is_suite);
    fclose(all.stream);
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"oledcheck %s ",
            title.command);
    put_text(stream, title.subject);
    fprintf(stream, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\" time=\"%.6f\"", all.cases,
            all.failures, all.skips, suite_seconds(&all));
    put_timestamp(stream, all.seconds);
    fprintf(stream, ">\n%s", (const char *)must_have(cases));
    fputs("  </testsuite>\n</testsuites>\n", stream);
    free(all.is_told);
    free(cases);
}

bool junit_save(job_title title, const result *sorted, const char *folder, error *err) {
    char *path = path_join(folder, JUNIT_FILE);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (opened)
        write_suite(title, sorted, file.stream);
    return opened && new_file_commit(&file, err);
}

/* What stands before a test's time. The caller frees it. */
static char *time_label(const test_record *test) {
    char *label = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&label, &size));
    put_attribute(stream, "name", test->name);
    fputs(" time=\"", stream);
    fclose(stream);
    return must_have(label);
}

/* The two files have the tests in the same order. */
void junit_load_times(result *res, const char *folder) {
    error absent;
    char *path = path_join(folder, JUNIT_FILE);
    char *text = text_load(path, MAX_JUNIT_BYTES, &absent);
    const char *at = text;
    for (size_t i = 0; at && i < res->test_count; i++) {
        char *label = time_label(&res->tests[i]);
        at = strstr(at, label);
        double seconds = at ? strtod(at + strlen(label), NULL) : 0;
        res->tests[i].seconds = isfinite(seconds) && seconds > 0 ? seconds : 0;
        free(label);
    }
    free(text);
    free(path);
}
