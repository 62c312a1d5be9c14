/* Real time, as opposed to simulated time. */
#ifndef OLEDCHECK_BASE_STOPWATCH_H
#define OLEDCHECK_BASE_STOPWATCH_H

/* The seconds since the first call, which `main` makes. Setting the date does not disturb it. */
double stopwatch_seconds(void);

#endif
