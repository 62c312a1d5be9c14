/* Vendors' tools take any constant as the choice of a `case`; GHDL holds to the standard's few forms. */
#ifndef OLEDCHECK_DESIGN_VHDL_CASES_H
#define OLEDCHECK_DESIGN_VHDL_CASES_H

#include "design/vhdl/source.h"

/* Turns the statement that starts at `word` into `if` and `elsif`, if a choice is computed. */
void mend_case(source_word *word);

#endif
