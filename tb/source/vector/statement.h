/* The text of a vector file as statements, and the words, numbers and values in one. */
#ifndef OLEDCHECK_SOURCE_VECTOR_STATEMENT_H
#define OLEDCHECK_SOURCE_VECTOR_STATEMENT_H

#include "source/vector/vector.h"

enum { MAX_VECTOR_VALUES = 1 << 24 };

enum { MAX_WAIT_HOURS = 24 };
#define MAX_WAIT (SSD13XX_MS * 1000 * 3600 * MAX_WAIT_HOURS)

typedef struct {
    const char *file;
    long line; /* of the word last taken */
    char word[64];
    char *rest;     /* what is left of the statement */
    bool in_braces; /* it is a C initialiser */
    char *next;     /* the text after it */
    long next_line;
    error *err;
} statement;

#define REFUSE(at, ...) fail_at((at)->err, (at)->file, (at)->line, __VA_ARGS__)

/* Blanks the comments of `text`, which is then cut up in place. Fails on an unclosed comment or brace. */
bool statements_begin(statement *at, const char *file, char *text, error *err);
bool statement_next(statement *at); /* false at the end of the text */

bool has_more(statement *at);
const char *take_word(statement *at); /* "" at the end; valid until the next */
bool take_if(statement *at, const char *word);
bool take_last_if(statement *at, const char *word); /* from the statement's end */
const char *take_rest(statement *at);               /* trimmed, and without its quotes */
bool take_number(statement *at, const char *what, unsigned min, unsigned max, unsigned *number);
bool take_time(statement *at, const char *what, ssd13xx_time *time); /* the rest; not negative */
bool take_byte(statement *at, unsigned *byte);

typedef struct {
    unsigned max;
    bool compared; /* `??` and VALUE/MASK are allowed */
    bool rows;     /* decimal, and `-` is NO_ROW */
} value_form;

/* Takes the rest, at least one value, into the step's `words` and `masks`,
 * which the caller frees even after a failure. */
bool take_values(statement *at, value_form form, step *into);

#endif
