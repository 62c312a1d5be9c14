/* The design's registers against the model's, whenever all that was sent has had time to take effect. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_REGISTER_CHECK_H
#define OLEDCHECK_JUDGE_LOCKSTEP_REGISTER_CHECK_H

#include "judge/lockstep/testbench.h"

void register_check(testbench *b);

#endif
