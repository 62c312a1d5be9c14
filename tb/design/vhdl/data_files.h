/* The files that VHDL reads as it is elaborated, such as the contents of a ROM. */
#ifndef OLEDCHECK_DESIGN_VHDL_DATA_FILES_H
#define OLEDCHECK_DESIGN_VHDL_DATA_FILES_H

#include "design/build/cache.h"
#include "design/vhdl/source.h"

/* Copies each file that a string names to where GHDL will look for it, and adds it to the entry's inputs. */
bool copy_data_files(const binding *bind, const vhdl_sources *sources, cache_entry *entry, error *err);

#endif
