#include "source/capture/formats/registry.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "source/capture/formats/foreign.h"

static const capture_format *const formats[] = {
    &csv_format,           &fst_format,     &ila_csv_format,
    &ila_vcd_format,       &kingst_format,  &saleae_capture_format,
    &saleae_export_format, &session_format, &signaltap_csv_format,
    &signaltap_vcd_format, &vcd_format,
};

const format_list all_formats = {formats, COUNT_OF(formats)};

const capture_format *format_by_id(const char *id, error *err) {
    char list[256] = "";
    near_name near = near_name_for(id);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcasecmp(id, formats[i]->id) == 0)
            return formats[i];
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "", formats[i]->id);
        near_name_offer(&near, formats[i]->id);
    }
    fail(err, "unknown format '%s' (the formats are %s)%s", id, list, near.hint);
    return NULL;
}

const capture_format *format_by_content(format_list list, const text_stream_head *head) {
    const capture_format *best = NULL;
    confidence highest = CONFIDENCE_NONE;
    for (size_t i = 0; i < list.count; i++) {
        const capture_format *format = list.formats[i];
        confidence fit = format->detect(head);
        if (fit > highest || (fit == highest && best && strcmp(format->id, best->id) < 0)) {
            best = format;
            highest = fit;
        }
    }
    return highest == CONFIDENCE_CERTAIN || !foreign_advice(head) ? best : NULL;
}
