/* oledcheck build: fills the cache ahead of a run, and tells a build system what the design depends on. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/command.h"
#include "design/build/build.h"

enum { MOST_DEPFILE_BYTES = 16 << 20 };

/* In Make's syntax, which Ninja reads too. */
static void write_path(FILE *out, const char *path) {
    for (; *path; path++) {
        if (strchr(" #$", *path))
            fputc(*path == '$' ? '$' : '\\', out);
        fputc(*path, out);
    }
}

static bool write_depfile(const char *path, const char *target, const binding *bind, error *err) {
    words inputs = {0};
    new_file file;
    bool ok = design_inputs(bind, &inputs, err) && new_file_open(&file, path, err);
    if (ok) {
        write_path(file.stream, target);
        fputs(": ", file.stream);
        write_path(file.stream, bind->path);
        for (size_t i = 0; i < inputs.count; i++) {
            fputs(" \\\n  ", file.stream);
            write_path(file.stream, inputs.items[i]);
        }
        fputc('\n', file.stream);
    }
    words_free(&inputs);
    return ok && new_file_commit(&file, err);
}

static bool write_stamp(const char *path, error *err) {
    new_file file;
    return new_file_open(&file, path, err) && new_file_commit(&file, err);
}

static bool has_contents(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

/* As write_depfile leaves it: one rule, whose first prerequisite is a binding, and then a file on each line.
 */
static bool is_depfile(const char *text, const char *stamp) {
    char *start = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&start, &size));
    write_path(stream, stamp);
    fputs(": ", stream);
    fclose(stream);
    bool is_rule = strncmp(text, start, size) == 0 || strstr(text, ".ini \\\n  /");
    free(start);
    const char *end = strchr(text, '\n');
    size_t files = 0;
    for (; end && end > text && end[-1] == '\\' && strncmp(end, "\n  /", 4) == 0; files++)
        end = strchr(end + 1, '\n');
    return is_rule && files > 0 && end && !end[1];
}

static bool check_outputs(const char *stamp, const char *depfile, error *err) {
    if (!stamp)
        return true;
    if (has_contents(stamp))
        return fail(err, "%s: is not empty, so it is no stamp, and --stamp would erase it; name another file",
                    stamp);
    if (depfile && strcmp(depfile, stamp) == 0)
        return fail(err, "%s: --stamp would erase the --depfile; name two files", stamp);
    if (!depfile || !has_contents(depfile))
        return true;
    error ignored;
    char *text = text_load(depfile, MOST_DEPFILE_BYTES, &ignored);
    bool is_ours = text && is_depfile(text, stamp);
    free(text);
    return is_ours ||
           fail(err, "%s: is not a list that --depfile wrote, and would be erased; name another file",
                depfile);
}

static outcome build(const arguments *args, error *err) {
    const char *depfile = option_text(args, "depfile");
    const char *stamp = option_text(args, "stamp");
    if ((depfile && !option_require(args, "stamp", err)) || !check_outputs(stamp, depfile, err))
        return OUTCOME_ERROR;
    binding *bind = binding_load(args->operands[0], err);
    bool ok = bind && design_load(bind, option_given(args, "waves") ? BUILD_TRACED : BUILD_FAST, err) &&
              (!depfile || write_depfile(depfile, stamp, bind, err)) && (!stamp || write_stamp(stamp, err));
    if (ok && !stamp)
        printf("%s: %s is built\n", bind->path, bind->top);
    binding_free(bind);
    return ok ? OUTCOME_PASS : OUTCOME_ERROR;
}

const command build_command = {
    .name = "build",
    .summary = "check a binding and build its design",
    .usage = "FILE.ini [OPTION...]",
    .details = "Other commands build a design when they need it. This one only builds.",
    .operand = "FILE.ini",
    .min_operands = 1,
    .max_operands = 1,
    .options =
        (const option[]){
            {.name = "waves", .help = "build the form that writes waveforms"},
            {.name = "stamp", .value = "FILE", .help = "write this empty file on success"},
            {.name = "depfile", .value = "FILE", .help = "list what the stamp depends on, for Make or Ninja"},
            {0}},
    .examples = (const example[]){{"build my_oled.ini", "Check a binding and build its design"}, {0}},
    .run = build,
};
