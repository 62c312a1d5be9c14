/* traffic.vec: what reached the chip, as a vector that leaves the same RAM. */
#ifndef OLEDCHECK_JUDGE_CHECK_TRANSCRIPT_H
#define OLEDCHECK_JUDGE_CHECK_TRANSCRIPT_H

#include "base/error.h"
#include "ssd13xx.h"

typedef struct transcript transcript;

transcript *transcript_open(const char *folder, const ssd13xx *model, error *err);
void transcript_free(transcript *out);

void transcript_event(transcript *out, const ssd13xx_event *event);
void transcript_line(transcript *out, const char *text);
void transcript_finish(transcript *out);

/* When it reached a vector's limits and stopped, or -1. */
ssd13xx_time transcript_cut_time(const transcript *out);
bool transcript_save(transcript *out, error *err);

#endif
