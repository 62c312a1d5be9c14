#include "report/terminal/rule_pages.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/result/result.h"
#include "report/terminal/table.h"

enum { LINE_WIDTH = 78 };

static const struct {
    const char *title, *introduction;
} groups[GROUP_COUNT] = {
    [GROUP_DIAGNOSIS] =
        {"Why a display is dark or garbled",
         "`check` and `host` look for these causes. A finding is an error if the traffic shows that "
         "the display must be wrong, a warning if that is likely, and a note otherwise. What depends "
         "on the module is an error only with `--panel`, `--supply` or `--rotation`."},
    [GROUP_DATASHEET] = {"The datasheet", "The model applies these rules in every command."},
    [GROUP_TIMING] =
        {"Timing", "Each row of a chip's AC table is a rule, and `oledcheck spec CHIP` prints the limits."},
    [GROUP_CORE] = {"A core against the model",
                    "A difference in something that the datasheet does not state is only a warning."},
    [GROUP_HOST] = {"A host's run", "These rules are about the simulation of an RTL host."},
    [GROUP_CAPTURE] = {"The capture",
                       "These rules are about the recording, more than about the traffic in it."},
};

static char *cause_of(rule_id id) {
    rule_entry rule = rule_of(id);
    const char *waiver = rule.is_unwaivable ? " It cannot be waived." : "";
    if (rule.group != GROUP_TIMING)
        return format_text("%s%s", rule.cause, waiver);
    return format_text("%s The limit is on the %s.", rule.cause,
                       ssd13xx_param_of((ssd13xx_param)id)->meaning);
}

static char *as_sentence(const char *clause) {
    return format_text("%c%s.", toupper((unsigned char)clause[0]), clause + 1);
}

/* Indented, and broken at spaces. */
static void print_paragraph(const char *label, const char *text, FILE *stream) {
    int column = fprintf(stream, " %s%s", *label ? " " : "", label);
    for (int length = 0; *text; text += length + (text[length] == ' ')) {
        length = (int)strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH)
            column = fprintf(stream, "\n ") - 1;
        column += fprintf(stream, " %.*s", length, text);
    }
    fputc('\n', stream);
}

static void print_limits(ssd13xx_param param, FILE *stream) {
    table grid = {.columns = "lllrl"};
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(i);
        for (ssd13xx_bus bus = 0; bus <= SSD13XX_8080; bus++) {
            ssd13xx_time limit = 0;
            if (!ssd13xx_find_limit(chip, bus, param, &limit))
                continue;
            char *nanoseconds = format_text("%g ns", (double)limit / SSD13XX_NS);
            const char *cells[] = {chip->name, ssd13xx_bus_of(bus)->name,
                                   ssd13xx_param_of(param)->is_maximum ? "at most" : "at least", nanoseconds,
                                   ssd13xx_find_ac_table(chip, bus)->source};
            for (size_t cell = 0; cell < COUNT_OF(cells); cell++)
                table_add(&grid, INK_PLAIN, cells[cell]);
            free(nanoseconds);
        }
    }
    fputc('\n', stream);
    table_print(&grid, stream);
}

void print_rule(rule_id id, FILE *stream) {
    rule_entry rule = rule_of(id);
    char *cause = cause_of(id);
    char *fix = as_sentence(rule.fix);
    print_text(stream, INK_BOLD, rule.name);
    fprintf(stream, " (%s)\n", severity_names[rule.severity]);
    print_paragraph("", cause, stream);
    if (rule.symptom)
        print_paragraph("On the glass:", rule.symptom, stream);
    print_paragraph("Fix:", fix, stream);
    if (rule.group == GROUP_TIMING)
        print_limits((ssd13xx_param)id, stream);
    free(cause);
    free(fix);
}

void print_rule_list(FILE *stream) {
    for (rule_group group = 0; group < GROUP_COUNT; group++) {
        char *names = copy_text("");
        for (rule_id id = 0; id < RULE_COUNT; id++) {
            if (!rule_of(id).name || rule_of(id).group != group)
                continue;
            char *longer = format_text("%s%s ", names, rule_of(id).name);
            free(names);
            names = longer;
        }
        print_text(stream, INK_BOLD, groups[group].title);
        fputc('\n', stream);
        print_paragraph("", names, stream);
        free(names);
    }
}

static void print_markdown_row(rule_id id, FILE *stream) {
    rule_entry rule = rule_of(id);
    char *cause = cause_of(id);
    char *fix = as_sentence(rule.fix);
    fprintf(stream, "| `%s` | %s | %s", rule.name, severity_names[rule.severity], cause);
    if (rule.symptom)
        fprintf(stream, " On the glass: %s.", rule.symptom);
    fprintf(stream, " | %s |\n", fix);
    free(cause);
    free(fix);
}

void print_rules_as_markdown(FILE *stream) {
    fputs(
        "<!-- Made by `oledcheck explain --markdown` from c_reference/rule_table.h. -->\n"
        "# Rules\n\n"
        "Every finding has one of these names, in each command's output and in `result.json`, and\n"
        "`oledcheck explain RULE` prints its entry. An error fails the run unless `--waive RULE` names it.\n"
        "Warnings and notes never do. The tables give the worst severity that a rule usually has.\n",
        stream);
    for (rule_group group = 0; group < GROUP_COUNT; group++) {
        fprintf(stream, "\n## %s\n\n%s\n\n| Rule | Severity | Cause | Fix |\n|---|---|---|---|\n",
                groups[group].title, groups[group].introduction);
        for (rule_id id = 0; id < RULE_COUNT; id++) {
            if (rule_of(id).name && rule_of(id).group == group)
                print_markdown_row(id, stream);
        }
    }
}
