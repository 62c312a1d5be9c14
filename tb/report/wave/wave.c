#include "report/wave/wave.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/units.h"
#include "report/folder.h"
#include "report/wave/vcd.h"
#include "report/wave/vcd_merge.h"
#include "report/wave/view.h"

/* Text is known only once its bits have passed, yet is drawn from where they began. So each line of text has
 * a file to itself, in which time still runs forwards, and the files are merged at the end. */
typedef enum { TRACK_SIGNALS, TRACK_BYTE, TRACK_COMMAND, TRACK_FINDING, TRACK_BREACH, TRACK_COUNT } track_id;

typedef struct {
    vcd *file;
    char *path;
    ssd13xx_time from, until; /* of the text that is showing; `until` is 0 if it has no end */
} track;

#define MERGED_VCD ".oledcheck-wave.vcd"
#define PACKED_FST ".oledcheck-wave.fst"

enum { TEXT_SIZE = 200, SERIAL_EDGES = 96, PARALLEL_EDGES = 36, PARALLEL_LINGER = 16 };

static const ssd13xx_reg shown_registers[] = {SSD13XX_REG_PAGE, SSD13XX_REG_COLUMN};

struct wave {
    char *folder;
    const ssd13xx_chip *chip;
    const ssd13xx_bus_info *bus;
    track tracks[TRACK_COUNT];
    view shown;
    char *scope; /* the one that is open among the signals */
    int d, registers[COUNT_OF(shown_registers)];
    ssd13xx_time first_write, event_time;
    const ssd13xx *unsettled; /* the model, if it may have changed since `event_time` */
};

static vcd *signals_of(wave *out) {
    return out->tracks[TRACK_SIGNALS].file;
}

static bool is_parallel(const wave *out) {
    return out->bus->pins & SSD13XX_D;
}

/* ---- Declarations ---- */

