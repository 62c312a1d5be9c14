/* What a job found: the contents of result.json, for one test or several together. */
#ifndef OLEDCHECK_REPORT_RESULT_RESULT_H
#define OLEDCHECK_REPORT_RESULT_RESULT_H

#include <stdio.h>

#include "base/error.h"
#include "report/result/rules.h"
#include "ssd13xx_coverage.h"

typedef struct {
    char *rule; /* by name, as a stored result may have a rule that this release lacks */
    ssd13xx_severity severity;
    ssd13xx_time from, time; /* the interval measured, or the same instant twice */
    int64_t cycle;           /* of the core, or -1 */
    uint64_t count;
    char *message;  /* one line */
    char **details; /* further lines: the cause, the datasheet's word, the next step */
    size_t detail_count;
    char *test;       /* the test that it came from, or NULL */
    bool only_at_min; /* the shrunk vector passes at relaxed timing */
    char *shrunk;     /* the steps of the least vector found that shows it, or NULL */
    char *caused_by;  /* the rule of the finding that this one follows from, or NULL */
    bool waived;
} finding;

#define RESULT_FILE "result.json"
enum { RESULT_FORMAT = 1 };

/* How much was compared, by kind. */
typedef enum {
    COMPARED_RAM_WRITES,
    COMPARED_READS,
    COMPARED_ACKS,
    COMPARED_DISPLAY_CLOCKS,
    COMPARED_PIXELS,
    COMPARED_REGISTERS,
    COMPARED_EXPECTATIONS,
    COMPARED_KINDS
} compared_kind;

typedef enum { TEST_PASS, TEST_FAIL, TEST_NOT_CLAIMED, TEST_NOT_OBSERVABLE } test_status;

typedef struct {
    char *name; /* unique in the run, and its folder under the run's: "spi4-min-window" */
    char *chip, *bus, *timing, *feature;
    test_status status;
    char *reason; /* why it was not run, or NULL */
    uint64_t cycles, bytes;
    double seconds; /* of real time; only junit.xml has it, so that result.json is reproducible */
} test_record;

typedef struct {
    char *chip, *bus; /* whose table it is */
    ssd13xx_param param;
    ssd13xx_timing timing;
    bool is_need;  /* `worst` is what a core needs of its host */
    bool is_floor; /* and nothing shorter can be driven */
} timing_record;

#define PICOSECONDS_A_SECOND 1e12

/* Where a simulated host was left. `kind` is empty for any other source. */
typedef struct {
    char kind[16];   /* "idle", "limit" */
    char until[256]; /* "it went idle" */
    char unseen[64]; /* "what it does after 5 s" */
} run_ending;

/* A host's traffic as a whole. A rate is 0 if there was too little to take it from. */
typedef struct {
    bool measured;
    bool is_untimed; /* the times are stand-ins, and nothing was judged on them */
    ssd13xx_time duration, resolution;
    double clock_hz; /* the mean over runs of cycles */
    double load;     /* the share of the time in which the clock ran */
    double frame_hz;
    uint64_t frames, pictures; /* sent, and distinct */
    bool has_more_pictures;    /* than were kept */
    run_ending ending;
} traffic_figures;

enum { MOST_SHARDS = 1000000 };

/* Which part of a run a result is, and what `merge` must know of the whole. */
typedef struct {
    uint64_t index, count; /* from 1; both 0 in a whole run */
    uint64_t fingerprint;  /* the same in all the shards of a run */
    char *folder;          /* as its findings name it */
    bool is_bundled, has_all_waves, has_code_coverage;
} shard_record;

/* The chip that `check` took the traffic to be for. `chip` is NULL if the user named one. */
typedef struct {
    char *chip, *reason;
    char **also_fit; /* the other chips that fit as well */
    size_t also_fit_count;
} chip_choice;

