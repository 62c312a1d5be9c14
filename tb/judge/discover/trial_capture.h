/* Part of a recording as a capture file in the cache, so that it is read as any capture is. */
#ifndef OLEDCHECK_JUDGE_DISCOVER_TRIAL_CAPTURE_H
#define OLEDCHECK_JUDGE_DISCOVER_TRIAL_CAPTURE_H

#include "judge/discover/recording.h"
#include "source/capture/reader.h"

typedef struct {
    pin_signal signals[MAX_SELECTED];
    const char *names[MAX_SELECTED]; /* NULL for one that says nothing */
    unsigned count;
} channel_set;

/* Writes the first `count` samples. Give the path to trial_capture_remove. */
char *trial_capture_save(const recording *run, size_t count, const channel_set *channels, error *err);
void trial_capture_remove(char *path);

#endif
