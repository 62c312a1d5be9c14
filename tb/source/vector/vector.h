/* Vectors: bus-independent test programs (docs/reference/vectors.md). */
#ifndef OLEDCHECK_SOURCE_VECTOR_VECTOR_H
#define OLEDCHECK_SOURCE_VECTOR_VECTOR_H

#include <stdio.h>

#include "base/error.h"
#include "ssd13xx.h"

typedef enum {
    STEP_RESET,       /* `time` is the pulse, or 0 for the AC table's */
    STEP_COMMAND,     /* `words`, as one transfer */
    STEP_DATA,        /* `words` are bytes; a wide bus packs them */
    STEP_WORDS,       /* `words` are data as it stands on a 9-bit or 16-bit bus */
    STEP_READ,        /* a data read for each of `words`, which must match in the bits of `masks` */
    STEP_STATUS,      /* the same for status reads */
    STEP_WAIT,        /* `time` */
    STEP_WAIT_FRAMES, /* `number` */
    STEP_WAIT_READY,

    STEP_EXPECT_RAM,     /* `words` under `masks`, from column `x` of page `y` */
    STEP_EXPECT_PICTURE, /* the same for the `value`s of the panel's pixels, along row `y` */
    STEP_EXPECT_COM,     /* the same for the RAM rows (or NO_ROW) that the COM pins from `x` on show */
    STEP_EXPECT_FINDING, /* `text` is a rule that the stimulus before it must have broken; `number` its index
                          */

    STEP_SHORT_BYTE,   /* the first `number` bits (1 to 7) of words[0] as data, then CS# rise or STOP */
    STEP_GLITCH,       /* a pulse of `time` on the pins of mask `number`, on an idle, deselected bus */
    STEP_RESET_WITHIN, /* `number` bits (1 to 7) of command words[0], or half a parallel strobe, then a reset
                        */
    STEP_STRANGER,     /* `words` for another device: with CS# high, or at the 7-bit I2C address `number` */
    STEP_I2C,  /* one raw transfer, `words` from the address byte on; `number` 1: no STOP, so Sr follows */
    STEP_STYLE /* `number` is a bus_style */
} step_kind;

/* Ways of driving a bus that are all legal. A style holds until another of its group, or STYLE_ANY, and means
 * nothing to the other buses. */
typedef enum {
    STYLE_ANY, /* in every group, the driver chooses again */
    STYLE_SPI_MODE0,
    STYLE_SPI_MODE3,
    STYLE_CS_PER_LINE, /* CS# low, or START to STOP, round each line of the vector */
    STYLE_CS_PER_BYTE,
    STYLE_CS_HELD,
    STYLE_STROBE_PIN, /* E, or WR# and RD# */
    STYLE_STROBE_CS,
    STYLE_I2C_STREAM, /* one control byte with Co = 0 */
    STYLE_I2C_PAIRS,  /* a control byte with Co = 1 before each byte */
    STYLE_NO_NOP,     /* the one illegal style: CS# may rise straight after data on the SSD0300's SPI */
    STYLE_COUNT
} bus_style;

const char *bus_style_name(bus_style style);

enum { NO_ROW = 0xFFFF }; /* a COM pin that is never selected */

typedef struct {
    step_kind kind;
    const char *file; /* where it was written: the vector's path, or that of an included file */
    long line;
    uint16_t *words, *masks; /* `masks` is NULL in steps that compare nothing */
    size_t count;
    ssd13xx_time time;
    unsigned number;
    unsigned x, y;
    char *text;
} step;

typedef struct {
    const ssd13xx_chip *chip;
    char *path;
    char *name;                 /* the file's stem */
    char *feature;              /* the row of the conformance table that it speaks for, or NULL */
    uint32_t buses;             /* a bit per ssd13xx_bus on which it can run */
    bool needs_oscillator;      /* `clock internal`: it must not be hurried through the CL pin */
    bool sa0;                   /* `address 3D` */
    const ssd13xx_panel *panel; /* never NULL: the chip's usual glass unless the vector names another */
    step *steps;                /* repeats are unrolled, and images are data */
    size_t step_count;
    char **files; /* what the steps' `file`s point to */
    size_t file_count;
} vector;

vector *vector_load(const char *path, const ssd13xx_chip *chip, error *err);
void vector_free(vector *vec);

/* An error, naming the line if one is to blame, unless it can run on one of these buses (a bit each). */
bool vector_fits(const vector *vec, uint32_t buses, error *err);

/* Writes text that loads as the same vector. */
void vector_write(const vector *vec, const ssd13xx_chip *chip, FILE *stream);
bool vector_save(const vector *vec, const ssd13xx_chip *chip, const char *path, error *err);

/* ---- Building one in memory ---- */

/* No steps yet, and every bus of the chip. `path` names it in messages, and need not exist. */
vector *vector_new(const char *path, const ssd13xx_chip *chip);

/* Appends a deep copy of `from`, and returns it (valid until the next append). Without a `file` and `line` it
 * gets the vector's path and its own place, from 1. `buses` loses those that cannot do the step. */
step *vector_append(vector *vec, const step *from);

/* The same settings with no steps, to append a selection to; and the same with all of them. */
vector *vector_copy_settings(const vector *vec);
vector *vector_copy(const vector *vec);

/* A bit per ssd13xx_bus on which the chip can take this step. */
uint32_t step_buses(const ssd13xx_chip *chip, const step *one);

#endif
