/* A vector's expectations, held against the model. */
#ifndef OLEDCHECK_SOURCE_VECTOR_EXPECT_H
#define OLEDCHECK_SOURCE_VECTOR_EXPECT_H

#include "source/vector/vector.h"

typedef struct {
    const vector *vec;
    const step *step; /* the one under way */
    size_t reads_done;
    unsigned bus_mask;                    /* the data pins that the bus has */
    uint64_t excused[SSD13XX_RULE_COUNT]; /* breaches that `expect finding` has accounted for */
    uint64_t checked;                     /* values compared */
    char failure[400];                    /* "window.vec:9: ..." */
} expectations;

/* Both return false, with `failure` filled, when an expectation is not met. */
bool expect_step(expectations *expect, const step *next, const ssd13xx *model); /* at each STIMULUS_STEP */
bool expect_read(expectations *expect, const ssd13xx_event *read);              /* at each SSD13XX_ON_READ */

#endif
