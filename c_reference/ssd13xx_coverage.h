/* Functional coverage: which of a chip's behaviours some traffic has exercised
 * (docs/guides/measure-coverage.md).
 *
 *     ssd13xx_observe(&seen, &oled, event);               in the listener, with `seen` starting as {0}
 *     ssd13xx_coverage_of(&seen, &oled, NULL, &coverage); at the end */
#ifndef SSD13XX_COVERAGE_H
#define SSD13XX_COVERAGE_H

#include "ssd13xx.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SSD13XX_COVERAGE_EVENTS (~SSD13XX_EVENT(SSD13XX_ON_MEASUREMENT))

enum { SSD13XX_MAX_BINS = 2048 };

/* What one run has shown so far. Its members are private. */
typedef struct {
    uint64_t chip_features, bus_features;      /* a bit for each that has been seen */
    bool opcodes[256];                         /* that have run */
    uint8_t classes[256][SSD13XX_MAX_COMMAND]; /* by a command's first opcode and field: a bit per class */
    unsigned words;                            /* since the chip was selected */
    bool last_dc, reading, clock_rests_high, addressed, refused; /* of the transfer under way */
    uint64_t unselected_edges;                                   /* when the chip was last deselected */
    uint64_t reserved[8];                                        /* for later members */
} ssd13xx_observer;

/* What a core can be tested for. */
typedef struct {
    const bool *claims;  /* by opcode */
    uint32_t pins;       /* that reach it; on I2C, D/C# is SA0 */
    bool reads, scrolls; /* it answers reads; its scroll steps can be followed */
    SSD13XX_RESERVED_WORD;
} ssd13xx_scope;

typedef struct {
    uint8_t bits[SSD13XX_MAX_BINS / 8]; /* see ssd13xx_has_bin */
} ssd13xx_bin_set;

/* Runs of one chip are joined by the union of each set. */
typedef struct {
    const ssd13xx_chip *chip;      /* whose bins they are */
    ssd13xx_bin_set in_scope, hit; /* those that a run could reach, and those that it did */
} ssd13xx_coverage;

typedef struct {
    char text[56]; /* "bus.i2c.repeated-start" */
} ssd13xx_bin_name;

void ssd13xx_observe(ssd13xx_observer *seen, const ssd13xx *model, const ssd13xx_event *event);

/* Other buses than the model's are out of scope. A NULL `scope` leaves out nothing else. */
void ssd13xx_coverage_of(const ssd13xx_observer *seen, const ssd13xx *model, const ssd13xx_scope *scope,
                         ssd13xx_coverage *coverage);

/* Returns how many bins the chip has, and fills that many `names`. */
size_t ssd13xx_name_bins(const ssd13xx_chip *chip, ssd13xx_bin_name names[SSD13XX_MAX_BINS]);

static inline bool ssd13xx_has_bin(const ssd13xx_bin_set *set, size_t bin) {
    return (set->bits[bin / 8] >> bin % 8) & 1;
}

#ifdef __cplusplus
}
#endif

#endif
