/* Plays a capture's pins into the engine, with their real timing. */
#ifndef OLEDCHECK_JUDGE_LOCKSTEP_REPLAY_H
#define OLEDCHECK_JUDGE_LOCKSTEP_REPLAY_H

#include "judge/lockstep/engine.h"

bool replay_capture(engine *run, error *err);

#endif
