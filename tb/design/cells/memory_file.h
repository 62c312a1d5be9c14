/* The vendors' memory files: Vivado's .coe, and Quartus's .mif and Intel .hex. */
#ifndef OLEDCHECK_DESIGN_CELLS_MEMORY_FILE_H
#define OLEDCHECK_DESIGN_CELLS_MEMORY_FILE_H

#include <stdio.h>

#include "base/error.h"

enum { MAX_MEMORY_WIDTH = 1024, MAX_ADDRESS_WIDTH = 22 };

/* Writes a statement that loads the array `words` from a copy of the file that $readmemh can read. */
bool write_memory_load(FILE *out, const char *path, error *err);

/* The last part of a path, which may be from Windows. */
const char *memory_file_name(const char *path);

#endif
