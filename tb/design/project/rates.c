#include "design/project/rates.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "design/project/match.h"

/* A board's oscillator is within these. A number that is merely near a clock's name must be, to be believed.
 */
static const double slowest_board = 1e6;
static const double fastest_board = 500e6;

static double number_in(const char *text) {
    char plain[MATCH_LENGTH] = "";
    for (size_t length = 0; *text && length + 1 < sizeof plain; text++)
        if (*text != '_')
            plain[length++] = *text;
    return strtod(plain, NULL);
}

double hertz_of_rate(const char *number, const char *unit) {
    int prefix = tolower((unsigned char)*unit);
    return number_in(number) * (prefix == 'g' ? 1e9 : prefix == 'm' ? 1e6 : prefix == 'k' ? 1e3 : 1);
}

double hertz_of_period(const char *number, const char *unit) {
    int prefix = tolower((unsigned char)*unit);
    double period = number_in(number);
    return period > 0 ? (prefix == 'p' ? 1e12 : prefix == 'n' ? 1e9 : prefix == 'u' ? 1e6 : 1e3) / period : 0;
}

static bool suits_board(double hz) {
    return hz >= slowest_board && hz <= fastest_board;
}

/* clk_25mhz, CLK100MHZ, clk_50M, clk_12p5mhz or clk_3m3. */
static bool rate_from_name(const rate_query *query, stated_rate *rate) {
    match found;
    if (!match_first("([0-9]+)([km])([0-9]+)$", query->port, &found) &&
        !match_first("([0-9]+)(p([0-9]+))?_?([km])(hz|_|$)", query->port, &found))
        return false;
    char number[3 * MATCH_LENGTH];
    snprintf(number, sizeof number, "%s.%s", found.group[1], found.group[3]);
    const char *unit = found.group[4][0] ? found.group[4] : found.group[2];
    *rate = (stated_rate){.hz = hertz_of_rate(number, unit), .why = copy_text("the port's name gives it")};
    return true;
}

/* CLOCK_50 or clk12, but not clk2. */
static bool rate_from_bare_name(const rate_query *query, stated_rate *rate) {
    match found;
    if (!match_first("(clk|clock|osc)_?(12|16|2[0457]|33|4[08]|50|100|125|200)($|_)", query->port, &found))
        return false;
    *rate = (stated_rate){.hz = hertz_of_rate(found.group[2], "M"),
                          .why = copy_text("the number in the port's name")};
    return true;
}

static bool is_commented_out(const char *text, const char *at) {
    for (; at > text && at[-1] != '\n'; at--)
        if (strncmp(at - 1, "//", 2) == 0 || strncmp(at - 1, "--", 2) == 0)
            return true;
    return false;
}

/* Every part of the name must be a word for the main clock or its rate, so SPI_CLK_HZ does not count. */
static bool names_main_rate(const char *name) {
    return matches("^([cgpr]_)?(_?(sys|system|main|board|input|in|i|ref|fpga|master|ext|clk|clock|osc|xtal|f|"
                   "freq|fre|frq|frequency|rate|speed|[km]?hz))+$",
                   name) &&
           matches("clk|clock|osc|xtal|sys|main|board", name) &&
           matches("^f|_f|fre|frq|rate|speed|hz|(board|input)_", name);
}

static bool rate_from_parameter_in(const project_file *file, stated_rate *rate) {
    static const char assignment[] =
        "(`define[ \t]+([a-z0-9_]+)[ \t]+|([a-z_][a-z0-9_]*)[ \t]*(:[ a-z0-9_\t]*:)?=[ \t]*)";
    match found;
    match value;
    for (const char *at = file->text ? file->text : ""; *at; at += *at == '\n') {
        char line[MATCH_LENGTH];
        size_t length = strcspn(at, "\n");
        snprintf(line, sizeof line, "%.*s", (int)(length < sizeof line ? length : sizeof line - 1), at);
        at += length;
        for (const char *rest = line; strpbrk(rest, "=`") && match_first(assignment, rest, &found);
             rest = found.end) {
            const char *name = found.group[2][0] ? found.group[2] : found.group[3];
            if (is_commented_out(line, found.start) || !names_main_rate(name) ||
                !match_first("^([0-9]*'d)?([0-9][0-9_.]*(e[0-9]+)?)[ \t]*($|[,;)]|//|/\\*|--)", found.end,
                             &value))
                continue;
            double hz = hertz_of_rate(value.group[2], strcasestr(name, "khz") ? "k" : "");
            hz *= hz <= fastest_board / 1e6 ? 1e6 : 1; /* CLK_FREQ = 27 */
            if (suits_board(hz)) {
                *rate = (stated_rate){.hz = hz, .why = format_text("%s in %s", name, file->shown)};
                return true;
            }
        }
    }
    return false;
}

