/* Each chip's tables, and the decoder that reads commands by them. Part of ssd13xx.h. */
#ifndef SSD13XX_CHIP_H
#define SSD13XX_CHIP_H

#include "ssd13xx_bus.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Commands ---- */

typedef enum {
    SSD13XX_NO_REG = 0,
    SSD13XX_REG_COLUMN = 1, /* the address pointer; "page" is the row on a colour chip */
    SSD13XX_REG_PAGE = 2,
    SSD13XX_REG_COLUMN_START = 3,
    SSD13XX_REG_COLUMN_END = 4,
    SSD13XX_REG_PAGE_START = 5,
    SSD13XX_REG_PAGE_END = 6,
    SSD13XX_REG_COLUMN_LOW = 7, /* the start address of page mode */
    SSD13XX_REG_COLUMN_HIGH = 8,
    SSD13XX_REG_ADDRESS_MODE = 9, /* ssd13xx_address_mode */
    SSD13XX_REG_SEGMENT_REMAP = 10,
    SSD13XX_REG_DISPLAY_ON = 11,
    SSD13XX_REG_ENTIRE_ON = 12,
    SSD13XX_REG_INVERSE = 13,
    SSD13XX_REG_START_LINE = 14,
    SSD13XX_REG_OFFSET = 15,
    SSD13XX_REG_MUX = 16, /* as sent: the ratio less one */
    SSD13XX_REG_COM_REVERSE = 17,
    SSD13XX_REG_COM_ALTERNATE = 18,
    SSD13XX_REG_COM_SWAP = 19,
    SSD13XX_REG_DIVIDE = 20,
    SSD13XX_REG_OSCILLATOR = 21,
    SSD13XX_REG_PHASE1 = 22,
    SSD13XX_REG_PHASE2 = 23,
    SSD13XX_REG_SCROLL_ACTIVE = 24,
    SSD13XX_REG_SCROLL_TOP = 25,
    SSD13XX_REG_SCROLL_ROWS = 26,
    SSD13XX_REG_AREA_COLOUR = 27,
    SSD13XX_REG_PULSE_WIDTH = 28,  /* four: the background, then colours A to C */
    SSD13XX_REG_BANK = 32,         /* 26: the colour of each */
    SSD13XX_REG_DISPLAY_MODE = 58, /* A4h to A7h of a colour chip, from 0 */
    SSD13XX_REG_COLOUR_REVERSE = 59,
    SSD13XX_REG_GREY = 60, /* 32: the pulse widths of GS1, GS3, ... GS63 */
    /* From here on, ask ssd13xx_reg_drives_outputs whether they have a say in COM and SEG. */
    SSD13XX_REG_CONTRAST = 92, /* of colour A, on a colour chip */
    SSD13XX_REG_CONTRAST_B = 93,
    SSD13XX_REG_CONTRAST_C = 94,
    SSD13XX_REG_MASTER_CURRENT = 95,
    SSD13XX_REG_DIM = 96,
    SSD13XX_REG_DIM_CONTRAST_A = 97,
    SSD13XX_REG_DIM_CONTRAST_B = 98,
    SSD13XX_REG_DIM_CONTRAST_C = 99,
    SSD13XX_REG_DIM_PRECHARGE = 100,
    SSD13XX_REG_PRECHARGE_A = 101,
    SSD13XX_REG_PRECHARGE_B = 102,
    SSD13XX_REG_PRECHARGE_C = 103,
    SSD13XX_REG_PRECHARGE_LEVEL = 104,
    SSD13XX_REG_VCOMH = 105,
    SSD13XX_REG_INTERNAL_VCOMH = 106,
    SSD13XX_REG_CHARGE_PUMP = 107, /* or DC-DC converter */
    SSD13XX_REG_MASTER_CONFIG = 108,
    SSD13XX_REG_LOW_POWER = 109,
    SSD13XX_REG_POWER_SAVE = 110,
    SSD13XX_REG_GPIO = 111,
    SSD13XX_REG_LOCK = 112,
    SSD13XX_REG_PIXEL_FORMAT = 113,
    SSD13XX_REG_FILL = 114,
    SSD13XX_REG_REVERSE_COPY = 115,
    SSD13XX_REG_READ_MODIFY_WRITE = 116, /* between E0h and EEh */
    SSD13XX_REG_PUMP_VOLTAGE = 117,      /* SH1106: 30h to 33h, from 0. SSD1315: bit 7 of 8Dh */
    SSD13XX_REG_PUMP_BOOST = 118,        /* SSD1315: bit 0 of 8Dh */
    SSD13XX_REG_INTERNAL_IREF = 119,
    SSD13XX_REG_IREF_CURRENT = 120, /* 19 or 30 uA */
    SSD13XX_REG_FADE = 121,
    SSD13XX_REG_BLINK = 122, /* with FADE: it fades back in */
    SSD13XX_REG_FADE_INTERVAL = 123,
    SSD13XX_REG_ZOOM = 124,
    SSD13XX_REG_COUNT
} ssd13xx_reg;

