#include "design/vhdl/mend.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "design/vhdl/cases.h"

typedef struct {
    const vhdl_sources *sources;
    words libraries;
} mender;

/* Lists the libraries that are not GHDL's own. */
static void mend_library_clause(mender *self, source_word *word) {
    do {
        word++;
        if (words_match(word, "?") && !words_match(word, "ieee") && !words_match(word, "std") &&
            !words_match(word, "work")) {
            words_add(&self->libraries, word_text(word));
            replace_word(word, copy_text("work"));
        }
        word++;
    } while (words_match(word, ","));
}

static bool names_library(const mender *self, const source_word *word) {
    for (size_t i = 0; i < self->libraries.count; i++)
        if (words_match(word, self->libraries.items[i]))
            return !words_match(word - 1, ".");
    return false;
}

static void mend_library_prefix(const mender *self, source_word *word) {
    if (!names_library(self, word) || word->replacement)
        return;
    replace_word(word, copy_text("work"));
    char *unit = word_text(word + 2);
    if (words_match(word - 1, "use ? . ? . ?") &&
        !find_declared(self->sources->files, self->sources->count, "package", unit)) {
        replace_word(word + 2, copy_text(OWN_PACKAGE));
        replace_word(word + 4, copy_text("all"));
    }
    free(unit);
}

static void mend_entity_without_library(const mender *self, source_word *word) {
    (void)self;
    if (!words_match(word + 3, ".") && !word[1].replacement)
        replace_word(word + 1, copy_text("entity work."));
}

static bool has_inout_port(const source_word *entity) {
    for (; entity && entity->length && !words_match(entity, "end"); entity++)
        if (words_match(entity, "inout"))
            return true;
    return false;
}

/* GHDL 2.0 leaves a component's inout unconnected, but not an entity's. */
static void mend_component_with_inout(const mender *self, source_word *word) {
    char *name = word_text(word + 1 + words_match(word + 1, "component"));
    if (has_inout_port(find_entity(self->sources, name)))
        replace_word(word + 1, words_match(word + 1, "component") ? copy_text("entity work.")
                                                                  : format_text("entity work.%s", name));
    free(name);
}

/* Synthesis takes a process that ends in its only `wait;` as plain logic. */
static void mend_final_wait(const mender *self, source_word *word) {
    (void)self;
    source_word *start = word - 1;
    while (start->length && !words_match(start, "process") && !words_match(start, "wait"))
        start--;
    if (!words_match(start, "process"))
        return;
    replace_word(start, copy_text("process (all)"));
    replace_word(word, copy_text("null"));
}

/* GHDL 2.0 crashes on a shared variable with no initial value. In a design, it is a RAM. */
static void mend_shared_variable(const mender *self, source_word *word) {
    (void)self;
    replace_word(word + 5, copy_text(" := (others => (others => '0'));"));
}

/* GHDL runs in a folder of ours, so only an absolute path could reach one of the user's files. */
static void mend_written_file(const mender *self, source_word *word) {
    (void)self;
    while (word->length && !words_match(word, ";"))
        word--;
    for (word++; word->length && !words_match(word, ";"); word++)
        if (strncmp(word->text, "\"/", 2) == 0)
            replace_word(word, copy_text("\"/dev/null\""));
}

/* Takes `text` over. */
static void add_after(source_word *word, char *text) {
    char *old = word->replacement ? copy_text(word->replacement) : word_text(word);
    replace_word(word, format_text("%s %s", old, text));
    free(old);
    free(text);
}

static bool starts_body(const source_word *word) {
    if (!words_match(word, "function") && !words_match(word, "procedure"))
        return false;
    for (int depth = 0; word->length && (depth || !words_match(word, ";")); word++) {
        depth += words_match(word, "(") - words_match(word, ")");
        if (words_match(word, "is"))
            return !words_match(word, "is new") && !words_match(word - 2, ":");
    }
    return false;
}

