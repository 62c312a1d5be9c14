/* What a built design exports. The generated wrapper gives every design these ports, so one shim serves all.
 */
#ifndef OLEDCHECK_DESIGN_BUILD_SHIM_H
#define OLEDCHECK_DESIGN_BUILD_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* Bits of `status`, which holds all that must be looked at on every clock. A host's are in binding.h. */
enum {
    STATUS_D = 0xFFFF, /* read data; 0 unless STATUS_DRIVES_D */
    STATUS_DRIVES_D = 1 << 16,
    STATUS_SDA_LOW = 1 << 17, /* the design pulls SDA low */
    STATUS_DCLK = 1 << 18,
    STATUS_FR = 1 << 19,
    STATUS_PIXEL_VALID = 1 << 20, /* or a raster's data-enable */
    STATUS_HSYNC = 1 << 21,
    STATUS_VSYNC = 1 << 22,
    STATUS_STOPPED = 1 << 30, /* see `stopped`; of a host too */
};

/* How the harness and a running instance see each other, beyond its ports. */
typedef struct {
    const int64_t *now; /* in: the time in picoseconds, for $time. It is 0 while this is NULL */
    double edge_time;   /* in: by which each edge of run_quietly after the first is later */

    const unsigned char *state; /* every register and memory that bears on the wrapper's outputs */
    size_t state_size;          /* a multiple of 8 */
    uint64_t outside_reads;     /* how often it has read $time or $random, which are not in `state` */
    const void *word;           /* in: eight bytes, at whose `value` run_quietly ends */
    uint64_t value;
} shim_watch;

static inline void shim_watch_nothing(shim_watch *watch) {
    static const uint64_t zero = 0;
    watch->word = &zero;
    watch->value = 1;
}

static inline bool shim_watch_matches(const shim_watch *watch) {
    return memcmp(watch->word, &watch->value, sizeof watch->value) == 0;
}

/* Pointers straight into one instance's ports. Outputs that the binding leaves out read as 0. */
typedef struct {
    uint8_t *clocks[12]; /* MAX_CLOCKS */
    uint32_t *pins;      /* in: the host's levels, as in ssd13xx.h, CL included */
    uint8_t *bus;        /* in: an ssd13xx_bus */
    uint8_t *cls, *sa0;
    const uint32_t *status;
    const uint32_t *seg; /* ten words, SEG0 first */
    const uint64_t *com;
    const uint32_t
        *pixel; /* x << 24 | y << 16 | value; a host's `status` as its last latching edge found it */
    shim_watch *watch;
} shim_ports;

/* One of Verilator's coverage points. */
typedef struct {
    uint32_t *reached; /* 0 until it is */
    const char *file;
    int line, column;
    const char *page;    /* the kind and the module: "v_toggle/my_oled" */
    const char *comment; /* "else", "count[3]" */
    const char *lines;   /* that it stands for: "12,14-16" */
} shim_point;

typedef struct {
    /* Registers and memories power up as drawn from `seed`, or as zeros if it is 0. */
    void *(*create)(uint64_t seed, shim_ports *ports);
    void (*destroy)(void *instance);
    /* Inputs start at 0. The first call runs the initial blocks and sees no edge. Does nothing once stopped.
     */
    void (*eval)(void *instance);
    /* Cells are numbered as in the model's RAM. A few nanoseconds a cell, and no eval. */
    void (*read_cells)(void *instance, unsigned first, unsigned count, uint16_t *cells);
    void (*read_registers)(void *instance, uint8_t *values);
    /* NULL, or why the design stopped itself ($finish, $stop, $fatal, an assertion, a loop that does not
     * end). */
    const char *(*stopped)(void *instance);
    /* NULL unless built for tracing. VCD in picoseconds; `trace` records the values at `time`, which must
     * grow. */
    bool (*open_trace)(void *instance, const char *path);
    void (*trace)(void *instance, int64_t time);
    /* NULL, or a file that $readmemh or $readmemb cannot open at power-up, and why. */
    const char *(*missing_file)(void);
    /* In a build with planted faults: the one that new instances have. */
    void (*select_fault)(int site, int fault);
    /* None unless built for coverage. Every instance has the same, in the same order. */
    const shim_point *(*cover_points)(void *instance, size_t *count);
    /* Of a running host only. Toggles the first clock and evaluates, until `status` changes, the watched word
     * matches or `most` edges have passed. Returns how many. */
    unsigned (*run_quietly)(void *instance, unsigned most);
    /* A new instance ignores its assertions. From this call on, one that fails stops it. */
    void (*start_assertions)(void *instance);
    const char *const *undriven; /* the names of signals that nothing drives, and then NULL */
} shim;

/* The shared object's one symbol. The design opens its own files as design/data/data_files.h says. */
typedef FILE *shim_opener(const char *places, const char *name, const char *mode, char **problem);
typedef const shim *shim_entry(const char *places, shim_opener *open);
#define SHIM_ENTRY "oledcheck_shim"

/* In a trace, the harness wires are in TOP.oledcheck and the design is TOP.oledcheck.dut. */
#define WRAPPER_MODULE "oledcheck"

#endif
