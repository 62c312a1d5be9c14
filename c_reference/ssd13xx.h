/* libssd13xx: a pin-level golden model of Solomon Systech's OLED controllers, and of the SH1106.
 *
 *     ssd13xx oled;
 *     ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"), .bus = SSD13XX_SPI4});
 *     ssd13xx_pins(&oled, time_ps, levels);      for every pin change, or
 *     ssd13xx_write(&oled, time_ps, dc, byte);   for every byte
 *     ssd13xx_picture(&oled, panel, pixels);     then look at the picture, oled.ram and oled.findings
 *
 * Modelled: the buses and their AC tables, every command, RAM, scrolling and the scan-out to the display
 * clock. Not modelled: voltages and currents (their settings are kept as registers) and the pre-charge
 * waveform.
 *
 * The caller owns the state: a plain struct that may be copied. The library has no globals, does no I/O and
 * never allocates. Time must not run backwards, nor past SSD13XX_MAX_TIME. Any traffic is safe.
 *
 * Under one soname no struct changes its layout and no constant its value, but for the *_COUNT ones, which
 * grow. docs/reference/library.md has the rules. */
#ifndef SSD13XX_H
#define SSD13XX_H

#include "ssd13xx_bus.h"
#include "ssd13xx_chip.h"
#include "ssd13xx_events.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The model ---- */

typedef enum {
    SSD13XX_CLOCK_INTERNAL = 0, /* CLS high: the oscillator, at its typical rate */
    SSD13XX_CLOCK_CL = 1,       /* CLS low: rising edges of the CL pin */
    SSD13XX_CLOCK_FOLLOW = 2    /* the caller announces frames, as when following a core's own oscillator */
} ssd13xx_clock;

typedef struct {
    const ssd13xx_chip *chip; /* from ssd13xx_find_chip */
    ssd13xx_bus bus;          /* as the chip's BS pins select it */
    ssd13xx_clock clock;      /* what times the frames */
    ssd13xx_time cl_period;   /* if known, frame periods are reckoned from it and not from the oscillator */
    ssd13xx_time draw_time;   /* to fill a pixel, and twice that to copy one; 0 means 62.5 ns */
    bool sa0;                 /* I2C: address 3Dh instead of 3Ch */
    bool chip_on_pins;        /* the levels include a real chip's ACK and read data, as in a capture */
    ssd13xx_time resolution;  /* edges are known only to this sample period; 0 for exact times */
    uint32_t events;          /* SSD13XX_EVENT bits for which `listen` is called */
    void (*listen)(void *listener, const ssd13xx_event *event); /* or NULL */
    void *listener;                                             /* passed to `listen` */
    SSD13XX_RESERVED_WORD;
    SSD13XX_RESERVED_WORD;
    SSD13XX_RESERVED_WORD;
    SSD13XX_RESERVED_WORD;
} ssd13xx_config;

/* What the chip owes the bus. */
typedef struct {
    bool reading;            /* a parallel read is under way */
    uint16_t value, mask;    /* its word (or that of the last read), and which bits of it are defined */
    ssd13xx_trust trust;     /* of those bits */
    bool owns_sda;           /* I2C: this clock is the chip's, to acknowledge or to send a bit */
    bool sends_bit;          /* it is a bit of a read, not an acknowledge */
    bool sda_low;            /* the chip pulls SDA low */
    ssd13xx_trust sda_trust; /* of `sda_low` */
    uint32_t reserved[2];    /* for later members */
} ssd13xx_drive;

/* Private parts of the state, here only so that the caller can own it. */
#include "ssd13xx_state.h"

/* An array as long as its enum, in room of a fixed size, so that nothing moves when the enum grows. */
#define SSD13XX_GROWING_ARRAY(type, name, count, capacity)                                                   \
    union {                                                                                                  \
        type name[count];                                                                                    \
        type name##_room[capacity];                                                                          \
    }

