/* Plays a capture's pins into the engine, with their real timing. */
#ifndef OLEDCHECK_LOCKSTEP_REPLAY_H
#define OLEDCHECK_LOCKSTEP_REPLAY_H

#include "lockstep/engine.h"

bool replay_capture(engine *run, error *err);

#endif
