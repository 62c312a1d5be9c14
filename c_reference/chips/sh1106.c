/* Sino Wealth's SH1106, from its datasheet V2.2. It numbers its commands, not its sections. Its timing
 * parameters go by the names that the Solomon chips give to the same intervals. */
#include "chips/tables.h"

/* clang-format off */
/* Each table is given for 2.4 V and up, and again for 1.65 V and up with every time doubled. The "output disable
 * time" has a minimum, which is tDHR, and a maximum, which is tOH. The "reset time" is tREC. */
#define RESET(k) NS(TRES, 5000 * (k)), NS(TREC, 1000 * (k))
#define PARALLEL(k) \
    NS(TCYCLE, 300 * (k)), NS(TAS, 0), NS(TAH, 0), NS(TDSW, 40 * (k)), NS(TDHW, 15 * (k)), NS(TDHR, 10 * (k)), \
    NS(TOH, 70 * (k)), NS(TACC, 140 * (k)), NS(TR, 15 * (k)), NS(TF, 15 * (k)), RESET(k)
#define LIMITS_8080(k) \
    PARALLEL(k), NS(TPWLW, 100 * (k)), NS(TPWLR, 120 * (k)), NS(TPWHW, 100 * (k)), NS(TPWHR, 100 * (k))
#define LIMITS_6800(k) \
    PARALLEL(k), NS(PWCSH, 100 * (k)), NS(PWCSH_READ, 120 * (k)), NS(PWCSL, 100 * (k)), NS(PWCSL_READ, 100 * (k))
#define LIMITS_SPI3(k) \
    NS(TCYCLE, 250 * (k)), NS(TDSW, 100 * (k)), NS(TDHW, 100 * (k)), NS(TCSS, 120 * (k)), NS(TCSH, 60 * (k)), \
    NS(TCLKH, 100 * (k)), NS(TCLKL, 100 * (k)), NS(TR, 15 * (k)), NS(TF, 15 * (k)), RESET(k)
#define LIMITS_SPI4(k) LIMITS_SPI3(k), NS(TAS, 150 * (k)), NS(TAH, 150 * (k))
/* One table serves every supply. Its greatest data hold time only restates tSD for the shortest tLOW. */
#define LIMITS_I2C(k) \
    NS(TCYCLE, 2500), NS(TLOW, 1300), NS(THIGH, 600), NS(TSD, 100), NS(THD, 0), NS(TR, 300), NS(TF, 300), \
    NS(TSSTART, 600), NS(THSTART, 600), NS(TSSTOP, 600), NS(TIDLE, 1300), RESET(k)

#define LISTED(source, ...) \
    {source, (const ssd13xx_limit[]){__VA_ARGS__}, sizeof((const ssd13xx_limit[]){__VA_ARGS__}) / sizeof(ssd13xx_limit)}
#define AC_TABLES(k, supply) { \
    [SSD13XX_8080] = LISTED("AC table 1, " supply, LIMITS_8080(k)), \
    [SSD13XX_6800] = LISTED("AC table 2, " supply, LIMITS_6800(k)), \
    [SSD13XX_SPI4] = LISTED("AC table 3, " supply, LIMITS_SPI4(k)), \
    [SSD13XX_SPI3] = LISTED("AC table 4, " supply, LIMITS_SPI3(k)), \
    [SSD13XX_I2C] = LISTED("AC table 5", LIMITS_I2C(k))}

