/* The frames that a host sends: when each is complete, and the distinct pictures among them. */
#ifndef OLEDCHECK_JUDGE_CHECK_FRAME_LOG_H
#define OLEDCHECK_JUDGE_CHECK_FRAME_LOG_H

#include "report/picture.h"
#include "report/result/result.h"

typedef struct frame_log frame_log;

frame_log *frame_log_new(const ssd13xx *model, glass seen);
void frame_log_free(frame_log *frames);

void frame_log_event(frame_log *frames, const ssd13xx_event *event);
uint64_t frame_log_frames_sent(const frame_log *frames);

/* Takes the last picture, complete or not, and fills in the figures about frames. */
void frame_log_finish(frame_log *frames, traffic_figures *figures);

/* frames.png and frames.json */
bool frame_log_save(const frame_log *frames, const char *folder, error *err);

#endif
