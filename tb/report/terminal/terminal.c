#include "report/terminal/terminal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/units.h"
#include "report/terminal/table.h"

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* ---- Findings ---- */

static void print_detail(const char *text, FILE *stream) {
    fputs("  ", stream);
    print_text(stream, INK_PLAIN, text);
    fputc('\n', stream);
}

/* The last detail is the next step, so the effects come before it. */
static void print_details(const result *res, const finding *found, FILE *stream) {
    for (size_t i = 0; i + 1 < found->detail_count; i++)
        print_detail(found->details[i], stream);
    char *effects = finding_effects_text(res, found);
    if (effects)
        print_detail(effects, stream);
    free(effects);
    if (found->detail_count > 0)
        print_detail(found->details[found->detail_count - 1], stream);
}

static void print_finding(const result *res, const finding *found, FILE *stream) {
    static const ink inks[] = {INK_CYAN, INK_YELLOW, INK_RED};
    char *label = format_text("%s[%s]", severity_names[found->severity], found->rule);
    print_text(stream, found->waived ? INK_PLAIN : inks[found->severity], label);
    free(label);
    fprintf(stream, ": %s", time_text(found->time).text);
    if (found->cycle >= 0)
        fprintf(stream, ", cycle %" PRId64, found->cycle);
    fputs(": ", stream);
    print_text(stream, INK_BOLD, found->message);
    if (found->count > 1)
        fprintf(stream, " (%s times)", count_text(found->count).text);
    fputs(found->waived ? " (waived)\n" : "\n", stream);
    if (res->test_count > 1 && found->test) {
        fputs("  in test ", stream);
        print_text(stream, INK_PLAIN, found->test);
        fputc('\n', stream);
    }
    print_details(res, found, stream);
}

/* Prints finding number `index`, and returns how many it stands for. */
static size_t print_cause(const result *res, size_t index, FILE *stream) {
    size_t count = 1;
    for (size_t i = index + 1; i < res->finding_count; i++)
        count += findings_share_cause(&res->findings[index], &res->findings[i]);
    print_finding(res, &res->findings[index], stream);
    if (count > 1)
        fprintf(stream, "  %s more test%s shrank to the same vector\n", count_text(count - 1).text,
                plural(count - 1));
    return count;
}

/* Prints the first few findings that are like number `first`, counts the rest, and marks them all as done. */
static void print_alike(const result *res, size_t first, bool *done, FILE *stream) {
    const finding *leader = &res->findings[first];
    size_t count = 0;
    size_t covered = 0;
    for (size_t i = first; i < res->finding_count; i++) {
        if (!findings_are_alike(leader, &res->findings[i]))
            continue;
        done[i] = true;
        count++;
        if (finding_is_shown(res, i))
            covered += print_cause(res, i, stream);
    }
    if (count > covered) {
        fprintf(stream, "... and %s more of %s[", count_text(count - covered).text,
                severity_names[leader->severity]);
        print_text(stream, INK_PLAIN, leader->rule);
        fputs("], listed in " RESULT_FILE "\n", stream);
    }
}

void print_findings(const result *res, FILE *stream) {
    result sorted = result_sorted(res);
    bool *done = allocate(sorted.finding_count + 1, sizeof *done);
    for (size_t i = 0; i < sorted.finding_count; i++) {
        if (!done[i] && !finding_cause(&sorted, &sorted.findings[i]))
            print_alike(&sorted, i, done, stream);
    }
    free(done);
    result_free(&sorted);
}

/* ---- Timing ---- */

static char *describe_verdict(const timing_record *row, const traffic_figures *traffic) {
    const char *verdict = verdict_names[row->timing.verdict];
    char *text = row->timing.verdict == SSD13XX_UNRESOLVED && traffic->resolution > 0
                     ? format_text("%s: sample at %s or more", verdict,
                                   frequency_text(timing_deciding_hz(row, traffic->resolution)).text)
                     : copy_text(verdict);
    if (row->param != SSD13XX_TCYCLE || traffic->clock_hz <= 0)
        return text;
    char *with_clock = format_text("%s (mean clock %s)", text, frequency_text(traffic->clock_hz).text);
    free(text);
    return with_clock;
}

