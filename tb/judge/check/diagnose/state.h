/* What the families of faults share. Each family keeps its own part of the state, in constant memory. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_STATE_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_STATE_H

#include "base/memory.h"
#include "base/units.h"
#include "judge/check/diagnose.h"
#include "report/result/rules.h"

enum { OPCODES = 256, MAX_CHIPS = 8, KEPT_BYTES = 48 };

/* Every fault_record of one fault. The message and time are those of the first of the gravest. */
typedef struct {
    uint64_t count;
    ssd13xx_severity severity;
    ssd13xx_time time;
    char message[240];
} fault_record;

typedef struct {
    bool has[OPCODES];
    unsigned count;
} byte_set;

/* How much of the chip's past the capture shows. */
typedef struct {
    bool reset;                     /* RES# was low */
    bool initialised;               /* a set-up sequence was sent */
    bool from_display_off;          /* which began with AEh, so the capture has all of it */
    bool has_data;                  /* since the last reset */
    bool selected;                  /* a transfer is under way */
    byte_set set_up;                /* opcodes since the last data */
    bool stored[SSD13XX_REG_COUNT]; /* a command has set the register */
    ssd13xx_time first_write, last_write;
} history;

typedef enum { AFTER_COMMANDS, AFTER_DATA, AFTER_LONE_CONTROL } i2c_context;

typedef struct {
    struct {
        bool bad_first, bad_later;
        unsigned controls, first, last, payload, since_control, zeros, unknown;
        ssd13xx_time time;
    } transfer;
    i2c_context context; /* what the last sound transfer was */
    unsigned lone_control;
    bool lone_ends_data, lone_is_last, lone_restarted;
    bool addressed;
    uint64_t strangers[128];
} i2c_watch;

typedef struct {
    ssd13xx_time rise, period, dc_time, first_early;
    uint64_t clocks;        /* since CS# fell */
    uint64_t burst;         /* clocks since the last pause */
    uint64_t bursts, nines; /* those of nine clocks */
    uint64_t short_frames, other_width_frames;
    uint64_t frame_bytes, fast_bytes;
    double fast_time;
    unsigned bits, dc_moves, dc_bits, early_byte, early_bits;
    bool has_byte, last_dc, ended_byte, last_was_early, early_dc;
    uint64_t early, harmful, deliberate; /* bytes inside which D/C# moved */
} wire_watch;

typedef struct {
    uint8_t bytes[KEPT_BYTES];
    uint64_t count;
    ssd13xx_time time;
} byte_run;

typedef struct {
    byte_run burst, opening; /* data: since the last command or transfer, and the first of the capture */
    uint8_t last_byte;       /* the last with D/C# low */
    bool interrupts;         /* the data since then came inside a command */
    uint64_t data_since;
    ssd13xx_time data_time;
} dc_watch;

typedef struct {
    uint8_t opcode, swallowed; /* the last command, if its last argument is an opcode too */
    bool has_swallowed;
    uint8_t foreign, argument; /* another chip's opcode, and the argument of it that ran */
    unsigned foreign_left;
    bool spoilt[SSD13XX_REG_COUNT];
    unsigned spoilt_count;
    ssd13xx_time opcode_time, foreign_time, open_time;
    unsigned taken; /* bytes of the open command */
    uint8_t open_opcode, previous;
    bool has_scroll_set_up;
} argument_watch;

typedef struct {
    /* The run of data since the pointer was last set. */
    uint64_t bytes, cells, in_transfer, transfers;
    unsigned column, first_byte, window_cells, screen_cells;
    bool uniform, paged, in_window, moved_on;
    ssd13xx_time time;

    bool column_set, page_set, window_set; /* since the last data */
    bool pointer_known, filled_a_window;
    unsigned offset_rows;
    bool written[SSD13XX_MAX_CELLS];
    uint64_t written_cells; /* at most so many differ from their power-up contents */
    unsigned short_of;      /* the cells that the first short frame should have had */
    bool short_is_plain;    /* it has the length of a host buffer */
    bool short_is_over;     /* the host went on to something else */
} frame_watch;

typedef struct {
    bool was_on, was_pumped;
    ssd13xx_time on_time;
} module_watch;

/* The command bytes as one chip would read them. */
typedef struct {
    const ssd13xx_chip *chip;
    const ssd13xx_command *table[OPCODES];
    ssd13xx_decoder decoder;
    byte_set misfits;
} reading;

struct diagnosis {
    const ssd13xx *model;
    const ssd13xx_chip *chip;
    module_facts facts;
    fault_record seen[RULE_COUNT];
    bool garbled; /* the chip did not get the bytes that the host meant, so their sense proves nothing */
    history past;
    i2c_watch i2c;
    wire_watch wires;
    dc_watch dc;
    argument_watch arguments;
    frame_watch frames;
    module_watch module;
    reading readings[MAX_CHIPS], *own;
    size_t reading_count;
    bool has_sh1106_supply; /* AD 8A or AD 8B was sent */
};

/* ---- verdict.c ---- */

void record_fault(diagnosis *state, rule_id fault, ssd13xx_severity severity, ssd13xx_time time,
                  const char *format, ...) PRINTF_LIKE(5, 6);
void explain(result *res, rule_id rule, const char *cause);
void fold_effects(result *res, rule_id cause);
void report_faults(diagnosis *state, result *res);

/* ---- history.c ---- */

void byte_set_add(byte_set *set, uint8_t byte);
void history_event(diagnosis *state, const ssd13xx_event *event); /* after the families have seen it */
bool follows_set_up(const diagnosis *state);
/* How sure a finding about a register can be: an error if the capture shows its value, a warning if the value
 * is only likely, and a note if it was set before the capture began. */
ssd13xx_severity certainty_of(const diagnosis *state, ssd13xx_reg reg);
void excuse_late_start(const diagnosis *state, result *res);

/* ---- chip_fit.c ---- */

void chip_fit_start(diagnosis *state);
/* Whether every argument is in range and has no bit set that the table gives no use. */
bool is_well_formed(const ssd13xx_command *command, const uint8_t *bytes);
/* A chip of the same kind (monochrome or colour) on which the opcode has arguments, or NULL. */
const reading *relative_with(const diagnosis *state, uint8_t opcode);

/* A chip with spare columns on both sides of a glass as wide as this chip's RAM, or NULL. */
const ssd13xx_chip *wider_relative(const diagnosis *state);

/* ---- The families ---- */

void i2c_event(diagnosis *state, const ssd13xx_event *event);
void i2c_finish(diagnosis *state, result *res);
void wires_pins(diagnosis *state, uint32_t changed, uint32_t levels);
void wires_event(diagnosis *state, const ssd13xx_event *event);
void wires_finish(diagnosis *state, result *res);
void dc_event(diagnosis *state, const ssd13xx_event *event);
void dc_finish(diagnosis *state, result *res);
void arguments_event(diagnosis *state, const ssd13xx_event *event);
void arguments_finish(diagnosis *state, result *res);
void frames_event(diagnosis *state, const ssd13xx_event *event);
void frames_finish(diagnosis *state, result *res);
void module_command(diagnosis *state, const ssd13xx_event *event);
void module_finish(diagnosis *state, result *res);
void chip_fit_byte(diagnosis *state, uint8_t byte);
void chip_fit_finish(diagnosis *state, result *res);

#endif
