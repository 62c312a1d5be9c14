/* Vectors: bus-independent test programs (docs/vectors.md). */
#ifndef OLEDCHECK_STIMULUS_VECTOR_H
#define OLEDCHECK_STIMULUS_VECTOR_H

#include <stdio.h>

#include "base/error.h"
#include "ssd13xx.h"

typedef enum {
    STEP_RESET,       /* `time` is the pulse, or 0 for the AC table's */
    STEP_COMMAND,     /* `words`, as one transfer */
    STEP_DATA,        /* `words` are bytes; a wide bus packs them */
    STEP_READ,        /* a data read for each of `words`, which must match in the bits of `masks` */
    STEP_STATUS,      /* the same for status reads */
    STEP_WAIT,        /* `time` */
    STEP_WAIT_FRAMES, /* `number` */
    STEP_WAIT_READY,
    STEP_EXPECT_RAM,
    STEP_EXPECT_PICTURE,
    STEP_EXPECT_FINDING, /* `text` is a rule that the stimulus before it must have broken */
} step_kind;

typedef struct {
    step_kind kind;
    long line;
    uint16_t *words, *masks;
    size_t count;
    ssd13xx_time time;
    unsigned number;
    char *text;
} step;

typedef struct {
    char *path;
    char *name;            /* the file's stem */
    char *feature;         /* the row of the conformance table that it speaks for, or NULL */
    uint32_t buses;        /* a bit per ssd13xx_bus on which it can run */
    bool needs_oscillator; /* `clock internal`: it must not be hurried through the CL pin */
    bool sa0;              /* `address 3D` */
    const ssd13xx_panel *panel;
    step *steps; /* repeats are unrolled, and images are data */
    size_t step_count;
} vector;

vector *vector_load(const char *path, const ssd13xx_chip *chip, error *err);
void vector_free(vector *vec);

/* Writes text that loads as the same vector. */
void vector_write(const vector *vec, const ssd13xx_chip *chip, FILE *stream);

#endif
