#include "judge/check/display.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/units.h"
#include "judge/check/activity.h"
#include "judge/check/excerpt.h"
#include "judge/check/frame_log.h"
#include "judge/check/late_start.h"
#include "judge/check/listing.h"
#include "judge/check/transcript.h"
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
    module_facts module; /* the job's, with the source's pins */
    ssd13xx model;
    ssd13xx_observer observer;
    glass seen;
    diagnosis *diagnosis;
    listing *listing;
    transcript *transcript;
    frame_log *frame_log;
    sketchbook *sketches;
    bool is_sketched[SSD13XX_RULE_COUNT];
    activity activity;
    late_start late;
    wave *whole;              /* with `waves` */
    excerpt *opening, *fault; /* without */
    bool started, was_reset;
    ssd13xx_time first_word; /* -1 until there is one */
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
    oled->began_unreset = !oled->was_reset;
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
    const char *assumed = oled->late.is_open ? late_start_event(&oled->late, &oled->model, event) : NULL;
    if (assumed)
        transcript_line(oled->transcript, assumed);
    if (event->kind == SSD13XX_ON_WRITE || event->kind == SSD13XX_ON_READ)
        take_word(oled, event);
    else if (event->kind == SSD13XX_ON_RESET)
        oled->was_reset = true;
    else if (event->kind == SSD13XX_ON_FINDING)
        take_finding(oled, event);
    ssd13xx_observe(&oled->observer, &oled->model, event);
    diagnosis_event(oled->diagnosis, event);
    listing_event(oled->listing, event);
    transcript_event(oled->transcript, event);
    frame_log_event(oled->frame_log, event);
    if (oled->whole)
        wave_event(oled->whole, &oled->model, event);
}

/* The first levels are no edge. */
static void take_first_levels(display *oled, const pin_change *first) {
    oled->started = true;
    oled->was_reset = !(first->pins & SSD13XX_RES_N);
    ssd13xx_pins(&oled->model, first->time, first->pins);
}

void display_pins(display *oled, const pin_change *changes, size_t count) {
    if (count > 0 && !oled->started)
        take_first_levels(oled, changes);
    while (count > 0) {
        size_t batch = excerpt_room(oled->opening, excerpt_room(oled->fault, count));
        excerpt_record(oled->opening, &oled->model, changes, batch);
        excerpt_record(oled->fault, &oled->model, changes, batch);
        const pin_change *first = changes;
        for (count -= batch; batch > 0; batch--, changes++) {
            uint32_t before = oled->model.pins;
            if (oled->whole)
                wave_pins(oled->whole, changes->time, changes->pins);
            ssd13xx_pins(&oled->model, changes->time, changes->pins);
            if (diagnosis_wants_pins(before, oled->model.pins))
                diagnosis_pins(oled->diagnosis, before, oled->model.pins);
            activity_pins(&oled->activity, changes->time, before, oled->model.pins);
        }
        sketchbook_pins(oled->sketches, first, (size_t)(changes - first));
    }
}

ssd13xx *display_model(display *oled) {
    return &oled->model;
}

uint64_t display_frames_sent(const display *oled) {
    return frame_log_frames_sent(oled->frame_log);
}

/* ---- Opening ---- */

static bool open_files(display *oled, error *err) {
    const check_job *job = oled->job;
    oled->listing = listing_open(job->folder, &oled->model, err);
    oled->transcript = oled->listing ? transcript_open(job->folder, &oled->model, err) : NULL;
    if (!oled->transcript || !job->waves || oled->source->kind->save_waveform)
        return oled->transcript;
    oled->whole = wave_open(job->folder, oled->model.config.chip, oled->model.config.bus, err);
    return oled->whole;
}

