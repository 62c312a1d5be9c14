/* Rewrites Verilog that synthesis tools take and Verilator refuses (docs/reference/projects.md). */
#ifndef OLEDCHECK_DESIGN_BUILD_REPAIR_H
#define OLEDCHECK_DESIGN_BUILD_REPAIR_H

/* The name to write in an `include instead, which the caller frees; or NULL to keep it. */
typedef char *include_renamer(void *context, const char *name);

/* Every line keeps its number. The caller frees the result. */
char *repair_source(const char *text, include_renamer *rename, void *context);

/* The step of repair_source for `output q` in a module's header with `reg q;` in its body. */
char *repair_redeclared_ports(const char *text);

#endif
