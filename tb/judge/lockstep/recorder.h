/* Adds the design's signals, and what was expected of them, to a waveform. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_RECORDER_H
#define OLEDCHECK_JUDGE_LOCKSTEP_RECORDER_H

#include "judge/lockstep/checks.h"

typedef struct {
    int expected, actual;
} signal_pair;

typedef struct {
    const recording *record;
    int cycle, cell, fr;
    signal_pair ram, read, sda, com, seg, pixel;
    ssd13xx_time last_traced;
} recorder;

bool recorder_start(recorder *rec, const recording *record, const testbench *b, error *err);
/* After each evaluation of the design. */
void recorder_sample(recorder *rec, const testbench *b, const checks *all);
void recorder_pins(const recorder *rec, const testbench *b, uint32_t pins);

#endif
