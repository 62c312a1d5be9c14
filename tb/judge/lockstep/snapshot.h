/* The model's RAM and the design's at a divergence, as FOLDER/expected.png and FOLDER/actual.png. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_SNAPSHOT_H
#define OLEDCHECK_JUDGE_LOCKSTEP_SNAPSHOT_H

#include "judge/lockstep/ram_check.h"

/* Starts as {0}. */
struct ram_snapshot {
    bool is_taken, differs;
    ssd13xx expected, actual;
};

void snapshot_take(ram_snapshot *shot, const testbench *b, const ram_check *check);

/* Writes nothing unless they differ. */
bool snapshot_save(const ram_snapshot *shot, const char *folder, error *err);

#endif
