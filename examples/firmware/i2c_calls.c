/* A driver that calls an I2C peripheral, run on a PC. With any argument the module is strapped to 3Dh. */
#include <string.h>

#include "virtual_display.h"

/* ---- The board's function, on the model ---- */

static ssd13xx oled;
static ssd13xx_time now;

static bool board_i2c_send(uint8_t address, const uint8_t *bytes, size_t count) {
    now += (ssd13xx_time)(count + 1) * 9 * 2500 * SSD13XX_NS; /* nine clocks a byte at 400 kHz */
    return ssd13xx_i2c_write(&oled, now, address, bytes, count);
}

/* ---- The driver, as it runs on the target ---- */

enum { ADDRESS = 0x3C, COMMANDS = 0x00, DATA = 0x40, MOST_BYTES = 16 };

static bool send(uint8_t control, const uint8_t *bytes, size_t count) {
    uint8_t message[1 + MOST_BYTES] = {control};
    memcpy(message + 1, bytes, count);
    return board_i2c_send(ADDRESS, message, 1 + count);
}

int main(int argc, char **argv) {
    (void)argv;
    ssd13xx_init(
        &oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"), .bus = SSD13XX_I2C, .sa0 = argc > 1});
    if (send(COMMANDS, start_up, sizeof start_up) && send(DATA, letter_f, sizeof letter_f))
        return show(&oled);
    puts("no acknowledge");
    return 1;
}
