/* A clock whose rate is a guess never fails timing: the result gives the highest rate that passes instead. */
#ifndef OLEDCHECK_SOURCE_HOST_GUESSED_CLOCK_H
#define OLEDCHECK_SOURCE_HOST_GUESSED_CLOCK_H

#include "design/binding/binding.h"
#include "report/result/result.h"

/* Once the traffic has been judged. Does nothing if every rate is known. */
void guessed_clock_revise(const binding *bind, result *res);

#endif
