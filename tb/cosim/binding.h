/* Binding files: how a design attaches to the harness (docs/bindings.md). */
#ifndef OLEDCHECK_COSIM_BINDING_H
#define OLEDCHECK_COSIM_BINDING_H

#include "base/error.h"
#include "ssd13xx.h"

enum { MAX_CLOCKS = 4 };

/* One `key = value` line. `value` is NULL where an optional line is absent. */
typedef struct {
    char *key, *value;
    long line;
} setting;

typedef struct {
    setting *items;
    size_t count;
} settings;

typedef struct {
    char *path;
    const ssd13xx_chip *chip;
    uint32_t buses;      /* a bit per ssd13xx_bus */
    bool claims[256];    /* by opcode; all of them without a `commands` line */
    unsigned latency;    /* in cycles of the first clock */
    bool field_required; /* `field = required`: differing from field behaviour is an error, not a warning */

    size_t clock_count;
    uint64_t clock_hz[MAX_CLOCKS];

    uint32_t pins_used; /* the harness pins that [ports] mentions */
    bool has_ram, has_read_data, has_ack, has_scan, has_picture;
    uint64_t cl_hz;    /* [scan] cl: the rate at which to drive CL, or 0 if the core has no such pin */
    ssd13xx_time wake; /* [scan] wake: the core's delay after AFh, or -1 if it is not declared */
    size_t register_count;
    ssd13xx_reg registers[SSD13XX_REG_COUNT]; /* [registers], in the order of design_read_registers */
} binding;

binding *binding_load(const char *path, error *err);
void binding_free(binding *bind);

#endif
