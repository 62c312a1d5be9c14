#include "design/cells/supply.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/cells/memory_file.h"
#include "design/cells/models.h"
#include "design/cells/stub.h"
#include "design/cells/tokens.h"
#include "design/cells/xci.h"
#include "design/vhdl/vhdl.h"

enum { MOST_SUPPLIED = 64, CELLS_OF_A_LIBRARY = 4 };

#define MISSING "Cannot find file containing module: '"

typedef struct {
    binding *bind;
    char *models; /* their folder */
    token_file *files;
    size_t file_count;
    words supplied;
} supply;

static bool is_library(const token_file *file) {
    unsigned cells = 0;
    for (const token *at = file->first; at < file->end; at++) {
        char *name = token_is(at, "module") ? token_copy(at + 1) : NULL;
        cells += name && cell_has_model(name);
        free(name);
    }
    return cells >= CELLS_OF_A_LIBRARY;
}

/* It has outputs, and nothing that could drive them. */
static bool is_black_box(const token *module) {
    static const char *const logic[] = {"assign",       "always",  "always_comb", "always_ff",
                                        "always_latch", "initial", "begin",       "buf",
                                        "not",          "and",     "or",          NULL};
    bool has_output = false;
    bool is_parameter = false;
    for (const token *at = module + 2; at->length && !token_is(at, "endmodule"); at++) {
        is_parameter = token_is(at, "parameter") || (is_parameter && !token_is(at, ";"));
        if (token_is_any(at, logic) || *at->text == '`' || instance_name(at) ||
            (token_is(at, "=") && !is_parameter))
            return false;
        has_output |= token_is(at, "output");
    }
    return has_output;
}

/* Delays are ignored, so a clock that is made with them would not run. */
static bool waits(const token *module) {
    static const char *const before[] = {"always", "forever", "begin", ";", NULL};
    for (const token *at = module; at->length && !token_is(at, "endmodule"); at++)
        if (token_is(at + 1, "#") && token_is_any(at, before))
            return true;
    return false;
}

static bool is_instantiated(const supply *job, const token *name, const token_file *library) {
    for (const token_file *file = job->files; file < job->files + job->file_count; file++)
        for (const token *at = file->first; file != library && at < file->end; at++)
            if (tokens_match(at, name) && instance_name(at))
                return true;
    return false;
}

/* False if it was supplied before. */
static bool claim(supply *job, const char *name) {
    for (size_t i = 0; i < job->supplied.count; i++)
        if (strcmp(job->supplied.items[i], name) == 0)
            return false;
    words_add(&job->supplied, copy_text(name));
    return true;
}

static bool add_module(supply *job, const char *text, error *err) {
    char *path = cell_file("supplied.sv", text, err);
    if (path)
        words_add(&job->bind->cell_options, path);
    return path != NULL;
}

/* Supplies IP from its .xci, or else `stub`, which it takes. */
static bool add_ip_or_stub(supply *job, const char *name, char *stub, bool is_defined, error *err) {
    char *model = NULL;
    bool ok = xci_model(job->bind, name, &model, err);
    if (ok && (model || !is_defined))
        ok = add_module(job, model ? model : stub, err);
    if (ok && !model) {
        words_add(&job->bind->stubs, copy_text(name));
        words_add(&job->bind->stub_texts, copy_text(stub));
    }
    free(model);
    free(stub);
    return ok;
}

/* Verilator keeps the first module of a name, and cell_options come before the sources. */
static bool replace_unusable(supply *job, const token_file *file, error *err) {
    bool in_library = is_library(file);
    if (in_library) /* Verilator refuses the default values of Yosys's iCE40 inputs */
        words_add(&job->bind->cell_options, copy_text("-DNO_ICE40_DEFAULT_ASSIGNMENTS"));
    bool ok = true;
    for (const token *at = file->first; ok && at < file->end; at++) {
        if (!token_is(at, "module"))
            continue;
        char *name = token_copy(at + 1);
        if (cell_has_model(name)) {
            if ((in_library || is_black_box(at) || waits(at)) && claim(job, name))
                words_add(&job->bind->cell_options, format_text("%s/%s.sv", job->models, name));
        } else if (is_black_box(at) && is_instantiated(job, at + 1, in_library ? file : NULL) &&
                   claim(job, name)) {
            ok = add_ip_or_stub(job, name, module_text(at), true, err);
        }
        free(name);
    }
    return ok;
}

