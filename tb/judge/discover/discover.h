/* Finds a project's top, and whether it is a host or a core, and drafts its binding
 * (docs/guides/check-a-host.md). Nothing is written into the project. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_DISCOVER_H
#define OLEDCHECK_JUDGE_DISCOVER_DISCOVER_H

#include "design/project/project.h"

typedef enum { EITHER_SIDE, HOST_SIDE, CORE_SIDE } design_side;

/* The rate of a clock, as the user gave it. */
typedef struct {
    char *port; /* NULL for the first clock */
    uint64_t hz;
} given_rate;

/* What the user has said. A null pointer leaves the choice to a guess. */
typedef struct {
    const char *const *paths; /* folders or files */
    size_t path_count;
    project_options project;
    design_side side;
    const ssd13xx_chip *chip;
    const ssd13xx_bus *bus;
    given_rate *rates;
    size_t rate_count;
} discover_request;

typedef struct {
    char *text; /* the binding, with each guess marked */
    char *top;
    const ssd13xx_chip *chip;
    bool is_host;
} discovery;

/* Paths in the text are relative to `folder`, which is absolute. Call discovery_free in any case. */
bool discover(const discover_request *request, const char *folder, discovery *found, error *err);
void discovery_free(discovery *found);

#endif
