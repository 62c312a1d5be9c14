/* A VCD's identifier codes, and the nets that they stand for. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_NETS_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_NETS_H

#include "source/capture/formats/vcd_words.h"

typedef struct {
    char *code;
    uint32_t first_channel, width; /* as first declared; no width if it has no channels */
    uint64_t selected;             /* the bits of a sample that come from it */
} vcd_net;

/* The tables hold a net's index plus 1, or 0. */
typedef struct {
    vcd_net *items;
    size_t count;
    uint32_t *direct;   /* by the 7-bit characters of codes of up to three: 839,514 nets, in most files */
    size_t direct_size; /* the longest code that `direct` has room for */
    uint32_t *hashed;
    size_t hashed_count, hashed_capacity;
} vcd_nets;

void vcd_nets_init(vcd_nets *nets);
void vcd_nets_free(vcd_nets *nets);
/* Finds or adds. The net stays where it is until the next call. */
vcd_net *vcd_net_declare(vcd_nets *nets, vcd_word code);
/* Whether a longer code begins with this one. */
bool vcd_code_may_continue(const vcd_nets *nets, vcd_word code);
uint32_t *vcd_hashed_entry(const vcd_nets *nets, vcd_word code);

/* `code` has a character or more, and eight bytes can be read from its start. */
static inline uint32_t *vcd_net_entry(const vcd_nets *nets, vcd_word code) {
    if (code.size <= nets->direct_size) {
        uint32_t bytes =
            (uint32_t)eight_bytes(code.text) & (uint32_t)(UINT64_C(0xFFFFFFFF) >> (32 - 8 * code.size));
        if (!(bytes & 0x808080))
            return &nets->direct[(bytes & 0x7F) | (bytes >> 1 & 0x3F80) | (bytes >> 2 & 0x1FC000)];
    }
    return vcd_hashed_entry(nets, code);
}

#endif