/* One chip. Read its members freely, but for the private ones. */
typedef struct {
    ssd13xx_config config;                     /* as given to ssd13xx_init */
    ssd13xx_time now;                          /* the latest time given */
    uint32_t pins;                             /* the latest levels given */
    ssd13xx_drive drive;                       /* the chip's side of the bus */
    uint64_t command_bytes, data_bytes, reads; /* so far; a 16-bit data word counts as two bytes */
    uint64_t frames;                           /* begun since power-up */
    /* Register values, and the ssd13xx_trust of each. */
    SSD13XX_GROWING_ARRAY(uint8_t, reg, SSD13XX_REG_COUNT, SSD13XX_MAX_REGS);
    SSD13XX_GROWING_ARRAY(uint8_t, reg_trust, SSD13XX_REG_COUNT, SSD13XX_MAX_REGS);
    uint16_t ram[SSD13XX_MAX_CELLS]; /* [page * columns + SEG]; on a colour chip [row * columns + column] */
    uint8_t ram_trust[SSD13XX_MAX_CELLS]; /* the ssd13xx_trust of each cell */
    uint64_t picture_version;             /* grows whenever the picture may have changed */
    /* What has been measured of each parameter, and the breaches of each rule. */
    SSD13XX_GROWING_ARRAY(ssd13xx_timing, timing, SSD13XX_PARAM_COUNT, SSD13XX_MAX_PARAMS);
    SSD13XX_GROWING_ARRAY(ssd13xx_finding, findings, SSD13XX_RULE_COUNT, SSD13XX_MAX_RULES);
    uint64_t reserved[16]; /* for later members */
    union {
        ssd13xx_private private_state;    /* the library's own */
        uint64_t private_state_room[576]; /* fixes its size */
    };
} ssd13xx;

/* Powers up with the registers at their reset values and RAM unknown. False if the chip has no such bus. */
bool ssd13xx_init(ssd13xx *model, const ssd13xx_config *config);

/* Gives the level of every pin from `time` on. The first call only sets the levels, and is no edge. */
void ssd13xx_pins(ssd13xx *model, ssd13xx_time time, uint32_t levels);

/* Lets time pass, however much, in one step. */
void ssd13xx_advance(ssd13xx *model, ssd13xx_time time);

/* The same chip a word at a time, with no pins and no timing checks. A read that the bus lacks gives 0. */
void ssd13xx_reset(ssd13xx *model, ssd13xx_time time);
void ssd13xx_write(ssd13xx *model, ssd13xx_time time, bool dc, uint16_t word);
uint16_t ssd13xx_read(ssd13xx *model, ssd13xx_time time, bool dc);
/* SPI: CS# rises, which ends the transfer. On the other buses only time passes. */
void ssd13xx_deselect(ssd13xx *model, ssd13xx_time time);
/* One I2C write from START to STOP; `bytes` follow the 7-bit address. True if the chip acknowledged. */
bool ssd13xx_i2c_write(ssd13xx *model, ssd13xx_time time, uint8_t address, const uint8_t *bytes,
                       size_t count);

/* Runs commands that were never on the bus, such as a set-up from before a capture began. They are not
 * counted, and make no events or findings. No command may be open. */
void ssd13xx_assume(ssd13xx *model, const uint8_t *commands, size_t count);

/* Judges an interval that the caller measured: tR and tF of an analogue trace, or a core's tACC. */
void ssd13xx_measure(ssd13xx *model, ssd13xx_param param, ssd13xx_time from, ssd13xx_time to);

/* Moves `rule` on to the first broken rule from there; false if there is none.
 *     for (ssd13xx_rule rule = 0; ssd13xx_next_finding(&oled, &rule); rule++) */
bool ssd13xx_next_finding(const ssd13xx *model, ssd13xx_rule *rule);
/* How many rules of that severity or worse were broken. */
unsigned ssd13xx_count_findings(const ssd13xx *model, ssd13xx_severity least);

/* The command that still lacks arguments, or NULL. */
const ssd13xx_command *ssd13xx_open_command(const ssd13xx *model);

/* The cell of `ram` that the next data goes to, or -1 if that is unknown. */
int ssd13xx_next_cell(const ssd13xx *model);

/* How many data words on the model's bus fill one cell, in the present pixel format. */
unsigned ssd13xx_words_per_cell(const ssd13xx *model);

/* When the chip will have finished what it is doing by itself; not after `now` if it is idle. */
ssd13xx_time ssd13xx_ready_time(const ssd13xx *model);

/* ---- Scan-out ---- */

