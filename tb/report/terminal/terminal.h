/* Results for a person at a terminal. Colour is used only on a terminal, and not under NO_COLOR. */
#ifndef OLEDCHECK_REPORT_TERMINAL_TERMINAL_H
#define OLEDCHECK_REPORT_TERMINAL_TERMINAL_H

#include "report/result/result.h"

void print_findings(const result *res, FILE *stream); /* like a compiler's, errors first */
void print_timing(const result *res, FILE *stream);   /* limit, worst, margin, count, time and verdict */
void print_traffic(const result *res, FILE *stream);  /* bus load and frame rate */
void print_tests(const result *res, FILE *stream);    /* a line per chip, bus and timing */
void print_features(const result *res, FILE *stream); /* the conformance table; one line if all passed */
void print_verdict(const result *res, FILE *stream);  /* pass or fail, and how much was compared */

#endif
