/* libssd13xx: a pin-level golden model of Solomon Systech OLED controllers.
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
 * never allocates. Time must not run backwards, nor past SSD13XX_MAX_TIME. Any traffic is safe. */
#ifndef SSD13XX_H
#define SSD13XX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Time and pins ---- */

typedef int64_t ssd13xx_time; /* picoseconds */
#define SSD13XX_NS INT64_C(1000)
#define SSD13XX_US INT64_C(1000000)
#define SSD13XX_MS INT64_C(1000000000)
#define SSD13XX_MAX_TIME (1000000000 * SSD13XX_MS) /* 11 days, so that sums of times cannot overflow */
#define SSD13XX_NEVER (INT64_MIN / 4)              /* the time of something that has not happened */

/* Pin levels are one word, with D0..D15 in bits 0..15. Pins that the bus does not use are ignored. */
enum {
    SSD13XX_D = 0xFFFF,
    SSD13XX_RES_N = 1 << 16,
    SSD13XX_CS_N = 1 << 17,
    SSD13XX_DC = 1 << 18,
    SSD13XX_SCLK = 1 << 19,
    SSD13XX_SDIN = 1 << 20,
    SSD13XX_SCL = 1 << 21,
    SSD13XX_SDA = 1 << 22,
    SSD13XX_E = 1 << 23,
    SSD13XX_RW = 1 << 24,
    SSD13XX_WR_N = 1 << 25,
    SSD13XX_RD_N = 1 << 26,
    SSD13XX_CL = 1 << 27,
    SSD13XX_D_FLOATS = 1 << 28, /* not a pin: nobody drives D, and its bits are 0 */
    SSD13XX_PIN_COUNT = 28
};

typedef enum {
    SSD13XX_SPI4,
    SSD13XX_SPI3,
    SSD13XX_I2C,
    SSD13XX_6800,
    SSD13XX_8080,
    SSD13XX_6800_9,
    SSD13XX_8080_9,
    SSD13XX_6800_16,
    SSD13XX_8080_16,
    SSD13XX_BUS_COUNT
} ssd13xx_bus;

typedef struct {
    const char *name;
    ssd13xx_bus family; /* SSD13XX_6800 or SSD13XX_8080 for their wide forms, else the bus itself */
    unsigned width;     /* bits in a word: 8, 9 or 16 */
    uint32_t pins;      /* the pins that it uses, RES# included */
    uint32_t idle;      /* their levels at rest */
    unsigned select;    /* BS[3:0] */
} ssd13xx_bus_info;

const ssd13xx_bus_info *ssd13xx_bus_of(ssd13xx_bus bus);
const char *ssd13xx_pin_name(unsigned bit); /* "d0".."d15", "res_n", ...; NULL from SSD13XX_PIN_COUNT on */

/* Splits simultaneous changes into the order in which a chip takes them, so that a limit of 0 ns can be met:
 * a closing edge, then data and address, then an opening edge. Returns the number of steps; the last is
 * `after`. */
enum { SSD13XX_MAX_STEPS = 6 };
unsigned ssd13xx_order_changes(ssd13xx_bus bus, uint32_t before, uint32_t after,
                               uint32_t steps[SSD13XX_MAX_STEPS]);

/* How far a value can be relied on. A core is failed only over what is STATED. */
typedef enum {
    SSD13XX_UNKNOWN, /* never written, or defined nowhere */
    SSD13XX_FIELD,   /* what shipping drivers rely on, or our reading where the datasheet is silent */
    SSD13XX_STATED   /* what the datasheet says */
} ssd13xx_trust;

/* ---- AC tables ---- */

