/* A result folder's files as JSON of a bounded size. Each gives NULL if the file is missing or unreadable. */
#ifndef OLEDCHECK_HTML_ATTACHMENTS_H
#define OLEDCHECK_HTML_ATTACHMENTS_H

#include <jansson.h>

json_t *attach_json(const char *folder, const char *name);
json_t *attach_picture(const char *folder, const char *name); /* in base 64 */

/* frames.json, with the `strip` of its first `kept` pictures. */
json_t *attach_film(const char *folder);

/* The `head` and `tail` of commands.txt, and the bytes `cut` between them. */
json_t *attach_listing(const char *folder);

#endif
