#include "judge/merge/move.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/escape.h"
#include "report/folder.h"

/* ---- Names ---- */

static int compare_texts(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static bool have_namesakes(const merge_inputs *inputs) {
    const char **names = NULL;
    size_t count = 0;
    for (const merge_input *input = inputs->items; input < inputs->items + inputs->count; input++) {
        for (size_t i = 0; i < input->res.test_count; i++)
            *APPEND(names, count) = input->res.tests[i].name;
    }
    if (names)
        qsort((void *)names, count, sizeof *names, compare_texts);
    bool found = false;
    for (size_t i = 1; !found && i < count; i++)
        found = strcmp(names[i - 1], names[i]) == 0;
    free((void *)names);
    return found;
}

static char *folder_name(const char *folder) {
    char *path = realpath(folder, NULL);
    char *name = copy_text(path ? basename(path) : "run");
    free(path);
    return name;
}

static char *prefix_of(const merge_inputs *inputs, size_t index) {
    char *name = folder_name(inputs->items[index].folder);
    size_t namesakes = 0;
    for (size_t i = 0; i < index; i++) {
        char *other = folder_name(inputs->items[i].folder);
        namesakes += strcmp(name, other) == 0;
        free(other);
    }
    char *prefix = namesakes ? format_text("%s~%zu-", name, namesakes + 1) : format_text("%s-", name);
    free(name);
    return prefix;
}

static void add_prefix(char **name, const char *prefix) {
    char *longer = format_text("%s%s", prefix, *name);
    free(*name);
    *name = longer;
}

/* ---- Paths in findings ---- */

static void replace_first(char **text, const char *old, const char *new) {
    const char *at = strstr(*text, old);
    if (!at)
        return;
    char *changed = format_text("%.*s%s%s", (int)(at - *text), *text, new, at + strlen(old));
    free(*text);
    *text = changed;
}

/* A way in which a finding names a test's folder, or a file in it. */
typedef struct {
    const char *command; /* before a path that is quoted for a shell; NULL for a plain one */
    const char *file;
} mention;

static char *mention_text(const mention *form, const char *folder) {
    if (!form->command)
        return format_text("%s/%s:", folder, form->file);
    char *path = form->file ? path_join(folder, form->file) : copy_text(folder);
    char *quoted = shell_word(path);
    char *text =
        format_text("oledcheck %s %s%s", form->command, *path == '-' && form->file ? "./" : "", quoted);
    free(quoted);
    free(path);
    return text;
}

static void repoint(finding *found, const char *from, const char *to) {
    static const mention forms[] = {
        {"wave", NULL}, {"run", SHRUNK_FILE}, {"run", PROGRAM_FILE}, {NULL, PROGRAM_FILE}};
    for (const mention *form = forms; form < forms + COUNT_OF(forms); form++) {
        char *old = mention_text(form, from);
        char *new = mention_text(form, to);
        replace_first(&found->message, old, new);
        for (size_t i = 0; i < found->detail_count; i++)
            replace_first(&found->details[i], old, new);
        free(old);
        free(new);
    }
}

/* ---- Moving ---- */

/* A run of one test keeps its files in its own folder. */
static char *test_folder(const merge_input *input, const char *root, const char *name) {
    bool is_single =
        !input->res.shard.count && input->res.test_count == 1 && !folder_holds(input->folder, name);
    return is_single ? copy_text(root) : path_join(root, name);
}

static void move_finding(const merge_input *input, finding *found, const char *prefix, const char *out) {
    const char *written_to = input->res.shard.count ? input->res.shard.folder : input->folder;
    char *from = test_folder(input, written_to, found->test);
    add_prefix(&found->test, prefix);
    char *to = path_join(out, found->test);
    repoint(found, from, to);
    free(from);
    free(to);
}

static bool move_test(const merge_input *input, test_record *test, const char *prefix, const char *out,
                      error *err) {
    char *from = test_folder(input, input->folder, test->name);
    add_prefix(&test->name, prefix);
    char *to = path_join(out, test->name);
    bool moved = !folder_holds(from, RESULT_FILE) || folder_copy(from, to, err);
    free(from);
    free(to);
    return moved;
}

bool bring_tests(merge_inputs *inputs, const char *out, error *err) {
    bool renames = have_namesakes(inputs);
    bool moved = true;
    for (size_t index = 0; moved && index < inputs->count; index++) {
        merge_input *input = &inputs->items[index];
        char *prefix = renames ? prefix_of(inputs, index) : copy_text("");
        for (size_t i = 0; i < input->res.finding_count; i++) {
            if (input->res.findings[i].test)
                move_finding(input, &input->res.findings[i], prefix, out);
        }
        for (size_t i = 0; moved && i < input->res.test_count; i++)
            moved = move_test(input, &input->res.tests[i], prefix, out, err);
        free(prefix);
    }
    return moved;
}
