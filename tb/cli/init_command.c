/* oledcheck init: drafts a binding from a design's sources. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "cli/command.h"
#include "design/init/draft.h"

static bool read_request(const arguments *args, draft_request *request, ssd13xx_bus *bus, error *err) {
    if (option_given(args, "chip") && !option_chip(args, &request->chip, err))
        return false;
    const char *text = option_text(args, "bus");
    if (text && (request->chip || !ssd13xx_find_bus(text, bus)) &&
        !option_bus(args, request->chip ? request->chip : ssd13xx_find_chip("ssd1306"), bus, err))
        return false;
    request->bus = text ? bus : NULL;
    for (size_t i = 0; (text = option_text_at(args, "define", i)); i++)
        words_add(&request->defines, copy_text(text));
    for (size_t i = 0; (text = option_text_at(args, "include", i)); i++) {
        char *folder = realpath(text, NULL);
        if (!folder)
            return fail_errno(err, text, "find the folder");
        words_add(&request->includes, folder);
    }
    return true;
}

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

static void print_next_step(const binding_draft *made, const char *path) {
    printf("Wrote %s: %s as an %s %s. Check the lines marked 'guess', then:\n  oledcheck %s ", path,
           made->top->name, made->chip->title, made->pins.is_host ? "host" : "core",
           made->pins.is_host ? "host" : "run --core");
    print_shell_word(path);
    putchar('\n');
}

static bool deliver(const binding_draft *made, const char *path, error *err) {
    bool prints = strcmp(path, "-") == 0;
    char *named_folder = path_folder(path);
    char *folder = realpath(named_folder, NULL);
    if (!folder)
        fail_errno(err, path, "create");
    char *text = folder ? draft_text(made, folder, err) : NULL;
    bool ok = text && (prints || save_new(path, text, err));
    if (ok && prints)
        fputs(text, stdout);
    else if (ok)
        print_next_step(made, path);
    free(text);
    free(folder);
    free(named_folder);
    return ok;
}

static outcome draft_binding(const arguments *args, error *err) {
    draft_request request = {.sources = args->operands,
                             .source_count = args->operand_count,
                             .top = option_text(args, "top"),
                             .is_host = option_given(args, "host")};
    ssd13xx_bus bus = SSD13XX_SPI4;
    binding_draft made = {0};
    bool ok = read_request(args, &request, &bus, err) && draft_make(&made, &request, err);
    if (ok) {
        const char *chosen = option_text(args, "output");
        char *path = chosen ? copy_text(chosen) : format_text("%s.ini", made.top->name);
        ok = deliver(&made, path, err);
        free(path);
    }
    draft_free(&made);
    words_free(&request.includes);
    words_free(&request.defines);
    return ok ? OUTCOME_PASS : OUTCOME_ERROR;
}

const command init_command = {
    .name = "init",
    .summary = "draft a binding for your core or host",
    .usage = "SOURCE... [OPTION...]",
    .details =
        "It guesses whatever the options leave open, and marks each guess. It never overwrites a file.",
    .operand = "SOURCE",
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options =
        (const option[]){
            {.name = "top", .value = "MODULE", .help = "the top module"},
            CHIP_OPTION,
            BUS_OPTION,
            {.name = "host", .help = "the design drives a display"},
            {.name = "include",
             .letter = 'I',
             .value = "DIR",
             .help = "a folder for `include",
             .repeats = true},
            {.name = "define", .letter = 'D', .value = "NAME[=VALUE]", .help = "a macro", .repeats = true},
            {.name = "output",
             .letter = 'o',
             .value = "FILE.ini",
             .help = "the binding (default: TOP.ini); - prints it"},
            {0}},
    .examples = (const example[]){{"init rtl/*.v", "Draft a binding for your design"}, {0}},
    .run = draft_binding,
};
