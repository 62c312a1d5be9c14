#include "source/capture/readings.h"

#include "base/memory.h"
#include "source/capture/command_sense.h"

enum { REPAIR_COST = 2 };
enum { ON_SPI4 = 1, ON_SPI3 = 2, ON_PARALLEL = 4, ON_SPI = ON_SPI4 | ON_SPI3 };

typedef struct {
    unsigned buses;
    enum { AT_EDGE, BEFORE_EDGE, AT_OTHER_EDGE } sampling;
    enum { DC_AT_LAST_CLOCK, DC_AT_FIRST_CLOCK, DC_OF_WORD_BEFORE, DC_INVERTED } dc;
    unsigned reversed_bits;
    unsigned before_transfer, before_word, after_word; /* clocks that carry nothing */
    unsigned overrun;                                  /* clocks that still count after CS# has risen */
    bool overrun_ends_word;                            /* but only to the end of the word */
    bool ignores_tail;                                 /* bits left over at the end of a transfer */
    bool has_one_dc_bit;                               /* for a whole transfer */
    bool skips_zeros;
    bool takes_data_as_arguments;
} reading;

static const reading readings[] = {
    {.buses = ON_SPI | ON_PARALLEL},              /* as the chip reads it */
    {.buses = ON_SPI, .sampling = AT_OTHER_EDGE}, /* mode 1 */
    {.buses = ON_SPI, .sampling = BEFORE_EDGE},   /* mode 2 */
    {.buses = ON_SPI, .reversed_bits = 8},
    {.buses = ON_SPI3, .reversed_bits = 9},
    {.buses = ON_SPI, .before_transfer = 1},
    {.buses = ON_SPI, .ignores_tail = true},
    {.buses = ON_SPI, .before_word = 1},
    {.buses = ON_SPI, .after_word = 1},
    {.buses = ON_SPI, .overrun = 9, .ignores_tail = true},
    {.buses = ON_SPI, .overrun = 9, .overrun_ends_word = true},
    {.buses = ON_SPI4, .dc = DC_AT_FIRST_CLOCK},
    {.buses = ON_SPI4 | ON_PARALLEL, .dc = DC_OF_WORD_BEFORE},
    {.buses = ON_SPI | ON_PARALLEL, .dc = DC_INVERTED},
    {.buses = ON_SPI | ON_PARALLEL, .takes_data_as_arguments = true},
    {.buses = ON_SPI3, .has_one_dc_bit = true},
    {.buses = ON_SPI3, .skips_zeros = true, .ignores_tail = true},
};

static bool applies(const reading *way, const bus_lines *lines) {
    unsigned bus = lines->bus == SSD13XX_SPI4 ? ON_SPI4 : lines->bus == SSD13XX_SPI3 ? ON_SPI3 : ON_PARALLEL;
    bool needs_select = way->before_transfer || way->overrun || way->has_one_dc_bit;
    bool needs_dc = (way->dc != DC_AT_LAST_CLOCK || way->takes_data_as_arguments) && bus != ON_SPI3;
    return (way->buses & bus) && (lines->select || !needs_select) && (lines->dc || !needs_dc);
}

typedef struct {
    const reading *way;
    const bus_lines *lines;
    command_sense sense;
    unsigned shift, clocks; /* of this word */
    unsigned words;         /* of this transfer */
    bool dc, first_dc, dc_before;
    unsigned dc_moves[2]; /* between words, and inside them */
} word_reader;

static unsigned reversed(unsigned word, unsigned bits) {
    unsigned result = word >> bits;
    for (unsigned i = 0; i < bits; i++)
        result = result << 1 | (word >> i & 1);
    return result;
}

static void take_word(word_reader *in, unsigned word) {
    const reading *way = in->way;
    bool dc = way->dc == DC_AT_FIRST_CLOCK   ? in->first_dc
              : way->dc == DC_OF_WORD_BEFORE ? in->dc_before
                                             : in->dc;
    word = reversed(word, way->reversed_bits);
    if (in->lines->bus == SSD13XX_SPI3)
        dc = way->has_one_dc_bit && in->words ? in->dc_before : word >> 8 & 1;
    in->dc_before = in->lines->bus == SSD13XX_SPI3 ? dc : in->dc;
    in->words++;
    dc &= !(way->takes_data_as_arguments && ssd13xx_decoder_open(&in->sense.decoder));
    if (word || !way->skips_zeros)
        command_sense_take(&in->sense, dc != (way->dc == DC_INVERTED), (uint8_t)word);
}

static bool dc_at(const bus_lines *lines, const latch *at) {
    return ((at->levels & lines->dc) != 0) != lines->dc_is_flipped;
}

