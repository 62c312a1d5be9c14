/* The SystemVerilog module that gives a bound design the ports of shim.h. */
#ifndef OLEDCHECK_DESIGN_BUILD_WRAPPER_H
#define OLEDCHECK_DESIGN_BUILD_WRAPPER_H

#include <stdio.h>

#include "design/binding/binding.h"

/* The caller frees the text. NULL if memory ran out. */
char *wrapper_text(const binding *bind);

/* Declares a wire that holds a line of the binding, or `absent`. One bit is true if any of the value's is. */
void write_output(FILE *out, const char *name, unsigned width, const setting *line, const char *absent);

#endif
