/* A VCD's declarations, up to $enddefinitions (IEEE 1364-2005, 18.2). */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_HEADER_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_HEADER_H

#include "source/capture/formats/format.h"
#include "source/capture/formats/vcd_nets.h"

enum { VCD_MAX_WIDTH = 256 }; /* wider variables are memories, not pins, and get no channels */

typedef struct {
    uint32_t net, bit; /* bit 0 is a value's last character */
} vcd_channel;

typedef struct {
    uint64_t tick_fs;
    vcd_nets nets;
    vcd_channel *channels; /* in step with the capture's */
    uint64_t size;         /* bytes of text */
} vcd_header;

bool vcd_header_recognises(const text_stream_head *head);
/* Call vcd_header_free even if it fails. */
bool vcd_header_read(vcd_header *header, text_stream *in, capture_info *info, error *err);
void vcd_header_free(vcd_header *header);

#endif
