/* Regular expressions (POSIX extended, ignoring case, a line at a time), and lists of names. */
#ifndef OLEDCHECK_DESIGN_PROJECT_MATCH_H
#define OLEDCHECK_DESIGN_PROJECT_MATCH_H

#include "design/binding/binding.h"

enum { MATCH_GROUPS = 6, MATCH_LENGTH = 256 };

typedef struct {
    char group[MATCH_GROUPS][MATCH_LENGTH]; /* 0 is the whole match; each is cut to fit */
    const char *start, *end;
} match;

/* `pattern` must be a literal, as it is compiled once and known by its address. */
bool match_first(const char *pattern, const char *text, match *found);
bool matches(const char *pattern, const char *text);
/* The last one that is not empty. */
const char *match_last_group(const match *found);

bool words_have(const words *list, const char *word);
/* Adds a copy of the first `length` bytes, unless the list has that word. */
void words_add_once(words *list, const char *word, size_t length);

#endif