/* Where a table has separate rows for writes and reads, the plain name is the write row. */
typedef enum {
    SSD13XX_TCYCLE,
    SSD13XX_TCYCLE_READ,
    SSD13XX_TAS,
    SSD13XX_TAH,
    SSD13XX_TCSS,
    SSD13XX_TCS,
    SSD13XX_TCSH,
    SSD13XX_TCSF,
    SSD13XX_TDSW,
    SSD13XX_TDHW,
    SSD13XX_TDW,
    SSD13XX_TCLKL,
    SSD13XX_TCLKH,
    SSD13XX_TPWLW,
    SSD13XX_TPWLR,
    SSD13XX_TPWHW,
    SSD13XX_TPWHR,
    SSD13XX_PWCSL,
    SSD13XX_PWCSL_READ,
    SSD13XX_PWCSH,
    SSD13XX_PWCSH_READ,
    SSD13XX_TACC,
    SSD13XX_TDHR,
    SSD13XX_TOH,
    SSD13XX_THSTART,
    SSD13XX_THD,
    SSD13XX_THD_OUT,
    SSD13XX_TSD,
    SSD13XX_TSSTART,
    SSD13XX_TSSTOP,
    SSD13XX_TIDLE,
    SSD13XX_TR,
    SSD13XX_TF,
    SSD13XX_TRES,
    SSD13XX_TREC, /* RES# rise to the first access */
    SSD13XX_TLOW,
    SSD13XX_THIGH,
    SSD13XX_PARAM_COUNT
} ssd13xx_param;

typedef struct {
    const char *name;    /* "tDSW"; also the name of the rule that reports it */
    const char *meaning; /* "write data set-up time" */
    bool is_maximum;
    bool of_chip; /* the chip's promise, not the host's duty */
} ssd13xx_param_info;

typedef struct {
    ssd13xx_param param;
    ssd13xx_time limit;
} ssd13xx_limit;

typedef struct {
    const char *source; /* "table 13-4" */
    const ssd13xx_limit *limits;
    size_t count; /* 0: the chip has no such bus */
} ssd13xx_ac_table;

const ssd13xx_param_info *ssd13xx_param_of(ssd13xx_param param);

/* ---- Commands ---- */

typedef enum {
    SSD13XX_NO_REG,
    SSD13XX_REG_COLUMN, /* the address pointer; "page" is the row on a colour chip */
    SSD13XX_REG_PAGE,
    SSD13XX_REG_COLUMN_START,
    SSD13XX_REG_COLUMN_END,
    SSD13XX_REG_PAGE_START,
    SSD13XX_REG_PAGE_END,
    SSD13XX_REG_COLUMN_LOW, /* the start address of page mode */
    SSD13XX_REG_COLUMN_HIGH,
    SSD13XX_REG_ADDRESS_MODE, /* ssd13xx_address_mode */
    SSD13XX_REG_SEGMENT_REMAP,
    SSD13XX_REG_DISPLAY_ON,
    SSD13XX_REG_ENTIRE_ON,
    SSD13XX_REG_INVERSE,
    SSD13XX_REG_START_LINE,
    SSD13XX_REG_OFFSET,
    SSD13XX_REG_MUX, /* as sent: the ratio less one */
    SSD13XX_REG_COM_REVERSE,
    SSD13XX_REG_COM_ALTERNATE,
    SSD13XX_REG_COM_SWAP,
    SSD13XX_REG_DIVIDE,
    SSD13XX_REG_OSCILLATOR,
    SSD13XX_REG_PHASE1,
    SSD13XX_REG_PHASE2,
    SSD13XX_REG_SCROLL_ACTIVE,
    SSD13XX_REG_SCROLL_TOP,
    SSD13XX_REG_SCROLL_ROWS,
    SSD13XX_REG_AREA_COLOUR,
    SSD13XX_REG_PULSE_WIDTH,                          /* four: the background, then colours A to C */
    SSD13XX_REG_BANK = SSD13XX_REG_PULSE_WIDTH + 4,   /* 26: the colour of each */
    SSD13XX_REG_DISPLAY_MODE = SSD13XX_REG_BANK + 26, /* A4h to A7h of a colour chip, from 0 */
    SSD13XX_REG_COLOUR_REVERSE,
    SSD13XX_REG_GREY, /* 32: the pulse widths of GS1, GS3, ... GS63 */
    /* From here on they have no say in COM and SEG beyond analogue levels. */
    SSD13XX_REG_CONTRAST = SSD13XX_REG_GREY + 32, /* of colour A, on a colour chip */
    SSD13XX_REG_CONTRAST_B,
    SSD13XX_REG_CONTRAST_C,
    SSD13XX_REG_MASTER_CURRENT,
    SSD13XX_REG_DIM,
    SSD13XX_REG_DIM_CONTRAST_A,
    SSD13XX_REG_DIM_CONTRAST_B,
    SSD13XX_REG_DIM_CONTRAST_C,
    SSD13XX_REG_DIM_PRECHARGE,
    SSD13XX_REG_PRECHARGE_A,
    SSD13XX_REG_PRECHARGE_B,
    SSD13XX_REG_PRECHARGE_C,
    SSD13XX_REG_PRECHARGE_LEVEL,
    SSD13XX_REG_VCOMH,
    SSD13XX_REG_INTERNAL_VCOMH,
    SSD13XX_REG_CHARGE_PUMP, /* or DC-DC converter */
    SSD13XX_REG_MASTER_CONFIG,
    SSD13XX_REG_LOW_POWER,
    SSD13XX_REG_POWER_SAVE,
    SSD13XX_REG_GPIO,
    SSD13XX_REG_LOCK,
    SSD13XX_REG_PIXEL_FORMAT,
    SSD13XX_REG_FILL,
    SSD13XX_REG_REVERSE_COPY,
    SSD13XX_REG_READ_MODIFY_WRITE,
    SSD13XX_REG_PUMP_VOLTAGE,
    SSD13XX_REG_PUMP_BOOST,
    SSD13XX_REG_INTERNAL_IREF,
    SSD13XX_REG_IREF_CURRENT,
    SSD13XX_REG_FADE,
    SSD13XX_REG_BLINK,
    SSD13XX_REG_FADE_INTERVAL,
    SSD13XX_REG_ZOOM,
    SSD13XX_REG_COUNT
} ssd13xx_reg;

