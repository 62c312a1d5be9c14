#include "report/wave/view.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/escape.h"

enum {
    WINDOW_WIDTH = 1400,
    WINDOW_HEIGHT = 860,
    NAMES_WIDTH = 240,
    WAVES_WIDTH = 1090,
    PIXELS_PER_FRAME = 200, /* at zoom z, so many pixels show 2^-z time units */
    NAMED_MARKERS = 26,
    DESIGN_SIGNALS = 14,
    DESIGN_DEPTH = 3,
    PACE_SAMPLES = 32,
    INTERVALS_ON_SCREEN = 12
};

/* GTKWave's trace flags and colours, from its analyzer.h. */
enum { SHOW_HEX = 0x22, SHOW_BINARY = 0x28, OPEN_GROUP = 0x800200, CLOSE_GROUP = 0x1000200 };
enum { COLOUR_NORMAL, COLOUR_RED, COLOUR_ORANGE, COLOUR_YELLOW };

void view_add(view *shown, const char *group, const char *scope, const char *name, unsigned width) {
    *APPEND(shown->signals, shown->signal_count) =
        (view_signal){copy_text(group), format_text("%s.%s", scope, name), width};
}

void view_free(view *shown) {
    for (size_t i = 0; i < shown->signal_count; i++) {
        free(shown->signals[i].group);
        free(shown->signals[i].path);
    }
    free(shown->signals);
    *shown = (view){0};
}

/* ---- The design's signals ---- */

static bool add_design_signal(view *shown, const char *scope, const char *line) {
    char size[16];
    char name[256];
    char range[32];
    if (sscanf(line, " $var %*s %15s %*s %255s %31s", size, name, range) != 3)
        return false;
    unsigned width = (unsigned)strtoul(size, NULL, 10);
    if (strpbrk(name, "[(\\")) /* a word of a memory, or an escaped name */
        return false;
    char *ranged = format_text("%s%s", name, range[0] == '[' ? range : "");
    view_add(shown, "design", scope, ranged, width);
    free(ranged);
    return true;
}

void view_add_design(view *shown, const char *design_vcd) {
    FILE *stream = fopen(design_vcd, "re");
    if (!stream)
        return;
    char line[1024];
    char name[256];
    char names[DESIGN_DEPTH][sizeof name];
    unsigned depth = 0;
    unsigned added = 0;
    while (added < DESIGN_SIGNALS && fgets(line, sizeof line, stream) && !strstr(line, "$enddefinitions")) {
        if (sscanf(line, " $scope %*s %255s", name) == 1) {
            if (depth < DESIGN_DEPTH)
                memcpy(names[depth], name, sizeof name);
            depth++;
        } else if (depth > 0 && strstr(line, "$upscope")) {
            depth--;
        } else if (depth == DESIGN_DEPTH) {
            char *scope = format_text("%s.%s.%s", names[0], names[1], names[2]);
            added += add_design_signal(shown, scope, line);
            free(scope);
        }
    }
    fclose(stream);
}

/* ---- Framing ---- */

static int compare_times(const void *left, const void *right) {
    const ssd13xx_time *a = left;
    const ssd13xx_time *b = right;
    return (*a > *b) - (*a < *b);
}

/* The mean time between changes of single bits near `time`, less the longest gaps, which are pauses. */
static ssd13xx_time pace_near(const char *path, ssd13xx_time time) {
    ssd13xx_time gaps[PACE_SAMPLES] = {0};
    size_t count = 0;
    ssd13xx_time last = -1;
    ssd13xx_time now = 0;
    char line[512];
    FILE *stream = fopen(path, "re");
    while (stream && (last < time || count < PACE_SAMPLES) && fgets(line, sizeof line, stream)) {
        if (line[0] == '#')
            now = strtoll(line + 1, NULL, 10);
        if ((line[0] != '0' && line[0] != '1') || now == last)
            continue;
        if (last >= 0)
            gaps[count++ % PACE_SAMPLES] = now - last;
        last = now;
    }
    if (stream)
        fclose(stream);

    count = count < PACE_SAMPLES ? count : PACE_SAMPLES;
    qsort(gaps, count, sizeof *gaps, compare_times);
    size_t kept = count - count / 8;
    ssd13xx_time sum = 0;
    for (size_t i = 0; i < kept; i++)
        sum += gaps[i];
    return kept && sum > 0 ? sum / (ssd13xx_time)kept : SSD13XX_US;
}

static ssd13xx_time at_most(ssd13xx_time time, ssd13xx_time most) {
    return time < most ? time : most;
}

