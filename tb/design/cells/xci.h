/* Models of Vivado's Clocking Wizard and Block Memory Generator, made from their settings. */
#ifndef OLEDCHECK_DESIGN_CELLS_XCI_H
#define OLEDCHECK_DESIGN_CELLS_XCI_H

#include "design/binding/binding.h"

/* Leaves `*text` NULL unless there is a NAME.xci near the sources, of a kind that has a model. */
bool xci_model(const binding *bind, const char *name, char **text, error *err);

#endif