typedef enum { SSD13XX_HORIZONTAL, SSD13XX_VERTICAL, SSD13XX_PAGED } ssd13xx_address_mode;

const char *ssd13xx_reg_name(ssd13xx_reg reg); /* "column_start"; NULL for SSD13XX_NO_REG */

/* Bits of a command. Bits in no field are "don't care". A field without a name is fixed at `min`.
 * One of no width is not sent at all: the opcode implies that `reg` becomes `min`. */
typedef struct {
    const char *name;
    uint8_t byte; /* 0 is the opcode */
    uint8_t lsb, width;
    uint8_t min, max; /* the valid values */
    ssd13xx_reg reg;  /* where it is stored, if anywhere */
    uint8_t reset;
    bool reset_unknown;
    uint8_t step; /* only min, min + step, ... max are valid */
} ssd13xx_field;

/* What a command does beyond storing its fields. */
typedef enum {
    SSD13XX_DO_STORE,
    SSD13XX_DO_SET_COLUMN_NIBBLE,
    SSD13XX_DO_SET_PAGE,
    SSD13XX_DO_SET_COLUMN_WINDOW,
    SSD13XX_DO_SET_PAGE_WINDOW,
    SSD13XX_DO_SET_UP_SCROLL,
    SSD13XX_DO_SET_SCROLL_AREA,
    SSD13XX_DO_SWITCH_SCROLL,
    SSD13XX_DO_SCROLL_CONTENT,
    SSD13XX_DO_DRAW_LINE,
    SSD13XX_DO_DRAW_RECTANGLE,
    SSD13XX_DO_COPY,
    SSD13XX_DO_DIM,
    SSD13XX_DO_CLEAR,
    SSD13XX_DO_LATER_SILICON,    /* in no table of this datasheet, but later revisions take it */
    SSD13XX_DO_READ_MODIFY_WRITE /* begins or ends it */
} ssd13xx_action;

enum { SSD13XX_MAX_COMMAND = 33 }; /* bytes, the opcode included */

typedef struct {
    uint8_t first, last; /* the opcodes */
    uint8_t arguments;
    const char *name;    /* "Set Column Address" */
    const char *section; /* of the datasheet */
    ssd13xx_action action;
    const ssd13xx_field *fields;
    size_t field_count;
} ssd13xx_command;

/* ---- Chips ---- */

enum {
    SSD13XX_MAX_CELLS = 96 * 64,
    SSD13XX_MAX_SEGMENTS = 96 * 3,
    SSD13XX_MAX_COLUMNS = 132,
    SSD13XX_MAX_ROWS = 64,
    SSD13XX_MAX_PIXELS = 132 * 64
};

/* A glass and its wiring, upright with the remap settings that common drivers send. */
typedef struct {
    const char *name; /* "128x64" */
    unsigned width, height;
    unsigned first_column;
    bool alternate; /* wired for the alternative (odd/even) COM pin configuration */
} ssd13xx_panel;

