/* The survivors and the score: at the terminal, as findings, and with every mutant in MUTANTS_FILE. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "judge/mutate/mutate.h"
#include "report/folder.h"
#include "report/terminal/table.h"

typedef enum { KILLED, EQUIVALENT, SURVIVED, FATES } fate;

static const char *const fate_names[FATES] = {"killed", "equivalent", "survived"};

static fate fate_of(const mutant *one) {
    if (one->state.killer)
        return KILLED;
    return one->is_equivalent ? EQUIVALENT : SURVIVED;
}

static int by_place(const void *left, const void *right) {
    const mutant *a = left;
    const mutant *b = right;
    int order = strcmp(a->origin.file, b->origin.file);
    if (order)
        return order;
    if (a->origin.line != b->origin.line)
        return a->origin.line < b->origin.line ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static void list_survivor(const mutant *one, result *res, FILE *stream) {
    const char *slash = strrchr(one->origin.file, '/');
    const finding *found = result_add_finding(res, RULE_SURVIVOR, SSD13XX_WARNING, 0,
                                              "%s:%ld: mutant %zu: %s", slash ? slash + 1 : one->origin.file,
                                              one->origin.line, one->index + 1, one->origin.change);
    print_text(stream, INK_YELLOW, "survived: ");
    print_text(stream, INK_PLAIN, found->message);
    fputc('\n', stream);
}

static json_t *mutant_json(const mutant *one) {
    const test_case *killer = one->state.killer;
    return json_pack("{sI ss ss? sI ss? ss* ss* sI}", "id", (json_int_t)one->index + 1, "fate",
                     fate_names[fate_of(one)], "file", one->origin.file, "line", (json_int_t)one->origin.line,
                     "change", one->origin.change, "test", killer ? killer->name : NULL, "rule",
                     killer ? one->state.rule : NULL, "cycles", (json_int_t)one->state.cycles);
}

static bool save_mutants(const mutation *run, const size_t *counts, error *err) {
    json_t *list = json_array();
    for (size_t i = 0; i < run->count; i++)
        json_array_append_new(list, mutant_json(&run->mutants[i]));
    json_t *root = must_have(json_pack("{sI sI}", "possible", (json_int_t)run->net.fault_count, "tests",
                                       (json_int_t)run->suite.test_count));
    for (fate end = 0; end < FATES; end++)
        json_object_set_new(root, fate_names[end], json_integer((json_int_t)counts[end]));
    json_object_set_new(root, "mutants", list);
    char *path = path_join(run->job->folder, MUTANTS_FILE);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    if (opened)
        json_dumpf(root, file.stream, JSON_INDENT(1));
    free(path);
    json_decref(root);
    return opened && new_file_commit(&file, err);
}

/* The score is rounded down, so that it never reads as a target that it missed. */
static const finding *add_score(const mutation_job *job, const size_t *counts, result *res) {
    size_t scored = counts[KILLED] + counts[SURVIVED];
    size_t permille = scored ? 1000 * counts[KILLED] / scored : 0;
    bool falls_short = permille < 10 * job->min_score;
    return result_add_finding(res, RULE_MUTATION_SCORE, falls_short ? SSD13XX_ERROR : SSD13XX_NOTE, 0,
                              "%zu of %zu mutants killed (%zu.%zu%%%s); %zu more proved equivalent",
                              counts[KILLED], scored, permille / 10, permille % 10,
                              falls_short ? ", below --min-score" : "", counts[EQUIVALENT]);
}

bool mutation_report(mutation *run, FILE *stream, bool *passed, error *err) {
    result res = {0};
    size_t counts[FATES] = {0};
    qsort(run->mutants, run->count, sizeof *run->mutants, by_place);
    for (const mutant *one = run->mutants; one < run->mutants + run->count; one++) {
        counts[fate_of(one)]++;
        res.cycles += one->state.cycles;
        if (fate_of(one) == SURVIVED)
            list_survivor(one, &res, stream);
    }
    const finding *score = add_score(run->job, counts, &res);
    *passed = result_passes(&res);
    fprintf(stream, "%zu of %zu possible faults, seed %" PRIu64 ", against %zu tests of %" PRIu64 " cycles\n",
            run->count, run->net.fault_count, run->job->seed, run->suite.test_count, run->suite.cycles);
    if (run->job->cycles < run->suite.cycles)
        fputs("the limit of --cycles kept some of those tests from the survivors, so the score is a lower "
              "bound\n",
              stream);
    print_text(stream, *passed ? INK_GREEN : INK_RED, *passed ? "PASS" : "FAIL");
    fprintf(stream, ": %s\nresults: %s\n", score->message, run->job->folder);
    bool saved = save_mutants(run, counts, err) && result_save(&res, run->job->folder, err);
    result_free(&res);
    return saved;
}
