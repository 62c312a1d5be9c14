/* FOLDER/junit.xml, for CI systems (docs/reference/results.md). */
#ifndef OLEDCHECK_REPORT_JUNIT_H
#define OLEDCHECK_REPORT_JUNIT_H

#include "report/result/result.h"

typedef struct {
    const char *command; /* "check" */
    const char *subject; /* the capture, design or folder */
    bool is_suite;       /* its cases are its tests, not the rows of the AC table */
} job_title;

bool junit_save(job_title title, const result *sorted, const char *folder, error *err);

/* Gives the tests of a loaded result the times in the junit.xml beside it. Any that it lacks stay 0. */
void junit_load_times(result *res, const char *folder);

#endif
