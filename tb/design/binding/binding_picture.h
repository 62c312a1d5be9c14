/* The [picture] section of a binding: an addressed pixel port, or a raster. */
#ifndef OLEDCHECK_DESIGN_BINDING_BINDING_PICTURE_H
#define OLEDCHECK_DESIGN_BINDING_BINDING_PICTURE_H

#include "design/binding/binding.h"

/* After the chip, the clocks and [scan] have been read. */
bool read_picture(binding *bind, error *err);

#endif
