#include "design/vhdl/ghdl.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "design/build/verilate.h"

enum { MAX_ERRORS = 3, MAX_VECTOR = 64 };

static const char *const standards[] = {"--std=93c", "--std=08"};

/* GHDL takes a string or an enumeration without quotes, and a vector as its bits. */
static char *generic_option(const char *parameter) {
    int length = (int)strcspn(parameter, "=");
    const char *value = parameter + length + 1;
    const char *base = strchr(value, '\'');
    if (*value == '"')
        return format_text("-g%.*s=%.*s", length, parameter, (int)strlen(value) - 2, value + 1);
    const char *radixes = "..b.....o.d.....h";
    const char *radix =
        base && isalpha((unsigned char)base[1]) ? strchr(radixes, tolower((unsigned char)base[1])) : NULL;
    unsigned long width = strtoul(value, NULL, 10);
    char *end = NULL;
    unsigned long long number = radix ? strtoull(base + 2, &end, (int)(radix - radixes)) : 0;
    if (!radix || *end || !width || width > MAX_VECTOR)
        return format_text("-g%s", parameter);
    char bits[MAX_VECTOR + 1] = {0};
    for (unsigned long i = 0; i < width; i++)
        bits[i] = number >> (width - 1 - i) & 1 ? '1' : '0';
    return format_text("-g%.*s=%s", length, parameter, bits);
}

static void add_generics(words *command, const ghdl_job *job) {
    for (size_t i = 0; i < job->parameters->count; i++)
        words_add(command, generic_option(job->parameters->items[i]));
}

static words start_command(const ghdl_job *job, const char *action) {
    words command = {0};
    words_add_all(&command,
                  (const char *[]){"ghdl", action, job->standard, "-fsynopsys", "-fexplicit", "-frelaxed",
                                   "-C", "-fno-caret-diagnostics", "-fno-color-diagnostics", NULL});
    return command;
}

static void add_files(words *command, const ghdl_job *job) {
    for (size_t i = 0; i <= job->sources->count; i++)
        words_add(command, format_text("%zu.vhd", i));
}

/* Gives all that it printed, and frees the command. */
static char *run(const ghdl_job *job, words *command, int *status, error *err) {
    char *folder = path_join(job->entry->work, GHDL_FOLDER);
    char *log = path_join(job->entry->work, "ghdl.log");
    bool ran = process_run((const char *const *)command->items, folder, log, status, err);
    if (!ran && strstr(err->text, "not installed"))
        fail(err, "%s: VHDL needs GHDL, which is not installed, or not on PATH; install the package ghdl",
             job->bind->path);
    words_free(command);
    free(folder);
    free(log);
    return ran ? cache_read(job->entry, "ghdl.log", err) : NULL;
}

/* -dm and -de keep arrays whole, with their indexing, for memories.c. */
static char *synthesise(const ghdl_job *job, const char *output, int *status, error *err) {
    words command = start_command(job, "--synth");
    words_add_all(&command, (const char *[]){"--latches", "-dm", "-de", output, NULL});
    add_generics(&command, job);
    add_files(&command, job);
    words_add_all(&command, (const char *[]){"-e", job->entity, NULL});
    return run(job, &command, status, err);
}

static bool is_error(const char *line) {
    const char *const asides[] = {":warning:", ":note:", "(report note)", "compilation error"};
    for (size_t i = 0; i < COUNT_OF(asides); i++)
        if (strstr(line, asides[i]))
            return false;
    return strstr(line, ".vhd") || strncmp(line, "raised ", strlen("raised ")) == 0 ||
           (strstr(line, "ghdl") && strstr(line, ": ") && !strstr(line, "http"));
}

static void write_error(FILE *out, const ghdl_job *job, const char *line) {
    char *rest = NULL;
    size_t file = strtoul(line, &rest, 10);
    const setting *parameters = binding_find(job->bind, SECTION_CORE, "parameters");
    const char *message = strstr(line, ": ");
    if (rest != line && file < job->sources->count && strncmp(rest, ".vhd", strlen(".vhd")) == 0)
        fprintf(out, "\n%s%s", job->sources->files[file].path, rest + strlen(".vhd"));
    else if (strncmp(line, "raised ", strlen("raised ")) == 0)
        fprintf(out, "\nGHDL crashed (%s); try the design's entities one by one as `top` to find the cause",
                line);
    else if (parameters && message && strstr(line, "generic"))
        fprintf(out, "\n%s:%ld%s", job->bind->path, parameters->line, message);
    else
        fprintf(out, "\n%s", line);
}

/* The first few errors, and how badly the standard fits.
 */
static char *list_errors(const ghdl_job *job, char *log, unsigned *badness) {
    char *errors = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&errors, &size));
    *badness = 0;
    while (log) {
        const char *line = strsep(&log, "\n");
        if (is_error(line) && !strstr(line, " --synth ") && (*badness)++ < MAX_ERRORS)
            write_error(out, job, line);
    }
    fclose(out);
    if (strstr(errors, "--std=08"))
        *badness = UINT32_MAX - 1;
    return errors;
}

static char *first_standard_that_fits(ghdl_job *job, error *err) {
    unsigned least = UINT32_MAX;
    for (size_t i = 0; i < COUNT_OF(standards); i++) {
        int status = 0;
        job->standard = standards[i];
        char *log = synthesise(job, "--out=dump", &status, err);
        if (!log || status == 0)
            return log;
        unsigned badness = 0;
        char *errors = list_errors(job, log, &badness);
        if (badness < least)
            fail(err, "%s: GHDL cannot build %s:%s", job->bind->path, job->entity,
                 *errors ? errors : " it ended without a reason");
        least = badness < least ? badness : least;
        free(errors);
        free(log);
    }
    return NULL;
}

dump *ghdl_synthesise(ghdl_job *job, error *err) {
    char *log = first_standard_that_fits(job, err);
    dump *modules = log ? dump_read(log) : NULL;
    if (!modules || !dump_lacks_generics(modules))
        return modules;
    int status = 0;
    char *raw_vhdl = synthesise(job, "--out=raw-vhdl", &status, err);
    bool ok = raw_vhdl && dump_read_generics(modules, raw_vhdl, err);
    free(raw_vhdl);
    if (!ok)
        dump_free(modules);
    return ok ? modules : NULL;
}

/* The simulator prints them before it starts, so it does not matter how it ends. */
char *ghdl_declarations(const ghdl_job *job, error *err) {
    words command = start_command(job, "-c");
    add_files(&command, job);
    words_add_all(&command, (const char *[]){"-r", job->entity, "--dump-rti", "--stop-time=0ns",
                                             "--stop-delta=1", "--max-stack-alloc=0", NULL});
    add_generics(&command, job);
    int status = 0;
    char *log = run(job, &command, &status, err);
    if (log && !strstr(log, "ghdl_rtik_entity"))
        fprintf(stderr,
                "note: GHDL cannot simulate %s, so the bits of its ports and signals count down to 0\n",
                job->entity);
    return log;
}
