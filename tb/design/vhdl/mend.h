/* Changes to the copy of the VHDL that GHDL reads. Every line keeps its number. */
#ifndef OLEDCHECK_DESIGN_VHDL_MEND_H
#define OLEDCHECK_DESIGN_VHDL_MEND_H

#include <stdio.h>

#include "design/vhdl/source.h"

/* The mended files need this package, which also stands for each package of a vendor's library. */
#define OWN_PACKAGE "oledcheck_own"
#define OWN_PACKAGE_TEXT "package " OWN_PACKAGE " is attribute keep : boolean; end package;\n"

/* Joins the libraries, and rewords what vendors' tools take and GHDL does not. */
void mend_sources(vhdl_sources *sources);
void write_mended(FILE *out, const source_file *file);

#endif
