/* The frames that a host sends: when each is complete, and the distinct pictures among them. */
#ifndef OLEDCHECK_JUDGE_CHECK_FILM_H
#define OLEDCHECK_JUDGE_CHECK_FILM_H

#include "report/picture.h"
#include "report/result/result.h"

typedef struct film film;

film *film_new(const ssd13xx *model, glass seen);
void film_free(film *reel);

void film_event(film *reel, const ssd13xx_event *event);
uint64_t film_frames_sent(const film *reel);

/* Takes the last picture, complete or not, and fills in the figures about frames. */
void film_finish(film *reel, traffic_figures *figures);

/* frames.png and frames.json */
bool film_save(const film *reel, const char *folder, error *err);

#endif
