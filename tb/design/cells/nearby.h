/* Files that a vendor's tools keep beside a design's sources. */
#ifndef OLEDCHECK_DESIGN_CELLS_NEARBY_H
#define OLEDCHECK_DESIGN_CELLS_NEARBY_H

#include "design/binding/binding.h"

/* The file of this name, in any letter case, that is nearest the sources, or NULL. The caller frees the path.
 */
char *find_nearby(const binding *bind, const char *name);

#endif
