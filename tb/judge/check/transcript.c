#include "judge/check/transcript.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"

/* A little inside the limits of docs/reference/vectors.md. */
enum { MOST_TEXT = 16000000, MOST_LINES = 990000, MOST_VALUES = 16000000, MOST_FRAMES = 1000000 };
enum { LINE_WIDTH = 100, LINE_ROOM = LINE_WIDTH + 40, MOST_REPEATS = 4096, ANY_VALUE = 1 << 16 };

struct transcript {
    const ssd13xx *model;
    new_file file;
    bool is_open, is_wide, is_parallel;
    const char *statement; /* of the line being made, or NULL */
    char line[LINE_ROOM];
    size_t length;
    unsigned value, repeats; /* not yet in the line */
    uint64_t text, lines, values, frames;
    uint64_t last_frame;     /* the model's count at the last word */
    ssd13xx_time ready_time; /* of a drawing under way, or 0 */
    bool is_just_reset;
    ssd13xx_time cut_time;
};

static void put_line(transcript *out, const char *text, size_t length) {
    out->text += length + 1;
    out->lines++;
    if (out->text > MOST_TEXT || out->lines > MOST_LINES || out->values > MOST_VALUES ||
        out->frames > MOST_FRAMES) {
        if (out->cut_time < 0)
            out->cut_time = out->model->now;
        return;
    }
    fwrite_unlocked(text, 1, length, out->file.stream);
    putc_unlocked('\n', out->file.stream);
}

static void put_repeats(transcript *out) {
    if (out->repeats == 0)
        return;
    char *at = out->line + out->length;
    *at++ = ' ';
    for (int shift = (uint16_t)out->value > UINT8_MAX ? 12 : 4; shift >= 0; shift -= 4)
        *at++ = "0123456789ABCDEF?"[out->value == ANY_VALUE ? 16 : out->value >> shift & 15];
    if (out->repeats > 1)
        at += snprintf(at, sizeof "*4294967295", "*%u", out->repeats);
    out->length = (size_t)(at - out->line);
    out->repeats = 0;
}

static void end_line(transcript *out) {
    if (!out->statement)
        return;
    put_repeats(out);
    put_line(out, out->line, out->length);
    out->statement = NULL;
}

void transcript_line(transcript *out, const char *text) {
    end_line(out);
    put_line(out, text, strlen(text));
}

/* Statements are told apart by their address. */
static void add_value(transcript *out, const char *statement, unsigned value) {
    if (statement != out->statement || value != out->value || out->repeats == MOST_REPEATS) {
        put_repeats(out);
        if (statement != out->statement || out->length >= LINE_WIDTH) {
            end_line(out);
            out->statement = statement;
            out->length = strlen(statement);
            memcpy(out->line, statement, out->length);
        }
    }
    out->value = value;
    out->repeats++;
    out->values++;
}

/* Only the waits that have a say in RAM are kept, since a core is simulated through each. */
static void add_waits(transcript *out) {
    const ssd13xx *model = out->model;
    if (model->reg[SSD13XX_REG_SCROLL_ACTIVE] && model->frames > out->last_frame) {
        char *text = format_text("wait %" PRIu64 " frames", model->frames - out->last_frame);
        end_line(out);
        out->frames += model->frames - out->last_frame;
        transcript_line(out, text);
        free(text);
    } else if (out->ready_time && model->now >= out->ready_time) {
        transcript_line(out, "wait ready");
        out->ready_time = 0;
    }
    out->last_frame = model->frames;
}

static void add_word(transcript *out, const ssd13xx_event *event) {
    static const char command[] = "cmd";
    static const char data[] = "data";
    static const char words[] = "words";
    static const char read[] = "read";
    add_waits(out);
    out->is_just_reset = false;
    if (event->kind == SSD13XX_ON_READ)
        add_value(out, read, ANY_VALUE);
    else if (event->dc)
        add_value(out, out->is_wide ? words : data, event->value);
    else
        add_value(out, command, event->value & UINT8_MAX);
}

void transcript_event(transcript *out, const ssd13xx_event *event) {
    if (out->cut_time >= 0)
        return;
    if (event->kind == SSD13XX_ON_WRITE ||
        (event->kind == SSD13XX_ON_READ && event->dc && out->is_parallel)) {
        add_word(out, event);
    } else if (event->kind == SSD13XX_ON_COMMAND) {
        ssd13xx_time ready = ssd13xx_ready_time(out->model);
        out->ready_time = ready > out->model->now ? ready : 0;
        end_line(out);
    } else if (event->kind == SSD13XX_ON_RESET && !out->is_just_reset) {
        add_waits(out);
        transcript_line(out, "reset");
        out->is_just_reset = true;
    }
}

transcript *transcript_open(const char *folder, const ssd13xx *model, error *err) {
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(model->config.bus);
    transcript *out = allocate(1, sizeof *out);
    *out = (transcript){.model = model,
                        .is_wide = bus->width > 8,
                        .is_parallel = bus->pins & SSD13XX_D,
                        .is_just_reset = true,
                        .cut_time = -1};
    char *path = path_join(folder, TRANSCRIPT_FILE);
    out->is_open = new_file_open(&out->file, path, err);
    free(path);
    if (!out->is_open) {
        free(out);
        return NULL;
    }
    fprintf(out->file.stream, "# What reached an %s on %s\n", model->config.chip->title, bus->name);
    if (out->is_wide)
        fprintf(out->file.stream, "bus 6800-%u 8080-%u\n", bus->width, bus->width);
    transcript_line(out, "reset");
    return out;
}

void transcript_finish(transcript *out) {
    add_waits(out);
    end_line(out);
}

ssd13xx_time transcript_cut_time(const transcript *out) {
    return out->cut_time;
}

bool transcript_save(transcript *out, error *err) {
    out->is_open = false;
    return new_file_commit(&out->file, err);
}

void transcript_free(transcript *out) {
    if (out && out->is_open)
        new_file_discard(&out->file);
    free(out);
}