enum { SSD13XX_MAX_REGS = 192 }; /* the most that SSD13XX_REG_COUNT will be */

typedef enum { SSD13XX_HORIZONTAL = 0, SSD13XX_VERTICAL = 1, SSD13XX_PAGED = 2 } ssd13xx_address_mode;

const char *ssd13xx_reg_name(ssd13xx_reg reg); /* "column_start"; NULL for SSD13XX_NO_REG */

/* Bits of a command. Bits in no field are "don't care". A field without a name is fixed at `min`.
 * One of no width is not sent at all: the opcode implies that `reg` becomes `min`. */
typedef struct {
    const char *name;   /* "start" */
    uint8_t byte;       /* 0 is the opcode */
    uint8_t lsb, width; /* its bits within that byte */
    uint8_t min, max;   /* the valid values */
    ssd13xx_reg reg;    /* where it is stored, if anywhere */
    uint8_t reset;      /* the register's value after a reset */
    bool reset_unknown; /* the datasheet gives none */
    uint8_t step;       /* only min, min + step, ... max are valid */
    SSD13XX_RESERVED_WORD;
} ssd13xx_field;

/* What a command does beyond storing its fields. */
typedef enum {
    SSD13XX_DO_STORE = 0,
    SSD13XX_DO_SET_COLUMN_NIBBLE = 1,
    SSD13XX_DO_SET_PAGE = 2,
    SSD13XX_DO_SET_COLUMN_WINDOW = 3,
    SSD13XX_DO_SET_PAGE_WINDOW = 4,
    SSD13XX_DO_SET_UP_SCROLL = 5,
    SSD13XX_DO_SET_SCROLL_AREA = 6,
    SSD13XX_DO_SWITCH_SCROLL = 7,
    SSD13XX_DO_SCROLL_CONTENT = 8,
    SSD13XX_DO_DRAW_LINE = 9,
    SSD13XX_DO_DRAW_RECTANGLE = 10,
    SSD13XX_DO_COPY = 11,
    SSD13XX_DO_DIM = 12,
    SSD13XX_DO_CLEAR = 13,
    SSD13XX_DO_LATER_SILICON = 14,    /* in no table of this datasheet, but later revisions take it */
    SSD13XX_DO_READ_MODIFY_WRITE = 15 /* begins or ends it */
} ssd13xx_action;

enum { SSD13XX_MAX_COMMAND = 33 }; /* bytes, the opcode included */

typedef struct {
    uint8_t first, last;         /* the opcodes */
    uint8_t arguments;           /* bytes after the opcode */
    const char *name;            /* "Set Column Address" */
    const char *section;         /* of the datasheet */
    ssd13xx_action action;       /* what it does beyond storing its fields */
    const ssd13xx_field *fields; /* NULL if it has none */
    size_t field_count;          /* of `fields` */
    SSD13XX_RESERVED_WORD;
} ssd13xx_command;

/* ---- Chips ---- */

/* The most that any chip will have under this soname. Size buffers by these, and loops by the chip. */
enum {
    SSD13XX_MAX_CELLS = 96 * 64,
    SSD13XX_MAX_SEGMENTS = 96 * 3,
    SSD13XX_MAX_COLUMNS = 160,
    SSD13XX_MAX_ROWS = 64,
    SSD13XX_MAX_PIXELS = 160 * 64
};

