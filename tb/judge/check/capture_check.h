/* Plays a capture into a virtual display. */
#ifndef OLEDCHECK_JUDGE_CHECK_CAPTURE_CHECK_H
#define OLEDCHECK_JUDGE_CHECK_CAPTURE_CHECK_H

#include "judge/check/display.h"

/* Prepares and writes the folder, and prints the report. The capture supplies the model's part of `config`.
 */
bool check_capture(const traffic_request *request, display_config config, result *res, FILE *stream,
                   error *err);

#endif
