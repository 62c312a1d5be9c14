/* Drafts a binding from a design's sources (docs/reference/bindings.md). */
#ifndef OLEDCHECK_DESIGN_INIT_DRAFT_H
#define OLEDCHECK_DESIGN_INIT_DRAFT_H

#include "design/init/outline.h"
#include "design/init/pin_guess.h"
#include "design/init/survey.h"

/* What the user has said. A null pointer leaves the choice to a guess. */
typedef struct {
    const char *const *sources;
    size_t source_count;
    const char *top;
    const ssd13xx_chip *chip;
    const ssd13xx_bus *bus;
    bool is_host;
    words includes; /* absolute paths */
    words defines;
} draft_request;

typedef struct {
    const draft_request *request;
    outline sources;
    const design_unit *top;
    const design_unit *unbuilt; /* a module that might have been the top, had Verilator accepted it */
    binding *bind;              /* only what Verilator needs, and the ports */
    pinout pins;
    survey contents;
    const ssd13xx_chip *chip;
    const char *chip_reason; /* NULL if the user chose it */
} binding_draft;

/* Call draft_free whether or not it succeeds. */
bool draft_make(binding_draft *made, const draft_request *request, error *err);
void draft_free(binding_draft *made);

/* The binding, with paths relative to the absolute `folder`. The caller frees it. */
char *draft_text(const binding_draft *made, const char *folder, error *err);

#endif
