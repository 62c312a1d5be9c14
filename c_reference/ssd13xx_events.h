/* What the model tells its caller: findings, measurements and events. Part of ssd13xx.h. */
#ifndef SSD13XX_EVENTS_H
#define SSD13XX_EVENTS_H

#include "ssd13xx_chip.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Findings ---- */

typedef enum { SSD13XX_NOTE = 0, SSD13XX_WARNING = 1, SSD13XX_ERROR = 2 } ssd13xx_severity;

/* Rules below SSD13XX_PARAM_COUNT are the timing parameters. The numbers from there to SSD13XX_MAX_PARAMS are
 * reserved for more of them, and are never broken. */
typedef enum {
    SSD13XX_RULE_SHORT_BYTE = 48,
    SSD13XX_RULE_BOTH_STROBES = 49,
    SSD13XX_RULE_STROBE_ORDER = 50,
    SSD13XX_RULE_CONTROL_BYTE = 51,
    SSD13XX_RULE_NO_ACK = 52,
    SSD13XX_RULE_SERIAL_READ = 53,
    SSD13XX_RULE_ACCESS_IN_RESET = 54,
    SSD13XX_RULE_UNKNOWN_COMMAND = 55,
    SSD13XX_RULE_LATER_SILICON = 56,
    SSD13XX_RULE_INVALID_ARGUMENT = 57,
    SSD13XX_RULE_FIXED_BITS = 58,
    SSD13XX_RULE_SPLIT_COMMAND = 59,
    SSD13XX_RULE_DATA_IN_COMMAND = 60,
    SSD13XX_RULE_WRONG_MODE = 61,
    SSD13XX_RULE_UNKNOWN_POINTER = 62,
    SSD13XX_RULE_SCROLL_ACCESS = 63,
    SSD13XX_RULE_SCROLL_RACE = 64,
    SSD13XX_RULE_SCROLL_SETUP = 65,
    SSD13XX_RULE_SCROLL_AREA = 66,
    SSD13XX_RULE_PUMP_ORDER = 67,
    SSD13XX_RULE_MISSING_NOP = 68,
    SSD13XX_RULE_LOCKED = 69,
    SSD13XX_RULE_CONTENT_SCROLL = 70,
    SSD13XX_RULE_BUSY = 71,
    SSD13XX_RULE_PARTIAL_PIXEL = 72,
    SSD13XX_RULE_MASTER_CONFIG = 73,
    SSD13XX_RULE_PRECHARGE_GROUP = 74,
    SSD13XX_RULE_COUNT
} ssd13xx_rule;

enum { SSD13XX_MAX_RULES = 96 }; /* the most that SSD13XX_RULE_COUNT will be */

typedef struct {
    const char *name;          /* stable: "short-byte", "tDSW" */
    ssd13xx_severity severity; /* of a breach */
    const char *fix;           /* what to do about it */
} ssd13xx_rule_info;

/* A reserved number gives a note named "reserved-N", so that a loop up to SSD13XX_RULE_COUNT is safe. */
ssd13xx_rule_info ssd13xx_rule_of(ssd13xx_rule rule);
bool ssd13xx_rule_exists(ssd13xx_rule rule);

/* Every breach of one rule. The times and message are those of the first. */
typedef struct {
    uint64_t count;          /* 0 if the rule has held */
    ssd13xx_time from, time; /* the interval measured, or the same instant twice */
    char message[200];       /* what happened, in a sentence */
} ssd13xx_finding;

typedef enum {
    SSD13XX_UNSEEN = 0,
    SSD13XX_PASS = 1,
    SSD13XX_UNRESOLVED = 2,
    SSD13XX_FAIL = 3
} ssd13xx_verdict;

enum { SSD13XX_MARGIN_BINS = 24 };

/* On I2C, tLOW and tHIGH have a worst case even where the table has no row for them. It is SSD13XX_MAX_TIME
 * until one is measured. */
typedef struct {
    bool applies;                            /* the bus's table has this row */
    ssd13xx_verdict verdict;                 /* the worst so far */
    ssd13xx_time limit, worst;               /* the table's value, and the interval with the least margin */
    ssd13xx_time worst_from, worst_to;       /* the edges of the worst case */
    uint64_t checked;                        /* how many intervals were measured */
    uint64_t histogram[SSD13XX_MARGIN_BINS]; /* by margin: negative, under 1 ns, then from 1, 2, 4, ... ns */
} ssd13xx_timing;

/* ---- Events ---- */

typedef struct {
    unsigned column_start, column_end, page_start, page_end; /* inclusive, in the coordinates of `ram` */
} ssd13xx_window;

typedef enum {
    SSD13XX_ON_RESET = 0,         /* RES# fell */
    SSD13XX_ON_SELECT = 1,        /* CS# fell, or I2C START (`value` is 1 for a repeated one) */
    SSD13XX_ON_DESELECT = 2,      /* CS# rose, or I2C STOP */
    SSD13XX_ON_ADDRESS = 3,       /* I2C: `value` is the address byte  */
    SSD13XX_ON_CONTROL = 4,       /* I2C: `value` is a control byte */
    SSD13XX_ON_WRITE = 5,         /* `value` reached the chip, before it acts on it; began at `from` */
    SSD13XX_ON_READ = 6,          /* a read ended: `value`, of which the bits in `mask` have `trust` */
    SSD13XX_ON_COMMAND = 7,       /* `bytes` ran; `command` is NULL for an unknown opcode; began at `from` */
    SSD13XX_ON_CELL = 8,          /* ram[`cell`] was written with `value`; it had `trust` before */
    SSD13XX_ON_BEFORE_REDRAW = 9, /* `ram` is about to change as in the next event */
    SSD13XX_ON_REDRAW = 10, /* the chip began to rewrite `window` by itself, and is done after `duration` */
    SSD13XX_ON_VERTICAL_STEP = 11, /* a vertical scroll moved on, to an offset of `value` rows */
    SSD13XX_ON_WRAP = 12, /* the pointer wrapped; `value` has bit 0 for the column and bit 1 for the page */
    SSD13XX_ON_REGISTER = 13,    /* register `value` changed */
    SSD13XX_ON_MEASUREMENT = 14, /* parameter `value` was measured between `from` and `time` */
    SSD13XX_ON_FINDING = 15      /* rule `value` was broken between `from` and `time` */
} ssd13xx_event_kind;

#define SSD13XX_EVENT(kind) (UINT32_C(1) << (kind))

typedef struct {
    ssd13xx_event_kind kind;    /* says which of the other members are set */
    ssd13xx_time from, time;    /* when it began, and now */
    unsigned value, mask, cell; /* a word, register or rule; a read's defined bits; an index into `ram` */
    union {
        bool dc;             /* ON_WRITE and ON_READ: D/C# is high, so this is RAM data */
        bool is_own_address; /* ON_ADDRESS: the chip is the one addressed */
        bool flag;           /* an older name for either */
    };
    ssd13xx_trust trust;            /* ON_READ and ON_CELL */
    const ssd13xx_command *command; /* ON_COMMAND: its row in the chip's table */
    const uint8_t *bytes;  /* ON_COMMAND: the opcode and arguments, valid until the listener returns */
    ssd13xx_window window; /* ON_BEFORE_REDRAW and ON_REDRAW */
    ssd13xx_time duration; /* ON_REDRAW */
    uint64_t reserved[2];  /* for later members */
} ssd13xx_event;

#ifdef __cplusplus
}
#endif

#endif
