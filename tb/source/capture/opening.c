#include "source/capture/opening.h"

#include "source/capture/i2c_census.h"
#include "source/capture/wiring.h"

enum { QUIET_PERIODS = 16, MAX_WIDTH = 9 };

static bool rises(const pin_change *at, uint32_t pin) {
    return at->pins & ~at[-1].pins & pin;
}

/* The clocks before the first sure end of a byte, and which of them may end bytes. */
typedef struct {
    size_t clocks;
    bool is_deselected;
    ssd13xx_time lead_in, first_period;
    size_t gap_votes[MAX_WIDTH], dc_votes[MAX_WIDTH];
} first_transfer;

static first_transfer survey_spi(const pin_change *changes, size_t count, size_t width) {
    first_transfer seen = {0};
    ssd13xx_time last = changes[0].time;
    ssd13xx_time period = 0;
    for (const pin_change *at = changes + 1; at < changes + count && !seen.is_deselected; at++) {
        if (!(at->pins & SSD13XX_RES_N) || (at->pins & PINS_AFTER_GAP))
            break;
        seen.dc_votes[seen.clocks % width] += ((at->pins ^ at[-1].pins) & SSD13XX_DC) != 0;
        if (rises(at, SSD13XX_SCLK)) {
            ssd13xx_time gap = at->time - last;
            seen.lead_in = seen.clocks == 0 ? gap : seen.lead_in;
            seen.first_period = seen.clocks == 1 ? gap : seen.first_period;
            seen.gap_votes[seen.clocks % width] += seen.clocks > 1 && gap > period + period / 4;
            seen.clocks++;
            last = at->time;
            period = gap;
        }
        seen.is_deselected = at->pins & SSD13XX_CS_N;
    }
    return seen;
}

/* Whether one place in the byte has most of the votes. */
static bool elect(const size_t *votes, size_t width, size_t *place) {
    size_t total = 0;
    *place = 0;
    for (size_t i = 0; i < width; i++) {
        total += votes[i];
        *place = votes[i] > votes[*place] ? i : *place;
    }
    return 2 * votes[*place] > total;
}

static opening open_spi(const pin_change *changes, size_t count, size_t width) {
    opening start = {0};
    if ((changes[0].pins & SSD13XX_CS_N) || !(changes[0].pins & SSD13XX_RES_N))
        return start;
    first_transfer seen = survey_spi(changes, count, width);
    if (seen.clocks == 0 || (seen.first_period && seen.lead_in / QUIET_PERIODS > seen.first_period))
        return start;
    if (seen.is_deselected) {
        start = (opening){.lost_clocks = seen.clocks % width, .evidence = "the first rise of CS#"};
    } else if (elect(seen.dc_votes, width, &start.lost_clocks)) {
        start.evidence = "the changes of D/C#";
    } else if (elect(seen.gap_votes, width, &start.lost_clocks)) {
        start.evidence = "the pauses of the clock";
    } else {
        start = (opening){.evidence = "the first clock, for want of anything better"};
    }
    for (size_t clocks = 0; clocks < start.lost_clocks;)
        clocks += rises(&changes[++start.skipped], SSD13XX_SCLK);
    return start;
}

/* An analyser that triggers on SDA's fall starts just after a START. The model takes that transfer if it is
 * shown it, so it is skipped unless it is a whole one for the display. */
static opening open_i2c(const pin_change *changes, size_t count) {
    opening start = {0};
    i2c_census census = {.scl = true, .sda = true};
    bool may_follow_start = (changes[0].pins & (SSD13XX_SCL | SSD13XX_SDA)) == SSD13XX_SCL;
    i2c_census_take(&census, changes[0].pins & SSD13XX_SCL, changes[0].pins & SSD13XX_SDA);
    size_t next = 1;
    for (; next < count; next++) {
        const pin_change *at = &changes[next];
        i2c_census_take(&census, at->pins & SSD13XX_SCL, at->pins & SSD13XX_SDA);
        if ((at->pins & at[-1].pins & SSD13XX_SCL) && ((at->pins ^ at[-1].pins) & SSD13XX_SDA))
            break;
        start.lost_clocks += rises(at, SSD13XX_SCL);
    }
    bool is_whole = may_follow_start && census.calls[0] + census.calls[1] > 0 && !census.broken;
    if (is_whole || start.lost_clocks < 2)
        return (opening){0};
    start.evidence = "the first START";
    while (may_follow_start && (changes[start.skipped].pins & SSD13XX_SCL))
        start.skipped++;
    return start;
}

opening opening_find(ssd13xx_bus bus, const pin_change *changes, size_t count) {
    if (count > 0 && bus == SSD13XX_I2C)
        return open_i2c(changes, count);
    return count > 0 && is_spi(bus) ? open_spi(changes, count, bus == SSD13XX_SPI3 ? 9 : 8) : (opening){0};
}

void opening_report(const opening *start, result *res) {
    if (!start->evidence)
        return;
    finding *found =
        result_add_finding(res, RULE_MID_TRANSFER, SSD13XX_NOTE, 0,
                           "the capture starts inside a transfer; bytes are aligned on %s", start->evidence);
    if (start->lost_clocks)
        finding_add_detail(found, "The first %zu clock%s left out.", start->lost_clocks,
                           start->lost_clocks == 1 ? " is" : "s are");
}
