#include "report/unlisted.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/wave/wave.h"

/* The reports follow the result, and a copy of a folder has its files dated in any order. */
#define GRACE_SECONDS 2.0

typedef enum { ANY_JOB, TRAFFIC_JOB, ONE_TEST, RANDOM_PROGRAM, IF_CITED } cause;

static const struct {
    const char *name;
    cause written_for;
    bool has_grace;
    const char *with, *without; /* files that it is never written without, and with; or NULL */
} files[] = {
    {RESULT_FILE, ANY_JOB, true, NULL, NULL},
    {REPORT_FILE, ANY_JOB, true, RESULT_FILE, NULL},
    {JUNIT_FILE, ANY_JOB, true, RESULT_FILE, NULL},
    {RAM_FILE, ANY_JOB, true, PANEL_FILE, NULL},
    {PANEL_FILE, ANY_JOB, true, RAM_FILE, NULL},
    {LISTING_FILE, TRAFFIC_JOB, true, RAM_FILE, NULL},
    {TRANSCRIPT_FILE, TRAFFIC_JOB, true, LISTING_FILE, NULL},
    {TRANSCRIPT_FILE, ONE_TEST, false, RAM_FILE, REPORT_FILE}, /* a case of `margins` */
    {FRAMES_PICTURE_FILE, TRAFFIC_JOB, true, FRAMES_INDEX_FILE, NULL},
    {FRAMES_INDEX_FILE, TRAFFIC_JOB, true, LISTING_FILE, NULL},
    {MUTANTS_FILE, ANY_JOB, true, NULL, JUNIT_FILE},
    {LINE_COVERAGE_FILE, ANY_JOB, true, TOGGLE_COVERAGE_FILE, NULL},
    {TOGGLE_COVERAGE_FILE, ANY_JOB, true, LINE_COVERAGE_FILE, NULL},
    {SKETCHES_FILE, ANY_JOB, false, NULL, NULL},
    {EXPECTED_FILE, ANY_JOB, false, ACTUAL_FILE, NULL},
    {ACTUAL_FILE, ANY_JOB, false, EXPECTED_FILE, NULL},
    {AS_SENT_FILE, TRAFFIC_JOB, false, REPAIRED_FILE, NULL},
    {REPAIRED_FILE, TRAFFIC_JOB, false, AS_SENT_FILE, NULL},
    {WAVE_VIEW, ANY_JOB, false, RAM_FILE, NULL},
    {WAVE_FST, ANY_JOB, false, WAVE_VIEW, NULL},
    {WAVE_VCD, ANY_JOB, false, WAVE_VIEW, WAVE_FST},
    {PROGRAM_FILE, RANDOM_PROGRAM, false, RAM_FILE, NULL},
    {SHRUNK_FILE, IF_CITED, false, NULL, NULL},
};

/* In seconds; negative unless it is a regular file. */
static double date_of(const char *folder, const char *name) {
    char *path = path_join(folder, name);
    struct stat status;
    bool is_file = lstat(path, &status) == 0 && S_ISREG(status.st_mode);
    free(path);
    return is_file ? (double)status.st_mtim.tv_sec + (double)status.st_mtim.tv_nsec / 1e9 : -1;
}

static bool is_cited(const result *old, const char *name) {
    for (const finding *found = old->findings; found < old->findings + old->finding_count; found++)
        for (size_t i = 0; i < found->detail_count; i++)
            if (strstr(found->details[i], name))
                return true;
    return false;
}

static bool had_cause(const result *old, cause written_for, const char *name) {
    if (written_for == TRAFFIC_JOB)
        return old->traffic.measured || old->test_count == 0 || old->cycles == 0;
    if (written_for == ONE_TEST)
        return old->test_count == 1;
    if (written_for == RANDOM_PROGRAM)
        return old->test_count == 1 && strstr(old->tests[0].name, "-program-");
    return written_for == ANY_JOB || (old->test_count == 1 && is_cited(old, name));
}

bool unlisted_file_is_ours(const char *folder, const char *name, const result *old) {
    double date = date_of(folder, name);
    for (size_t i = 0; date >= 0 && i < COUNT_OF(files); i++) {
        if (strcmp(files[i].name, name) != 0 || (files[i].with && date_of(folder, files[i].with) < 0) ||
            (files[i].without && date_of(folder, files[i].without) >= 0))
            continue;
        if (!old)
            return files[i].has_grace && strcmp(name, RESULT_FILE) != 0;
        if (had_cause(old, files[i].written_for, name) &&
            date <= date_of(folder, RESULT_FILE) + (files[i].has_grace ? GRACE_SECONDS : 0))
            return true;
    }
    return false;
}
