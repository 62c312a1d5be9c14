/* commands.txt: what the host sent, with times and meanings, and the findings where they happened. */
#ifndef OLEDCHECK_JUDGE_CHECK_LISTING_H
#define OLEDCHECK_JUDGE_CHECK_LISTING_H

#include "report/result/result.h"

typedef struct listing listing;

listing *listing_open(const char *folder, const ssd13xx *model, error *err);
void listing_free(listing *out);

void listing_event(listing *out, const ssd13xx_event *event);
bool listing_save(listing *out, const result *res, error *err);

#endif
