/* How well a replay turned out: are the commands known and whole, is the display set up and lit, and do the
 * frames fill the glass? Costs mean something only beside each other, for the same traffic. Lower is better.
 */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_SCORE_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_SCORE_H

#include "judge/check/watch/watched_chip.h"

int score_cost(const watched_chip *chip);

/* The part of the cost that does not depend on the module, by which chips are told apart. */
int score_fit(const watched_chip *chip);

/* Something is odd enough for replays to be worth their time; and it may lie in the wires. */
bool score_is_odd(const watched_chip *chip);
bool score_doubts_wires(const watched_chip *chip);

/* The commands are a driver's, and not merely fewer faults among nonsense. */
bool score_makes_sense(const watched_chip *chip);
/* The reverse is not enough for this: the faults are many, and outnumber the sound commands. */
bool score_is_nonsense(const watched_chip *chip);

/* Whether the two runs differ in what they wrote, or in what their glass shows at the end. */
bool score_outcomes_differ(const watched_chip *a, const watched_chip *b);

/* How often neighbouring pixels differ. A picture whose bytes are in the wrong order is rougher than the true
 * one. */
unsigned score_roughness(const watched_chip *chip);

#endif