static char *identifier_of(const char *name) {
    char *identifier = copy_text(name);
    for (char *at = identifier; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    return identifier;
}

static void enter_scope(wave *out, const char *group) {
    char *scope = identifier_of(group);
    if (!out->scope || strcmp(scope, out->scope) != 0)
        vcd_scope(signals_of(out), scope);
    free(out->scope);
    out->scope = scope;
}

int wave_declare(wave *out, const char *group, const char *name, unsigned width) {
    enter_scope(out, group);
    char *identifier = identifier_of(name);
    view_add(&out->shown, group, out->scope, identifier, width);
    int signal = vcd_declare(signals_of(out), identifier, width);
    free(identifier);
    return signal;
}

static void declare_pins(wave *out) {
    uint32_t single = out->bus->pins & ~(uint32_t)SSD13XX_D;
    enter_scope(out, "pins");
    vcd_declare_pins(signals_of(out), single);
    for (unsigned bit = 0; bit < SSD13XX_PIN_COUNT; bit++) {
        if (single >> bit & 1)
            view_add(&out->shown, "pins", "pins", ssd13xx_pin_name(bit), 1);
    }
    if (is_parallel(out))
        out->d = wave_declare(out, "pins", "d", out->bus->width);
}

static void declare_text_track(wave *out, track_id id, const char *group, const char *name) {
    vcd *file = out->tracks[id].file;
    vcd_scope(file, group);
    vcd_text(file, 0, vcd_declare(file, name, 0), "");
    view_add(&out->shown, group, group, name, 0);
}

void wave_discard(wave *out) {
    for (size_t id = 0; id < TRACK_COUNT; id++) {
        if (out->tracks[id].file)
            vcd_discard(out->tracks[id].file);
        if (out->tracks[id].path)
            unlink(out->tracks[id].path);
        free(out->tracks[id].path);
    }
    view_free(&out->shown);
    free(out->scope);
    free(out->folder);
    free(out);
}

wave *wave_open(const char *folder, const ssd13xx_chip *chip, ssd13xx_bus bus, error *err) {
    wave *out = allocate(1, sizeof *out);
    *out = (wave){.folder = copy_text(folder), .chip = chip, .bus = ssd13xx_bus_of(bus)};
    for (size_t id = 0; id < TRACK_COUNT; id++) {
        track *part = &out->tracks[id];
        part->path = format_text("%s/.oledcheck-track%zu.vcd", folder, id);
        part->file = vcd_open(part->path, 1, NULL, err);
        if (!part->file) {
            wave_discard(out);
            return NULL;
        }
    }
    declare_pins(out);
    declare_text_track(out, TRACK_BYTE, "decoded", "byte");
    declare_text_track(out, TRACK_COMMAND, "decoded", "command");
    declare_text_track(out, TRACK_FINDING, "findings", "finding");
    declare_text_track(out, TRACK_BREACH, "findings", "breach");
    for (size_t i = 0; i < COUNT_OF(shown_registers); i++)
        out->registers[i] = wave_declare(out, "model", ssd13xx_reg_name(shown_registers[i]), 0);
    return out;
}

/* ---- Values ---- */

/* In decimal, as findings give them. */
static void show_registers(wave *out, const ssd13xx *model, ssd13xx_time time) {
    for (size_t i = 0; i < COUNT_OF(shown_registers); i++) {
        ssd13xx_reg reg = shown_registers[i];
        bool known = model->reg_trust[reg] != SSD13XX_UNKNOWN;
        const short_text value = known ? count_text(model->reg[reg]) : (short_text){"unknown"};
        vcd_text(signals_of(out), time, out->registers[i], value.text);
    }
}

/* The pointer advances after a byte's last event, so it is read again before time moves on. */
static vcd *signals_at(wave *out, ssd13xx_time time) {
    if (out->unsettled && time > out->event_time) {
        show_registers(out, out->unsettled, out->event_time);
        out->unsettled = NULL;
    }
    return signals_of(out);
}

void wave_bits(wave *out, ssd13xx_time time, int signal, const uint64_t *bits, const uint64_t *known) {
    vcd_bits(signals_at(out, time), time, signal, bits, known);
}

void wave_text(wave *out, ssd13xx_time time, int signal, const char *text) {
    vcd_text(signals_at(out, time), time, signal, text);
}

void wave_pins(wave *out, ssd13xx_time time, uint32_t pins) {
    vcd_pins(signals_at(out, time), time, pins);
    if (is_parallel(out) && pins & SSD13XX_D_FLOATS)
        vcd_level(signals_of(out), time, out->d, 'z');
    else if (is_parallel(out))
        wave_bits(out, time, out->d, &(uint64_t){pins & SSD13XX_D}, NULL);
}

/* ---- Decoded text ---- */

static void end_text(track *line) {
    if (line->until)
        vcd_text(line->file, line->until, 0, "");
    line->until = 0;
}

/* A parallel strobe is too narrow to hold its text, which therefore stays until a word that follows soon.
 * Text for an instant stays until the next. */
static void show_text(wave *out, track_id id, const ssd13xx_event *event, const char *text) {
    track *line = &out->tracks[id];
    ssd13xx_time from = event->from >= 0 && event->from < event->time ? event->from : event->time;
    bool lingers = id != TRACK_BREACH && is_parallel(out) &&
                   (from - line->until) / PARALLEL_LINGER <= line->until - line->from;
    if (from > line->until && !lingers)
        end_text(line);
    vcd_text(line->file, from, 0, ""); /* keeps like bytes apart */
    vcd_text(line->file, from, 0, text);
    line->from = from;
    line->until = from < event->time ? event->time : 0;
}

static void describe_byte(const ssd13xx_event *event, char text[TEXT_SIZE]) {
    if (event->kind == SSD13XX_ON_WRITE)
        snprintf(text, TEXT_SIZE, "%s %02X", event->dc ? "data" : "cmd", event->value);
    else if (event->kind == SSD13XX_ON_CONTROL)
        snprintf(text, TEXT_SIZE, "control %02X", event->value);
    else if (event->kind == SSD13XX_ON_ADDRESS)
        snprintf(text, TEXT_SIZE, "address %02X %s%s", event->value >> 1, event->value & 1 ? "read" : "write",
                 event->is_own_address ? "" : ", not this chip");
    else if (event->trust == SSD13XX_UNKNOWN || !event->mask)
        snprintf(text, TEXT_SIZE, "%s ??", event->dc ? "read" : "status");
    else
        snprintf(text, TEXT_SIZE, "%s %02X", event->dc ? "read" : "status", event->value);
}

static void describe_breach(const ssd13xx_event *event, char text[TEXT_SIZE]) {
    const char *rule = ssd13xx_rule_of(event->value).name;
    if (event->value < SSD13XX_PARAM_COUNT)
        snprintf(text, TEXT_SIZE, "%s %s", rule, time_text(event->time - event->from).text);
    else
        snprintf(text, TEXT_SIZE, "%s", rule);
}

void wave_event(wave *out, const ssd13xx *model, const ssd13xx_event *event) {
    char text[TEXT_SIZE];
    track *breach = &out->tracks[TRACK_BREACH];
    if (event->kind == SSD13XX_ON_WRITE && !out->first_write)
        out->first_write = event->time;
    switch (event->kind) {
    case SSD13XX_ON_WRITE:
    case SSD13XX_ON_READ:
    case SSD13XX_ON_ADDRESS:
    case SSD13XX_ON_CONTROL:
        describe_byte(event, text);
        show_text(out, TRACK_BYTE, event, text);
        if (!breach->until && breach->from < event->from)
            breach->until = event->time; /* an instant's breach is shown for one more byte */
        break;
    case SSD13XX_ON_COMMAND:
        ssd13xx_describe(out->chip, event->bytes, text, sizeof text);
        show_text(out, TRACK_COMMAND, event, text);
        break;
    case SSD13XX_ON_FINDING:
        describe_breach(event, text);
        show_text(out, TRACK_BREACH, event, text);
        break;
    default:
        break;
    }
    show_registers(out, model, model->now);
    out->unsettled = model;
    out->event_time = model->now;
}

/* ---- Closing ---- */

/* The earliest finding after `time`; of simultaneous ones, the gravest. */
static const finding *finding_after(const result *sorted, ssd13xx_time time) {
    const finding *next = NULL;
    for (size_t i = 0; i < sorted->finding_count; i++) {
        const finding *found = &sorted->findings[i];
        if (found->time > time && (!next || found->time < next->time) && !finding_cause(sorted, found))
            next = found;
    }
    return next;
}

/* Each message stays for half a screen, to leave room for reading it. */
static void show_findings(wave *out, const result *sorted, ssd13xx_time end) {
    track *line = &out->tracks[TRACK_FINDING];
    for (const finding *found = finding_after(sorted, -1); found;
         found = finding_after(sorted, found->time)) {
        if (found->time > line->until)
            end_text(line);
        char *text = format_text("%s: %s", found->rule, found->message);
        vcd_text(line->file, found->time, 0, text);
        free(text);
        ssd13xx_time until = found->time + out->shown.span / 2;
        line->until = until < end ? until : 0;
    }
}

static bool close_track(track *part, ssd13xx_time end, error *err) {
    end_text(part);
    bool closed = vcd_close(part->file, end, err);
    part->file = NULL;
    return closed;
}

/* The signals go first, as their pace sets the zoom. */
static bool close_tracks(wave *out, ssd13xx_time end, const result *sorted, error *err) {
    if (!close_track(&out->tracks[TRACK_SIGNALS], end, err))
        return false;
    view_frame(&out->shown, sorted, out->first_write, out->tracks[TRACK_SIGNALS].path,
               is_parallel(out) ? PARALLEL_EDGES : SERIAL_EDGES);
    show_findings(out, sorted, end);
    for (size_t id = TRACK_SIGNALS + 1; id < TRACK_COUNT; id++) {
        if (!close_track(&out->tracks[id], end, err))
            return false;
    }
    return true;
}

/* GTKWave will not scroll past the end, and a run stops at its fault: so the dump runs on to fill the view.
 */
static bool merge_tracks(wave *out, const char *design_vcd, error *err) {
    const char *paths[TRACK_COUNT + 1] = {[TRACK_COUNT] = design_vcd};
    for (size_t id = 0; id < TRACK_COUNT; id++)
        paths[id] = out->tracks[id].path;
    char *merged = path_join(out->folder, MERGED_VCD);
    ssd13xx_time end = out->shown.start + out->shown.span + out->shown.span / 8;
    bool done = vcd_merge(paths, design_vcd ? TRACK_COUNT + 1 : TRACK_COUNT, end, merged, err);
    free(merged);
    return done;
}

/* Without vcd2fst the waveform stays a VCD, which is worth a word only if the program had to be stopped. */
static bool compress(const char *folder) {
    static const char *const argv[] = {"vcd2fst", MERGED_VCD, PACKED_FST, NULL};
    process child;
    error cause;
    int status = 0;
    if (!process_start(argv, folder, "/dev/null", &child, &cause))
        return false;
    if (process_finish(&child, &status, &cause))
        return status == 0;
    fprintf(stderr, "oledcheck: the waveform stays a VCD, as %s\n", cause.text);
    return false;
}

/* Leaves either the FST or the VCD, and returns its path; or NULL. */
static char *save_dump(const char *folder, error *err) {
    char *merged = path_join(folder, MERGED_VCD);
    char *packed = path_join(folder, PACKED_FST);
    interrupt_removes(merged);
    interrupt_removes(packed);
    bool is_packed = compress(folder);
    char *path = folder_new_path(folder, is_packed ? WAVE_FST : WAVE_VCD);
    if (!folder_adopt(is_packed ? packed : merged, path, err)) {
        free(path);
        path = NULL;
    }
    unlink(merged);
    unlink(packed);
    interrupt_forget(merged);
    interrupt_forget(packed);
    free(merged);
    free(packed);
    return path;
}

static bool save_dump_and_view(wave *out, const char *design_vcd, const result *sorted, error *err) {
    if (design_vcd)
        view_add_design(&out->shown, design_vcd);
    char *dump = merge_tracks(out, design_vcd, err) ? save_dump(out->folder, err) : NULL;
    if (!dump)
        return false;
    char *path = folder_new_path(out->folder, WAVE_VIEW);
    bool saved = view_save(&out->shown, sorted, path, basename(dump), err);
    free(path);
    free(dump);
    return saved;
}

bool wave_close(wave *out, ssd13xx_time end, const char *design_vcd, const result *res, error *err) {
    result sorted = result_sorted(res);
    bool saved = close_tracks(out, end, &sorted, err) && save_dump_and_view(out, design_vcd, &sorted, err);
    if (design_vcd)
        unlink(design_vcd);
    result_free(&sorted);
    wave_discard(out);
    return saved;
}
