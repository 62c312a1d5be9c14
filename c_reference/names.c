/* The buses, pins, timing parameters and registers that all chips share, by name. */
#include "internal.h"

enum {
    SPI_PINS = SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_SCLK | SSD13XX_SDIN,
    SPI_IDLE = SSD13XX_RES_N | SSD13XX_CS_N,
    I2C_PINS = SSD13XX_RES_N | SSD13XX_SCL | SSD13XX_SDA,
    PINS_6800 = SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_DC | SSD13XX_E | SSD13XX_RW,
    IDLE_6800 = SSD13XX_RES_N | SSD13XX_CS_N,
    PINS_8080 = SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_DC | SSD13XX_WR_N | SSD13XX_RD_N,
    IDLE_8080 = SSD13XX_RES_N | SSD13XX_CS_N | SSD13XX_WR_N | SSD13XX_RD_N
};

/* BS[3:0] from SSD1306 table 7-1 and SSD1331 table 3. */
static const ssd13xx_bus_info buses[SSD13XX_BUS_COUNT] = {
    [SSD13XX_SPI4] = {"spi4", SSD13XX_SPI4, 8, SPI_PINS | SSD13XX_DC, SPI_IDLE, 0x0},
    [SSD13XX_SPI3] = {"spi3", SSD13XX_SPI3, 8, SPI_PINS, SPI_IDLE, 0x1},
    [SSD13XX_I2C] = {"i2c", SSD13XX_I2C, 8, I2C_PINS, I2C_PINS, 0x2},
    [SSD13XX_6800] = {"6800", SSD13XX_6800, 8, PINS_6800 | 0xFF, IDLE_6800, 0x4},
    [SSD13XX_8080] = {"8080", SSD13XX_8080, 8, PINS_8080 | 0xFF, IDLE_8080, 0x6},
    [SSD13XX_6800_9] = {"6800-9", SSD13XX_6800, 9, PINS_6800 | 0x1FF, IDLE_6800, 0xC},
    [SSD13XX_8080_9] = {"8080-9", SSD13XX_8080, 9, PINS_8080 | 0x1FF, IDLE_8080, 0xE},
    [SSD13XX_6800_16] = {"6800-16", SSD13XX_6800, 16, PINS_6800 | 0xFFFF, IDLE_6800, 0x5},
    [SSD13XX_8080_16] = {"8080-16", SSD13XX_8080, 16, PINS_8080 | 0xFFFF, IDLE_8080, 0x7},
};

static const char *const pin_names[SSD13XX_PIN_COUNT] = {
    "d0",  "d1",  "d2",    "d3",   "d4", "d5",   "d6",   "d7",  "d8",  "d9", "d10", "d11",  "d12",  "d13",
    "d14", "d15", "res_n", "cs_n", "dc", "sclk", "sdin", "scl", "sda", "e",  "rw",  "wr_n", "rd_n", "cl"};

