#include "judge/check/display.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "judge/check/activity.h"
#include "judge/check/diagnose.h"
#include "judge/check/excerpt.h"
#include "judge/check/frame_log.h"
#include "judge/check/listing.h"
#include "judge/check/transcript.h"
#include "judge/check/untimed.h"
#include "report/folder.h"
#include "report/html/report.h"
#include "report/junit.h"
#include "report/picture.h"
#include "report/result/coverage.h"
#include "report/terminal/terminal.h"
#include "report/wave/wave.h"

struct display {
    pin_source *source;
    const check_job *job;
    watched_chip chip;
    ssd13xx_observer observer;
    glass seen;
    diagnosis diagnosed;
    listing *listing;
    transcript *transcript;
    frame_log *frame_log;
    sketchbook *sketches;
    bool is_sketched[SSD13XX_RULE_COUNT];
    activity activity;
    wave *whole;              /* with `waves` */
    excerpt *opening, *fault; /* without */
    ssd13xx_time first_word;  /* -1 until there is one */
    bool began_unreset;
};

/* ---- Listening ---- */

static bool fails_the_run(const display *oled, ssd13xx_rule rule) {
    ssd13xx_rule_info info = ssd13xx_rule_of(rule);
    for (const char *const *waiver = oled->job->waivers; waiver && *waiver; waiver++) {
        if (strcmp(*waiver, info.name) == 0)
            return false;
    }
    return info.severity == SSD13XX_ERROR;
}

static void take_word(display *oled, const ssd13xx_event *event) {
    activity_word(&oled->activity, event->time);
    if (oled->first_word >= 0)
        return;
    oled->first_word = event->time;
    oled->began_unreset = !oled->chip.past.was_reset;
    excerpt_aim(oled->opening, event->time);
}

static void take_finding(display *oled, const ssd13xx_event *event) {
    if (oled->is_sketched[event->value])
        return;
    oled->is_sketched[event->value] = true;
    sketchbook_mark(oled->sketches, event->time);
    if (!excerpt_is_aimed(oled->fault) && fails_the_run(oled, event->value))
        excerpt_aim(oled->fault, event->time);
}

static void listen(void *listener, const ssd13xx_event *event) {
    display *oled = listener;
    if (oled->chip.assumed)
        transcript_line(oled->transcript, oled->chip.assumed);
    if (event->kind == SSD13XX_ON_WRITE || event->kind == SSD13XX_ON_READ)
        take_word(oled, event);
    else if (event->kind == SSD13XX_ON_FINDING)
        take_finding(oled, event);
    ssd13xx_observe(&oled->observer, &oled->chip.model, event);
    listing_event(oled->listing, event);
    transcript_event(oled->transcript, event);
    frame_log_event(oled->frame_log, event);
    if (oled->whole)
        wave_event(oled->whole, &oled->chip.model, event);
}

void display_pins(display *oled, const pin_change *changes, size_t count) {
    while (count > 0) {
        size_t batch = excerpt_room(oled->opening, excerpt_room(oled->fault, count));
        excerpt_record(oled->opening, &oled->chip.model, changes, batch);
        excerpt_record(oled->fault, &oled->chip.model, changes, batch);
        const pin_change *first = changes;
        for (count -= batch; batch > 0; batch--, changes++) {
            uint32_t before = oled->chip.model.pins;
            if (oled->whole)
                wave_pins(oled->whole, changes->time, changes->pins);
            watched_pins(&oled->chip, *changes);
            activity_pins(&oled->activity, changes->time, before, oled->chip.model.pins);
        }
        sketchbook_pins(oled->sketches, first, (size_t)(changes - first));
    }
}

ssd13xx *display_model(display *oled) {
    return &oled->chip.model;
}

uint64_t display_frames_sent(const display *oled) {
    return frame_log_frames_sent(oled->frame_log);
}

/* ---- Opening ---- */

static glass glass_of(const watched_chip *chip) {
    return (glass){module_panel(&chip->module, chip->model.config.chip), chip->module.rotation == 180};
}

static bool open_files(display *oled, error *err) {
    const check_job *job = oled->job;
    oled->listing = listing_open(job->folder, &oled->chip.model, err);
    oled->transcript = oled->listing ? transcript_open(job->folder, &oled->chip.model, err) : NULL;
    if (!oled->transcript || !job->waves || oled->source->kind->save_waveform)
        return oled->transcript;
    oled->whole = wave_open(job->folder, oled->chip.model.config.chip, oled->chip.model.config.bus, err);
    return oled->whole;
}

display *display_open(pin_source *source, const check_job *job, error *err) {
    display *oled = allocate(1, sizeof *oled);
    oled->source = source;
    oled->job = job;
    oled->first_word = -1;
    const ssd13xx_config setup = source->model;
    if (!watched_start(&oled->chip, source, &setup, &job->module)) {
        fail(err, "the %s has no %s bus", setup.chip->title, ssd13xx_bus_of(setup.bus)->name);
        free(oled);
        return NULL;
    }
    oled->chip.listen = listen;
    oled->chip.listener = oled;
    oled->seen = glass_of(&oled->chip);
    oled->frame_log = frame_log_new(&oled->chip.model, oled->seen);
    oled->activity = activity_of(&setup);
    oled->sketches = sketchbook_new(setup.bus);
    oled->opening = excerpt_new();
    oled->fault = excerpt_new();
    if (open_files(oled, err))
        return oled;
    display_free(oled);
    return NULL;
}

