/* A design's arrays and clock parameter, as Verilator elaborates them. */
#ifndef OLEDCHECK_DESIGN_INIT_SURVEY_H
#define OLEDCHECK_DESIGN_INIT_SURVEY_H

#include "design/binding/binding.h"

typedef struct {
    char *path;            /* from the top module: "u_ram.mem" */
    unsigned width;        /* of an element */
    unsigned outer, inner; /* the sizes of its two dimensions; 0 for one that it lacks */
} design_array;

typedef struct {
    design_array *arrays;
    size_t array_count;
    char *rate_parameter; /* of the top module, or NULL */
    uint64_t rate_hz;
} survey;

/* Call survey_free whether or not it succeeds. */
bool survey_design(const binding *bind, survey *found, error *err);
void survey_free(survey *found);

#endif
