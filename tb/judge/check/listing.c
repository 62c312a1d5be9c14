#include "judge/check/listing.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "judge/check/burst.h"
#include "report/folder.h"
#include "report/terminal/table.h"

enum { STAMP_WIDTH = 17, SHOWN_WORDS = 8, WORDS_WIDTH = 27, TEXT_SIZE = 400 };

typedef enum { RUN_COMMAND, RUN_DATA, RUN_READ, RUN_STATUS, RUN_STRANGER } run_kind;

/* Words of one kind in a row, which make one line. */
typedef struct {
    run_kind kind;
    uint64_t count;
    ssd13xx_time from, last;
    unsigned words[SSD13XX_MAX_COMMAND];
    int page, column; /* -1 if unknown */
} run;

/* Some findings are known only at the end, so the lines wait in a temporary file, and are then merged with
 * them. */
struct listing {
    const ssd13xx *model;
    char *path;
    FILE *lines;
    run open;
    bool broken[SSD13XX_RULE_COUNT], has_broken; /* since the last line */
};

listing *listing_open(const char *folder, const ssd13xx *model, error *err) {
    listing *out = allocate(1, sizeof *out);
    out->model = model;
    out->path = path_join(folder, LISTING_FILE);
    char *name = path_join(folder, ".oledcheck-lines-XXXXXX");
    int descriptor = mkstemp(name);
    if (descriptor >= 0) {
        remove(name);
        out->lines = must_have(fdopen(descriptor, "w+"));
    } else {
        fail_errno(err, out->path, "write");
        listing_free(out);
        out = NULL;
    }
    free(name);
    return out;
}

void listing_free(listing *out) {
    if (!out)
        return;
    if (out->lines)
        fclose(out->lines);
    free(out->path);
    free(out);
}

/* ---- Lines ---- */

/* Seconds to the nanosecond, in a fixed width so that stamps compare as text. */
typedef struct {
    char text[STAMP_WIDTH + 1];
} stamp;

static stamp stamp_of(ssd13xx_time time) {
    enum { POINT = STAMP_WIDTH - 10 };
    stamp made = {""};
    int64_t rest = time > 0 ? time / SSD13XX_NS : 0;
    for (int at = STAMP_WIDTH - 1; at >= 0; at--) {
        if (at == POINT) {
            made.text[at] = '.';
            continue;
        }
        made.text[at] = (char)(rest || at >= POINT - 1 ? '0' + rest % 10 : ' ');
        rest /= 10;
    }
    return made;
}

static void put_line(listing *out, ssd13xx_time time, const char *kind, const char *words,
                     const char *meaning) {
    fprintf(out->lines, "%s  %-7s%-*s %s", stamp_of(time).text, kind, WORDS_WIDTH, words, meaning);
    for (ssd13xx_rule rule = 0; out->has_broken && rule < SSD13XX_RULE_COUNT; rule++) {
        if (out->broken[rule])
            fprintf(out->lines, " [%s]", ssd13xx_rule_of(rule).name);
        out->broken[rule] = false;
    }
    out->has_broken = false;
    putc_unlocked('\n', out->lines);
}

static void write_words(const run *words, size_t most, char text[TEXT_SIZE]) {
    for (size_t i = 0; i < words->count && i < most; i++) {
        for (int shift = words->words[i] > UINT8_MAX ? 12 : 4; shift >= 0; shift -= 4)
            *text++ = "0123456789ABCDEF"[words->words[i] >> shift & 15];
        *text++ = ' ';
    }
    const char *tail = words->count > most ? "..." : "";
    memcpy(text, tail, strlen(tail) + 1);
}

static void describe_run(const listing *out, char text[TEXT_SIZE]) {
    const run *open = &out->open;
    const char *plural = open->count == 1 ? "" : "s";
    const char *unit = ssd13xx_bus_of(out->model->config.bus)->width > 8 ? "word" : "byte";
    if (open->kind == RUN_COMMAND)
        snprintf(text, TEXT_SIZE, "not carried out");
    else if (open->kind == RUN_STRANGER)
        snprintf(text, TEXT_SIZE, "%" PRIu64 " transfer%s to other addresses", open->count, plural);
    else if (open->kind == RUN_STATUS)
        snprintf(text, TEXT_SIZE, "%" PRIu64 " status read%s", open->count, plural);
    else if (open->page < 0)
        snprintf(text, TEXT_SIZE, "%" PRIu64 " %s%s from an unknown address", open->count, unit, plural);
    else
        snprintf(text, TEXT_SIZE, "%" PRIu64 " %s%s from %s %d, column %d", open->count, unit, plural,
                 out->model->config.chip->page_word, open->page, open->column);
}

