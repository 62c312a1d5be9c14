/* Fits a binding to the ports that its design really has. */
#ifndef OLEDCHECK_DESIGN_BUILD_CONNECT_H
#define OLEDCHECK_DESIGN_BUILD_CONNECT_H

#include "design/binding/binding.h"

/* Reads the file and fits it to the design's ports, which come from Verilator or the cache. */
binding *binding_load(const char *path, error *err);

#endif