typedef struct ssd13xx_traits ssd13xx_traits; /* private */

/* Chips of one command set mean much the same by an opcode that they share, so their drivers get mixed up. */
typedef enum { SSD13XX_MONOCHROME_COMMANDS = 0, SSD13XX_COLOUR_COMMANDS = 1 } ssd13xx_command_set;

typedef struct {
    const char *name;  /* "ssd1306" */
    const char *title; /* "SSD1306" */
    unsigned columns, rows;
    unsigned pages;       /* RAM is pages x columns cells; a colour chip has a page per row */
    unsigned segments;    /* SEG pins */
    bool colour;          /* a cell is a 16-bit C B A pixel, not eight rows of one bit */
    bool has_form2;       /* CS# may be the 8080 strobe */
    bool e_high_is_pwcsh; /* 6800: PWCSH is the access and PWCSL the gap, not the reverse */
    bool needs_nop;       /* SPI: CS# must not rise straight after data */
    unsigned oscillator_hz, oscillator_min_hz, oscillator_max_hz; /* at the reset setting */
    ssd13xx_time wake_time;                                       /* tAF */
    ssd13xx_ac_table ac[SSD13XX_8080 + 1];                        /* by bus family; each includes RES# */
    const char *addressing_section; /* where the datasheet says how the pointer moves */
    const ssd13xx_command *commands;
    size_t command_count;
    const ssd13xx_panel *panels; /* the first is the whole matrix */
    size_t panel_count;
    const ssd13xx_traits *traits;
    const ssd13xx_panel *default_panel; /* the usual glass, for pictures when no other is named */
    ssd13xx_command_set command_set;    /* which chips are its relatives */
    unsigned cell_bits;                 /* in a cell of RAM: 8 or 16 */
    unsigned pixel_bits;                /* in a pixel's `value`: 1 or 16 */
    unsigned rows_per_page;             /* that a cell spans: 8 or 1 */
    const char *page_word, *cell_word;  /* for messages: "page" and "byte", or "row" and "pixel" */
    const char *upright, *upside_down;  /* the commands that turn a common module so: "A1 C8", "A0 C0" */
    bool upright_is_remapped;           /* `upright` sets both the segment remap and the reversed scan */
    bool has_addressing_modes;          /* and windows; without them, it is always in page mode */
    bool flips_at_once;                 /* a new scan direction shows at once, not from the next frame */
} ssd13xx_chip;

/* Look-ups ignore letter case, and return NULL or false for what does not exist. */
const ssd13xx_chip *ssd13xx_chip_at(size_t index);
const ssd13xx_chip *ssd13xx_find_chip(const char *name);
bool ssd13xx_find_bus(const char *name, ssd13xx_bus *bus);
bool ssd13xx_find_param(const char *name, ssd13xx_param *param);
const ssd13xx_panel *ssd13xx_find_panel(const ssd13xx_chip *chip, const char *name);
const ssd13xx_command *ssd13xx_find_command(const ssd13xx_chip *chip, uint8_t opcode);
const ssd13xx_ac_table *ssd13xx_find_ac_table(const ssd13xx_chip *chip, ssd13xx_bus bus);
bool ssd13xx_find_limit(const ssd13xx_chip *chip, ssd13xx_bus bus, ssd13xx_param param, ssd13xx_time *limit);

/* The chip with the AC tables for that logic supply; 0 means the usual one. It differs from `chip` in nothing
 * else, and is `chip` itself unless the datasheet has tables for several supplies. */
const ssd13xx_chip *ssd13xx_chip_for_supply(const ssd13xx_chip *chip, unsigned millivolts);
bool ssd13xx_can_read_ram(const ssd13xx_chip *chip, ssd13xx_bus bus);

/* The first command that does `action`, or that sets `reg`; and the field in which a command does that. */
const ssd13xx_command *ssd13xx_find_action(const ssd13xx_chip *chip, ssd13xx_action action);
const ssd13xx_command *ssd13xx_find_setter(const ssd13xx_chip *chip, ssd13xx_reg reg);
const ssd13xx_field *ssd13xx_find_field(const ssd13xx_command *command, ssd13xx_reg reg);

