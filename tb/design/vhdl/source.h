/* A design's source files as words: enough to find its units, and to mend a copy for GHDL. */
#ifndef OLEDCHECK_DESIGN_VHDL_SOURCE_H
#define OLEDCHECK_DESIGN_VHDL_SOURCE_H

#include "design/binding/binding.h"

typedef struct {
    const char *text;
    size_t length;
    unsigned line;
    char *replacement; /* what GHDL sees instead, or NULL */
} source_word;

/* Empty words stand on both sides of `words`, so that a pattern may look a few ahead or behind. */
typedef struct {
    char *path, *text;
    source_word *words;
    size_t count;
} source_file;

typedef struct {
    source_file *files; /* the VHDL */
    size_t count;
    source_file *verilog; /* the design's own, then models of the cells that the VHDL names */
    size_t verilog_count;
} vhdl_sources;

bool is_vhdl_file(const char *path);
/* sources_free follows either way. */
bool sources_load(vhdl_sources *sources, const words *paths, error *err);
bool sources_add(vhdl_sources *sources, const char *path, error *err);
void sources_free(vhdl_sources *sources);

/* These ignore case. `pattern` is words with spaces between them, and `?` is any name. */
bool words_match(const source_word *word, const char *pattern);
bool same_word(const source_word *first, const source_word *second);
char *word_text(const source_word *word);
void replace_word(source_word *word, char *text);
/* The name in the first `KEYWORD NAME` of these files, or NULL. */
const source_word *find_declared(const source_file *files, size_t count, const char *keyword,
                                 const char *name);
/* The name in `entity NAME is`, or NULL. */
const source_word *find_entity(const vhdl_sources *sources, const char *name);

/* How the Verilog spells a module, or one of its ports or parameters. The caller frees it. */
char *verilog_spelling(const vhdl_sources *sources, const char *module, const char *name);
bool line_has_word(const source_file *file, unsigned line, const char *text);
/* False if the assertion on this line is only a note or a warning. */
bool vhdl_assertion_is_error(const source_file *file, unsigned line);

#endif