static const ssd13xx_param_info params[SSD13XX_PARAM_COUNT] = {
    [SSD13XX_TCYCLE] = {"tcycle", "clock cycle time", false, false},
    [SSD13XX_TCYCLE_READ] = {"tcycle_read", "read cycle time", false, false},
    [SSD13XX_TAS] = {"tAS", "address set-up time", false, false},
    [SSD13XX_TAH] = {"tAH", "address hold time", false, false},
    [SSD13XX_TCSS] = {"tCSS", "chip select set-up time", false, false},
    [SSD13XX_TCS] = {"tCS", "chip select set-up time", false, false},
    [SSD13XX_TCSH] = {"tCSH", "chip select hold time", false, false},
    [SSD13XX_TCSF] = {"tCSF", "time from deselect to the next write", false, false},
    [SSD13XX_TDSW] = {"tDSW", "write data set-up time", false, false},
    [SSD13XX_TDHW] = {"tDHW", "write data hold time", false, false},
    [SSD13XX_TDW] = {"tDW", "write data valid time", false, false},
    [SSD13XX_TCLKL] = {"tCLKL", "clock low time", false, false},
    [SSD13XX_TCLKH] = {"tCLKH", "clock high time", false, false},
    [SSD13XX_TPWLW] = {"tPWLW", "write low time", false, false},
    [SSD13XX_TPWLR] = {"tPWLR", "read low time", false, false},
    [SSD13XX_TPWHW] = {"tPWHW", "write high time", false, false},
    [SSD13XX_TPWHR] = {"tPWHR", "read high time", false, false},
    [SSD13XX_PWCSL] = {"PWCSL", "control pulse low width", false, false},
    [SSD13XX_PWCSL_READ] = {"PWCSL_read", "control pulse low width of a read", false, false},
    [SSD13XX_PWCSH] = {"PWCSH", "control pulse high width", false, false},
    [SSD13XX_PWCSH_READ] = {"PWCSH_read", "control pulse high width of a read", false, false},
    [SSD13XX_TACC] = {"tACC", "read access time", true, true},
    [SSD13XX_TDHR] = {"tDHR", "read data hold time", false, true},
    [SSD13XX_TOH] = {"tOH", "output disable time", true, true},
    [SSD13XX_THSTART] = {"tHSTART", "START hold time", false, false},
    [SSD13XX_THD] = {"tHD", "data hold time", false, false},
    [SSD13XX_THD_OUT] = {"tHD_out", "hold time of the chip's SDA output", false, true},
    [SSD13XX_TSD] = {"tSD", "data set-up time", false, false},
    [SSD13XX_TSSTART] = {"tSSTART", "repeated START set-up time", false, false},
    [SSD13XX_TSSTOP] = {"tSSTOP", "STOP set-up time", false, false},
    [SSD13XX_TIDLE] = {"tIDLE", "idle time between transfers", false, false},
    [SSD13XX_TR] = {"tR", "rise time", true, false},
    [SSD13XX_TF] = {"tF", "fall time", true, false},
    [SSD13XX_TRES] = {"tRES", "reset pulse width", false, false},
    [SSD13XX_TREC] = {"tREC", "time from reset to the first access", false, false},
    [SSD13XX_TLOW] = {"tLOW", "SCL low time", false, false},
    [SSD13XX_THIGH] = {"tHIGH", "SCL high time", false, false},
};

