#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"

enum { HELP_COLUMN = 24 };

static const option help_option = {.name = "help", .letter = 'h', .help = "show this help"};

static bool fail_unknown(const option *options, const char *word, error *err) {
    char *typed = format_text("%.*s", (int)strcspn(word, "="), word);
    near_name near = near_name_for(typed);
    near_name_offer(&near, "--help");
    for (const option *candidate = options; candidate->name; candidate++) {
        char *spelling = format_text("--%s", candidate->name);
        near_name_offer(&near, spelling);
        free(spelling);
    }
    fail(err, "unknown option '%s'%s", typed, near.hint);
    free(typed);
    return false;
}

/* On a match, `attached` is the value within the word, or NULL. */
static bool matches(const option *candidate, const char *word, const char **attached) {
    if (word[1] != '-') {
        *attached = word[2] ? word + 2 + (word[2] == '=') : NULL;
        return word[1] == candidate->letter && (candidate->value || !word[2]);
    }
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    *attached = name[length] ? name + length + 1 : NULL;
    return strlen(candidate->name) == length && strncmp(name, candidate->name, length) == 0;
}

/* Takes the option at **cursor, and moves on to its value if that is the next word. */
static bool take_option(arguments *args, const option *options, char *const **cursor, error *err) {
    const char *word = **cursor;
    const char *value = NULL;
    if (matches(&help_option, word, &value)) {
        args->wants_help = true;
        return true;
    }
    const option *found = options;
    while (found->name && !matches(found, word, &value))
        found++;
    if (!found->name)
        return fail_unknown(options, word, err);
    if (!found->value && value)
        return fail(err, "--%s takes no value", found->name);
    const char *next = (*cursor)[1];
    if (found->value && !value && next && strncmp(next, "--", 2) != 0)
        value = *++*cursor;
    if (found->value && (!value || !*value))
        return fail(err, "--%s needs a value: --%s %s", found->name, found->name, found->value);
    if (!found->repeats && option_given(args, found->name))
        return fail(err, "--%s is given twice", found->name);
    *APPEND(args->given, args->given_count) = (given_option){found, value ? value : ""};
    return true;
}

bool arguments_parse(arguments *args, const option *options, char *const *words, error *err) {
    *args = (arguments){0};
    bool only_operands = false;
    for (; *words; words++) {
        const char *word = *words;
        if (only_operands || word[0] != '-' || !word[1])
            *APPEND(args->operands, args->operand_count) = word;
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (!take_option(args, options, &words, err))
            return false;
    }
    return true;
}

void arguments_free(arguments *args) {
    free(args->given);
    free((void *)args->operands);
    *args = (arguments){0};
}

static void print_option(const option *entry, FILE *stream) {
    int width = entry->letter ? fprintf(stream, "  -%c, ", entry->letter) : fprintf(stream, "      ");
    width += fprintf(stream, "--%s %s", entry->name, entry->value ? entry->value : "");
    fprintf(stream, "%*s  %s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", entry->help,
            entry->repeats ? " (repeatable)" : "");
}

void options_print(const option *options, FILE *stream) {
    for (; options->name; options++)
        print_option(options, stream);
    print_option(&help_option, stream);
}

const char *option_text_at(const arguments *args, const char *name, size_t index) {
    for (size_t i = 0; i < args->given_count; i++)
        if (strcmp(args->given[i].option->name, name) == 0 && index-- == 0)
            return args->given[i].value;
    return NULL;
}

const char *option_text(const arguments *args, const char *name) {
    return option_text_at(args, name, 0);
}

bool option_given(const arguments *args, const char *name) {
    return option_text(args, name) != NULL;
}

bool option_require(const arguments *args, const char *name, error *err) {
    return option_given(args, name) || fail(err, "--%s is required", name);
}

bool option_number(const arguments *args, const char *name, uint64_t min, uint64_t max, uint64_t *number,
                   error *err) {
    const char *text = option_text(args, name);
    if (!text || (text_to_number(text, max, number) && *number >= min))
        return true;
    return fail(err, "--%s: '%s' is not a whole number from %s to %s", name, text, count_text(min).text,
                count_text(max).text);
}

bool option_time(const arguments *args, const char *name, ssd13xx_time *time, error *err) {
    const char *text = option_text(args, name);
    if (!text || (parse_time(text, time) && *time >= 0))
        return true;
    return fail(err, "--%s: '%s' is not a time from 0 to %s, such as 10ns, 2.5us or 50ms", name, text,
                time_text(SSD13XX_MAX_TIME).text);
}
