/* Traffic whose times give only the order of its changes. */
#ifndef OLEDCHECK_JUDGE_CHECK_UNTIMED_H
#define OLEDCHECK_JUDGE_CHECK_UNTIMED_H

#include "report/result/result.h"

/* Takes every verdict, finding and rate that rests on time out of the result. */
void untimed_withdraw_verdicts(result *res);

#endif
