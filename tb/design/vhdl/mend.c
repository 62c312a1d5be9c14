#include "design/vhdl/mend.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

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
        replace_word(word + 2, copy_text(EMPTY_PACKAGE));
        replace_word(word + 4, copy_text("all"));
    }
    free(unit);
}

static void mend_entity_without_library(const mender *self, source_word *word) {
    (void)self;
    if (!words_match(word + 3, ".") && !word[1].replacement)
        replace_word(word + 1, copy_text("entity work."));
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

static const struct {
    const char *pattern;
    void (*mend)(const mender *self, source_word *word);
} mends[] = {
    {"? . ?", mend_library_prefix},
    {": entity ?", mend_entity_without_library},
    {"use entity ?", mend_entity_without_library},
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
