/* What a bundled vector can show of a core that has only part of the chip (docs/guides/verify-a-core.md). */
#ifndef OLEDCHECK_JUDGE_SUITE_FIT_H
#define OLEDCHECK_JUDGE_SUITE_FIT_H

#include "design/binding/binding.h"
#include "report/result/result.h"
#include "source/vector/vector.h"

/* {0} is a test that runs and counts. */
typedef struct {
    test_status status; /* unless it fails */
    char *reason;       /* the caller's to free; NULL with TEST_PASS */
    bool skipped;
} test_fit;

test_fit fit_of(const vector *vec, const binding *bind, ssd13xx_bus bus);

bool takes_sa0(const binding *bind);

#endif