static bool has_interval(const finding *found) {
    return found->from >= 0 && found->from < found->time;
}

void view_frame(view *shown, const result *sorted, ssd13xx_time fallback, const char *pins_vcd,
                unsigned edges) {
    const finding *first =
        sorted->finding_count && sorted->findings[0].severity == SSD13XX_ERROR ? &sorted->findings[0] : NULL;
    shown->marker = first ? first->time : fallback;
    shown->span = at_most(pace_near(pins_vcd, shown->marker), SSD13XX_MAX_TIME / edges) * edges;
    if (first && has_interval(first)) {
        /* Keep the usual zoom, unless the interval would then be a sliver or run off the screen. */
        ssd13xx_time interval = at_most(first->time - first->from, SSD13XX_MAX_TIME / INTERVALS_ON_SCREEN);
        shown->span = at_most(shown->span, interval * INTERVALS_ON_SCREEN);
        if (shown->span < 3 * interval)
            shown->span = 3 * interval;
    }
    ssd13xx_time before = shown->span / 2;
    shown->start = shown->marker > before ? shown->marker - before : 0;
}

/* ---- The file ---- */

typedef struct {
    ssd13xx_time time;
    char *name;
} marker;

static size_t list_markers(const result *sorted, marker markers[NAMED_MARKERS]) {
    size_t count = 0;
    for (size_t i = 0; i < sorted->finding_count && count + 2 <= NAMED_MARKERS; i++) {
        const finding *found = &sorted->findings[i];
        if (finding_cause(sorted, found))
            continue;
        char *rule = escape_for_terminal(found->rule);
        if (has_interval(found))
            markers[count++] = (marker){found->from, format_text("%s from", rule)};
        markers[count++] = (marker){found->time, rule};
    }
    return count;
}

static void put_position(const view *shown, const result *sorted, FILE *stream) {
    marker markers[NAMED_MARKERS];
    size_t count = list_markers(sorted, markers);
    double zoom = -log2((double)shown->span * PIXELS_PER_FRAME / WAVES_WIDTH);
    fprintf(stream, "[timestart] %" PRId64 "\n*%f %" PRId64, shown->start, zoom, shown->marker);
    for (size_t i = 0; i < NAMED_MARKERS; i++)
        fprintf(stream, " %" PRId64, i < count ? markers[i].time : -1);
    fputc('\n', stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "[markername] %c%s\n", (char)('A' + i), markers[i].name);
        free(markers[i].name);
    }
}

static int colour_of(const view_signal *signal) {
    if (strcmp(signal->group, "findings") == 0)
        return COLOUR_RED;
    return signal->width == 0 ? COLOUR_YELLOW : COLOUR_NORMAL;
}

static void put_group(const view *shown, const char *group, FILE *stream) {
    fprintf(stream, "@%x\n-%s\n", OPEN_GROUP, group);
    for (size_t i = 0; i < shown->signal_count; i++) {
        const view_signal *signal = &shown->signals[i];
        if (strcmp(signal->group, group) != 0)
            continue;
        fprintf(stream, "@%x\n[color] %d\n%s", signal->width == 1 ? SHOW_BINARY : SHOW_HEX, colour_of(signal),
                signal->path);
        if (signal->width > 1 && !strchr(signal->path, '['))
            fprintf(stream, "[%u:0]", signal->width - 1);
        fputc('\n', stream);
    }
    fprintf(stream, "@%x\n-%s\n", CLOSE_GROUP, group);
}

static bool opens_group(const view *shown, size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (strcmp(shown->signals[i].group, shown->signals[index].group) == 0)
            return false;
    }
    return true;
}

bool view_save(const view *shown, const result *sorted, const char *path, const char *dump, error *err) {
    new_file file;
    if (!new_file_open(&file, path, err))
        return false;
    /* With both names relative, GTKWave finds the dump wherever the folder has been moved. */
    fprintf(file.stream, "[dumpfile] \"%s\"\n[savefile] \"%s\"\n", dump, basename(path));
    fprintf(file.stream, "[size] %d %d\n[signals_width] %d\n[sst_expanded] 0\n", WINDOW_WIDTH, WINDOW_HEIGHT,
            NAMES_WIDTH);
    put_position(shown, sorted, file.stream);
    for (size_t i = 0; i < shown->signal_count; i++) {
        if (opens_group(shown, i))
            put_group(shown, shown->signals[i].group, file.stream);
    }
    return new_file_commit(&file, err);
}
