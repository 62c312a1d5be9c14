#include "judge/check/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "base/units.h"
#include "judge/check/display.h"
#include "judge/check/identify.h"
#include "judge/check/stubs.h"
#include "report/folder.h"
#include "report/terminal/table.h"

typedef struct {
    const check_job *job;
    display *oled;
    pin_source *source;
    uint64_t last_frame; /* of a source that is winding down, or 0 */
} check_run;

static uint64_t bytes_sent(const check_run *run) {
    const ssd13xx *model = display_model(run->oled);
    return model->command_bytes + model->data_bytes;
}

static bool has_wound_down(check_run *run) {
    if (!run->last_frame)
        run->last_frame = display_frames_sent(run->oled) + 1;
    return display_frames_sent(run->oled) >= run->last_frame;
}

static bool take(void *context, const pin_change *changes, size_t count) {
    check_run *run = context;
    display_pins(run->oled, changes, count);
    if (run->job->bytes && bytes_sent(run) >= run->job->bytes)
        run->source->limit = "the byte limit";
    else if (run->job->frames && display_frames_sent(run->oled) >= run->job->frames)
        run->source->limit = "the frame limit";
    if (count > 1 && progress_is_due()) /* a source that gives one change at a time shows its own progress */
        progress_show("%s into the capture: %s bytes", time_text(changes[count - 1].time).text,
                      count_text(bytes_sent(run)).text);
    return !run->source->limit && !(run->source->is_winding_down && has_wound_down(run));
}

static void print_summary(const char *summary, FILE *stream) {
    char *lines = copy_text(summary);
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        print_text(stream, INK_PLAIN, line);
        fputc('\n', stream);
    }
    fputc('\n', stream);
    fflush(stream);
    free(lines);
}

static void report_shortfall(const check_run *run, ssd13xx_time end, result *res) {
    if (!run->job->must_reach_limit || run->source->limit || bytes_sent(run) == 0)
        return;
    finding *found =
        result_add_finding(res, RULE_FELL_SHORT, SSD13XX_WARNING, end,
                           "the run ended after %s bytes and %s frames, fewer than asked for",
                           count_text(bytes_sent(run)).text, count_text(display_frames_sent(run->oled)).text);
    finding_add_detail(found, "if the host is only slow, give a longer --for");
}

static bool judge(check_run *run, pin_source *source, result *res, FILE *stream, error *err) {
    const pin_source_kind *kind = source->kind;
    if (res->chip_choice.chip)
        print_chip_choice(res, stream);
    if (source->summary)
        print_summary(source->summary, stream);
    bool is_played = pin_source_play(source, &(pin_sink){take, run, display_model(run->oled)}, err);
    progress_end();
    if (!is_played)
        return false;
    pin_source_add_findings(source, res);
    report_shortfall(run, source->end_time, res);
    if (!display_finish(run->oled, res, err) || !report_stubs(run->job->bind, run->job->folder, res, err))
        return false;
    if (kind->annotate)
        kind->annotate(source, res);
    for (const char *const *waiver = run->job->waivers; waiver && *waiver; waiver++)
        result_waive(res, *waiver);
    if (!display_save(run->oled, res, err))
        return false;
    if (kind->print_ending)
        kind->print_ending(source, res, stream);
    display_print(run->oled, res, stream);
    fflush(stream);
    return !kind->save_waveform ||
           kind->save_waveform(source, res, run->job->folder, run->job->waves, stream, err);
}

bool check_source(pin_source *source, const check_job *job, result *res, FILE *stream, error *err) {
    check_run run = {.job = job, .source = source};
    run.oled = folder_prepare(job->folder, err) ? display_open(source, job, err) : NULL;
    bool done = run.oled && judge(&run, source, res, stream, err);
    display_free(run.oled);
    return done;
}
