/* Why a host's pins do not move, as far as its sources and its binding tell. */
#ifndef OLEDCHECK_SOURCE_HOST_SILENCE_H
#define OLEDCHECK_SOURCE_HOST_SILENCE_H

#include "report/result/result.h"
#include "source/host/simulation.h"

/* Once the traffic has been judged. */
void silence_explain(const binding *bind, const simulation *sim, result *res);

#endif