static void add_timing_row(table *grid, const timing_record *row, const traffic_figures *traffic) {
    static const ink inks[] = {INK_PLAIN, INK_GREEN, INK_YELLOW, INK_RED};
    const ssd13xx_param_info *param = ssd13xx_param_of(row->param);
    const ssd13xx_timing *timing = &row->timing;
    char *verdict = describe_verdict(row, traffic);
    char *limit = format_text("%s %s", time_text(timing->limit).text, param->is_maximum ? "max" : "min");
    bool seen = timing->checked > 0;
    table_add(grid, INK_PLAIN, param->name);
    table_add(grid, INK_PLAIN, limit);
    table_add(grid, INK_PLAIN, seen ? time_text(timing->worst).text : NULL);
    table_add(grid, INK_PLAIN, seen ? time_text(timing_margin(row)).text : NULL);
    table_add(grid, INK_PLAIN, count_text(timing->checked).text);
    table_add(grid, INK_PLAIN, seen ? time_text(timing->worst_to).text : NULL);
    table_add(grid, inks[timing->verdict], verdict);
    free(verdict);
    free(limit);
}

static bool share_table(const timing_record *a, const timing_record *b) {
    return same_text(a->chip, b->chip) && same_text(a->bus, b->bus);
}

void print_timing(const result *res, FILE *stream) {
    result sorted = result_sorted(res);
    for (size_t i = 0; i < sorted.timing_count;) {
        const timing_record *first = &sorted.timings[i];
        if (i > 0)
            fputc('\n', stream);
        char *title = format_text("%s %s", first->chip, first->bus);
        table grid = {.columns = "lrrrrrl"};
        table_add_headings(&grid,
                           (const char *[]){title, "limit", "worst", "margin", "checked", "at", "verdict"});
        for (; i < sorted.timing_count && share_table(first, &sorted.timings[i]); i++)
            add_timing_row(&grid, &sorted.timings[i], &res->traffic);
        table_print(&grid, stream);
        free(title);
    }
    result_free(&sorted);
}

void print_traffic(const result *res, FILE *stream) {
    const traffic_figures *traffic = &res->traffic;
    if (traffic->clock_hz > 0)
        fprintf(stream, "bus load %.3g%% over %s; ", 100 * traffic->load, time_text(traffic->duration).text);
    fprintf(stream, "%s frame%s sent", count_text(traffic->frames).text, plural(traffic->frames));
    if (traffic->frame_hz > 0)
        fprintf(stream, ", %.*f a second", traffic->frame_hz < 1 ? 4 : 1, traffic->frame_hz);
    fprintf(stream, "; %s%s distinct picture%s%s\n", traffic->has_more_pictures ? "the first " : "",
            count_text(traffic->pictures).text, plural(traffic->pictures),
            traffic->has_more_pictures ? " kept" : "");
}

/* ---- Tests ---- */

typedef struct {
    uint64_t passed, failed, skipped, bytes, cycles;
} tally;

static void count_test(tally *sum, const test_record *test) {
    sum->passed += test->status == TEST_PASS;
    sum->failed += test->status == TEST_FAIL;
    sum->skipped += test->status != TEST_PASS && test->status != TEST_FAIL;
    sum->bytes += test->bytes;
    sum->cycles += test->cycles;
}

static void add_tests_row(table *grid, const test_record *first, const tally *sum) {
    table_add(grid, INK_PLAIN, first->chip);
    table_add(grid, INK_PLAIN, first->bus);
    table_add(grid, INK_PLAIN, first->timing);
    table_add(grid, sum->passed ? INK_GREEN : INK_PLAIN, count_text(sum->passed).text);
    table_add(grid, sum->failed ? INK_RED : INK_PLAIN, count_text(sum->failed).text);
    table_add(grid, INK_PLAIN, count_text(sum->skipped).text);
    table_add(grid, INK_PLAIN, count_text(sum->bytes).text);
    table_add(grid, INK_PLAIN, count_text(sum->cycles).text);
}

static bool share_row(const test_record *a, const test_record *b) {
    return same_text(a->chip, b->chip) && same_text(a->bus, b->bus) && same_text(a->timing, b->timing);
}

void print_tests(const result *res, FILE *stream) {
    if (res->test_count == 0)
        return;
    result sorted = result_sorted(res);
    table grid = {.columns = "lllrrrrr"};
    table_add_headings(
        &grid, (const char *[]){"chip", "bus", "timing", "passed", "failed", "skipped", "bytes", "cycles"});
    for (size_t i = 0; i < sorted.test_count;) {
        const test_record *first = &sorted.tests[i];
        tally sum = {0};
        for (; i < sorted.test_count && share_row(first, &sorted.tests[i]); i++)
            count_test(&sum, &sorted.tests[i]);
        add_tests_row(&grid, first, &sum);
    }
    table_print(&grid, stream);
    result_free(&sorted);
}

