/* Pixels as words on the bus (SSD1331 table 9). A pixel in RAM is C4..C0 B5..B0 A4..A0. */
#include "internal.h"

enum { FORMAT_256, FORMAT_65K, FORMAT_65K_THREE_BYTES, NINE_BITS, SIXTEEN_BITS };

/* A run of a pixel's bits, and where it travels. */
typedef struct {
    uint8_t word, word_lsb, pixel_lsb, width;
} slice;

typedef struct {
    unsigned words;
    slice slices[4];
} packing;

static const packing packings[] = {
    [FORMAT_256] = {1, {{0, 5, 13, 3}, {0, 2, 8, 3}, {0, 0, 3, 2}}},
    [FORMAT_65K] = {2, {{0, 0, 8, 8}, {1, 0, 0, 8}}},
    [FORMAT_65K_THREE_BYTES] = {3, {{0, 1, 11, 5}, {1, 0, 5, 6}, {2, 1, 0, 5}}},
    [NINE_BITS] = {2, {{0, 4, 11, 5}, {0, 0, 8, 3}, {1, 1, 0, 8}}},
    [SIXTEEN_BITS] = {1, {{0, 0, 0, 16}}},
};

/* A0h: a wide bus is always 65k. */
static const packing *packing_of(const ssd13xx *model) {
    unsigned width = ssd13xx_bus_of(model->config.bus)->width;
    unsigned format = model->reg[SSD13XX_REG_PIXEL_FORMAT];
    return &packings[width == 9                         ? NINE_BITS
                     : width == 16                      ? SIXTEEN_BITS
                     : format <= FORMAT_65K_THREE_BYTES ? format
                                                        : FORMAT_65K];
}

unsigned ssd13xx_pixel_words(const ssd13xx *model) {
    return packing_of(model)->words;
}

/* Figure 11: the missing bits of each colour are copies of its top bit. */
static uint16_t fill_up(unsigned pixel) {
    return (uint16_t)(pixel | (pixel & 0x8000 ? 0x1800U : 0) | (pixel & 0x0400 ? 0x00E0U : 0) |
                      (pixel & 0x0010 ? 0x0007U : 0));
}

bool ssd13xx_assemble_pixel(ssd13xx *model, uint16_t word) {
    ssd13xx_private *state = &model->private_state;
    const packing *format = packing_of(model);
    unsigned pixel = state->pixel_words > 0 ? state->pixel : 0;
    for (const slice *part = format->slices; part->width; part++) {
        if (part->word == state->pixel_words) {
            pixel |= ((unsigned)word >> part->word_lsb & ((1U << part->width) - 1)) << part->pixel_lsb;
        }
    }
    state->pixel = format == &packings[FORMAT_256] ? fill_up(pixel) : (uint16_t)pixel;
    state->pixel_words = (state->pixel_words + 1) % format->words;
    return state->pixel_words == 0;
}

uint16_t ssd13xx_pixel_word(const ssd13xx *model, uint16_t pixel, unsigned index, uint16_t *mask) {
    unsigned word = 0;
    *mask = 0;
    for (const slice *part = packing_of(model)->slices; part->width; part++) {
        unsigned bits = (1U << part->width) - 1;
        if (part->word == index) {
            word |= ((unsigned)pixel >> part->pixel_lsb & bits) << part->word_lsb;
            *mask |= (uint16_t)(bits << part->word_lsb);
        }
    }
    return (uint16_t)word;
}
