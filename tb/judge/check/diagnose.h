/* Why a display is dark or garbled: rules about a host's traffic as a whole, beyond the datasheet's own. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_H

#include "report/result/result.h"

typedef enum { SUPPLY_UNKNOWN, SUPPLY_CHARGE_PUMP, SUPPLY_EXTERNAL } module_supply;

/* What the user has said about the module, and what the capture can show. */
typedef struct {
    const ssd13xx_panel *panel; /* or NULL */
    module_supply supply;
    int rotation;     /* how it is mounted: 0 or 180, or -1 if not given */
    uint32_t present; /* the pins that were recorded */
} module_facts;

typedef struct diagnosis diagnosis;

diagnosis *diagnosis_new(const ssd13xx *model, const module_facts *facts);
void diagnosis_free(diagnosis *state);

/* Give it the model's events of these kinds, and each change of pins that it wants once the model has. */
#define DIAGNOSIS_EVENTS (~(SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT) | SSD13XX_EVENT(SSD13XX_ON_WRAP)))
void diagnosis_event(diagnosis *state, const ssd13xx_event *event);
void diagnosis_pins(diagnosis *state, uint32_t before, uint32_t after);

static inline bool diagnosis_wants_pins(uint32_t before, uint32_t after) {
    return (before ^ after) & (SSD13XX_RES_N | SSD13XX_DC | (after & SSD13XX_SCLK));
}

/* Adds its findings to `res`, which already has the model's; it may explain those further, or supersede them.
 * Advance the model to the end of the capture first: a silence at the end is evidence. */
void diagnosis_finish(diagnosis *state, result *res);

#endif
