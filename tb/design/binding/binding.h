/* Binding files: how a design attaches to the harness (docs/reference/bindings.md). */
#ifndef OLEDCHECK_DESIGN_BINDING_BINDING_H
#define OLEDCHECK_DESIGN_BINDING_BINDING_H

#include "base/error.h"
#include "ssd13xx.h"

enum { OSCILLATOR_SETTINGS = 16, MAX_CLOCKS = 12, MAX_ASSUMED = 64 };

/* The wires of a [host]. It gives out its pins as in ssd13xx.h, and takes in read data with the TO_HOST bits.
 */
enum {
    TO_HOST_DRIVES_D = 1 << 16,
    TO_HOST_SDA_LOW = 1 << 17,
    TO_HOST_POR = 1 << 18,     /* the power-on reset is active */
    HOST_PRESS = 1 << 19,      /* only in pins_used: the wrapper makes `press` itself */
    FROM_HOST_CLASH = 1 << 29, /* it drives a line against the chip */
};

/* One `key = value` line. `value` is NULL where an optional line is absent. */
typedef struct {
    char *key, *value;
    long line;
} setting;

typedef struct {
    setting *items;
    size_t count;
} settings;

/* A list that owns its strings. Once it holds any, NULL follows the last, as in argv. */
typedef struct {
    char **items;
    size_t count;
} words;

void words_add(words *list, char *word);
void words_free(words *list);

typedef enum {
    SECTION_CORE, /* or [host] */
    SECTION_CLOCKS,
    SECTION_PORTS,
    SECTION_OUTPUTS,
    SECTION_RAM,
    SECTION_SCAN,
    SECTION_PICTURE,
    SECTION_REGISTERS,
    SECTION_PINS,
    SECTION_COUNT
} section;

typedef enum { PORT_INPUT, PORT_OUTPUT, PORT_INOUT } port_direction;

/* A port of the design's top module. */
typedef struct {
    char *name;
    port_direction direction;
    unsigned width; /* of an element, if it is an array */
    int lowest_index;
    unsigned dimensions;                                  /* unpacked ones */
    enum { PAD_NONE, PAD_SDA, PAD_D, PAD_PULLED_UP } pad; /* the shared line that an inout is on */
    unsigned first_bit;                                   /* of D, for PAD_D */
} design_port;

/* Where the picture stands in a video signal. */
typedef struct {
    bool has_enable, has_vsync;
    unsigned left, top; /* clocks and lines before it */
    unsigned scale_x, scale_y;
    unsigned rows; /* of the chip's picture that it shows */
} raster_layout;

typedef struct {
    char *path;
    const ssd13xx_chip *chip;
    uint32_t buses;         /* a bit per ssd13xx_bus */
    bool claims[256];       /* by opcode; all of them without a `commands` line */
    unsigned latency;       /* in cycles of the first clock */
    ssd13xx_time draw_time; /* that the drawing engine may take to fill a pixel */
    bool field_required; /* `field = required`: differing from field behaviour is an error, not a warning */
    uint8_t
        assumed[MAX_ASSUMED]; /* `assume`: whole commands that the model takes, unsent, after each reset */
    size_t assumed_count;

    bool is_host;       /* [host]: the design drives the display */
    bool is_trial;      /* a host whose pins are still to be found: see build/wrapper_trial.h */
    uint32_t host_pins; /* those that [pins] gives */

    size_t clock_count;
    uint64_t clock_hz[MAX_CLOCKS];
    bool is_rate_guessed[MAX_CLOCKS]; /* `clk = 50MHz?` */

    uint32_t pins_used; /* the harness pins that reach the design */
    bool has_ram, has_read_data, has_ack, has_scan, has_picture;
    bool ram_is_bitwise; /* [ram] writes: a cell may change a bit at a time, while its byte is on the bus */
    uint64_t cl_hz;      /* [scan] cl: the rate at which to drive CL, or 0 if the core has no such pin */
    ssd13xx_time wake;   /* [scan] wake: the core's delay after AFh, or -1 if it is not declared */
    uint64_t oscillator_hz[OSCILLATOR_SETTINGS]; /* [scan] oscillator, or zeros if it is not declared */
    bool views_ram; /* [picture] view = ram: column 0 of page 0 is at the top left, whatever the remaps */
    size_t picture_clock; /* the index of its clock */
    bool has_raster;      /* the picture is a video signal, not an addressed port */
    raster_layout raster;
    size_t register_count;
    ssd13xx_reg registers[SSD13XX_REG_COUNT]; /* [registers], in the order of design_read_registers */

    const char *top;
    words sources, includes, libraries; /* absolute paths */
    words defines, parameters;          /* NAME=VALUE */
    char *data_folder;                  /* where the design's own file reads start */
    words memories;                     /* files that it reads, found by the end of their names */
    bool discards_writes;               /* `file_writes = discard` */
    bool power_up_zero;                 /* the build then ignores the seed of `create` */
    bool ignores_assertions;            /* `assertions = off` */
    bool plain_verilog;                 /* `language = verilog`: .v files are not SystemVerilog */
    settings sections[SECTION_COUNT];   /* as written; [ports] also gains the ports that connect by name */
    words cell_options;      /* for Verilator: the models and stubs of the modules that the sources lack */
    words stubs, stub_texts; /* the modules that are left empty */
    design_port *ports;
    size_t port_count;
} binding;

/* The file alone: `ports`, `pins_used` and what an inout adds to has_ack and has_read_data are not filled. */
binding *binding_read(const char *path, error *err);
/* Whether the design has a way to answer a read on this bus. */
static inline bool binding_answers(const binding *bind, ssd13xx_bus bus) {
    return bus == SSD13XX_I2C ? bind->has_ack : bind->has_read_data;
}
/* NULL if the line is absent. */
const setting *binding_find(const binding *bind, section where, const char *key);
void binding_free(binding *bind);

#endif
