/* The order in which a chip takes changes that share one instant. */
#include "internal.h"

unsigned ssd13xx_order_changes(ssd13xx_bus bus, uint32_t before, uint32_t after,
                               uint32_t steps[SSD13XX_MAX_STEPS]) {
    uint32_t rising = ~before & after;
    uint32_t falling = before & ~after;
    uint32_t strobes = SSD13XX_WR_N | SSD13XX_RD_N;
    uint32_t groups[5] = {0}; /* the middle one gets whatever is in no other */
    switch (ssd13xx_bus_of(bus)->family) {
    case SSD13XX_I2C: /* SDA moves while SCL is low, so that no START or STOP is invented */
        groups[0] = falling & SSD13XX_SCL;
        groups[4] = rising & SSD13XX_SCL;
        break;
    case SSD13XX_6800:
    case SSD13XX_8080:
        groups[0] = (falling & SSD13XX_E) | (rising & strobes);
        groups[1] = rising & SSD13XX_CS_N;
        groups[3] = falling & SSD13XX_CS_N;
        groups[4] = (rising & SSD13XX_E) | (falling & strobes);
        break;
    default: /* SPI: the clock sees new data, inside CS# */
        groups[3] = (rising | falling) & SSD13XX_SCLK;
        groups[4] = rising & SSD13XX_CS_N;
        break;
    }
    groups[2] = (rising | falling) & ~(groups[0] | groups[1] | groups[3] | groups[4]);
    unsigned count = 0;
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (groups[i]) {
            before ^= groups[i];
            steps[count++] = before;
        }
    }
    return count;
}
