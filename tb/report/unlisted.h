/* Which files are ours in a result folder that has no manifest, as the first release left them. */
#ifndef OLEDCHECK_REPORT_UNLISTED_H
#define OLEDCHECK_REPORT_UNLISTED_H

#include "report/result/result.h"

/* `old` is the folder's result, or NULL if its job was cut short. The job removed every file with a name of
 * ours as it began, so one is the user's if the job had no cause to write it, or if it is newer than the
 * result. */
bool unlisted_file_is_ours(const char *folder, const char *name, const result *old);

#endif
