/* The repairs that hypotheses.c lists, by file. */
#ifndef OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPAIRS_REPAIRS_H
#define OLEDCHECK_JUDGE_CHECK_DIAGNOSE_REPAIRS_REPAIRS_H

#include "judge/check/diagnose/repair.h"

/* clocking.c: when SPI's pins move. */
repair_function sample_on_other_edge, drop_extra_clock, hold_select_longer, select_sooner,
    hold_dc_through_byte, take_one_dc_bit;

/* wiring.c: which pin goes where. */
enum { CONTROL_PINS = 5, CONTROL_PIN_PAIRS = CONTROL_PINS * (CONTROL_PINS - 1) / 2 };
repair_function free_stuck_pin, release_reset_sooner, invert_pin, swap_pins, take_other_address;
const char *pin_title(uint32_t pin); /* "CS#" */

/* framing.c: which bytes are commands, and which are data. */
repair_function reverse_each_byte, delay_dc_by_a_byte, drop_padding, take_data_as_commands,
    take_commands_as_data, take_arguments_as_commands;

/* control_bytes.c */
repair_function supply_control_byte, join_lone_control_byte, clear_continuation_bit;

/* commands.c: commands that are missing, spare or another chip's. */
enum { MOST_CHIPS = 8 };
repair_function supply_argument, drop_foreign_command, complete_scroll_set_up, take_other_chip, keep_set_up,
    supply_refused_set_up;

/* addressing.c: where frames land. */
repair_function take_other_mode, shift_onto_glass, clip_pages, close_window_on_glass, pull_in_window_end,
    resize_window, reset_before_restart, part_interleaved_writes;

#endif