/* A glass and its wiring, upright with the remap settings that common drivers send. */
typedef struct {
    const char *name;       /* "128x64" */
    unsigned width, height; /* in pixels */
    unsigned first_column;  /* the column address of its left edge, when upright */
    bool alternate;         /* wired for the alternative (odd/even) COM pin configuration */
    SSD13XX_RESERVED_WORD;
} ssd13xx_panel;

/* The supplies: their absolute maximum ratings, and the order in which they come and go. VCC is the panel's.
 */
typedef struct {
    const char *ratings;                   /* where the datasheet has them: "table 11-1" */
    unsigned most_vdd, most_vcc;           /* millivolts */
    unsigned input_over_vdd;               /* millivolts by which an input may exceed VDD */
    const char *sequence;                  /* likewise; NULL if it gives no order, and then the rest is 0 */
    ssd13xx_time vdd_to_reset;             /* t0: from a stable VDD until a low RES# counts */
    ssd13xx_time reset_hold;               /* t1: how long it then stays low */
    ssd13xx_time reset_to_vcc;             /* t2: from the fall of RES# */
    ssd13xx_time usual_vcc_to_display_on;  /* recommended, not required */
    ssd13xx_time usual_vcc_off_to_vdd_off; /* tOFF, likewise */
    bool allows_no_off_wait;               /* the datasheet gives tOFF a minimum of 0 */
    bool vcc_follows_release;              /* VCC waits for the rise of RES# */
    uint64_t reserved[4];                  /* for later members */
} ssd13xx_power;

typedef struct ssd13xx_traits ssd13xx_traits; /* private */

/* Chips of one command set mean much the same by an opcode that they share, so their drivers get mixed up. */
typedef enum { SSD13XX_MONOCHROME_COMMANDS = 0, SSD13XX_COLOUR_COMMANDS = 1 } ssd13xx_command_set;

typedef struct {
    const char *name;       /* "ssd1306" */
    const char *title;      /* "SSD1306" */
    unsigned columns, rows; /* of the whole matrix, in pixels */
    unsigned pages;         /* RAM is pages x columns cells; a colour chip has a page per row */
    unsigned segments;      /* SEG pins */
    bool colour;            /* a cell is a 16-bit C B A pixel, not eight rows of one bit */
    bool has_form2;         /* CS# may be the 8080 strobe */
    bool e_high_is_pwcsh;   /* 6800: PWCSH is the access and PWCSL the gap, not the reverse */
    bool needs_nop;         /* SPI: CS# must not rise straight after data */
    unsigned oscillator_hz, oscillator_min_hz, oscillator_max_hz; /* at the reset setting */
    ssd13xx_time wake_time;                                       /* tAF */
    ssd13xx_ac_table ac[SSD13XX_8080 + 1];                        /* by bus family; each includes RES# */
    const char *addressing_section;     /* where the datasheet says how the pointer moves */
    const ssd13xx_command *commands;    /* its command table */
    size_t command_count;               /* rows in it */
    const ssd13xx_panel *panels;        /* the first is the whole matrix */
    size_t panel_count;                 /* of `panels` */
    const ssd13xx_traits *traits;       /* private */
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
    const ssd13xx_power *power;         /* its supplies */
    uint64_t reserved[15];              /* for later members */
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
    uint64_t reserved[2];               /* for later members */
} ssd13xx_decoder;

void ssd13xx_decoder_init(ssd13xx_decoder *decoder, const ssd13xx_chip *chip);
ssd13xx_decoded ssd13xx_decode(ssd13xx_decoder *decoder, uint8_t byte);
/* The command that still lacks arguments, or NULL. */
const ssd13xx_command *ssd13xx_decoder_open(const ssd13xx_decoder *decoder);
/* Forgets the command, as a reset does: the next byte is an opcode. */
void ssd13xx_decoder_drop(ssd13xx_decoder *decoder);

#ifdef __cplusplus
}
#endif

#endif
