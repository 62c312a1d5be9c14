/* Clock rates in constraints files: stated outright, or known from the pin of a common board. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "design/project/match.h"
#include "design/project/rates.h"

#define PORT "([a-z_][a-z0-9_]*)"
#define NUMBER "([0-9]+\\.?[0-9]*)"
#define GAP "[ \t{\"]*"

/* A line states a rate if it has both. The port is the last group of its pattern. */
static const struct {
    const char *port, *value;
    bool is_period;
    const char *usual_unit;
} statements[] = {
    {"create_clock.*get_(ports|nets)" GAP PORT, "-period" GAP NUMBER " ?([kMG]Hz)", false, ""},
    {"create_clock.*get_(ports|nets)" GAP PORT, "-period" GAP NUMBER " ?([pnu]s)?", true, "n"},
    {"create_clock.*[ \t{]" PORT "[} \t;]*$", "-period" GAP NUMBER " ?([pnu]s)?", true, "n"},
    {"set_frequency" GAP PORT, "set_frequency[ \t]+[^ \t]+[ \t]+" NUMBER, false, "M"},
    {"FREQUENCY[ \t]+(PORT|NET)" GAP PORT, "[ \t]" NUMBER "[ \t]*([kMG]?Hz)", false, ""},
    {"PERIOD[ \t]+(PORT|NET)" GAP PORT, "[ \t]" NUMBER "[ \t]*([pnu]s)", true, ""},
    {"^[ \t]*NET" GAP PORT, "PERIOD[ \t=\"]*" NUMBER "[ \t]*([kMG]Hz)", false, ""},
    {"^[ \t]*NET" GAP PORT, "PERIOD[ \t=\"]*" NUMBER "[ \t]*([pnum]s)?", true, "n"},
    {"TIMESPEC.*PERIOD" GAP PORT, "PERIOD[ \t]+[^ \t]+[ \t]+" NUMBER "[ \t]*([kMG]Hz)", false, ""},
    {"TIMESPEC.*PERIOD" GAP PORT, "PERIOD[ \t]+[^ \t]+[ \t]+" NUMBER "[ \t]*([pnum]s)?", true, "n"},
    {"FMAX_REQUIREMENT.*-(section_id|to)" GAP PORT, "FMAX_REQUIREMENT" GAP NUMBER " ?([kMG]Hz)", false, ""},
};

/* The pin is the last group of its pattern. */
static const struct {
    const char *ending, *port, *pin;
} placements[] = {
    {".xdc", "get_ports" GAP PORT, "(PACKAGE_PIN|LOC)" GAP "([a-z0-9]+)"},
    {".ucf", "NET" GAP PORT, "LOC[ \t=\"]*([a-z0-9]+)"},
    {".cst", "IO_LOC" GAP PORT, "IO_LOC[ \t]+[^ \t]+[ \t]+([a-z0-9]+)"},
    {".lpf", "LOCATE[ \t]+COMP" GAP PORT, "SITE" GAP "([a-z0-9]+)"},
    {".pcf", "set_io.*[ \t]" PORT "[ \t]+[a-z0-9]+[ \t]*$", "([a-z0-9]+)[ \t]*$"},
    {".qsf", "set_location_assignment.*-to" GAP PORT, "PIN_([a-z0-9]+)"},
};

/* The oscillator's pin, from each board's published pin list. */
static const struct {
    const char *ending, *pin, *board;
    unsigned megahertz;
} boards[] = {
    {".xdc", "W5", "Basys 3", 100},
    {".xdc", "E3", "Nexys 4 or Arty A7", 100},
    {".xdc", "Y9", "ZedBoard", 100},
    {".xdc", "L17", "Cmod A7", 12},
    {".xdc", "M9", "Cmod S7", 12},
    {".xdc", "H16", "PYNQ or Arty Z7", 125},
    {".xdc", "K17", "Zybo Z7", 125},
    {".xdc", "L16", "Zybo", 125},
    {".ucf", "B8", "Nexys 2 or Basys 2", 50},
    {".ucf", "V10", "Nexys 3", 100},
    {".ucf", "E3", "Nexys 4", 100},
    {".ucf", "Y9", "ZedBoard", 100},
    {".ucf", "C9", "Spartan-3E Starter Kit", 50},
    {".ucf", "P56", "Mojo", 50},
    {".cst", "52", "Tang Nano 9K", 27},
    {".cst", "4", "Tang Nano 20K", 27},
    {".cst", "45", "Tang Nano 4K", 27},
    {".cst", "47", "Tang Nano 1K", 27},
    {".cst", "35", "Tang Nano", 24},
    {".cst", "H11", "Tang Primer 20K", 27},
    {".cst", "E2", "Tang Primer 25K", 50},
    {".lpf", "G2", "ULX3S", 25},
    {".lpf", "P3", "Colorlight i5", 25},
    {".lpf", "P6", "Colorlight 5A-75", 25},
    {".lpf", "A9", "OrangeCrab", 48},
    {".pcf", "21", "iCEstick", 12},
    {".pcf", "35", "iCEBreaker", 12},
    {".pcf", "J3", "iCE40-HX8K Breakout", 12},
    {".pcf", "49", "Alhambra II", 12},
    {".pcf", "B2", "TinyFPGA BX", 16},
    {".pcf", "15", "Go Board", 25},
    {".qsf", "P11", "DE10-Lite", 50},
    {".qsf", "R8", "DE0-Nano", 50},
    {".qsf", "V11", "DE10-Nano", 50},
    {".qsf", "AF14", "DE1-SoC", 50},
    {".qsf", "Y2", "DE2-115", 50},
    {".qsf", "M9", "DE0-CV", 50},
    {".qsf", "G21", "DE0", 50},
    {".qsf", "H6", "MAX1000", 12},
};

