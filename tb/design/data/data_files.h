/* The files that a running design opens, with $readmemh or $fopen (docs/reference/projects.md). */
#ifndef OLEDCHECK_DESIGN_DATA_DATA_FILES_H
#define OLEDCHECK_DESIGN_DATA_DATA_FILES_H

#include <stdio.h>

#include "design/binding/binding.h"

/* What the binding says of files, as one text that the built design keeps. The caller frees it. */
char *data_places(const binding *bind);

/* Opens for a design. On failure `*problem`, which the caller frees, names the file and says why. */
FILE *data_open(const char *places, const char *name, const char *mode, char **problem);

/* These take either kind of slash, as a name may be a path on its author's computer. */
const char *foreign_base_name(const char *name);
/* How many parts at the end of the two paths are the same, whatever their letter case. */
int shared_ending(const char *name, const char *path);

#endif