/* `bytes` are those of a whole command, from its opcode on. */
unsigned ssd13xx_field_value(const ssd13xx_field *field, const uint8_t *bytes);
bool ssd13xx_field_is_valid(const ssd13xx_field *field, const uint8_t *bytes);

/* Makes the command that sets `reg` to `value`, and returns its length, or 0 if the chip has none. Its other
 * fields keep their values in `regs` (a model's `reg`), or their reset values if that is NULL. */
size_t ssd13xx_compose(const ssd13xx_chip *chip, ssd13xx_reg reg, unsigned value, const uint8_t *regs,
                       uint8_t bytes[SSD13XX_MAX_COMMAND]);

/* Writes "Set Column Address: start 5, end 10" for a whole command. */
void ssd13xx_describe(const ssd13xx_chip *chip, const uint8_t *bytes, char *text, size_t size);

/* ---- The command decoder ---- */

/* What a command byte turned out to be. It was an opcode whenever the decoder's `count` is 1. */
typedef enum {
    SSD13XX_DECODED_OPCODE = 0,   /* it opened a command, whose arguments are to come */
    SSD13XX_DECODED_ARGUMENT = 1, /* and more are to come */
    SSD13XX_DECODED_COMMAND = 2, /* it ended a whole command: the last argument, or an opcode that has none */
    SSD13XX_DECODED_UNKNOWN = 3  /* an opcode that the chip lacks; the next byte is an opcode again */
} ssd13xx_decoded;

/* Splits command bytes into commands, as the model does, but runs none. It may be copied, and
 * `{.chip = chip}` starts one as ssd13xx_decoder_init does. A command stays until the next opcode. */
typedef struct {
    const ssd13xx_chip *chip;           /* whose table is read; to change it, start again */
    const ssd13xx_command *command;     /* of the last opcode; NULL if that is unknown */
    unsigned count;                     /* of `bytes` so far */
    unsigned missing;                   /* arguments still to come */
    uint8_t bytes[SSD13XX_MAX_COMMAND]; /* the opcode, then its arguments */
    uint8_t table_rows[256];            /* private: opcodes that have been looked up */
} ssd13xx_decoder;

void ssd13xx_decoder_init(ssd13xx_decoder *decoder, const ssd13xx_chip *chip);
ssd13xx_decoded ssd13xx_decode(ssd13xx_decoder *decoder, uint8_t byte);
/* The command that still lacks arguments, or NULL. */
const ssd13xx_command *ssd13xx_decoder_open(const ssd13xx_decoder *decoder);
/* Forgets the command, as a reset does: the next byte is an opcode. */
void ssd13xx_decoder_drop(ssd13xx_decoder *decoder);

/* ---- Findings ---- */

typedef enum { SSD13XX_NOTE, SSD13XX_WARNING, SSD13XX_ERROR } ssd13xx_severity;

/* Rules below SSD13XX_PARAM_COUNT are the timing parameters. */
typedef enum {
    SSD13XX_RULE_SHORT_BYTE = SSD13XX_PARAM_COUNT,
    SSD13XX_RULE_BOTH_STROBES,
    SSD13XX_RULE_STROBE_ORDER,
    SSD13XX_RULE_CONTROL_BYTE,
    SSD13XX_RULE_NO_ACK,
    SSD13XX_RULE_SERIAL_READ,
    SSD13XX_RULE_ACCESS_IN_RESET,
    SSD13XX_RULE_UNKNOWN_COMMAND,
    SSD13XX_RULE_LATER_SILICON,
    SSD13XX_RULE_INVALID_ARGUMENT,
    SSD13XX_RULE_FIXED_BITS,
    SSD13XX_RULE_SPLIT_COMMAND,
    SSD13XX_RULE_DATA_IN_COMMAND,
    SSD13XX_RULE_WRONG_MODE,
    SSD13XX_RULE_UNKNOWN_POINTER,
    SSD13XX_RULE_SCROLL_ACCESS,
    SSD13XX_RULE_SCROLL_RACE,
    SSD13XX_RULE_SCROLL_SETUP,
    SSD13XX_RULE_SCROLL_AREA,
    SSD13XX_RULE_PUMP_ORDER,
    SSD13XX_RULE_MISSING_NOP,
    SSD13XX_RULE_LOCKED,
    SSD13XX_RULE_CONTENT_SCROLL,
    SSD13XX_RULE_BUSY,
    SSD13XX_RULE_PARTIAL_PIXEL,
    SSD13XX_RULE_MASTER_CONFIG,
    SSD13XX_RULE_PRECHARGE_GROUP,
    SSD13XX_RULE_COUNT
} ssd13xx_rule;

