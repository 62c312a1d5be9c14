/* The private state of libssd13xx. Part of ssd13xx.h: do not include it or use its members. */
#ifndef SSD13XX_STATE_H
#define SSD13XX_STATE_H

typedef struct {
    ssd13xx_time select, rise, fall, data_change, dc_change;
    ssd13xx_time word_start;
    ssd13xx_time data_held, dc_held; /* the edge from which a hold time is running */
    ssd13xx_time data_valid;         /* when the bit being held was put on the line */
    unsigned bits, shift;
} ssd13xx_spi_state;

typedef struct {
    ssd13xx_param param;
    ssd13xx_time from, to;
} ssd13xx_interval;

typedef struct {
    ssd13xx_time start, stop, rise, fall, data_change, byte_start;
    ssd13xx_time held; /* the SCL fall from which a hold time is running */
    unsigned phase, bits, shift;
    bool after_ack; /* the chip has just let go of SDA */
    bool was_ours;  /* the transfer before this one was the chip's */
    bool dc, single;
    ssd13xx_interval waiting[40]; /* measured before the address told whose transfer it is */
    unsigned waiting_count;
} ssd13xx_i2c_state;

typedef struct {
    ssd13xx_time start, end; /* of the last access */
    ssd13xx_time cs_fall, strobe_fall, data_change;
    ssd13xx_time address_change; /* D/C#, and R/W# on the 6800 bus */
    ssd13xx_time address_moved;  /* its first change inside the access */
    ssd13xx_time address_held, data_held, data_valid, cs_held, cs_early, cs_released;
    ssd13xx_time read_settled;
    bool active, is_read, dc;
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

typedef struct {
    bool started;
    ssd13xx_time reset_fall, reset_rise;
    ssd13xx_spi_state spi;
    ssd13xx_i2c_state i2c;
    ssd13xx_parallel_state parallel;
    ssd13xx_cycle_run cycle_run;

    const ssd13xx_command *command; /* being collected */
    uint8_t bytes[SSD13XX_MAX_COMMAND];
    unsigned byte_count;
    ssd13xx_time command_start;
    bool command_split;
    uint8_t ceiling; /* nothing done before the next reset can be trusted further than this */

    uint8_t ram_ceiling; /* no cell is trusted further than this */
    uint16_t read_latch;
    uint8_t read_latch_trust;
    bool window_set;

    ssd13xx_scroll_state scroll;
    ssd13xx_time wake;        /* when the outputs come on */
    ssd13xx_time clock_time;  /* of the last oscillator clock */
    uint64_t clocks_in_frame; /* oscillator clocks */
    bool scanning;
} ssd13xx_private;

#endif
