#include "design/project/preprocess.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"
#include "design/binding/expression.h"
#include "design/build/verilog_text.h"
#include "design/project/match.h"

enum { MAX_NESTING = 64, MAX_INCLUDES = 256, MAX_NAMES = 4096, MAX_INCLUDED_TEXT = 16 << 20 };

typedef struct {
    const project_file *file;
    const char *at;
    bool is_copied; /* into the result */
} open_file;

typedef struct {
    const file_tree *tree;
    const project_options *options;
    project_file *file;
    FILE *out;
    words defined;
    open_file stack[MAX_NESTING];
    size_t open_count;
    struct {
        bool is_active, is_settled, is_of_synthesis;
    } branches[MAX_NESTING];
    size_t depth;
} preprocessor;

static bool is_active(const preprocessor *state) {
    return state->branches[state->depth].is_active;
}

static open_file *current(preprocessor *state) {
    return &state->stack[state->open_count - 1];
}

static void note(words *list, const char *name, size_t length) {
    if (length && list->count < MAX_NAMES)
        words_add_once(list, name, length);
}

static void pass(preprocessor *state, size_t length, bool is_code) {
    open_file *from = current(state);
    for (const char *end = from->at + length; from->at < end; from->at++)
        if (*from->at == '\n')
            fputc(state->open_count == 1 ? '\n' : ' ', state->out);
        else if (from->is_copied)
            fputc(is_code ? *from->at : ' ', state->out);
}

static char *take_name(preprocessor *state) {
    pass(state, strspn(current(state)->at, " \t"), false);
    size_t length = identifier_length(current(state)->at);
    char *name = must_have(strndup(current(state)->at, length));
    pass(state, length, false);
    return name;
}

static void enter_branch(preprocessor *state, bool holds) {
    bool is_taken =
        holds && state->branches[state->depth - 1].is_active && !state->branches[state->depth].is_settled;
    state->branches[state->depth].is_active = is_taken;
    state->branches[state->depth].is_settled |= is_taken;
    state->file->has_synthesis_branch |= is_taken && state->branches[state->depth].is_of_synthesis;
}

static void test_macro(preprocessor *state, bool wanted) {
    char *name = take_name(state);
    bool is_defined = words_have(&state->defined, name);
    if (!is_defined)
        note(&state->file->macros_tested, name, strlen(name));
    state->branches[state->depth].is_of_synthesis = strcmp(name, "SYNTHESIS") == 0;
    enter_branch(state, is_defined == wanted);
    free(name);
}

/* False if the directive is not one of the `ifdef family. */
static bool follow_condition(preprocessor *state, const char *directive) {
    bool was_active = is_active(state);
    bool is_ifdef = strcmp(directive, "ifdef") == 0;
    if ((is_ifdef || strcmp(directive, "ifndef") == 0) && state->depth + 1 < MAX_NESTING) {
        state->branches[++state->depth].is_settled = false;
        test_macro(state, is_ifdef);
    } else if (state->depth && strcmp(directive, "elsif") == 0) {
        test_macro(state, true);
    } else if (state->depth && strcmp(directive, "else") == 0) {
        enter_branch(state, true);
    } else if (state->depth && strcmp(directive, "endif") == 0) {
        state->depth--;
    } else {
        return false;
    }
    if (was_active != is_active(state))
        fputc(HIDDEN_MARK, state->out);
    return true;
}

static void note_string(preprocessor *state, const char *at, size_t length) {
    if (*at == '"' && length > 2 && memchr(at, '.', length))
        note(&state->file->strings, at + 1, length - 2);
}

static void define(preprocessor *state) {
    char *name = take_name(state);
    if (is_active(state)) {
        note(&state->defined, name, strlen(name));
        note(&state->file->macros_defined, name, strlen(name));
    }
    free(name);
    for (const char *at = NULL; *(at = current(state)->at) && *at != '\n';) {
        size_t length = comment_or_string_length(at);
        note_string(state, at, length);
        pass(state, length ? length : 1 + (size_t)(*at == '\\' && at[1]), false);
    }
}

static void undefine(preprocessor *state) {
    char *name = take_name(state);
    for (size_t i = 0; is_active(state) && i < state->defined.count; i++)
        if (strcmp(state->defined.items[i], name) == 0)
            state->defined.items[i][0] = '`'; /* no name starts so */
    free(name);
}

static bool is_given_by_option(const preprocessor *state, const char *name) {
    bool exists = false;
    for (size_t i = 0; !exists && i < state->options->includes.count; i++) {
        char *path = path_join(state->options->includes.items[i], name);
        exists = path_exists(path);
        free(path);
    }
    return exists;
}

static void open_included(preprocessor *state, project_file *found, const char *name) {
    if (found == state->file || files_have(&state->file->included, found) ||
        state->file->included.count == MAX_INCLUDES || state->open_count == MAX_NESTING)
        return;
    files_add_once(&state->file->included, found);
    char *folder = tree_start_of(state->tree, name, found);
    folder = folder ? folder : path_folder(found->path);
    note(&state->file->include_folders, folder, strlen(folder));
    free(folder);
    error ignored; /* Verilator will say */
    found->text = found->text ? found->text : text_load(found->path, MAX_INCLUDED_TEXT, &ignored);
    if (found->text)
        state->stack[state->open_count++] =
            (open_file){found, found->text, !strstr(found->text, "endmodule")};
}

static void include(preprocessor *state) {
    pass(state, strspn(current(state)->at, " \t"), false);
    const char *at = current(state)->at;
    size_t length = *at == '"' ? comment_or_string_length(at) : 0;
    pass(state, length, false);
    if (length <= 2 || !is_active(state))
        return;
    char *name = must_have(strndup(at + 1, length - 2));
    project_file *found =
        is_given_by_option(state, name) ? NULL : tree_find(state->tree, name, current(state)->file);
    if (found)
        open_included(state, found, name);
    free(name);
}

static void follow_directive(preprocessor *state) {
    pass(state, 1, false);
    char *name = take_name(state);
    if (strcmp(name, "define") == 0)
        define(state);
    else if (strcmp(name, "undef") == 0)
        undefine(state);
    else if (strcmp(name, "include") == 0)
        include(state);
    else if (!follow_condition(state, name) && is_active(state) && !words_have(&state->defined, name))
        note(&state->file->macros_used, name, strlen(name));
    free(name);
}

char *preprocess(const file_tree *tree, project_file *file, const project_options *options) {
    char *code = NULL;
    size_t size = 0;
    preprocessor state = {.tree = tree, .options = options, .file = file, .open_count = 1};
    state.out = must_have(open_memstream(&code, &size));
    state.stack[0] = (open_file){file, file->text, true};
    state.branches[0].is_active = true;
    words_add(&state.defined, copy_text("SYNTHESIS"));
    words_add(&state.defined, copy_text("VERILATOR"));
    for (size_t i = 0; i < options->defines.count; i++)
        note(&state.defined, options->defines.items[i], identifier_length(options->defines.items[i]));
    while (state.open_count) {
        const char *at = current(&state)->at;
        size_t length = comment_or_string_length(at);
        note_string(&state, at, length);
        if (!*at)
            state.open_count--;
        else if (*at == '`')
            follow_directive(&state);
        else
            pass(&state, length ? length : 1 + strcspn(at + 1, "`/\""), !length);
    }
    fclose(state.out);
    words_free(&state.defined);
    return code;
}