/* Starts as {0}, and owns every string in it. */
typedef struct {
    uint64_t command_bytes, data_bytes, cycles;
    uint64_t compared[COMPARED_KINDS];
    timing_record *timings;
    size_t timing_count;
    finding *findings;
    size_t finding_count;
    test_record *tests;
    size_t test_count;
    traffic_figures traffic;
    chip_choice chip_choice;
    char **waivers; /* the rules given, whether or not they matched */
    size_t waiver_count;
    ssd13xx_coverage *coverage; /* by chip */
    size_t coverage_count;
    bool lacks_coverage; /* some was counted over other bins, and is left out */
    bool is_part;        /* of a suite: it is saved without the names of its coverage holes */
    shard_record shard;  /* not passed on by merging or sorting */
} result;

void result_free(result *res);

/* The words that stand for these values, in result.json and at the terminal. */
extern const char *const severity_names[SSD13XX_ERROR + 1];
extern const char *const verdict_names[SSD13XX_FAIL + 1];
extern const char *const test_status_names[TEST_NOT_OBSERVABLE + 1];
extern const char *const compared_names[COMPARED_KINDS];

/* A finding with a count of 1 and no cycle. The pointer holds until the next one is added. */
finding *result_add_finding(result *res, rule_id rule, ssd13xx_severity severity, ssd13xx_time time,
                            const char *format, ...) PRINTF_LIKE(5, 6);
void finding_add_detail(finding *found, const char *format, ...) PRINTF_LIKE(2, 3);
/* Makes a finding a note that is shown under the first finding of `cause`. */
void finding_set_cause(finding *effect, rule_id cause);

bool finding_is(const finding *found, rule_id rule);
finding *result_find(result *res, rule_id rule); /* the first, or NULL */
void result_remove_finding(result *res, size_t index);
void result_drop_timing(result *res);        /* the timing table and its findings */
void result_drop(result *res, rule_id rule); /* all of its findings */

/* Copies the record's strings, and marks the findings that have no test yet as this one's. */
void result_add_test(result *res, const test_record *test);

/* Takes the model's byte counts, timing table and findings, less the `excused` counts by rule (or NULL). A
 * parameter that was broken only on purpose is left out of the table's figures. */
void result_add_model(result *res, const ssd13xx *model, const uint64_t *excused);

/* Marks the findings of a rule as waived: still listed, but no longer failing. */
void result_waive(result *res, const char *rule);
size_t result_count_waived(const result *res, const char *rule);

bool finding_fails(const finding *found); /* an error that is not waived */
bool result_passes(const result *res);    /* no finding fails */
/* The earliest finding that fails, or NULL. */
const finding *result_first_error(const result *res);

ssd13xx_time timing_margin(const timing_record *row); /* negative if the worst case is beyond the limit */
/* For an unresolved row: the sample rate that would decide it, if the worst case is as it was measured. */
double timing_deciding_hz(const timing_record *row, ssd13xx_time resolution);

/* Adds `part` to `whole`: counts are summed, worst cases kept, and like warnings and notes grouped. */
void result_merge(result *whole, const result *part);

/* A copy in one fixed order, whatever the order of merging: findings by gravity, test and time, and the rest
 * by chip, bus and name. The caller frees it. */
result result_sorted(const result *res);

bool findings_are_alike(const finding *a, const finding *b);   /* in rule, severity, cause and waiver */
bool findings_share_cause(const finding *a, const finding *b); /* and in their shrunk vector */

/* The finding that this one is shown under, at the head of its chain of causes. NULL if it stands alone, as
 * it does if its cause is not in the result. */
const finding *finding_cause(const result *res, const finding *effect);

/* "this also explains: unknown-command (7 times), tDHW", or NULL if it has no effects. The caller frees it.
 */
char *finding_effects_text(const result *res, const finding *cause);

/* Whether the terminal shows this finding of a sorted result: it is among the first few of those alike, and
 * none before it has the same shrunk vector. */
bool finding_is_shown(const result *sorted, size_t index);

/* A row of the conformance table. It points into the result. */
typedef struct {
    const char *name;
    uint64_t counts[TEST_NOT_OBSERVABLE + 1];
    const test_record *decisive; /* the first test with the status that the feature has */
} feature_record;

/* By name. The caller frees the array. */
feature_record *result_features(const result *res, size_t *count);

/* FOLDER/result.json, sorted. Loading overwrites `res`, and leaves it empty on failure. */
bool result_save(const result *res, const char *folder, error *err);
bool result_load(result *res, const char *folder, error *err);

#endif
