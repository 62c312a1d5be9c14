/* A driver that makes SPI from GPIO writes, run on a PC with timing checks. The argument is how many
 * nanoseconds a GPIO write takes on the target (default 50). */
#include <stdlib.h>

#include "virtual_display.h"

/* ---- The board's functions, on the model ---- */

static ssd13xx oled;
static ssd13xx_time now;
static ssd13xx_time gpio_time = 50 * SSD13XX_NS;

static void board_gpio(uint32_t pin, bool high) {
    now += gpio_time;
    ssd13xx_pins(&oled, now, high ? oled.pins | pin : oled.pins & ~pin);
}

static void board_delay_us(unsigned microseconds) {
    now += microseconds * SSD13XX_US;
}

/* ---- The driver, as it runs on the target ---- */

static void send(bool dc, const uint8_t *bytes, size_t count) {
    board_gpio(SSD13XX_DC, dc);
    board_gpio(SSD13XX_CS_N, false);
    for (size_t bit = 0; bit < 8 * count; bit++) {
        board_gpio(SSD13XX_SDIN, bytes[bit / 8] >> (7 - bit % 8) & 1);
        board_gpio(SSD13XX_SCLK, true);
        board_gpio(SSD13XX_SCLK, false);
    }
    board_gpio(SSD13XX_CS_N, true);
}

static void draw(void) {
    board_gpio(SSD13XX_RES_N, false);
    board_delay_us(10);
    board_gpio(SSD13XX_RES_N, true);
    board_delay_us(10);
    send(false, start_up, sizeof start_up);
    send(true, letter_f, sizeof letter_f);
}

int main(int argc, char **argv) {
    if (argc > 1) {
        char *end = NULL;
        long nanoseconds = strtol(argv[1], &end, 10);
        if (*end || nanoseconds < 1 || nanoseconds > 1000000) {
            fputs("usage: bit_bang [NANOSECONDS, from 1 to 1000000]\n", stderr);
            return 2;
        }
        gpio_time = nanoseconds * SSD13XX_NS;
    }
    ssd13xx_init(&oled, &(ssd13xx_config){.chip = ssd13xx_find_chip("ssd1306"), .bus = SSD13XX_SPI4});
    ssd13xx_pins(&oled, 0, ssd13xx_bus_of(SSD13XX_SPI4)->idle);
    draw();
    return show(&oled);
}
