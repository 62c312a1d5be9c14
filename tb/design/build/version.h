/* Which Verilator is on PATH. */
#ifndef OLEDCHECK_DESIGN_BUILD_VERSION_H
#define OLEDCHECK_DESIGN_BUILD_VERSION_H

#include "design/build/cache.h"

/* 5006 for 5.006, or UINT_MAX if it gives no number. One that is too old is an error. It is asked once, in
 * the entry's work folder. */
bool verilator_version(const cache_entry *entry, unsigned *version, error *err);

#endif
