/* Memory images: the text that $readmemh takes, and the vendors' formats that can be turned into it. */
#ifndef OLEDCHECK_DESIGN_DATA_MEMORY_FORMATS_H
#define OLEDCHECK_DESIGN_DATA_MEMORY_FORMATS_H

#include "base/error.h"

/* Whether it holds only words, addresses and comments. `skipped_line` gets the first line with a '#' that may
 * hide data, and is left alone if there is none. */
bool is_readmem_text(const char *text, long *skipped_line);

/* Text for $readmemh from Intel's MIF, Xilinx's COE or Intel HEX, known by their contents. The caller frees
 * it. NULL for other text, and NULL with `err` filled for a broken file. */
char *memory_convert(const char *path, const char *text, error *err);

#endif
