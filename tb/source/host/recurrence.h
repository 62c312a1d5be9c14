/* Finds that a design has come back to a state that it was in before, after which it can do nothing new.
 *
 * The state is copied at ever longer intervals, as in Brent's search for a cycle. The whole cannot match the
 * copy unless one chosen word does, so that word is all that the hot loop compares. */
#ifndef OLEDCHECK_SOURCE_HOST_RECURRENCE_H
#define OLEDCHECK_SOURCE_HOST_RECURRENCE_H

#include "design/build/clocks.h"
#include "design/build/shim.h"

/* What is looked at. The pointers hold for the whole run. */
typedef struct {
    shim_watch *watch;
    const clock_set *clocks;
    const ssd13xx *model;
    const uint64_t *pin_changes;
} recurrence_view;

typedef struct recurrence_copy recurrence_copy;

typedef struct {
    recurrence_view view;
    recurrence_copy *copy;
    ssd13xx_time due; /* when to call recurrence_check, if the watched word has not matched before */

    /* The rest is set once it is found. */
    ssd13xx_time since, lap; /* from `since`, everything comes again after `lap` */
    bool sends_bytes;        /* in a lap */
    ssd13xx_time next_rest;  /* the coming middle of a long pause in the traffic, or 0 if it has none */
} recurrence;

void recurrence_start(recurrence *search, recurrence_view view, ssd13xx_time first_look);
void recurrence_free(recurrence *search);

/* Call it after each change of the model's pins. */
void recurrence_follow(recurrence *search, ssd13xx_time now);

/* Call it after a clock edge at which the watched word matches, or `due` has come. True if this finds it. */
bool recurrence_check(recurrence *search, ssd13xx_time now);

#endif
