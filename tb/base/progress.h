/* A line on standard error that says how far long work has come. Only a terminal gets it. */
#ifndef OLEDCHECK_BASE_PROGRESS_H
#define OLEDCHECK_BASE_PROGRESS_H

#include "base/error.h"

/* True a few times a second, but not for work that is over in a moment. Cheap enough to ask often. */
bool progress_is_due(void);
void progress_show(const char *format, ...) PRINTF_LIKE(1, 2);
void progress_end(void);

#endif
