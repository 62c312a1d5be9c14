/* What the parts of the vector parser share: vector_load.c has the structure, the others its statements. */
#ifndef OLEDCHECK_SOURCE_VECTOR_PARSER_H
#define OLEDCHECK_SOURCE_VECTOR_PARSER_H

#include "source/vector/statement.h"

enum { MAX_WAIT_FRAMES = 1000000 };

typedef struct {
    const ssd13xx_chip *chip;
    vector *vec;
    statement *at;
    step pending; /* what the statement under way fills in; the parser frees its values */
    bool expects_picture;
    uint64_t text_bytes, values, frames;
    ssd13xx_time waited;
    unsigned depth, includes;
} vector_parser;

typedef struct {
    const char *word;
    bool (*parse)(vector_parser *p);
} keyword;

/* Each ends with a NULL word. */
extern const keyword STEP_KEYWORDS[], SETTING_KEYWORDS[];

/* Appends the pending step as one of this kind, if the vector's limits and buses allow, and clears its
 * values. */
bool add_step(vector_parser *p, step_kind kind);
/* The rest of the statement as a path from the folder of its file, or NULL. The caller frees it. */
char *take_path(vector_parser *p);
/* Takes a word, and finds it among the `count` names that `name_of` gives. */
bool take_choice(vector_parser *p, const char *what,
                 const char *(*name_of)(const vector_parser *p, unsigned index), unsigned count,
                 unsigned *chosen);

#endif
