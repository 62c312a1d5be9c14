/* Quotes round a whole value, which other INI files and TOML have. */
#ifndef OLEDCHECK_DESIGN_BINDING_QUOTES_H
#define OLEDCHECK_DESIGN_BINDING_QUOTES_H

#include "design/binding/binding.h"

/* Takes them off, except where they hold a path together or make a Verilog string. */
bool unquote_values(binding *bind, error *err);

#endif
