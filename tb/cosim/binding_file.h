/* The syntax of a binding file: its sections, their keys, and lists of words. */
#ifndef OLEDCHECK_COSIM_BINDING_FILE_H
#define OLEDCHECK_COSIM_BINDING_FILE_H

#include "cosim/binding.h"

/* Fills bind->sections from bind->path. A continued value keeps its line breaks. */
bool binding_parse(binding *bind, error *err);

const char *section_name(section where);

/* Splits a value at spaces and commas outside double quotes. An absent line (NULL) adds nothing. */
void split_words(const setting *line, bool keep_quotes, words *list);

#endif
