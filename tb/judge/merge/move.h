/* Brings each test's files into the merged folder, and makes the findings point to them there. */
#ifndef OLEDCHECK_JUDGE_MERGE_MOVE_H
#define OLEDCHECK_JUDGE_MERGE_MOVE_H

#include "judge/merge/inputs.h"

/* If runs share a test's name, every test takes its run's folder as a prefix. The inputs' files stay. */
bool bring_tests(merge_inputs *inputs, const char *out, error *err);

#endif
