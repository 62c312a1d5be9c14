/* What the names of channels say about the pins that they carry. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_CHANNEL_NAMES_H
#define OLEDCHECK_SOURCE_CAPTURE_CHANNEL_NAMES_H

#include "source/capture/reader.h"

typedef struct {
    uint32_t pin;         /* 0 if it names none */
    int merit;            /* how surely it is the display's */
    bool is_vague;        /* "clk", "rst", "en": a design has such signals of its own */
    bool is_anonymous;    /* "D3", "Channel 3" */
    bool says_low;        /* "cs_n", "/RES" */
    bool says_display;    /* "oled_rst" */
    bool says_stranger;   /* "sd_cs" */
    uint32_t series;      /* a hash that "ja[2]" shares with "ja[0]", and "Kanal B" with "Kanal A"; or 0 */
    uint32_t scope, stem; /* hashes of its scopes and of its other words, which a bus's pins tend to share */
} name_meaning;

name_meaning name_meaning_of(const char *name);
name_meaning *name_meanings_of(const capture_info *file); /* one for each channel; the caller frees them */
const char *channel_leaf(const char *name);
/* "The channels are: ..." for a message. The caller frees it. */
char *channel_list(const capture_info *file);

#endif