static const char *const reg_names[SSD13XX_REG_COUNT] = {
    [SSD13XX_REG_COLUMN] = "column",
    [SSD13XX_REG_PAGE] = "page",
    [SSD13XX_REG_COLUMN_START] = "column_start",
    [SSD13XX_REG_COLUMN_END] = "column_end",
    [SSD13XX_REG_PAGE_START] = "page_start",
    [SSD13XX_REG_PAGE_END] = "page_end",
    [SSD13XX_REG_COLUMN_LOW] = "column_low",
    [SSD13XX_REG_COLUMN_HIGH] = "column_high",
    [SSD13XX_REG_ADDRESS_MODE] = "address_mode",
    [SSD13XX_REG_SEGMENT_REMAP] = "segment_remap",
    [SSD13XX_REG_DISPLAY_ON] = "display_on",
    [SSD13XX_REG_ENTIRE_ON] = "entire_on",
    [SSD13XX_REG_INVERSE] = "inverse",
    [SSD13XX_REG_START_LINE] = "start_line",
    [SSD13XX_REG_OFFSET] = "offset",
    [SSD13XX_REG_MUX] = "mux",
    [SSD13XX_REG_COM_REVERSE] = "com_reverse",
    [SSD13XX_REG_COM_ALTERNATE] = "com_alternate",
    [SSD13XX_REG_COM_SWAP] = "com_swap",
    [SSD13XX_REG_DIVIDE] = "divide",
    [SSD13XX_REG_OSCILLATOR] = "oscillator",
    [SSD13XX_REG_PHASE1] = "phase1",
    [SSD13XX_REG_PHASE2] = "phase2",
    [SSD13XX_REG_CONTRAST] = "contrast",
    [SSD13XX_REG_VCOMH] = "vcomh",
    [SSD13XX_REG_CHARGE_PUMP] = "charge_pump",
    [SSD13XX_REG_SCROLL_ACTIVE] = "scroll_active",
    [SSD13XX_REG_SCROLL_TOP] = "scroll_top",
    [SSD13XX_REG_SCROLL_ROWS] = "scroll_rows",
    [SSD13XX_REG_AREA_COLOUR] = "area_colour",
    [SSD13XX_REG_DISPLAY_MODE] = "display_mode",
    [SSD13XX_REG_COLOUR_REVERSE] = "colour_reverse",
    [SSD13XX_REG_CONTRAST_B] = "contrast_b",
    [SSD13XX_REG_CONTRAST_C] = "contrast_c",
    [SSD13XX_REG_MASTER_CURRENT] = "master_current",
    [SSD13XX_REG_DIM] = "dim",
    [SSD13XX_REG_DIM_CONTRAST_A] = "dim_contrast_a",
    [SSD13XX_REG_DIM_CONTRAST_B] = "dim_contrast_b",
    [SSD13XX_REG_DIM_CONTRAST_C] = "dim_contrast_c",
    [SSD13XX_REG_DIM_PRECHARGE] = "dim_precharge",
    [SSD13XX_REG_PRECHARGE_A] = "precharge_a",
    [SSD13XX_REG_PRECHARGE_B] = "precharge_b",
    [SSD13XX_REG_PRECHARGE_C] = "precharge_c",
    [SSD13XX_REG_PRECHARGE_LEVEL] = "precharge_level",
    [SSD13XX_REG_INTERNAL_VCOMH] = "internal_vcomh",
    [SSD13XX_REG_MASTER_CONFIG] = "master_config",
    [SSD13XX_REG_LOW_POWER] = "low_power",
    [SSD13XX_REG_POWER_SAVE] = "power_save",
    [SSD13XX_REG_GPIO] = "gpio",
    [SSD13XX_REG_LOCK] = "lock",
    [SSD13XX_REG_PIXEL_FORMAT] = "pixel_format",
    [SSD13XX_REG_FILL] = "fill",
    [SSD13XX_REG_REVERSE_COPY] = "reverse_copy",
    [SSD13XX_REG_READ_MODIFY_WRITE] = "read_modify_write",
    [SSD13XX_REG_PUMP_VOLTAGE] = "pump_voltage",
    [SSD13XX_REG_PUMP_BOOST] = "pump_boost",
    [SSD13XX_REG_INTERNAL_IREF] = "internal_iref",
    [SSD13XX_REG_IREF_CURRENT] = "iref_current",
    [SSD13XX_REG_FADE] = "fade",
    [SSD13XX_REG_BLINK] = "blink",
    [SSD13XX_REG_FADE_INTERVAL] = "fade_interval",
    [SSD13XX_REG_ZOOM] = "zoom",
    /* clang-format off */
    [SSD13XX_REG_PULSE_WIDTH] = "pulse_width_0", "pulse_width_a", "pulse_width_b", "pulse_width_c",
    [SSD13XX_REG_BANK] = "bank_1", "bank_2", "bank_3", "bank_4", "bank_5", "bank_6", "bank_7", "bank_8",
    "bank_9", "bank_10", "bank_11", "bank_12", "bank_13", "bank_14", "bank_15", "bank_16", "bank_17",
    "bank_18", "bank_19", "bank_20", "bank_21", "bank_22", "bank_23", "bank_24", "bank_25", "bank_26",
    [SSD13XX_REG_GREY] = "grey_1", "grey_3", "grey_5", "grey_7", "grey_9", "grey_11", "grey_13", "grey_15",
    "grey_17", "grey_19", "grey_21", "grey_23", "grey_25", "grey_27", "grey_29", "grey_31", "grey_33",
    "grey_35", "grey_37", "grey_39", "grey_41", "grey_43", "grey_45", "grey_47", "grey_49", "grey_51",
    "grey_53", "grey_55", "grey_57", "grey_59", "grey_61", "grey_63",
    /* clang-format on */
};

const ssd13xx_bus_info *ssd13xx_bus_of(ssd13xx_bus bus) {
    return &buses[bus];
}

const char *ssd13xx_pin_name(unsigned bit) {
    return bit < SSD13XX_PIN_COUNT ? pin_names[bit] : NULL;
}

const ssd13xx_param_info *ssd13xx_param_of(ssd13xx_param param) {
    return &params[param];
}

const char *ssd13xx_reg_name(ssd13xx_reg reg) {
    return reg_names[reg];
}