/* ---- The verdict ---- */

/* A line of "3 reads, 1 ACK" that leaves out zeros. `lead` is written before the next item. */
typedef struct {
    FILE *stream;
    const char *lead;
    bool begun;
} count_list;

static void list_count(count_list *list, uint64_t count, const char *noun) {
    if (count == 0)
        return;
    fprintf(list->stream, "%s%s %s%s", list->begun ? ", " : list->lead, count_text(count).text, noun,
            plural(count));
    list->begun = true;
}

static void list_tests(count_list *list, const result *res) {
    tally sum = {0};
    for (size_t i = 0; i < res->test_count; i++)
        count_test(&sum, &res->tests[i]);
    list_count(list, sum.failed, "failed test");
    list_count(list, sum.passed, sum.failed || sum.skipped ? "passed test" : "test");
    list_count(list, sum.skipped, "skipped test");
}

static void list_findings(count_list *list, const result *res) {
    uint64_t by_severity[COUNT_OF(severity_names)] = {0};
    uint64_t waived = 0;
    for (size_t i = 0; i < res->finding_count; i++) {
        if (finding_cause(res, &res->findings[i]))
            continue;
        waived += res->findings[i].waived;
        by_severity[res->findings[i].severity] += !res->findings[i].waived;
    }
    for (size_t severity = COUNT_OF(by_severity); severity-- > 0;)
        list_count(list, by_severity[severity], severity_names[severity]);
    list_count(list, waived, "waived finding");
}

static void print_compared(const result *res, FILE *stream) {
    static const char *const nouns[COMPARED_KINDS] = {"RAM write", "read",     "ACK",        "display clock",
                                                      "pixel",     "register", "expectation"};
    count_list list = {.stream = stream, .lead = "  compared "};
    list_count(&list, res->cycles, "cycle");
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        list_count(&list, res->compared[kind], nouns[kind]);
    if (list.begun)
        fputc('\n', stream);
}

static bool has_unresolved(const result *res) {
    for (size_t i = 0; i < res->timing_count; i++) {
        if (res->timings[i].timing.verdict == SSD13XX_UNRESOLVED)
            return true;
    }
    return false;
}

static void print_rows(const result *res, ssd13xx_verdict verdict, const char *lead, FILE *stream) {
    bool begun = false;
    for (size_t i = 0; i < res->timing_count; i++) {
        if (res->timings[i].timing.verdict != verdict)
            continue;
        fprintf(stream, "%s%s", begun ? ", " : lead, ssd13xx_param_of(res->timings[i].param)->name);
        begun = true;
    }
    if (begun)
        fputc('\n', stream);
}

static void print_waivers(const result *res, FILE *stream) {
    for (size_t i = 0; i < res->waiver_count; i++) {
        size_t count = result_count_waived(res, res->waivers[i]);
        fputs(i ? ", " : "  waived: ", stream);
        print_text(stream, INK_PLAIN, res->waivers[i]);
        if (count)
            fprintf(stream, " (%s finding%s)", count_text(count).text, plural(count));
        else
            fputs(" (matched nothing)", stream);
    }
    if (res->waiver_count)
        fputc('\n', stream);
}

void print_verdict(const result *res, FILE *stream) {
    if (!result_passes(res))
        print_text(stream, INK_RED, "FAIL");
    else if (res->traffic.is_untimed)
        print_text(stream, INK_YELLOW, "NO ERROR FOUND, TIMING NOT JUDGED");
    else if (has_unresolved(res))
        print_text(stream, INK_YELLOW, "NO ERROR FOUND, TIMING UNRESOLVED");
    else
        print_text(stream, INK_GREEN, "PASS");
    if (result_find((result *)res, RULE_STUB))
        print_text(stream, INK_YELLOW, ", WHICH MAY DEPEND ON A STUB");
    count_list list = {.stream = stream, .lead = ": "};
    if (res->test_count > 1)
        list_tests(&list, res);
    list_findings(&list, res);
    list_count(&list, res->command_bytes, "command byte");
    list_count(&list, res->data_bytes, "data byte");
    fputc('\n', stream);
    print_compared(res, stream);
    print_waivers(res, stream);
    if (res->traffic.measured && res->command_bytes + res->data_bytes > 0) {
        print_rows(res, SSD13XX_UNRESOLVED, "  sampled too slowly to decide ", stream);
        print_rows(res, SSD13XX_UNSEEN, "  not seen, so not checked: ", stream);
    }
}
