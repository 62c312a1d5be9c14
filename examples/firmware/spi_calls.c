/* A driver that calls an SPI peripheral, run on a PC. With any argument it raises CS# after every byte. */
#include "virtual_display.h"

/* ---- The board's functions, on the model ---- */

static ssd13xx oled;
static ssd13xx_time now;

static void board_reset(void) {
    ssd13xx_reset(&oled, now);
}

static void board_spi_send(bool dc, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        now += SSD13XX_US; /* a byte at 8 MHz */
        ssd13xx_write(&oled, now, dc, bytes[i]);
    }
    ssd13xx_deselect(&oled, now);
}

/* ---- The driver, as it runs on the target ---- */

static void draw(size_t bytes_at_once) {
    board_reset();
    for (size_t i = 0; i < sizeof start_up; i += bytes_at_once)
        board_spi_send(false, start_up + i, bytes_at_once);
    board_spi_send(true, letter_f, sizeof letter_f);
}

int main(int argc, char **argv) {
    (void)argv;
    ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"), .bus = SSD13XX_SPI4});
    draw(argc > 1 ? 1 : sizeof start_up);
    return show(&oled);
}