void display_free(display *oled) {
    if (!oled)
        return;
    diagnosis_free(&oled->diagnosed);
    listing_free(oled->listing);
    transcript_free(oled->transcript);
    frame_log_free(oled->frame_log);
    sketchbook_free(oled->sketches);
    if (oled->whole)
        wave_discard(oled->whole);
    excerpt_free(oled->opening);
    excerpt_free(oled->fault);
    free(oled);
}

/* ---- The result ---- */

static void add_own_findings(const display *oled, result *res) {
    if (oled->began_unreset)
        late_start_report(&oled->chip.late, oled->first_word, res);
    if (transcript_cut_time(oled->transcript) >= 0)
        result_add_finding(res, RULE_VECTOR_CUT, SSD13XX_NOTE, transcript_cut_time(oled->transcript),
                           TRANSCRIPT_FILE " ends here, at the most that a vector may hold");
}

bool display_finish(display *oled, result *res, error *err) {
    watched_finish(&oled->chip, oled->source->end_time);
    transcript_finish(oled->transcript);
    res->traffic = activity_figures(&oled->activity, oled->chip.model.now);
    frame_log_finish(oled->frame_log, &res->traffic);
    res->traffic.is_untimed = oled->source->is_untimed;
    ssd13xx_coverage coverage;
    ssd13xx_coverage_of(&oled->observer, &oled->chip.model, NULL, &coverage);
    result_add_coverage(res, &coverage);
    add_own_findings(oled, res);
    if (!diagnose(&oled->chip, oled->source, res, &oled->diagnosed, err))
        return false;
    if (res->traffic.is_untimed)
        untimed_withdraw_verdicts(res);
    /* A design is bound to a chip by its author, but a capture may be of anything. */
    if (oled->diagnosed.is_foreign && !oled->source->from_power_up)
        return fail(err,
                    "%s: this does not look like a display's bus: %s.\nCheck that the pins are the right "
                    "channels, and that the "
                    "controller is one of those that `oledcheck spec` knows.",
                    oled->source->name, result_find(res, RULE_GARBLED)->message);
    return true;
}

/* ---- Files ---- */

static bool save_waveform(display *oled, const result *res, error *err) {
    pin_source *source = oled->source;
    wave *whole = oled->whole;
    oled->whole = NULL;
    if (whole)
        return wave_close(whole, oled->chip.model.now, NULL, res, err);
    const finding *first = result_first_error(res);
    excerpt *shown = oled->opening;
    if (first && excerpt_covers(oled->fault, first->time)) {
        shown = oled->fault;
    } else if (first && !excerpt_covers(oled->opening, first->time) && !source->kind->save_waveform) {
        if (!excerpt_replay(shown, source, first->time, err))
            return false;
    }
    return !oled->chip.has_started || excerpt_save(shown, oled->job->folder, oled->chip.model.now, res, err);
}

/* Findings that were recognised only at the end are sketched from the excerpt. */
static bool save_sketches(display *oled, const result *res, error *err) {
    excerpt_sketch(oled->opening, res, oled->sketches);
    return sketchbook_save(oled->sketches, oled->job->folder, err);
}

static bool save_repair(const diagnosis *found, const char *folder, error *err) {
    return !found->repaired || (folder_save_picture(folder, AS_SENT_FILE, &found->as_sent->model,
                                                    glass_of(found->as_sent), err) &&
                                folder_save_picture(folder, REPAIRED_FILE, &found->repaired->model,
                                                    glass_of(found->repaired), err));
}

bool display_save(display *oled, const result *res, error *err) {
    const char *folder = oled->job->folder;
    return folder_save_glass(folder, &oled->chip.model, oled->seen, err) &&
           save_repair(&oled->diagnosed, folder, err) && listing_save(oled->listing, res, err) &&
           transcript_save(oled->transcript, err) && frame_log_save(oled->frame_log, folder, err) &&
           save_waveform(oled, res, err) && save_sketches(oled, res, err) && result_save(res, folder, err) &&
           reports_save((job_title){.command = oled->job->command, .subject = oled->source->name}, res,
                        folder, err);
}

void display_print(const display *oled, const result *res, FILE *stream) {
    print_findings(res, stream);
    if (oled->first_word >= 0) {
        fputs(res->finding_count ? "\n" : "", stream);
        print_timing(res, stream);
        fputc('\n', stream);
        print_traffic(res, stream);
    }
    const diagnosis *found = &oled->diagnosed;
    if (found->repaired)
        picture_print_pair(&found->as_sent->model, glass_of(found->as_sent), &found->repaired->model,
                           glass_of(found->repaired), stream);
    else if (oled->first_word >= 0)
        picture_print(&oled->chip.model, oled->seen, stream);
    print_verdict(res, stream);
}
