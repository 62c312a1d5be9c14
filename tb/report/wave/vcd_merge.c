#include "report/wave/vcd_merge.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/wave/vcd.h"

#define FINISHED INT64_MAX

typedef struct {
    const char *path;
    FILE *stream;
    size_t index, count; /* signal n becomes n * count + index, so that no two inputs share a code */
    ssd13xx_time time;   /* of the changes that come next, or FINISHED */
    char *line;
    size_t capacity;
} input;

/* A last line that was cut short is dropped. */
static bool read_line(input *in) {
    ssize_t length = getline(&in->line, &in->capacity, in->stream);
    return length > 0 && in->line[length - 1] == '\n';
}

static bool is_code_digit(char digit) {
    return digit >= VCD_FIRST_DIGIT && digit < VCD_FIRST_DIGIT + VCD_DIGITS;
}

/* Copies `line` with the identifier code at `code` renumbered. */
static void put_renumbered(const input *in, const char *line, const char *code, FILE *out) {
    fwrite_unlocked(line, 1, (size_t)(code - line), out);
    uint64_t number = 0;
    for (uint64_t weight = 1; is_code_digit(*code); weight *= VCD_DIGITS)
        number += weight * (uint64_t)(*code++ - VCD_FIRST_DIGIT + 1);
    vcd_put_code(out, (number - 1) * in->count + in->index);
    fputs_unlocked(code, out);
}

static bool begins(const char *line, const char *word) {
    return strncmp(line, word, strlen(word)) == 0;
}

static bool copy_header(input *in, FILE *out, error *err) {
    while (read_line(in)) {
        const char *line = in->line + strspn(in->line, " \t");
        int code = 0;
        if (begins(line, "$enddefinitions"))
            return true;
        if (begins(line, "$timescale") && !strstr(line, " 1ps"))
            return fail(err, "%s: the timescale is not 1ps", in->path);
        if (begins(line, "$scope") || begins(line, "$upscope"))
            fputs(line, out);
        else if (sscanf(line, "$var %*s %*s %n", &code) == 0 && code)
            put_renumbered(in, line, line + code, out);
    }
    return fail(err, "%s: the trace ends inside its header", in->path);
}

/* Copies changes up to the next time stamp. */
static void copy_changes(input *in, FILE *out) {
    while (read_line(in)) {
        const char *line = in->line;
        if (line[0] == '#') {
            in->time = strtoll(line + 1, NULL, 10);
            return;
        }
        const char *space = strrchr(line, ' ');
        if (line[0] != '$' && is_code_digit(line[0]))
            put_renumbered(in, line, space ? space + 1 : line + 1, out);
    }
    in->time = FINISHED;
}

static input *earliest(input *inputs, size_t count) {
    input *first = inputs;
    for (size_t i = 1; i < count; i++) {
        if (inputs[i].time < first->time)
            first = &inputs[i];
    }
    return first->time == FINISHED ? NULL : first;
}

static bool merge(input *inputs, size_t count, ssd13xx_time end, FILE *out, error *err) {
    fputs("$version oledcheck $end\n$timescale 1ps $end\n", out);
    for (size_t i = 0; i < count; i++) {
        if (!copy_header(&inputs[i], out, err))
            return false;
    }
    fputs("$enddefinitions $end\n", out);
    for (size_t i = 0; i < count; i++)
        copy_changes(&inputs[i], out);

    ssd13xx_time now = -1;
    for (input *next = earliest(inputs, count); next; next = earliest(inputs, count)) {
        if (next->time > now) {
            now = next->time;
            fprintf(out, "#%" PRId64 "\n", now);
        }
        copy_changes(next, out);
    }
    if (end > now + 1)
        fprintf(out, "#%" PRId64 "\n$dumpoff\n$end\n#%" PRId64 "\n$dumpon\n$end\n", now + 1, end);

    for (size_t i = 0; i < count; i++) {
        if (ferror(inputs[i].stream))
            return fail_errno(err, inputs[i].path, "read");
    }
    return true;
}

static bool merge_to_file(input *inputs, size_t count, ssd13xx_time end, const char *merged, error *err) {
    new_file file;
    if (!new_file_open(&file, merged, err))
        return false;
    if (merge(inputs, count, end, file.stream, err))
        return new_file_commit(&file, err);
    new_file_discard(&file);
    return false;
}

bool vcd_merge(const char *const *paths, size_t count, ssd13xx_time end, const char *merged, error *err) {
    input *inputs = allocate(count, sizeof *inputs);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        inputs[i] = (input){.path = paths[i], .stream = fopen(paths[i], "re"), .index = i, .count = count};
        ok = inputs[i].stream || fail_errno(err, paths[i], "open");
    }
    ok = ok && merge_to_file(inputs, count, end, merged, err);
    for (size_t i = 0; i < count; i++) {
        if (inputs[i].stream)
            fclose(inputs[i].stream);
        free(inputs[i].line);
    }
    free(inputs);
    return ok;
}
