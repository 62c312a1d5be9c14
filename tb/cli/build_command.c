/* oledcheck build: fills the cache ahead of a run, and tells a build system what the design depends on. */
#include <string.h>

#include "base/files.h"
#include "cli/command.h"
#include "design/build/build.h"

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

static outcome build(const arguments *args, error *err) {
    const char *depfile = option_text(args, "depfile");
    const char *stamp = option_text(args, "stamp");
    if (depfile && !option_require(args, "stamp", err))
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