/* `meaning` is NULL but for a command that ran. */
static void end_run(listing *out, const char *meaning) {
    static const char *const kinds[] = {"cmd", "data", "read", "status", "other"};
    char words[TEXT_SIZE];
    char description[TEXT_SIZE];
    if (out->open.count == 0)
        return;
    write_words(&out->open, out->open.kind == RUN_COMMAND ? SSD13XX_MAX_COMMAND : SHOWN_WORDS, words);
    if (!meaning)
        describe_run(out, description);
    put_line(out, out->open.from, kinds[out->open.kind], words, meaning ? meaning : description);
    out->open.count = 0;
}

static void add_word(listing *out, run_kind kind, const ssd13xx_event *event, unsigned value) {
    run *open = &out->open;
    if (open->kind != kind || (kind != RUN_COMMAND && begins_burst(event, open->last)))
        end_run(out, NULL);
    if (open->count == 0) {
        const uint8_t *reg = out->model->reg;
        open->kind = kind;
        open->from = event->from >= 0 ? event->from : event->time;
        open->page = ssd13xx_next_cell(out->model) < 0 ? -1 : reg[SSD13XX_REG_PAGE];
        open->column = reg[SSD13XX_REG_COLUMN];
    }
    if (open->count < COUNT_OF(open->words))
        open->words[open->count] = value;
    open->count++;
    open->last = event->time;
}

/* The model's bytes count, since the run may also have bytes that it ignored, or lack some. */
static void add_command(listing *out, const ssd13xx_event *event) {
    char meaning[TEXT_SIZE];
    run *open = &out->open;
    size_t length = event->command ? event->command->arguments + 1U : 1;
    if (open->count > length) {
        open->count -= length;
        end_run(out, NULL);
        open->from = event->from;
    }
    open->count = length;
    for (size_t i = 0; i < length; i++)
        open->words[i] = event->bytes[i];
    ssd13xx_describe(out->model->config.chip, event->bytes, meaning, sizeof meaning);
    end_run(out, meaning);
}

void listing_event(listing *out, const ssd13xx_event *event) {
    if (event->kind == SSD13XX_ON_WRITE) {
        add_word(out, event->dc ? RUN_DATA : RUN_COMMAND, event, event->value);
    } else if (event->kind == SSD13XX_ON_READ) {
        add_word(out, event->dc ? RUN_READ : RUN_STATUS, event, event->value);
    } else if (event->kind == SSD13XX_ON_ADDRESS && !event->is_own_address &&
               !ssd13xx_open_command(out->model)) {
        add_word(out, RUN_STRANGER, event, event->value >> 1);
    } else if (event->kind == SSD13XX_ON_COMMAND) {
        add_command(out, event);
    } else if (event->kind == SSD13XX_ON_RESET) {
        end_run(out, NULL);
        put_line(out, event->time, "reset", "", "RES# fell");
    } else if (event->kind == SSD13XX_ON_FINDING) {
        out->broken[event->value] = out->has_broken = true;
    }
}

/* ---- The file ---- */

static int compare_times(const void *left, const void *right) {
    const finding *a = left;
    const finding *b = right;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : strcmp(a->rule, b->rule);
}

static void put_finding(const finding *found, FILE *stream) {
    fprintf(stream, "%s  %s[%s]: ", stamp_of(found->time).text, severity_names[found->severity], found->rule);
    print_text(stream, INK_PLAIN, found->message);
    if (found->caused_by)
        fprintf(stream, " (caused by %s)", found->caused_by);
    fputs(found->waived ? " (waived)\n" : "\n", stream);
}

static void merge(FILE *lines, const result *by_time, FILE *stream) {
    char *line = NULL;
    size_t size = 0;
    size_t next = 0;
    stamp due = stamp_of(by_time->finding_count ? by_time->findings[0].time : 0);
    while (getline(&line, &size, lines) > 0) {
        while (next < by_time->finding_count && strncmp(due.text, line, STAMP_WIDTH) < 0) {
            put_finding(&by_time->findings[next++], stream);
            if (next < by_time->finding_count)
                due = stamp_of(by_time->findings[next].time);
        }
        fputs_unlocked(line, stream);
    }
    while (next < by_time->finding_count)
        put_finding(&by_time->findings[next++], stream);
    free(line);
}

bool listing_save(listing *out, const result *res, error *err) {
    end_run(out, NULL);
    if (ferror(out->lines) || fseek(out->lines, 0, SEEK_SET) != 0)
        return fail_errno(err, out->path, "write");
    new_file file;
    if (!new_file_open(&file, out->path, err))
        return false;
    result by_time = result_sorted(res);
    if (by_time.finding_count > 0)
        qsort(by_time.findings, by_time.finding_count, sizeof *by_time.findings, compare_times);
    fprintf(file.stream, "%*s  %-7s%-*s meaning\n", STAMP_WIDTH, "seconds", "kind", WORDS_WIDTH, "bytes");
    merge(out->lines, &by_time, file.stream);
    result_free(&by_time);
    return new_file_commit(&file, err);
}
