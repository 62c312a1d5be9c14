/* A result as JSON in memory. */
#ifndef OLEDCHECK_REPORT_RESULT_RESULT_JSON_H
#define OLEDCHECK_REPORT_RESULT_RESULT_JSON_H

#include <jansson.h>

#include "report/result/result.h"

json_t *result_json(const result *res); /* as in result.json, with the lists in the order of `res` */
json_t *text_json(const char *text);    /* any bytes, or NULL */

#endif
