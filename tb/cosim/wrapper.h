/* The SystemVerilog module that gives a bound design the ports of shim.h. */
#ifndef OLEDCHECK_COSIM_WRAPPER_H
#define OLEDCHECK_COSIM_WRAPPER_H

#include "cosim/binding.h"

/* The caller frees the text. NULL if memory ran out. */
char *wrapper_text(const binding *bind);

#endif
