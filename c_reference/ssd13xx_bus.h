/* Time, pins, buses and their AC tables. Part of ssd13xx.h. */
#ifndef SSD13XX_BUS_H
#define SSD13XX_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for a later member. It has no name, so that an initialiser which lists every member stays complete. */
#define SSD13XX_RESERVED_WORD                                                                                \
    uint64_t:                                                                                                \
    64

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
    SSD13XX_SPI4 = 0,
    SSD13XX_SPI3 = 1,
    SSD13XX_I2C = 2,
    SSD13XX_6800 = 3,
    SSD13XX_8080 = 4,
    SSD13XX_6800_9 = 5,
    SSD13XX_8080_9 = 6,
    SSD13XX_6800_16 = 7,
    SSD13XX_8080_16 = 8,
    SSD13XX_BUS_COUNT
} ssd13xx_bus;

typedef struct {
    const char *name;   /* "spi4", "8080-16" */
    ssd13xx_bus family; /* SSD13XX_6800 or SSD13XX_8080 for their wide forms, else the bus itself */
    unsigned width;     /* bits in a word: 8, 9 or 16 */
    uint32_t pins;      /* the pins that it uses, RES# included */
    uint32_t idle;      /* their levels at rest */
    unsigned select;    /* BS[3:0] */
    SSD13XX_RESERVED_WORD;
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
    SSD13XX_UNKNOWN = 0, /* never written, or defined nowhere */
    SSD13XX_FIELD = 1,   /* what shipping drivers rely on, or our reading where the datasheet is silent */
    SSD13XX_STATED = 2   /* what the datasheet says */
} ssd13xx_trust;

/* ---- AC tables ---- */

/* Where a table has separate rows for writes and reads, the plain name is the write row. */
typedef enum {
    SSD13XX_TCYCLE = 0,
    SSD13XX_TCYCLE_READ = 1,
    SSD13XX_TAS = 2,
    SSD13XX_TAH = 3,
    SSD13XX_TCSS = 4,
    SSD13XX_TCS = 5,
    SSD13XX_TCSH = 6,
    SSD13XX_TCSF = 7,
    SSD13XX_TDSW = 8,
    SSD13XX_TDHW = 9,
    SSD13XX_TDW = 10,
    SSD13XX_TCLKL = 11,
    SSD13XX_TCLKH = 12,
    SSD13XX_TPWLW = 13,
    SSD13XX_TPWLR = 14,
    SSD13XX_TPWHW = 15,
    SSD13XX_TPWHR = 16,
    SSD13XX_PWCSL = 17,
    SSD13XX_PWCSL_READ = 18,
    SSD13XX_PWCSH = 19,
    SSD13XX_PWCSH_READ = 20,
    SSD13XX_TACC = 21,
    SSD13XX_TDHR = 22,
    SSD13XX_TOH = 23,
    SSD13XX_THSTART = 24,
    SSD13XX_THD = 25,
    SSD13XX_THD_OUT = 26,
    SSD13XX_TSD = 27,
    SSD13XX_TSSTART = 28,
    SSD13XX_TSSTOP = 29,
    SSD13XX_TIDLE = 30,
    SSD13XX_TR = 31,
    SSD13XX_TF = 32,
    SSD13XX_TRES = 33,
    SSD13XX_TREC = 34, /* RES# rise to the first access */
    SSD13XX_TLOW = 35,
    SSD13XX_THIGH = 36,
    SSD13XX_PARAM_COUNT
} ssd13xx_param;

enum { SSD13XX_MAX_PARAMS = 48 }; /* the most that SSD13XX_PARAM_COUNT will be */

typedef struct {
    const char *name;    /* "tDSW"; also the name of the rule that reports it */
    const char *meaning; /* "write data set-up time" */
    bool is_maximum;     /* its limit is the longest interval, not the shortest */
    bool of_chip;        /* the chip's promise, not the host's duty */
    SSD13XX_RESERVED_WORD;
} ssd13xx_param_info;

typedef struct {
    ssd13xx_param param; /* the row */
    ssd13xx_time limit;  /* an interval equal to it passes */
} ssd13xx_limit;

typedef struct {
    const char *source;          /* "table 13-4" */
    const ssd13xx_limit *limits; /* its rows */
    size_t count;                /* 0: the chip has no such bus */
} ssd13xx_ac_table;

const ssd13xx_param_info *ssd13xx_param_of(ssd13xx_param param);

#ifdef __cplusplus
}
#endif

#endif
