#include "design/build/verilate.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "design/binding/expression.h"
#include "design/build/source_copies.h"
#include "design/build/version.h"
#include "design/vhdl/vhdl.h"

enum { MAX_ERRORS = 3, MAX_DETAIL_LINES = 4 };

void words_add_all(words *list, const char *const *texts) {
    for (; *texts; texts++)
        words_add(list, copy_text(*texts));
}

static void add_search_paths(words *command, const binding *bind) {
    for (size_t i = 0; i < bind->includes.count; i++)
        words_add(command, format_text("-I%s", bind->includes.items[i]));
    for (size_t i = 0; i < bind->libraries.count; i++) {
        struct stat status;
        bool is_folder = stat(bind->libraries.items[i], &status) == 0 && S_ISDIR(status.st_mode);
        words_add_all(command, (const char *[]){is_folder ? "-y" : "-v", bind->libraries.items[i], NULL});
    }
    for (size_t i = 0; i < bind->sources.count; i++) {
        char *folder = path_folder(bind->sources.items[i]);
        words_add(command, format_text("-I%s", folder));
        free(folder);
    }
}

words verilator_command(const binding *bind, const char *top) {
    words command = {0};
    words_add_all(&command,
                  (const char *[]){"verilator",        "--cc",           "--Mdir",        ".",
                                   "--prefix",         MODEL_CLASS,      "--top-module",  top,
                                   "--no-timing",      "--no-assert",    "--timescale",   "1ns/1ps",
                                   "-Wno-fatal",       "-Wno-lint",      "-Wno-style",    "-Wno-BLKANDNBLK",
                                   "-Wno-PROCASSWIRE", "-Wno-ENUMVALUE", "-Wno-ASSIGNIN", NULL});
    if (bind->plain_verilog)
        words_add(&command, copy_text("+1364-2005ext+v"));
    for (size_t i = 0; i < bind->defines.count; i++)
        words_add(&command, format_text("-D%s", bind->defines.items[i]));
    add_search_paths(&command, bind);
    for (size_t i = 0; i < bind->cell_options.count; i++)
        words_add(&command, copy_text(bind->cell_options.items[i]));
    add_verilog_sources(&command, bind);
    return command;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Errors without a place are about the command line, which a line of [core] gave. */
static long blamed_line(const binding *bind, const char *message) {
    const setting *parameters = binding_find(bind, SECTION_CORE, "parameters");
    bool of_parameters = parameters && (strstr(message, "Parameters from") || strstr(message, "parameter"));
    return (of_parameters ? parameters : binding_find(bind, SECTION_CORE, "top"))->line;
}

/* Whether a syntax error is at one of the SystemVerilog keywords that older designs use as names. */
static bool names_keyword(const char *message) {
    static const char *const keywords[] = {"bit",  "byte",  "do",  "int",   "logic",
                                           "type", "final", "ref", "return"};
    const char *word = strstr(message, "nexpected ");
    word = word ? word + strlen("nexpected ") : "";
    word += *word == '\'';
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (starts_with(word, keywords[i]) && identifier_length(word) == strlen(keywords[i]))
            return true;
    return false;
}

/* Writes the first line of an error. Returns whether the source lines under it are the user's own. */
static bool write_error(FILE *out, const binding *bind, const char *message) {
    if (*message == '/') {
        fprintf(out, "\n%s", message);
        if (!bind->plain_verilog && strstr(message, ".v:") && names_keyword(message))
            fputs("\n  if that is a name in Verilog-2005, add 'language = verilog' to [core]", out);
        return true;
    }
    long number = blamed_line(bind, message);
    if (starts_with(message, BINDING_MARK ":")) {
        char *rest = NULL;
        number = strtol(message + strlen(BINDING_MARK ":"), &rest, 10);
        message = rest + strspn(rest, ":0123456789 ");
    }
    fprintf(out, "\n%s:%ld: %s", bind->path, number, message);
    return false;
}

static void write_errors(FILE *out, const binding *bind, const source_copies *copies, char *log) {
    unsigned errors = 0;
    unsigned details = 0;
    bool quote_source = false;
    while (log) {
        const char *line = strsep(&log, "\n");
        const char *text = line + strspn(line, " :");
        if (starts_with(line, "%Error") && !strstr(line, "Exiting due to") &&
            !strstr(line, "Command Failed") && !strstr(line, "This may be because") &&
            errors++ < MAX_ERRORS) {
            const char *colon = strstr(line, ": ");
            char *message = with_real_path(copies, colon ? colon + 2 : line);
            quote_source = write_error(out, bind, message);
            free(message);
            details = MAX_DETAIL_LINES;
        } else if (*line != ' ' || starts_with(text, "... Looked in")) {
            details = 0;
        } else if (details && starts_with(text, "... Suggested")) {
            fprintf(out, "\n  %s", text + strlen("... "));
        } else if (details && quote_source && strstr(line, " | ")) {
            fprintf(out, "\n%s", line);
            details--;
        }
    }
}

static bool explain_failure(const binding *bind, const source_copies *copies, const cache_entry *entry,
                            int status, error *err) {
    char *log = cache_read(entry, "verilator.log", err);
    if (!log)
        return false;
    char *errors = NULL;
    char *whole = copy_text(log);
    size_t size = 0;
    FILE *out = open_memstream(&errors, &size);
    if (out) {
        write_errors(out, bind, copies, log);
        fclose(out);
    }
    if (size)
        fail(err, "%s: Verilator cannot build %s:%s", bind->path, bind->top, errors);
    else
        fail(err, "%s: Verilator ended with status %d:\n%s", bind->path, status, whole);
    free(errors);
    free(whole);
    free(log);
    return false;
}

/* Each file read is a line `S ... "path"`. Unlike the makefile's list, this one keeps spaces apart. */
static bool list_inputs(const source_copies *copies, cache_entry *entry, error *err) {
    char *list = cache_read(entry, MODEL_CLASS "__verFiles.dat", err);
    if (!list)
        return false;
    words_free(&entry->inputs);
    for (char *rest = list; rest;) {
        char *line = strsep(&rest, "\n");
        char *end = strrchr(line, '"');
        const char *start = end ? memrchr(line, '"', (size_t)(end - line)) : NULL;
        if (*line != 'S' || !start || strstr(start, "/verilator_bin"))
            continue;
        *end = '\0';
        char *path = with_real_path(copies, start + 1);
        struct stat status;
        if (*path == '/' && stat(path, &status) == 0 && S_ISREG(status.st_mode))
            words_add(&entry->inputs, copy_text(path));
        free(path);
    }
    free(list);
    return entry->inputs.count || fail(err, "%s: Verilator did not list the files that it read", entry->work);
}

static bool run(const source_copies *copies, const cache_entry *entry, int *status, error *err) {
    char *log = path_join(entry->work, "verilator.log");
    bool ran = process_run((const char *const *)copies->given.items, entry->work, log, status, err);
    free(log);
    return ran;
}

static bool log_has(const cache_entry *entry, const char *text) {
    error unread;
    char *log = cache_read(entry, "verilator.log", &unread);
    bool has = log && strstr(log, text);
    free(log);
    return has;
}

/* Sources are repaired only if they fail as they are. Long loops are unrolled only if they must be. */
static bool run_leniently(source_copies *copies, const cache_entry *entry, int *status, error *err) {
    if (!run(copies, entry, status, err))
        return false;
    if (*status && !log_has(entry, "containing module") && !log_has(entry, "BLKLOOPINIT") &&
        !(copy_repaired_sources(copies, entry, err) && run(copies, entry, status, err)))
        return false;
    if (!*status || !log_has(entry, "BLKLOOPINIT"))
        return true;
    words_add_all(&copies->given,
                  (const char *[]){"--unroll-count", "16384", "--unroll-stmts", "1000000", NULL});
    return run(copies, entry, status, err);
}

bool verilate(const binding *bind, const words *command, cache_entry *entry, error *err) {
    int status = 0;
    source_copies copies = {0};
    unsigned version = 0;
    bool ok =
        verilator_version(entry, &version, err) && link_awkward_paths(&copies, command, entry, err) &&
        run_leniently(&copies, entry, &status, err) &&
        (status == 0 ? list_inputs(&copies, entry, err) : explain_failure(bind, &copies, entry, status, err));
    source_copies_free(&copies);
    return ok;
}