typedef struct {
    const char *name; /* stable: "short-byte", "tDSW" */
    ssd13xx_severity severity;
    const char *fix; /* what to do about it */
} ssd13xx_rule_info;

ssd13xx_rule_info ssd13xx_rule_of(ssd13xx_rule rule);

/* Every breach of one rule. The times and message are those of the first. */
typedef struct {
    uint64_t count;
    ssd13xx_time from, time; /* the interval measured, or the same instant twice */
    char message[200];
} ssd13xx_finding;

typedef enum { SSD13XX_UNSEEN, SSD13XX_PASS, SSD13XX_UNRESOLVED, SSD13XX_FAIL } ssd13xx_verdict;

enum { SSD13XX_MARGIN_BINS = 24 };

typedef struct {
    bool applies; /* the bus's table has this row */
    ssd13xx_verdict verdict;
    ssd13xx_time limit, worst;
    ssd13xx_time worst_from, worst_to; /* the edges of the worst case */
    uint64_t checked;
    uint64_t histogram[SSD13XX_MARGIN_BINS]; /* by margin: negative, under 1 ns, then from 1, 2, 4, ... ns */
} ssd13xx_timing;

/* ---- Events ---- */

typedef struct {
    unsigned column_start, column_end, page_start, page_end; /* inclusive, in the coordinates of `ram` */
} ssd13xx_window;

typedef enum {
    SSD13XX_ON_RESET,         /* RES# fell */
    SSD13XX_ON_SELECT,        /* CS# fell, or I2C START (`value` is 1 for a repeated one) */
    SSD13XX_ON_DESELECT,      /* CS# rose, or I2C STOP */
    SSD13XX_ON_ADDRESS,       /* I2C: `value` is the address byte  */
    SSD13XX_ON_CONTROL,       /* I2C: `value` is a control byte */
    SSD13XX_ON_WRITE,         /* `value` reached the chip, before it acts on it; began at `from` */
    SSD13XX_ON_READ,          /* a read ended: `value`, of which the bits in `mask` have `trust` */
    SSD13XX_ON_COMMAND,       /* `bytes` ran; `command` is NULL for an unknown opcode; began at `from` */
    SSD13XX_ON_CELL,          /* ram[`cell`] was written with `value`; it had `trust` before */
    SSD13XX_ON_BEFORE_REDRAW, /* `ram` is about to change as in the next event */
    SSD13XX_ON_REDRAW,        /* the chip began to rewrite `window` by itself, and is done after `duration` */
    SSD13XX_ON_VERTICAL_STEP, /* a vertical scroll moved on, to an offset of `value` rows */
    SSD13XX_ON_WRAP,        /* the pointer wrapped; `value` has bit 0 for the column and bit 1 for the page */
    SSD13XX_ON_REGISTER,    /* register `value` changed */
    SSD13XX_ON_MEASUREMENT, /* parameter `value` was measured between `from` and `time` */
    SSD13XX_ON_FINDING      /* rule `value` was broken between `from` and `time` */
} ssd13xx_event_kind;

#define SSD13XX_EVENT(kind) (UINT32_C(1) << (kind))

typedef struct {
    ssd13xx_event_kind kind;
    ssd13xx_time from, time;
    unsigned value, mask, cell;
    union {
        bool dc;             /* ON_WRITE and ON_READ: D/C# is high, so this is RAM data */
        bool is_own_address; /* ON_ADDRESS: the chip is the one addressed */
        bool flag;           /* an older name for either */
    };
    ssd13xx_trust trust;
    const ssd13xx_command *command;
    const uint8_t *bytes;
    ssd13xx_window window;
    ssd13xx_time duration;
} ssd13xx_event;

/* ---- The model ---- */

typedef enum {
    SSD13XX_CLOCK_INTERNAL, /* CLS high: the oscillator, at its typical rate */
    SSD13XX_CLOCK_CL,       /* CLS low: rising edges of the CL pin */
    SSD13XX_CLOCK_FOLLOW    /* the caller announces frames, as when following a core's own oscillator */
} ssd13xx_clock;

