/* oledcheck wave: opens a result's waveform in GTKWave. */
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "cli/command.h"
#include "report/folder.h"
#include "report/wave/wave.h"

static bool has_waveform(const char *folder) {
    return folder_holds(folder, WAVE_VIEW) &&
           (folder_holds(folder, WAVE_FST) || folder_holds(folder, WAVE_VCD));
}

static char *first_test_waveform(const char *folder, const result *sorted, test_status status) {
    for (size_t i = 0; i < sorted->test_count; i++) {
        char *path = path_join(folder, sorted->tests[i].name);
        if (sorted->tests[i].status == status && has_waveform(path))
            return path;
        free(path);
    }
    return NULL;
}

/* The folder itself, or that of the first failed test, or else of the first passed one. */
static char *find_waveform(const char *folder, error *err) {
    if (has_waveform(folder))
        return copy_text(folder);
    if (!folder_holds(folder, RESULT_FILE)) {
        fail(err, "%s: %s; give the folder that a run or check wrote (its --out)", folder,
             path_exists(folder) ? "holds no result" : "no such folder");
        return NULL;
    }
    result res;
    if (!result_load(&res, folder, err))
        return NULL;
    result sorted = result_sorted(&res);
    char *path = first_test_waveform(folder, &sorted, result_passes(&res) ? TEST_PASS : TEST_FAIL);
    if (!path)
        fail(err, "%s: holds no waveform; run it again with --waves", folder);
    result_free(&sorted);
    result_free(&res);
    return path;
}

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

static bool open_gtkwave(const char *folder, const char *dump, const char *view, error *err) {
    if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY"))
        return fail(err,
                    "no display to open GTKWave on: log in with 'ssh -X', or copy the folder %s to a desktop "
                    "and there run 'gtkwave %s %s' in it",
                    folder, dump, view);
    const char *const argv[] = {"gtkwave", "--rcvar", "splash_disable on", dump, view, NULL};
    error cause;
    int status = 0;
    if (!process_run_unlimited(argv, folder, &status, &cause))
        return fail(err, "%s\nGTKWave comes with 'sudo apt install gtkwave'; other viewers can open %s/%s",
                    cause.text, folder, dump);
    return status == 0 ||
           fail(err, "GTKWave ended with status %d on %s/%s; check that the display can be reached", status,
                folder, dump);
}

static outcome show_waveform(const arguments *args, error *err) {
    char *folder = find_waveform(args->operands[0], err);
    if (!folder)
        return OUTCOME_ERROR;
    char *dump = folder_find(folder, folder_holds(folder, WAVE_FST) ? WAVE_FST : WAVE_VCD);
    char *view = folder_find(folder, WAVE_VIEW);
    bool shown = dump && view ? open_gtkwave(folder, basename(dump), basename(view), err)
                              : fail(err, "%s: its waveform has gone; run it again with --waves", folder);
    free(dump);
    free(view);
    free(folder);
    return shown ? OUTCOME_PASS : OUTCOME_ERROR;
}

const command wave_command = {
    .name = "wave",
    .summary = "open a result's waveform in GTKWave, at the fault",
    .usage = "DIR",
    .details = "For a run of several tests, it opens the first that failed.",
    .operand = "DIR",
    .min_operands = 1,
    .max_operands = 1,
    .options = (const option[]){{0}},
    .examples = (const example[]){{"wave reports/window", "See why a run failed"}, {0}},
    .run = show_waveform,
};
