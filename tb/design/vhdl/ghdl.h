/* Runs GHDL on copies of the sources, and turns its complaints into the user's own errors. */
#ifndef OLEDCHECK_DESIGN_VHDL_GHDL_H
#define OLEDCHECK_DESIGN_VHDL_GHDL_H

#include "design/build/cache.h"
#include "design/vhdl/dump.h"
#include "design/vhdl/source.h"

/* Deep, so that a design's "../../rom.txt" stays within the work folder. */
#define GHDL_FOLDER "a/b/c/d/e/f"
enum { GHDL_FOLDER_DEPTH = 6 };

/* Source N is N.vhd in GHDL_FOLDER, and the one after the last holds our own packages. */
typedef struct {
    const binding *bind;
    const vhdl_sources *sources;
    const cache_entry *entry;
    const char *entity;
    const words *parameters;
    const char *standard; /* ghdl_synthesise finds it */
} ghdl_job;

dump *ghdl_synthesise(ghdl_job *job, error *err);
/* The text for declarations_read. The caller frees it. */
char *ghdl_declarations(const ghdl_job *job, error *err);

#endif
