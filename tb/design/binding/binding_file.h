/* The syntax of a binding file: its sections, their keys, and lists of words. */
#ifndef OLEDCHECK_DESIGN_BINDING_BINDING_FILE_H
#define OLEDCHECK_DESIGN_BINDING_BINDING_FILE_H

#include "design/binding/binding.h"

/* Fills bind->sections from bind->path. A continued value keeps its line breaks. */
bool binding_parse(binding *bind, error *err);

const char *section_name(section where);

/* Splits a value at spaces and commas outside double quotes. An absent line (NULL) adds nothing. */
void split_words(const setting *line, bool keep_quotes, words *list);

#endif
