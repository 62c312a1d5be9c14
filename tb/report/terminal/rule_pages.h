/* The table of rules for a reader: one entry, the list of them all, or the manual's page. */
#ifndef OLEDCHECK_REPORT_TERMINAL_RULE_PAGES_H
#define OLEDCHECK_REPORT_TERMINAL_RULE_PAGES_H

#include <stdio.h>

#include "report/result/rules.h"

void print_rule(rule_id id, FILE *stream);
void print_rule_list(FILE *stream);
void print_rules_as_markdown(FILE *stream);

#endif