typedef struct {
    const ssd13xx_chip *chip;
    ssd13xx_bus bus;
    ssd13xx_clock clock;
    ssd13xx_time cl_period;  /* if known, frame periods are reckoned from it and not from the oscillator */
    ssd13xx_time draw_time;  /* to fill a pixel, and twice that to copy one; 0 means 62.5 ns */
    bool sa0;                /* I2C: address 3Dh instead of 3Ch */
    bool chip_on_pins;       /* the levels include a real chip's ACK and read data, as in a capture */
    ssd13xx_time resolution; /* edges are known only to this sample period; 0 for exact times */
    uint32_t events;         /* SSD13XX_EVENT bits for which `listen` is called */
    void (*listen)(void *listener, const ssd13xx_event *event);
    void *listener;
} ssd13xx_config;

/* What the chip owes the bus. */
typedef struct {
    bool reading;         /* a parallel read is under way */
    uint16_t value, mask; /* its word (or that of the last read), and which bits of it are defined */
    ssd13xx_trust trust;
    bool owns_sda; /* I2C: this clock is the chip's, to acknowledge or to send a bit */
    bool sends_bit;
    bool sda_low;
    ssd13xx_trust sda_trust;
} ssd13xx_drive;

/* Private parts of the state, here only so that the caller can own it. */
#include "ssd13xx_state.h"

typedef struct {
    /* Read these freely. */
    ssd13xx_config config;
    ssd13xx_time now;
    uint32_t pins;
    ssd13xx_drive drive;
    uint64_t command_bytes, data_bytes, reads; /* a 16-bit data word counts as two bytes */
    uint64_t frames;                           /* begun since power-up */
    uint8_t reg[SSD13XX_REG_COUNT], reg_trust[SSD13XX_REG_COUNT];
    uint16_t ram[SSD13XX_MAX_CELLS]; /* [page * columns + SEG]; on a colour chip [row * columns + column] */
    uint8_t ram_trust[SSD13XX_MAX_CELLS];
    uint64_t picture_version; /* grows whenever the picture may have changed */
    ssd13xx_timing timing[SSD13XX_PARAM_COUNT];
    ssd13xx_finding findings[SSD13XX_RULE_COUNT];

    ssd13xx_private private_state;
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
    unsigned rows;        /* the MUX ratio */
    unsigned row_clocks;  /* K, in display clocks */
    unsigned drive_start; /* phases 1 and 2 */
    unsigned divide;      /* D */
    ssd13xx_trust trust;
    ssd13xx_time oscillator_period;
    ssd13xx_time least_period, most_period; /* that the datasheet allows it; 0 where it sets no bound */
    ssd13xx_time frame_period;
} ssd13xx_frame;

/* One row period. SEG i carries current for width[i] display clocks from `drive_start`. */
typedef struct {
    unsigned com; /* the pin */
    unsigned ram_row;
    ssd13xx_trust com_trust;
    uint8_t width[SSD13XX_MAX_SEGMENTS];
    uint8_t trust[SSD13XX_MAX_SEGMENTS];
    uint16_t cell[SSD13XX_MAX_SEGMENTS]; /* of RAM that it shows */
} ssd13xx_row;

enum { SSD13XX_SEG_WORDS = (SSD13XX_MAX_SEGMENTS + 63) / 64 };

typedef struct {
    uint64_t seg[SSD13XX_SEG_WORDS], seg_known[SSD13XX_SEG_WORDS];
    uint64_t com; /* a bit per selected pin */
    bool fr;      /* high during the first row */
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
/* Makes RAM unknown, as after a write that a reset cut short. */
void ssd13xx_forget(ssd13xx *model, ssd13xx_window window);

/* No datasheet says which pixels make up a sloped line. If the last drawing was one, and `ram` (laid out like
 * the model's) holds a connected line within half a pixel of the ideal one, the model takes that for its own.
 * With NULL, the pixels that are a matter of choice become unknown. */
void ssd13xx_adopt_line(ssd13xx *model, const uint16_t *ram);

typedef struct {
    uint8_t red, green, blue;
    uint8_t trust;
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
