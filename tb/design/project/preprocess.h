/* Enough of Verilog's preprocessor to see which code is in force. Macros are noted, not expanded. */
#ifndef OLEDCHECK_DESIGN_PROJECT_PREPROCESS_H
#define OLEDCHECK_DESIGN_PROJECT_PREPROCESS_H

#include "design/project/project.h"
#include "design/project/tree.h"

/* Encloses each `ifdef branch that is not taken. No text file holds this byte. */
#define HIDDEN_MARK '\1'

/* The file's code on its own lines, without comments, strings or directives, and with the included files that
 * declare no module. Fills the file's lists. The caller frees the text. */
char *preprocess(const file_tree *tree, project_file *file, const project_options *options);

#endif
