/* The capture formats, and the choice among them. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_REGISTRY_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_REGISTRY_H

#include "source/capture/formats/format.h"

typedef struct {
    const capture_format *const *formats;
    size_t count;
} format_list;

extern const format_list all_formats;

/* In any letter case. The error lists the ids. */
const capture_format *format_by_id(const char *id, error *err);
/* The most confident, whatever the list's order: of equals, the first id in the alphabet. NULL if none fits,
 * or if the file is more likely one that foreign.h knows. */
const capture_format *format_by_content(format_list list, const text_stream_head *head);

#endif
