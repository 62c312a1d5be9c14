/* Finds how a core is wired by sending it bytes, and seeing where they land (docs/reference/core-folders.md).
 */
#ifndef OLEDCHECK_JUDGE_DISCOVER_CORE_H
#define OLEDCHECK_JUDGE_DISCOVER_CORE_H

#include "design/binding/binding.h"

/* How much of a core the top showed itself to be. A higher one makes a better top. */
typedef enum {
    CORE_NONE,     /* no byte landed, and its inputs are not named like a bus */
    CORE_BY_NAMES, /* no byte landed, so the pins are from their names, and any [ram] from its shape */
    CORE_BY_TRIAL, /* bytes landed in one of its arrays */
} core_evidence;

/* The core's part of a binding, with each guess marked. */
typedef struct {
    core_evidence evidence;
    const ssd13xx_chip *chip;
    char *keys;     /* lines of [core]: chip, bus, assume; not the heading, the top or the sources */
    words clocks;   /* the ports for [clocks], which the caller writes with their rates */
    char *sections; /* [ports], [outputs] and [ram], each after an empty line */
} core_draft;

/* `bind` is elaborated, and is left as it was. `chip` and `bus` are the user's choices, or NULL. A top that
 * is no core is no error: it gives CORE_NONE, and a draft all the same. Call core_draft_free in any case. */
bool core_discover(const binding *bind, const ssd13xx_chip *chip, const ssd13xx_bus *bus, core_draft *draft,
                   error *err);
void core_draft_free(core_draft *draft);

#endif
