/* The private state of libssd13xx. Part of ssd13xx.h: do not include it or use its members. */
#ifndef SSD13XX_STATE_H
#define SSD13XX_STATE_H

typedef struct {
    ssd13xx_time select, rise, fall, data_change, dc_change;
    ssd13xx_time word_start;
    ssd13xx_time data_held, dc_held, cs_held; /* the edge from which a hold time is running */
    ssd13xx_time high_since;                  /* a rise that the chip took, until SCLK falls */
    unsigned bits, shift;
} ssd13xx_spi_state;

typedef struct {
    ssd13xx_param param;
    ssd13xx_time from, to;
} ssd13xx_interval;

typedef struct {
    ssd13xx_time start, stop, rise, fall, cycle_start, data_change, byte_start;
    ssd13xx_time held; /* the SCL fall from which a hold time is running */
    unsigned phase, bits, shift;
    bool busy;                    /* between a START and a STOP */
    bool sending;                 /* the chip sends this byte, and the host acknowledges it */
    bool after_chip;              /* the clock before this one was the chip's */
    bool late_data;               /* SDA moved in the same instant as SCL last rose */
    bool dc, single;              /* of the last control byte */
    bool has_control;             /* one has come since the reset */
    ssd13xx_interval waiting[48]; /* measured before the address told whose transfer it is */
    unsigned waiting_count;
} ssd13xx_i2c_state;

typedef struct {
    ssd13xx_time start, end; /* of the last access */
    ssd13xx_time cs_fall, strobe_fall, data_change;
    ssd13xx_time address_change; /* D/C#, and R/W# on the 6800 bus */
    ssd13xx_time address_set;    /* its last change before the access */
    ssd13xx_time address_moved;  /* its first change inside the access */
    ssd13xx_time address_held, data_held;
    ssd13xx_time select_held, select_early, select_released; /* 8080: CS#, or the strobe in form 2 */
    ssd13xx_time read_settled;
    uint32_t opening_pins;
    bool active, is_read, opened_by_cs, form2;
    bool read_held, read_unreleased;
} ssd13xx_parallel_state;

typedef struct {
    ssd13xx_time from, to; /* the run of clock cycles that is furthest below its limit */
    uint64_t cycles;
} ssd13xx_cycle_run;

typedef struct {
    ssd13xx_window window;
    int columns; /* per step; positive is towards higher SEG */
    unsigned rows, interval;
    uint8_t trust; /* of the set-up */
    unsigned countdown, offset;
    uint8_t phase_trust;
} ssd13xx_scroll_state;

/* The cells near a sloped line: at each step along its longer axis, one or two side by side. */
typedef struct {
    uint16_t cell[2], old_value[2];
    uint8_t old_trust[2];
    uint8_t count, first_minor;
} ssd13xx_line_step;

typedef struct {
    ssd13xx_line_step steps[96];
    unsigned count; /* 0 unless the last change to RAM was a sloped line */
    uint16_t colour;
    uint8_t trust;
} ssd13xx_line_state;

typedef struct {
    bool started;
    ssd13xx_bus family;
    uint32_t inputs;   /* the pins that this bus has */
    uint32_t arriving; /* the levels once every change of this instant has been taken */
    ssd13xx_time reset_fall, reset_rise;
    ssd13xx_spi_state spi;
    ssd13xx_i2c_state i2c;
    ssd13xx_parallel_state parallel;
    ssd13xx_cycle_run cycle_run;
    uint64_t unselected_edges; /* of SCLK or a strobe, while CS# was high */

    ssd13xx_decoder decoder;
    ssd13xx_decoder locked_out; /* follows the commands that the lock ignores */
    ssd13xx_time command_start;
    bool command_split;
    bool may_be_mid_word; /* after a gap: the next bytes may be the rest of a pixel or of a command */
    uint8_t ceiling;      /* nothing done before the next reset can be trusted further than this */

    uint8_t ram_ceiling;    /* no cell is trusted further than this */
    bool pump_just_stopped; /* by the last word, with the display on */
    uint16_t read_latch;
    uint8_t read_latch_trust;
    bool reading_on;                         /* the dummy read has been made */
    bool column_read_ahead, page_read_ahead; /* the pointer has been moved by reads */
    bool window_set;                         /* a column window has been sent */
    unsigned nibbles_set;                    /* since the pointer last moved: bit 0 low, bit 1 high */
    unsigned nibbles_before_window;          /* likewise: not sent since the last column window */
    uint8_t return_column, return_trust;     /* where the end of read-modify-write puts the pointer */
    uint8_t reg_before_reset[SSD13XX_REG_COUNT];

    ssd13xx_scroll_state scroll;
    ssd13xx_time busy_until; /* the chip may be rewriting `busy_window` */
    ssd13xx_time surely_busy_until;
    ssd13xx_window busy_window;
    uint8_t busy_opcode;
    ssd13xx_line_state line;

    uint16_t pixel; /* its first words, on a colour chip */
    unsigned pixel_words, read_words;
    int last_cell; /* written by the last word; else -1 */
    uint8_t last_opcode;
    bool precharge_set;    /* since the reset */
    bool precharge_broken; /* 8Ah, 8Bh and 8Ch have come out of order */

    bool scanning;
    ssd13xx_time wake; /* the end of tAF; INT64_MAX while the display is off */
    ssd13xx_time frame_start;
    ssd13xx_time next_frame; /* INT64_MAX while time alone starts no frame */
    uint32_t cl_clocks;      /* since the frame began */
} ssd13xx_private;

#endif