typedef bool line_reader(const rate_query *query, const project_file *file, const char *line,
                         stated_rate *rate);

static bool has_ending(const project_file *file, const char *ending) {
    const char *dot = strrchr(file->name, '.');
    return dot && strcasecmp(dot, ending) == 0;
}

/* An ISE period names a group, which another line gives to the port. */
static bool is_timing_group(const project_file *file, const char *group, const char *port) {
    match found;
    for (const char *at = file->text; match_first("NET" GAP PORT ".*TNM_NET[ \t=\"]*" PORT, at, &found);
         at = found.end)
        if (strcasecmp(found.group[1], port) == 0 && strcasecmp(found.group[2], group) == 0)
            return true;
    return false;
}

static bool names_port(const rate_query *query, const project_file *file, const char *pattern,
                       const char *line) {
    match found;
    if (!match_first(pattern, line, &found))
        return false;
    const char *name = match_last_group(&found);
    return strcasecmp(name, query->port) == 0 ||
           (strcasestr(line, "TIMESPEC") && is_timing_group(file, name, query->port));
}

static bool read_statement(const rate_query *query, const project_file *file, const char *line,
                           stated_rate *rate) {
    match value;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (!match_first(statements[i].value, line, &value) ||
            !names_port(query, file, statements[i].port, line))
            continue;
        const char *unit = value.group[2][0] ? value.group[2] : statements[i].usual_unit;
        rate->hz = (statements[i].is_period ? hertz_of_period : hertz_of_rate)(value.group[1], unit);
        rate->why = format_text("%s gives it", file->shown);
        return true;
    }
    return false;
}

static bool read_placement(const rate_query *query, const project_file *file, const char *line,
                           stated_rate *rate) {
    match pin;
    bool is_placed = false;
    for (size_t i = 0; !is_placed && i < COUNT_OF(placements); i++)
        is_placed = has_ending(file, placements[i].ending) &&
                    names_port(query, file, placements[i].port, line) &&
                    match_first(placements[i].pin, line, &pin);
    for (size_t i = 0; is_placed && i < COUNT_OF(boards); i++) {
        if (!has_ending(file, boards[i].ending) || strcasecmp(match_last_group(&pin), boards[i].pin) != 0)
            continue;
        rate->hz = boards[i].megahertz * 1e6;
        rate->why = format_text("%s puts it on pin %s, the clock of the %s", file->shown, boards[i].pin,
                                boards[i].board);
        return true;
    }
    return false;
}

static bool read_lines(const rate_query *query, const project_file *file, line_reader *read,
                       stated_rate *rate) {
    enum { LONGEST_LINE = 1000 };
    char *text = copy_text(file->text);
    bool is_found = false;
    for (char *rest = text; rest && !is_found;) {
        const char *line = strsep(&rest, "\n");
        is_found = strlen(line) < LONGEST_LINE &&
                   (strcasestr(line, query->port) || strcasestr(line, "TIMESPEC")) &&
                   read(query, file, line, rate);
    }
    free(text);
    return is_found;
}

/* Whether the file is listed by projects of other tops only. */
static bool is_of_another_design(const rate_query *query, const project_file *file) {
    const file_tree *tree = query->tree;
    if (!query->needs->builds.count || needs_lists(query->needs, file) ||
        files_have(&query->needs->builds, file))
        return false;
    for (const project_file *build = tree->files; build < tree->files + tree->count; build++)
        if (files_have(&build->listed, file))
            return true;
    return file->kind == FILE_BUILD;
}

static bool search(const rate_query *query, line_reader *read, stated_rate *rate) {
    enum { LISTED = 1 << 22, IN_USE = 1 << 21 };
    const file_tree *tree = query->tree;
    int best_merit = INT_MIN;
    for (const project_file *file = tree->files; file < tree->files + tree->count; file++) {
        if (!file->text || (file->kind != FILE_CONSTRAINTS && !has_ending(file, ".qsf")))
            continue;
        int merit = (needs_lists(query->needs, file) ? LISTED : 0) + (file->is_aside ? 0 : IN_USE) +
                    nearness(file, query->needs->files.items[0]);
        stated_rate found = {0};
        if (merit <= best_merit || is_of_another_design(query, file) ||
            !read_lines(query, file, read, &found))
            continue;
        if (best_merit != INT_MIN)
            free(rate->why);
        *rate = found;
        best_merit = merit;
    }
    return best_merit != INT_MIN;
}

bool rate_from_constraints(const rate_query *query, stated_rate *rate) {
    return search(query, read_statement, rate);
}

bool rate_from_board(const rate_query *query, stated_rate *rate) {
    return search(query, read_placement, rate);
}
