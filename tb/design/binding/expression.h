/* The Verilog expressions of a binding. Only their names and brackets are understood; Verilator does the
 * rest. */
#ifndef OLEDCHECK_DESIGN_BINDING_EXPRESSION_H
#define OLEDCHECK_DESIGN_BINDING_EXPRESSION_H

#include <stdio.h>

#include "design/binding/binding.h"

size_t identifier_length(const char *text); /* 0 if none starts here */
bool is_literal(const char *text);          /* one number or string */

/* The pins that the harness wire `name` carries on any bus. False if there is no such wire. */
bool find_wire(const binding *bind, const char *name, uint32_t *pins);
/* The pins behind every wire in a [ports] expression. */
uint32_t expression_pins(const binding *bind, const char *text);

/* Brackets match, nothing can reach outside the expression, and [ports] names only harness wires. */
bool check_expressions(const binding *bind, error *err);

/* Writes the expression with `dut.` before each plain name but those in `locals`, which ends in NULL. */
void write_inside_design(FILE *out, const char *text, const char *const *locals);

#endif
