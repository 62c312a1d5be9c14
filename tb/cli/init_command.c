/* oledcheck init: drafts a binding from a design's sources. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/project_options.h"

static bool save_new(const char *path, const char *text, error *err) {
    FILE *file = fopen(path, "wx");
    if (!file)
        return errno == EEXIST
                   ? fail(err, "%s: exists already; name another file with -o, or print with -o -", path)
                   : fail_errno(err, path, "create");
    bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written)
        return true;
    fail_errno(err, path, "write");
    remove(path);
    return false;
}

static void print_shell_word(const char *word) {
    bool is_plain = !strpbrk(word, " \t\n\"'\\$`&;|<>()*?[]{}#~!");
    fputs(is_plain ? "" : "'", stdout);
    for (; *word; word++)
        fputs(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, stdout);
    fputs(is_plain ? "" : "'", stdout);
}

static void print_next_step(const discovery *found, const char *path) {
    printf("Wrote %s: %s as an %s %s. Check the lines marked 'guess', then:\n  oledcheck %s ", path,
           found->top, found->chip->title, found->is_host ? "host" : "core",
           found->is_host ? "host" : "run --core");
    print_shell_word(path);
    putchar('\n');
}

static bool deliver(const discovery *found, const char *chosen, error *err) {
    if (chosen && strcmp(chosen, "-") == 0) {
        fputs(found->text, stdout);
        return true;
    }
    char *path = chosen ? copy_text(chosen) : format_text("%s.ini", found->top);
    bool ok = save_new(path, found->text, err);
    if (ok)
        print_next_step(found, path);
    free(path);
    return ok;
}

static outcome draft_binding(const arguments *args, error *err) {
    discover_request wanted = {.paths = args->operands,
                               .path_count = args->operand_count,
                               .side = option_given(args, "host") ? HOST_SIDE : EITHER_SIDE};
    const char *chosen = option_text(args, "output");
    char *named_folder = path_folder(chosen ? chosen : "-");
    char *folder = realpath(named_folder, NULL);
    discovery found = {0};
    bool ok = (folder || fail_errno(err, chosen ? chosen : ".", "create")) &&
              option_discover(args, wanted, folder, &found, err) && deliver(&found, chosen, err);
    discovery_free(&found);
    free(folder);
    free(named_folder);
    return ok ? OUTCOME_PASS : OUTCOME_ERROR;
}

const command init_command = {
    .name = "init",
    .summary = "draft a binding for your core or host",
    .usage = "SOURCE... [OPTION...]",
    .details = "A SOURCE is a file or a folder. Trial runs settle what the options leave open, and each "
               "guess is marked. "
               "It never overwrites a file.",
    .operand = "SOURCE",
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options = (const option[]){TOP_OPTION,
                                CHIP_OPTION,
                                BUS_OPTION,
                                {.name = "host", .help = "the design drives a display"},
                                INCLUDE_OPTION,
                                DEFINE_OPTION,
                                {.name = "output",
                                 .letter = 'o',
                                 .value = "FILE.ini",
                                 .help = "the binding (default: TOP.ini); - prints it"},
                                {0}},
    .examples = (const example[]){{"init rtl/*.v", "Draft a binding for your design"}, {0}},
    .run = draft_binding,
};
