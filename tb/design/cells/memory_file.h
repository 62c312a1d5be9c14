/* The file that fills a vendor's memory. design/data converts it when the design opens it. */
#ifndef OLEDCHECK_DESIGN_CELLS_MEMORY_FILE_H
#define OLEDCHECK_DESIGN_CELLS_MEMORY_FILE_H

#include <stdio.h>

#include "design/binding/binding.h"

/* `named` is from `folder`, or else a path on its author's computer. NULL if it is not near the sources. The
 * caller frees the path. */
char *find_memory_file(const binding *bind, const char *folder, const char *named);

/* Writes a statement, on one line, that loads the array `words`. */
void write_memory_load(FILE *out, const char *path);

#endif
