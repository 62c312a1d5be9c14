/* An empty module in place of one that has neither source nor model. */
#ifndef OLEDCHECK_DESIGN_CELLS_STUB_H
#define OLEDCHECK_DESIGN_CELLS_STUB_H

#include "design/binding/binding.h"
#include "design/cells/tokens.h"

/* NULL if none of the files has an instance of it. The caller frees the text. */
char *stub_text(const binding *bind, const char *name, const token_file *files, size_t count);

/* The text of the module whose keyword is at `start`. The caller frees it. */
char *module_text(const token *start);

#endif