typedef struct {
    unsigned rows;                          /* the MUX ratio */
    unsigned row_clocks;                    /* K, in display clocks */
    unsigned drive_start;                   /* phases 1 and 2 */
    unsigned divide;                        /* D */
    ssd13xx_trust trust;                    /* of the four above */
    ssd13xx_time oscillator_period;         /* typical, or `cl_period` */
    ssd13xx_time least_period, most_period; /* that the datasheet allows it; 0 where it sets no bound */
    ssd13xx_time frame_period;              /* at `oscillator_period` */
    uint64_t reserved[2];                   /* for later members */
} ssd13xx_frame;

/* One row period. SEG i carries current for width[i] display clocks from `drive_start`. */
typedef struct {
    unsigned com;                        /* the pin */
    unsigned ram_row;                    /* that it shows */
    ssd13xx_trust com_trust;             /* of `com` */
    uint8_t width[SSD13XX_MAX_SEGMENTS]; /* by SEG pin; 0 if it is dark */
    uint8_t trust[SSD13XX_MAX_SEGMENTS]; /* of each width */
    uint16_t cell[SSD13XX_MAX_SEGMENTS]; /* of RAM that it shows */
    uint32_t reserved[4];                /* for later members */
} ssd13xx_row;

enum { SSD13XX_SEG_WORDS = (SSD13XX_MAX_SEGMENTS + 63) / 64 };

typedef struct {
    uint64_t seg[SSD13XX_SEG_WORDS],
        seg_known[SSD13XX_SEG_WORDS]; /* a bit per pin: it carries current; that is defined */
    uint64_t com;                     /* a bit per selected pin */
    bool fr;                          /* high during the first row */
    uint64_t reserved[2];             /* for later members */
} ssd13xx_outputs;

ssd13xx_frame ssd13xx_frame_of(const ssd13xx *model);
void ssd13xx_row_of(const ssd13xx *model, unsigned row, ssd13xx_row *out); /* `row` counts in scan order */
ssd13xx_outputs ssd13xx_outputs_of(const ssd13xx *model);                  /* at `now` */

/* Whether a register has a say in the COM, SEG and FR outputs, beyond their analogue levels. */
bool ssd13xx_reg_drives_outputs(const ssd13xx_chip *chip, ssd13xx_reg reg);

/* When the `count`th frame from now will begin, at its nominal rate; with the display off, `count`
 * frame periods from now. */
ssd13xx_time ssd13xx_frame_time(const ssd13xx *model, unsigned count);

/* SSD13XX_CLOCK_FOLLOW: a frame begins now. */
void ssd13xx_begin_frame(ssd13xx *model, ssd13xx_time time);
/* SSD13XX_CLOCK_FOLLOW: the count of frames is lost, so what a running scroll moves becomes unknown. */
void ssd13xx_lose_frames(ssd13xx *model);
/* Takes up the pins again after a time of which there is no record. `levels` are no edge. RAM and the pointer
 * become unknown, and an open command, byte or pixel is dropped without a finding. I2C then waits for a
 * START; on the other buses, call it between two words. */
void ssd13xx_lose_track(ssd13xx *model, ssd13xx_time time, uint32_t levels);
/* Makes RAM unknown, as after a write that a reset cut short. */
void ssd13xx_forget(ssd13xx *model, ssd13xx_window window);

/* No datasheet says which pixels make up a sloped line. If the last drawing was one, and `ram` (laid out like
 * the model's) holds a connected line within half a pixel of the ideal one, the model takes that for its own.
 * With NULL, the pixels that are a matter of choice become unknown. */
void ssd13xx_adopt_line(ssd13xx *model, const uint16_t *ram);

typedef struct {
    uint8_t red, green, blue; /* how it looks, from 0 to 255 */
    uint8_t trust;            /* an ssd13xx_trust */
    uint16_t value; /* what drives it: 0 or 1, or on a colour chip the 5-6-5 levels of red, green and blue */
    uint16_t cell;  /* of RAM that it shows */
} ssd13xx_pixel;

/* The picture that the glass settles to (tAF is not waited for), top left first. Unknown pixels are black. */
ssd13xx_pixel ssd13xx_pixel_at(const ssd13xx *model, const ssd13xx_panel *panel, unsigned x, unsigned y);
void ssd13xx_picture_line(const ssd13xx *model, const ssd13xx_panel *panel, unsigned y,
                          ssd13xx_pixel *pixels);
void ssd13xx_picture(const ssd13xx *model, const ssd13xx_panel *panel, ssd13xx_pixel *pixels);

#ifdef __cplusplus
}
#endif

#endif
