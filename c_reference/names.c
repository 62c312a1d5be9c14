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
