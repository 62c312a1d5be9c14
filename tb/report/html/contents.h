/* What report.html shows: the result and the folder's other files, cut to a bounded size. */
#ifndef OLEDCHECK_REPORT_HTML_CONTENTS_H
#define OLEDCHECK_REPORT_HTML_CONTENTS_H

#include <jansson.h>

#include "report/junit.h"

json_t *page_contents(job_title title, const result *sorted, const char *folder);

#endif
