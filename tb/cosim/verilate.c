#include "cosim/verilate.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"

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
    words_add_all(&command, (const char *[]){"verilator", "--cc", "--Mdir", ".", "--prefix", MODEL_CLASS,
                                             "--top-module", top, "--no-timing", "--no-assert", "--timescale",
                                             "1ns/1ps", "-Wno-fatal", "-Wno-lint", "-Wno-style",
                                             "-Wno-BLKANDNBLK", "-Wno-PROCASSWIRE", NULL});
    if (bind->plain_verilog)
        words_add(&command, copy_text("+1364-2005ext+v"));
    for (size_t i = 0; i < bind->defines.count; i++)
        words_add(&command, format_text("-D%s", bind->defines.items[i]));
    add_search_paths(&command, bind);
    words_add_all(&command, (const char *const *)bind->sources.items);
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

/* Writes the first line of an error. Returns whether the source lines under it are the user's own. */
static bool write_error(FILE *out, const binding *bind, const char *line) {
    const char *colon = strstr(line, ": ");
    const char *message = colon ? colon + 2 : line;
    if (*message == '/') {
        fprintf(out, "\n%s", message);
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

static void write_errors(FILE *out, const binding *bind, char *log) {
    unsigned errors = 0, details = 0;
    bool quote_source = false;
    while (log) {
        const char *line = strsep(&log, "\n");
        const char *text = line + strspn(line, " :");
        if (starts_with(line, "%Error") && !strstr(line, "Exiting due to") &&
            !strstr(line, "Command Failed") && !strstr(line, "This may be because") &&
            errors++ < MAX_ERRORS) {
            quote_source = write_error(out, bind, line);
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

static bool explain_failure(const binding *bind, const cache_entry *entry, int status, error *err) {
    char *log = cache_read(entry, "verilator.log", err);
    if (!log)
        return false;
    char *errors = NULL, *whole = copy_text(log);
    size_t size = 0;
    FILE *out = open_memstream(&errors, &size);
    if (out) {
        write_errors(out, bind, log);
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
static bool list_inputs(cache_entry *entry, error *err) {
    char *list = cache_read(entry, MODEL_CLASS "__verFiles.dat", err);
    if (!list)
        return false;
    for (char *rest = list; rest;) {
        char *line = strsep(&rest, "\n");
        char *path = strstr(line, "\"/");
        if (*line != 'S' || !path || strstr(path, "/verilator_bin"))
            continue;
        path[strlen(path) - 1] = '\0';
        struct stat status;
        if (stat(path + 1, &status) == 0 && S_ISREG(status.st_mode))
            words_add(&entry->inputs, copy_text(path + 1));
    }
    free(list);
    return entry->inputs.count || fail(err, "%s: Verilator did not list the files that it read", entry->work);
}

bool verilate(const binding *bind, const words *command, cache_entry *entry, error *err) {
    char *log = path_join(entry->work, "verilator.log");
    int status = 0;
    bool ran = process_run((const char *const *)command->items, entry->work, log, &status, err);
    free(log);
    return ran && (status == 0 ? list_inputs(entry, err) : explain_failure(bind, entry, status, err));
}