/* The `begin` that ends these declarations, past those of subprograms. */
static source_word *start_of_statements(source_word *word) {
    unsigned bodies = 0;
    for (; word->length; word++) {
        bodies += starts_body(word);
        if (words_match(word, "begin") && !bodies--)
            break;
    }
    return word;
}

/* GHDL drops a signal that the design never reads, though a binding may read it. And GHDL 2.0 makes an X of a
 * latch that no earlier statement reads. So each signal is kept, and is read first of all. */
static void keep_signals_of(source_word *name, bool has_own_keep) {
    source_word *end = name;
    while (end->length && !words_match(end, ";"))
        end++;
    source_word *begin = start_of_statements(end);
    for (; begin->length && words_match(name, "?"); name += 2) {
        char *text = word_text(name);
        if (!has_own_keep)
            add_after(
                end,
                format_text("use work." OWN_PACKAGE ".keep; attribute keep of %s : signal is true;", text));
        add_after(end, format_text("signal %s_oledcheck : boolean;", text));
        add_after(begin, format_text("%s_oledcheck <= %s = %s;", text, text, text));
        free(text);
        if (!words_match(name + 1, ","))
            break;
    }
}

static bool comment_has(const source_word *word, const char *first, const char *second) {
    const char *start = word[-1].text + word[-1].length;
    if (!word[-1].length || word->text - start < (ptrdiff_t)strlen(first))
        return false;
    char *comment = format_text("%.*s", (int)(word->text - start), start);
    bool found = strcasestr(comment, first) || strcasestr(comment, second);
    free(comment);
    return found;
}

static void keep_signals(const source_file *file) {
    bool has_own_keep = find_declared(file, 1, "attribute", "keep") != NULL;
    bool in_architecture = false;
    bool is_left_out = false;
    int depth = 0;
    for (source_word *word = file->words; word->length; word++) {
        depth += words_match(word, "(") - words_match(word, ")");
        in_architecture = (in_architecture || words_match(word, "architecture ? of")) &&
                          !words_match(word, "package ? is") && !words_match(word, "entity ? is");
        is_left_out = (is_left_out || comment_has(word, "translate_off", "synthesis_off")) &&
                      !comment_has(word, "translate_on", "synthesis_on");
        if (!depth && in_architecture && !is_left_out &&
            (words_match(word, "signal ? :") || words_match(word, "signal ? ,")))
            keep_signals_of(word + 1, has_own_keep);
    }
}

static const struct {
    const char *pattern;
    void (*mend)(const mender *self, source_word *word);
} mends[] = {
    {"? . ?", mend_library_prefix},
    {": entity ?", mend_entity_without_library},
    {"use entity ?", mend_entity_without_library},
    {": ? port map", mend_component_with_inout},
    {": ? generic map", mend_component_with_inout},
    {": component ?", mend_component_with_inout},
    {"wait ; end process", mend_final_wait},
    {"shared variable ? : ? ;", mend_shared_variable},
    {"write_mode", mend_written_file},
    {"append_mode", mend_written_file},
};

void mend_sources(vhdl_sources *sources) {
    mender self = {.sources = sources};
    for (size_t i = 0; i < sources->count; i++)
        for (source_word *word = sources->files[i].words; word->length; word++)
            if (words_match(word, "library"))
                mend_library_clause(&self, word);
    for (size_t i = 0; i < sources->count; i++)
        for (source_word *word = sources->files[i].words; word->length; word++)
            for (size_t row = 0; row < COUNT_OF(mends); row++)
                if (words_match(word, mends[row].pattern))
                    mends[row].mend(&self, word);
    for (size_t i = 0; i < sources->count; i++) {
        keep_signals(&sources->files[i]);
        for (source_word *word = sources->files[i].words; word->length; word++)
            if (words_match(word, "case"))
                mend_case(word);
    }
    words_free(&self.libraries);
}

void write_mended(FILE *out, const source_file *file) {
    const char *done = file->text;
    for (const source_word *word = file->words; word->length; word++)
        if (word->replacement) {
            fprintf(out, "%.*s%s", (int)(word->text - done), done, word->replacement);
            done = word->text + word->length;
        }
    fputs(done, out);
}
