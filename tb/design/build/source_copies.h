/* The names under which Verilator is given the user's files. It cuts a path short at a space in its messages,
 * and expands a $ in it, so such a path becomes a link in the work folder. A repaired source is a copy there.
 * Either is numbered by its place in the command: 17-my_oled.v. */
#ifndef OLEDCHECK_DESIGN_BUILD_SOURCE_COPIES_H
#define OLEDCHECK_DESIGN_BUILD_SOURCE_COPIES_H

#include "design/build/cache.h"

typedef struct {
    words real;  /* the command, and after it the files that repaired sources include */
    words given; /* the command as it is run */
} source_copies;

/* Call source_copies_free whether or not it succeeds. */
bool link_awkward_paths(source_copies *copies, const words *command, const cache_entry *entry, error *err);
bool copy_repaired_sources(source_copies *copies, const cache_entry *entry, error *err);
void source_copies_free(source_copies *copies);

/* A copy of `text` with the real path for the link or copy that it may start with. */
char *with_real_path(const source_copies *copies, const char *text);

#endif
