/* FOLDER/report.html and FOLDER/junit.xml (docs/reference/results.md). */
#ifndef OLEDCHECK_REPORT_HTML_REPORT_H
#define OLEDCHECK_REPORT_HTML_REPORT_H

#include "report/junit.h"

/* Call it once the rest of the folder is written: the page is made of those files. */
bool reports_save(job_title title, const result *res, const char *folder, error *err);

#endif
