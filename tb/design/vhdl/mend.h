/* Changes to the copy of the VHDL that GHDL reads. Every line keeps its number. */
#ifndef OLEDCHECK_DESIGN_VHDL_MEND_H
#define OLEDCHECK_DESIGN_VHDL_MEND_H

#include <stdio.h>

#include "design/vhdl/source.h"

/* Stands for each package of a vendor's library. */
#define EMPTY_PACKAGE "oledcheck_none"

/* Joins the libraries, and rewords what vendors' tools take and GHDL does not. */
void mend_sources(vhdl_sources *sources);
void write_mended(FILE *out, const source_file *file);

#endif
