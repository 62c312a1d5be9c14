/* Constrained random programs, drawn from a chip's tables (docs/guides/verify-a-core.md). */
#ifndef OLEDCHECK_SOURCE_RANDOM_PROGRAM_H
#define OLEDCHECK_SOURCE_RANDOM_PROGRAM_H

#include "design/binding/binding.h"
#include "source/vector/vector.h"

typedef struct {
    const binding *bind; /* programs keep to what it claims and shows */
    bool has_sa0;        /* the core can be given I2C address 3Dh */
    bool injects;        /* broken transfers too */
    uint64_t seed;
} program_source;

/* The same arguments give the same vector on any machine. `path` names it in messages. */
vector *random_program(const program_source *source, uint64_t index, ssd13xx_bus bus, const char *path);

#endif
