/* What a project says of a clock's rate. */
#ifndef OLEDCHECK_DESIGN_PROJECT_RATES_H
#define OLEDCHECK_DESIGN_PROJECT_RATES_H

#include "design/project/needs.h"

typedef struct {
    const file_tree *tree;
    const top_needs *needs;
    const char *port;
    bool is_main_clock; /* what names no port is taken to be about this one */
} rate_query;

typedef struct {
    double hz;
    char *why;     /* the caller's to free */
    bool is_guess; /* the project only hints at it */
} stated_rate;

/* Each is false if it finds nothing. find_rate tries the others, and more, in order of trust. */
bool find_rate(const rate_query *query, stated_rate *rate);
bool rate_from_constraints(const rate_query *query, stated_rate *rate);
bool rate_from_board(const rate_query *query, stated_rate *rate);

/* `number` times the unit that `unit` starts with: k, M or G for a rate, and p, n, u or m for a period. */
double hertz_of_rate(const char *number, const char *unit);
double hertz_of_period(const char *number, const char *unit);

#endif