static const ssd13xx_command commands[] = {
    COMMAND(0x00, 0x0F, 0, "Set Lower Column Address", "Commands, 1", SET_COLUMN_NIBBLE,
            STORED("nibble", 0, 3, 0, COLUMN_LOW, 0)),
    COMMAND(0x10, 0x1F, 0, "Set Higher Column Address", "Commands, 2", SET_COLUMN_NIBBLE,
            RANGED("nibble", 0, 3, 0, 0, 8, COLUMN_HIGH, 0)),
    COMMAND(0x30, 0x33, 0, "Set Pump Voltage", "Commands, 3", STORE, STORED("voltage code", 0, 1, 0, PUMP_VOLTAGE, 2)),
    COMMAND(0x40, 0x7F, 0, "Set Display Start Line", "Commands, 4", STORE, STORED("line", 0, 5, 0, START_LINE, 0)),
    COMMAND(0x81, 0x81, 1, "Set Contrast Control", "Commands, 5", STORE, STORED("contrast", 1, 7, 0, CONTRAST, 0x80)),
    DISPLAY_SWITCHES("Commands, 6", "Commands, 7", "Commands, 8", "Commands, 11"),
    COMMAND(0xA8, 0xA8, 1, "Set Multiplex Ratio", "Commands, 9", STORE, STORED("last row", 1, 5, 0, MUX, 63)),
    COMMAND(0xAD, 0xAD, 1, "Set DC-DC On/Off", "Commands, 10", STORE,
            FIXED(1, 7, 1, 0x45), STORED("DC-DC", 1, 0, 0, CHARGE_PUMP, 1)),
    COMMAND(0xB0, 0xB7, 0, "Set Page Address", "Commands, 12", SET_PAGE, STORED("page", 0, 2, 0, PAGE, 0)),
    COMMAND(0xC0, 0xCF, 0, "Set COM Output Scan Direction", "Commands, 13", STORE, STORED("reverse", 0, 3, 3, COM_REVERSE, 0)),
    COMMAND(0xD3, 0xD3, 1, "Set Display Offset", "Commands, 14", STORE, STORED("offset", 1, 5, 0, OFFSET, 0)),
    DISPLAY_TIMING("Commands, 15", "Commands, 16", 5, false),
    COMMAND(0xDA, 0xDA, 1, "Set COM Pins Hardware Configuration", "Commands, 17", STORE,
            FIXED(1, 7, 5, 0), STORED("alternative", 1, 4, 4, COM_ALTERNATE, 1), FIXED(1, 3, 0, 2)),
    COMMAND(0xDB, 0xDB, 1, "Set VCOM Deselect Level", "Commands, 18", STORE, STORED("level", 1, 7, 0, VCOMH, 0x35)),
    COMMAND(0xE0, 0xE0, 0, "Read-Modify-Write", "Commands, 19", READ_MODIFY_WRITE, IMPLIED(READ_MODIFY_WRITE, 1)),
    BARE_COMMAND(0xE3, 0xE3, 0, "NOP", "Commands, 21", STORE),
    COMMAND(0xEE, 0xEE, 0, "End Read-Modify-Write", "Commands, 20", READ_MODIFY_WRITE, IMPLIED(READ_MODIFY_WRITE, 0)),
};
/* clang-format on */

static const ssd13xx_power power = {
    .ratings = "Absolute Maximum Rating",
    .most_vdd = 3600,
    .most_vcc = 14500,
    .input_over_vdd = 300,
    .sequence = "Power On and Power Off",
    .reset_hold = 10 * SSD13XX_US,
    .usual_vcc_to_display_on = 100 * SSD13XX_MS,
    .usual_vcc_off_to_vdd_off = 100 * SSD13XX_MS,
    .vcc_follows_release = true,
};

static const ssd13xx_panel panels[] = {{"132x64", 132, 64, 0, true}, {"128x64", 128, 64, 2, true}};

/* Command 15, in per cent. */
static const unsigned oscillator_curve[16] = {75,  80,  85,  90,  95,  100, 105, 110,
                                              115, 120, 125, 130, 135, 140, 145, 150};

static const ssd13xx_chip low_supply;

static const ssd13xx_traits traits = {
    .oscillator_reset = 5,
    .oscillator_reset_trust = SSD13XX_STATED,
    .oscillator_curve = oscillator_curve,
    .status_mask = 0xC7,
    .i2c_status_trust = SSD13XX_STATED,
    .has_one_pointer = true,
    .page_end = PAGE_END_PERHAPS_STOPS,
    .dummy_read_moves_pointer = true,
    .reads_ram_over_i2c = true,
    .numbers_com_pins_alternately = true,
    .sets_supply_while_off = true,
    .usual_supply = &ssd13xx_chip_sh1106,
    .low_supply = &low_supply,
    .low_supply_below = 2400,
    .fixed_drive_clocks = 50,
    .drive_clocks = ssd13xx_drive_clocks_stated_at_reset,
    .segments = ssd13xx_mono_segments,
    .pixels = ssd13xx_mono_pixels,
};

/* clang-format off */
#define SH1106 \
    .name = "sh1106", .title = "SH1106", .columns = 132, .rows = 64, .pages = 8, .segments = 132, \
    .has_form2 = true, .e_high_is_pwcsh = true, \
    .oscillator_hz = 360000, .oscillator_min_hz = 315000, .oscillator_max_hz = 420000, \
    .addressing_section = "The Column Address", .commands = commands, .command_count = COUNT_OF(commands), \
    .power = &power, .panels = panels, .panel_count = COUNT_OF(panels), .default_panel = &panels[1], .traits = &traits, \
    MONOCHROME, UPRIGHT_WHEN_REMAPPED
/* clang-format on */

const ssd13xx_chip ssd13xx_chip_sh1106 = {SH1106, .ac = AC_TABLES(1, "from 2.4 V")};
static const ssd13xx_chip low_supply = {SH1106, .ac = AC_TABLES(2, "from 1.65 V")};
