#include "report/wave/sketch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"

enum { KEPT_CHANGES = 96, CHANGES_AFTER = 24, MOST_SKETCHES = 32 };

typedef struct {
    pin_change changes[KEPT_CHANGES];
    size_t count;
} stretch;

typedef struct {
    ssd13xx_time time;
    bool is_open;
    unsigned after; /* changes seen since `time` */
    stretch kept;
} sketch;

struct sketchbook {
    uint32_t pins;
    stretch recent;
    sketch sketches[MOST_SKETCHES];
    size_t count;
    ssd13xx_time due; /* of the earliest open sketch */
    bool is_partial;  /* this pass may stop before the traffic does */
};

sketchbook *sketchbook_new(ssd13xx_bus bus) {
    sketchbook *book = allocate(1, sizeof *book);
    book->pins = ssd13xx_bus_of(bus)->pins;
    book->due = INT64_MAX;
    return book;
}

void sketchbook_free(sketchbook *book) {
    free(book);
}

void sketchbook_mark(sketchbook *book, ssd13xx_time time) {
    sketch *one = book->sketches;
    while (one < book->sketches + book->count && one->time != time)
        one++;
    if (time <= 0 || one == book->sketches + MOST_SKETCHES || one->kept.count > 0)
        return;
    book->count += one == book->sketches + book->count;
    *one = (sketch){.time = time, .is_open = true};
    book->due = time < book->due ? time : book->due;
}

static void keep(stretch *recent, const pin_change *changes, size_t count) {
    size_t taken = count < KEPT_CHANGES ? count : KEPT_CHANGES;
    size_t left = recent->count + taken > KEPT_CHANGES ? KEPT_CHANGES - taken : recent->count;
    memmove(recent->changes, recent->changes + recent->count - left, left * sizeof *changes);
    memcpy(recent->changes + left, changes + count - taken, taken * sizeof *changes);
    recent->count = left + taken;
}

static void close_sketch(const sketchbook *book, sketch *one) {
    one->is_open = false;
    if (book->recent.count > 0 && book->recent.changes[0].time <= one->time)
        one->kept = book->recent;
}

static void pass_time(sketchbook *book, ssd13xx_time now) {
    book->due = INT64_MAX;
    for (sketch *one = book->sketches; one < book->sketches + book->count; one++) {
        if (one->is_open && now > one->time && ++one->after == CHANGES_AFTER)
            close_sketch(book, one);
        if (one->is_open && one->time < book->due)
            book->due = one->time;
    }
}

void sketchbook_pins(sketchbook *book, const pin_change *changes, size_t count) {
    while (count > 0 && changes[count - 1].time > book->due) {
        size_t taken = 1;
        while (changes[taken - 1].time <= book->due)
            taken++;
        keep(&book->recent, changes, taken);
        pass_time(book, changes[taken - 1].time);
        changes += taken;
        count -= taken;
    }
    keep(&book->recent, changes, count);
}

/* Only when the traffic is known to have ended are the pins known to have rested until a later mark. */
static void close_all(sketchbook *book, bool has_ended) {
    for (sketch *one = book->sketches; one < book->sketches + book->count; one++) {
        if (one->is_open && (has_ended || one->after > 0))
            close_sketch(book, one);
        one->is_open = false;
    }
    book->due = INT64_MAX;
}

static void mark_findings(sketchbook *book, const result *res) {
    for (size_t i = 0; i < res->finding_count; i++)
        sketchbook_mark(book, res->findings[i].time);
}

void sketchbook_rewind(sketchbook *book, const result *res) {
    mark_findings(book, res);
    close_all(book, true);
    book->is_partial = book->recent.count > 0;
    book->recent.count = 0;
    mark_findings(book, res);
}

static void write_sketch(const sketchbook *book, const sketch *one, FILE *stream) {
    fprintf(stream, "\n  {\"time_ps\": %" PRId64 ", \"changes\": [", one->time);
    for (size_t i = 0; i < one->kept.count; i++) {
        const pin_change *change = &one->kept.changes[i];
        fprintf(stream, "%s[%" PRId64 ",%" PRIu32 "]", i ? "," : "", change->time - one->time,
                change->pins & (book->pins | SSD13XX_D_FLOATS));
    }
    fputs("]}", stream);
}

static void write_book(const sketchbook *book, FILE *stream) {
    const char *comma = "";
    fputs("{\"pins\": {", stream);
    for (unsigned bit = 0; bit < SSD13XX_PIN_COUNT; bit++) {
        if (book->pins >> bit & 1) {
            fprintf(stream, "%s\"%s\": %u", comma, ssd13xx_pin_name(bit), bit);
            comma = ", ";
        }
    }
    comma = "";
    fputs("}, \"sketches\": [", stream);
    for (const sketch *one = book->sketches; one < book->sketches + book->count; one++) {
        if (one->kept.count > 0) {
            fputs(comma, stream);
            write_sketch(book, one, stream);
            comma = ",";
        }
    }
    fputs("\n]}\n", stream);
}

bool sketchbook_save(sketchbook *book, const char *folder, error *err) {
    close_all(book, !book->is_partial);
    char *path = folder_new_path(folder, SKETCHES_FILE);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (opened)
        write_book(book, file.stream);
    return opened && new_file_commit(&file, err);
}
