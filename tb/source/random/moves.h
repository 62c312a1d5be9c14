/* The moves that programs are made of. Each may be refused, so none needs to know every rule of the chip. */
#ifndef OLEDCHECK_SOURCE_RANDOM_MOVES_H
#define OLEDCHECK_SOURCE_RANDOM_MOVES_H

#include "source/random/compose.h"

/* ram_moves.c */
move write_burst, write_elsewhere, write_stripe, move_pointer, change_addressing, read_back, draw;

/* display_moves.c */
move set_register, change_view, turn_display_on, watch_frames, scroll, scroll_content;

/* bus_moves.c */
move change_style, pause_bus, read_status, address_stranger, reset_anywhere, lock_out;

/* faults.c: a broken transfer, and then a normal one */
move inject_fault;

#endif