display *display_open(pin_source *source, const check_job *job, error *err) {
    display *oled = allocate(1, sizeof *oled);
    oled->source = source;
    oled->job = job;
    oled->module = job->module;
    oled->module.present = source->present;
    oled->first_word = -1;
    oled->late.is_open = !(source->present & SSD13XX_RES_N) && !source->from_power_up;
    ssd13xx_config setup = source->model;
    setup.events = ~SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT); /* too many, and no listener needs them */
    setup.listen = listen;
    setup.listener = oled;
    if (!ssd13xx_init(&oled->model, &setup)) {
        fail(err, "the %s has no %s bus", setup.chip->title, ssd13xx_bus_of(setup.bus)->name);
        free(oled);
        return NULL;
    }
    oled->seen = (glass){.panel = job->module.panel ? job->module.panel : setup.chip->default_panel,
                         .upside_down = job->module.rotation == 180};
    oled->diagnosis = diagnosis_new(&oled->model, &oled->module);
    oled->frame_log = frame_log_new(&oled->model, oled->seen);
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
    diagnosis_free(oled->diagnosis);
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
    const ssd13xx_config *setup = &oled->model.config;
    if (oled->first_word < 0) {
        finding *found = result_add_finding(
            res, RULE_NO_TRAFFIC, SSD13XX_ERROR, 0, "not one byte reached the %s on %s in %s",
            setup->chip->title, ssd13xx_bus_of(setup->bus)->name, time_text(oled->model.now).text);
        finding_add_detail(found, "check the choice of bus and pins, %s, and that the host was sending",
                           setup->bus == SSD13XX_I2C ? "the address" : "that CS# goes low with RES# high");
    } else if (oled->began_unreset && !oled->source->from_power_up) {
        late_start_report(&oled->late, oled->first_word, res);
    }
    if (transcript_cut_time(oled->transcript) >= 0)
        result_add_finding(res, RULE_VECTOR_CUT, SSD13XX_NOTE, transcript_cut_time(oled->transcript),
                           TRANSCRIPT_FILE " ends here, at the most that a vector may hold");
}

void display_finish(display *oled, result *res) {
    ssd13xx_advance(&oled->model, oled->source->end_time);
    transcript_finish(oled->transcript);
    res->traffic = activity_figures(&oled->activity, oled->model.now);
    frame_log_finish(oled->frame_log, &res->traffic);
    result_add_model(res, &oled->model, NULL);
    ssd13xx_coverage coverage;
    ssd13xx_coverage_of(&oled->observer, &oled->model, NULL, &coverage);
    result_add_coverage(res, &coverage);
    add_own_findings(oled, res);
    diagnosis_finish(oled->diagnosis, res);
    if (oled->source->was_cut_short)
        result_drop(res, RULE_RAM_NEVER_WRITTEN);
    for (const char *const *waiver = oled->job->waivers; waiver && *waiver; waiver++)
        result_waive(res, *waiver);
}

/* ---- Files ---- */

static bool save_waveform(display *oled, const result *res, error *err) {
    pin_source *source = oled->source;
    wave *whole = oled->whole;
    oled->whole = NULL;
    if (whole)
        return wave_close(whole, oled->model.now, NULL, res, err);
    const finding *first = result_first_error(res);
    excerpt *shown = oled->opening;
    if (first && excerpt_covers(oled->fault, first->time)) {
        shown = oled->fault;
    } else if (first && !excerpt_covers(oled->opening, first->time) && !source->kind->save_waveform) {
        if (!excerpt_replay(shown, source, first->time, err))
            return false;
    }
    return !oled->started || excerpt_save(shown, oled->job->folder, oled->model.now, res, err);
}

/* Findings that were recognised only at the end are sketched from the excerpt. */
static bool save_sketches(display *oled, const result *res, error *err) {
    excerpt_sketch(oled->opening, res, oled->sketches);
    return sketchbook_save(oled->sketches, oled->job->folder, err);
}

bool display_save(display *oled, const result *res, error *err) {
    const char *folder = oled->job->folder;
    return folder_save_glass(folder, &oled->model, oled->seen, err) &&
           listing_save(oled->listing, res, err) && transcript_save(oled->transcript, err) &&
           frame_log_save(oled->frame_log, folder, err) && save_waveform(oled, res, err) &&
           save_sketches(oled, res, err) && result_save(res, folder, err) &&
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
        picture_print(&oled->model, oled->seen, stream);
    }
    print_verdict(res, stream);
}
