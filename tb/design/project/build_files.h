/* What project files, Makefiles and scripts say of the design. */
#ifndef OLEDCHECK_DESIGN_PROJECT_BUILD_FILES_H
#define OLEDCHECK_DESIGN_PROJECT_BUILD_FILES_H

#include "design/project/tree.h"

/* Blanks the comments of build and constraints files, and fills each build file's `listed`. */
void read_build_files(file_tree *tree);

/* The names that it gives as the top. */
words build_file_tops(const project_file *build);
/* NAME or NAME=VALUE, for each macro that it gives the synthesis tool. */
words build_file_defines(const project_file *build);

/* The build files that list `source`; without any, those in its folder or else in the nearest one above. */
file_list build_files_of(const file_tree *tree, const project_file *source);

#endif