static bool rate_from_top_parameter(const rate_query *query, stated_rate *rate) {
    const project_file *top = query->needs->files.items[0];
    bool is_found = query->is_main_clock && rate_from_parameter_in(top, rate);
    for (size_t i = 0; query->is_main_clock && !is_found && i < top->included.count; i++)
        is_found = rate_from_parameter_in(top->included.items[i], rate);
    return is_found;
}

/* An inner module's parameter is only a default, so all that have one must agree. */
static bool rate_from_inner_parameter(const rate_query *query, stated_rate *rate) {
    stated_rate first = {0};
    bool agree = true;
    for (size_t i = 1; query->is_main_clock && i < query->needs->files.count; i++) {
        stated_rate next = {0};
        if (!rate_from_parameter_in(query->needs->files.items[i], first.why ? &next : &first) || !next.why)
            continue;
        agree &= (long)next.hz == (long)first.hz;
        free(next.why);
    }
    if (agree && first.why) {
        *rate = first;
        return true;
    }
    free(first.why);
    return false;
}

/* The target may be for an internal clock, so only a port with a plain name takes it. */
static bool rate_from_build_file(const rate_query *query, stated_rate *rate) {
    match found;
    bool is_plain = matches("^(_?(i|in|sys|main|ext|board|clk|clock))+$", query->port);
    for (size_t i = 0; is_plain && i < query->needs->builds.count; i++) {
        const project_file *build = query->needs->builds.items[i];
        if (match_first("(--freq[ =]+|^FREQ[ \t]*[:?]?=[ \t]*)([0-9.]+)", build->text, &found) &&
            suits_board(hertz_of_rate(found.group[2], "M"))) {
            *rate = (stated_rate){.hz = hertz_of_rate(found.group[2], "M"),
                                  .why = format_text("%s places and routes for it", build->shown)};
            return true;
        }
    }
    return false;
}

/* On the line that declares the port. */
static bool rate_from_comment(const rate_query *query, stated_rate *rate) {
    const project_file *top = query->needs->files.items[0];
    match line;
    match found;
    for (const char *at = top->text;
         match_first("([a-z_][a-z0-9_]*)[ \t]*([,;)]*|: *in [ a-z_;]*)[ \t]*(//|--|/\\*)(.*mhz)", at, &line);
         at = line.end)
        if (strcasecmp(line.group[1], query->port) == 0 &&
            match_first("([0-9]+\\.?[0-9]*) ?mhz", line.group[4], &found)) {
            *rate = (stated_rate){.hz = hertz_of_rate(found.group[1], "M"),
                                  .why = format_text("a comment in %s", top->shown)};
            return true;
        }
    return false;
}

bool find_rate(const rate_query *query, stated_rate *rate) {
    static const struct {
        bool (*find)(const rate_query *, stated_rate *);
        bool is_guess;
    } finders[] = {
        {rate_from_constraints, false}, {rate_from_name, false},           {rate_from_top_parameter, false},
        {rate_from_bare_name, false},   {rate_from_comment, false},        {rate_from_board, true},
        {rate_from_build_file, true},   {rate_from_inner_parameter, true},
    };
    for (size_t i = 0; i < COUNT_OF(finders); i++) {
        stated_rate found = {0};
        if (finders[i].find(query, &found) && found.hz >= 1 && found.hz <= 100e9) {
            *rate = found;
            rate->is_guess = finders[i].is_guess;
            return true;
        }
        free(found.why);
    }
    return false;
}