/* `line` is "PATH:LINE:COLUMN: " MISSING "NAME'". That file may be an included one, so it is read too. */
static char *stub_for(supply *job, const char *line, const char *name) {
    char *path = format_text("%.*s", (int)strcspn(line, ":"), line);
    token_file file = tokens_load(path);
    *APPEND(job->files, job->file_count) = file;
    free(path);
    return stub_text(job->bind, name, job->files, job->file_count);
}

/* Returns whether there is reason to try again. */
static bool supply_missing(supply *job, error *err) {
    error complaint = *err;
    bool has_added = false;
    bool ok = true;
    for (char *rest = complaint.text; ok && rest && job->bind->stubs.count < MOST_SUPPLIED;) {
        const char *line = strsep(&rest, "\n");
        char *name = strstr(line, MISSING);
        if (!name)
            continue;
        name += strlen(MISSING);
        name[strcspn(name, "'")] = '\0';
        char *stub = strcmp(name, job->bind->top) != 0 && claim(job, name) ? stub_for(job, line, name) : NULL;
        has_added |= stub != NULL;
        ok = !stub || add_ip_or_stub(job, name, stub, false, err);
    }
    return ok && has_added;
}

static bool names_init_file(const token *at) {
    static const char *const keys[] = {"init_file", "INIT_FILE", NULL};
    return *at->text == '"' && at->length > 2 && (token_is_any(at - 2, keys) || token_is_any(at - 3, keys));
}

static void write_init_file(const binding *bind, const token *quoted, FILE *out) {
    char *named = format_text("%.*s", quoted->length - 2, quoted->text + 1);
    char *path = find_memory_file(bind, bind->data_folder ? bind->data_folder : ".", named);
    if (path) {
        fprintf(out, " if (init_file == %.*s) ", quoted->length, quoted->text);
        write_memory_load(out, path);
        fputs(" else", out);
    }
    free(path);
    free(named);
}

static bool mentions(const token_file *file, const char *word) {
    for (const token *at = file->first; at < file->end; at++)
        if (token_is(at, word))
            return true;
    return false;
}

static bool has_quartus_wrapper(const supply *job) {
    for (const token_file *file = job->files; file < job->files + job->file_count; file++)
        if (mentions(file, "altsyncram") && (mentions(file, "tri0") || mentions(file, "tri1")))
            return true;
    return false;
}

static bool supply_init_files(supply *job, error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&text, &size));
    int empty = fprintf(out, "`define OLEDCHECK_MEMORY_FILES");
    for (const token_file *file = job->files; file < job->files + job->file_count; file++)
        for (const token *at = mentions(file, "altsyncram") ? file->first : file->end; at < file->end; at++)
            if (names_init_file(at))
                write_init_file(job->bind, at, out);
    fputc('\n', out);
    fclose(out);
    bool ok = size == (size_t)empty + 1 || add_module(job, text, err);
    free(text);
    return ok;
}

static void load_files(supply *job, const words *paths) {
    for (size_t i = 0; i < paths->count; i++) {
        token_file file = tokens_load(paths->items[i]);
        *APPEND(job->files, job->file_count) = file;
    }
}

bool cells_supply(binding *bind, bool (*elaborate)(binding *, error *), error *err) {
    supply job = {.bind = bind, .models = cell_models_folder(err)};
    if (!job.models)
        return false;
    words *lists[] = {&bind->cell_options, &bind->stubs, &bind->stub_texts};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        words_free(lists[i]);
        *lists[i] = (words){0};
    }
    words_add(&bind->cell_options, copy_text("-y"));
    words_add(&bind->cell_options, copy_text(job.models));
    words sources = {0};
    add_verilog_sources(&sources, bind);
    load_files(&job, &sources);
    words_free(&sources);
    load_files(&job, &bind->libraries);
    if (has_quartus_wrapper(&job))
        words_add(&bind->cell_options, copy_text("-DOLEDCHECK_QUARTUS_WRAPPERS"));
    bool ok = supply_init_files(&job, err);
    for (size_t i = 0; ok && i < job.file_count; i++)
        ok = replace_unusable(&job, &job.files[i], err);
    while (ok && !elaborate(bind, err))
        ok = supply_missing(&job, err);
    for (size_t i = 0; i < job.file_count; i++)
        tokens_free(&job.files[i]);
    free(job.files);
    free(job.models);
    words_free(&job.supplied);
    return ok;
}