static void take_clock(word_reader *in, const latch *at) {
    const reading *way = in->way;
    const bus_lines *lines = in->lines;
    bool dc = dc_at(lines, at);
    in->dc_moves[in->clocks > 0] += dc != in->dc;
    in->dc = dc;
    in->first_dc = in->clocks ? in->first_dc : dc;
    if (!is_spi(lines->bus)) {
        take_word(in, at->levels >> line_index(lines->data) & 0xFF);
        return;
    }
    uint64_t levels = way->sampling == AT_EDGE       ? at->levels
                      : way->sampling == BEFORE_EDGE ? at->before
                                                     : at->later;
    unsigned width = clocks_per_word(lines->bus) - (way->has_one_dc_bit && in->words);
    in->shift = in->shift << 1 | ((levels & lines->data) != 0);
    if (++in->clocks == way->before_word + width + way->after_word) {
        take_word(in, in->shift >> way->after_word & ((1U << width) - 1));
        in->clocks = 0;
    }
}

static void read_words(word_reader *in, const latch *at, const latch *end) {
    bool selected = false;
    unsigned skipped = 0;
    unsigned overrun = 0;
    for (; at < end && !command_sense_is_hopeless(&in->sense); at++) {
        if (opens_transfer(in->lines, at, selected)) {
            if (in->clocks && !in->way->ignores_tail)
                command_sense_fault(&in->sense);
            in->clocks = in->words = skipped = 0;
            overrun = in->way->overrun;
        }
        selected = is_selected(in->lines, at->levels);
        if (!selected && (overrun == 0 || (in->way->overrun_ends_word && in->clocks == 0)))
            continue;
        overrun -= !selected;
        if (skipped < in->way->before_transfer)
            skipped++;
        else
            take_clock(in, at);
    }
}

/* A good set-up counts for half even if nonsense follows, as when the frames are read as commands. */
static reading_score score_from(const latch_list *latches, size_t first, const bus_lines *lines,
                                const reading *way, const ssd13xx_chip *chip) {
    word_reader in = {.way = way, .lines = lines, .sense.decoder.chip = chip};
    in.dc = in.dc_before = first < latches->count && dc_at(lines, &latches->at[first]);
    read_words(&in, latches->at + first, latches->at + latches->count);
    bool lacks_dc = !lines->dc && lines->bus != SSD13XX_SPI3 && in.sense.faults;
    int sense = lacks_dc || in.sense.total < in.sense.peak / 2 ? in.sense.peak / 2 : in.sense.total;
    return (reading_score){.chip = chip,
                           .sense = sense - (way != readings) * REPAIR_COST,
                           .data_bytes = in.sense.data_bytes,
                           .faults = in.sense.faults,
                           .kinds = in.sense.kinds,
                           .is_repaired = way != readings,
                           .dc_marks_words = lines->dc && in.dc_moves[0] > 4 * in.dc_moves[1]};
}

/* The capture may start in mid-byte: then the first move of CS#, or else of D/C#, shows where bytes end. */
static size_t clocks_before_first_word(const latch_list *latches, const bus_lines *lines) {
    size_t end = 0;
    if (!is_spi(lines->bus))
        return 0;
    while (lines->select && end < latches->count && !was_released(lines, &latches->at[end]))
        end++;
    if (!lines->select || end == latches->count) {
        end = lines->dc ? 0 : latches->count;
        while (end < latches->count && !((latches->at[end].levels ^ latches->at[0].levels) & lines->dc))
            end++;
    }
    return end == latches->count ? 0 : end % clocks_per_word(lines->bus);
}

static void keep_better(reading_score *best, reading_score other) {
    if (!best->chip || (other.sense > best->sense && other.sense > 0))
        *best = other;
}

static void score_for_chip(reading_score *best, const latch_list *latches, const bus_lines *lines,
                           const ssd13xx_chip *chip, bool with_repairs) {
    size_t first = clocks_before_first_word(latches, lines);
    for (const reading *way = readings; way < readings + (with_repairs ? COUNT_OF(readings) : 1); way++) {
        if (!applies(way, lines))
            continue;
        keep_better(best, score_from(latches, 0, lines, way, chip));
        if (first)
            keep_better(best, score_from(latches, first, lines, way, chip));
    }
}

reading_score score_readings(const latch_list *latches, const bus_lines *lines, const ssd13xx_chip *preferred,
                             bool with_repairs) {
    reading_score best = {0};
    uint32_t sets_tried = 0;
    if (preferred)
        score_for_chip(&best, latches, lines, preferred, with_repairs);
    for (size_t i = 0; ssd13xx_chip_at(i) && (!best.chip || best.faults || !preferred); i++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(i);
        if ((sets_tried >> chip->command_set & 1) || !ssd13xx_find_ac_table(chip, lines->bus))
            continue;
        sets_tried |= 1U << chip->command_set;
        if (chip != preferred)
            score_for_chip(&best, latches, lines, chip, with_repairs);
    }
    return best;
}
