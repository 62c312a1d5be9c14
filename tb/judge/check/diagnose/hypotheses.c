#include "judge/check/diagnose/hypotheses.h"

#include "base/memory.h"
#include "judge/check/diagnose/repairs/repairs.h"

enum {
    SPI4 = 1 << SSD13XX_SPI4,
    SPI3 = 1 << SSD13XX_SPI3,
    SPI = SPI4 | SPI3,
    I2C = 1 << SSD13XX_I2C,
    PARALLEL = 1 << SSD13XX_6800 | 1 << SSD13XX_8080,
    ANY = SPI | I2C | PARALLEL
};

/* clang-format off */
static const hypothesis hypotheses[] = {
    /* rule                     kind       buses            repair                      variants */
    {RULE_STUCK_PIN,            OF_PINS,   ANY,             free_stuck_pin,             CONTROL_PINS, NULL, "that pin with a meter", 0},
    {RULE_NOT_READY,            OF_PINS,   ANY,             release_reset_sooner,       1, "with RES# high by then", "RES# at the first transfer", 0},
    {RULE_NO_TRAFFIC,           OF_PINS,   I2C,             take_other_address,         1, NULL, "the address in the driver", 0},
    {RULE_SPI_MODE,             OF_PINS,   SPI,             sample_on_other_edge,       1, "sampled on the falling edge", "the host's SPI mode", 0},
    {RULE_DC_BIT,               OF_PINS,   SPI3,            take_one_dc_bit,            1, "with that bit before each byte", "the host's word length", 0},
    {RULE_EARLY_CS,             OF_PINS,   SPI,             hold_select_longer,         3, "with CS# held to the last clock", "CS# at the end of a transfer", -1},
    {RULE_LATE_CS,              OF_PINS,   SPI,             select_sooner,              1, "with CS# low from the first clock", "CS# at the start of a transfer", 0},
    {RULE_EXTRA_CLOCK,          OF_PINS,   SPI,             drop_extra_clock,           7, NULL, "the clocks in one transfer", 0},
    {RULE_EARLY_DC,             OF_PINS,   SPI4,            hold_dc_through_byte,       1, "with D/C# held through each byte", "D/C# during a command's last byte", 0},
    {RULE_INVERTED_PIN,         OF_PINS,   ANY,             invert_pin,                 CONTROL_PINS, NULL, "that pin's level between transfers", 0},
    {RULE_SWAPPED_PINS,         OF_PINS,   ANY,             swap_pins,                  CONTROL_PIN_PAIRS, NULL, "those two wires", 1},

    {RULE_BIT_ORDER,            OF_BYTES,  SPI | PARALLEL,  reverse_each_byte,          2, "with each byte reversed", "the host's bit order", 0},
    {RULE_EARLY_DC,             OF_BYTES,  SPI4 | PARALLEL, delay_dc_by_a_byte,         1, "with D/C# a byte later", "D/C# during a command's last byte", 0},
    {RULE_PADDING_WORDS,        OF_BYTES,  SPI3,            drop_padding,               1, "without the padding", "what the driver pads a transfer with", 0},
    {RULE_LONE_CONTROL_BYTE,    OF_BYTES,  I2C,             join_lone_control_byte,     1, "with the two in one transfer", "whether the driver writes the control byte by itself", 0},
    {RULE_SINGLE_CONTROL_BYTE,  OF_BYTES,  I2C,             clear_continuation_bit,     1, "with Co = 0", "the driver's control byte", 0},
    {RULE_MISSING_CONTROL_BYTE, OF_BYTES,  I2C,             supply_control_byte,        3, "with a control byte before each", "the first byte of each I2C write", 0},
    {RULE_ARGUMENTS_AS_DATA,    OF_BYTES,  ANY,             take_arguments_as_commands, 1, "with the arguments sent as commands", "how the driver sends arguments", 0},
    {RULE_COMMANDS_AS_DATA,     OF_BYTES,  ANY,             take_data_as_commands,      4, "with those bytes sent as commands", "how the driver sends commands", 0},
    {RULE_DATA_AS_COMMANDS,     OF_BYTES,  ANY,             take_commands_as_data,      3, "with the pixels sent as data", "how the driver sends pixels", 0},

    {RULE_LOST_SETUP,           OF_BYTES,  ANY,             keep_set_up,                1, "without that reset", "what else drives RES#", 0},
    {RULE_NOT_READY,            OF_BYTES,  I2C,             supply_refused_set_up,      1, "with those transfers taken", "the wait after power-up", -2},

    {RULE_SHORT_SCROLL_SETUP,   OF_DRIVER, ANY,             complete_scroll_set_up,     MOST_CHIPS, "with the set-up at its full length", "the length of the scroll set-up", 0},
    {RULE_MISSING_ARGUMENT,     OF_DRIVER, ANY,             supply_argument,            7, "with an argument there", "the lengths in the driver's table of commands", 0},
    {RULE_STRAY_ARGUMENT, OF_DRIVER_IF_HARMFUL, ANY,        drop_foreign_command,       1, "without that command", "whether the rest of the driver is for this chip", 0},
    {RULE_WRONG_CHIP,     OF_DRIVER_IF_HARMFUL, ANY,        take_other_chip,            MOST_CHIPS, NULL, "which chip the module holds", 2},

    {RULE_MISPLACED_FRAME, OF_DRIVER_IF_HARMFUL, ANY,       pull_in_window_end,         1, "with the window ending at the last", "the end that the driver gives a window", 0},
    {RULE_MISPLACED_FRAME, OF_DRIVER_IF_HARMFUL, ANY,       resize_window,              3, NULL, "the end that the driver gives a window", 0},
    {RULE_MISPLACED_FRAME, OF_DRIVER_IF_HARMFUL, ANY,       shift_onto_glass,           1, NULL, "the driver's column offset", 0},
    {RULE_MISPLACED_FRAME, OF_DRIVER_IF_HARMFUL, ANY,       close_window_on_glass,      1, "with a window that ends with the glass", "the driver's page window", 0},
    {RULE_PAGE_OVERRUN,    OF_DRIVER_IF_HARMFUL, ANY,       clip_pages,                 1, NULL, "the driver's width", 0},
    {RULE_MISPLACED_FRAME, OF_DRIVER_IF_HARMFUL, ANY,       take_other_mode,            1, NULL, "the addressing mode in the set-up", 0},
    {RULE_STALE_POINTER,   OF_DRIVER_IF_HARMFUL, ANY,       reset_before_restart,       1, "with a reset before the second set-up", "whether the host restarted", 0},
    {RULE_INTERLEAVED_WRITES, OF_DRIVER_IF_HARMFUL, ANY,    part_interleaved_writes,    2, "with each address followed by its own data", "whether two tasks draw", -2},
};
/* clang-format on */

const hypothesis *hypothesis_at(size_t index) {
    return index < COUNT_OF(hypotheses) ? &hypotheses[index] : NULL;
}
