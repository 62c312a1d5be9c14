/* A result folder's files at a bounded size. The JSON is NULL if a file is missing or unreadable. */
#ifndef OLEDCHECK_REPORT_HTML_ATTACHMENTS_H
#define OLEDCHECK_REPORT_HTML_ATTACHMENTS_H

#include <jansson.h>

json_t *attach_json(const char *folder, const char *name);
json_t *attach_picture(const char *folder, const char *name); /* in base 64 */

/* frames.json, with the `strip` of its first `kept` pictures. */
json_t *attach_film(const char *folder);

/* The start and end of commands.txt, as a hidden element: JSON is too slow for so much text. */
void write_listing(const char *folder, FILE *stream);

#endif
