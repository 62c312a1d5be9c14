#include "judge/check/activity.h"

activity activity_of(const ssd13xx_config *config) {
    return (activity){.clock = ssd13xx_bus_of(config->bus)->pins & (SSD13XX_SCLK | SSD13XX_SCL),
                      .resolution = config->resolution};
}

traffic_figures activity_figures(const activity *bus, ssd13xx_time duration) {
    traffic_figures figures = {.measured = true, .duration = duration, .resolution = bus->resolution};
    if (bus->run_time > 0) {
        double period = (double)bus->run_time / (double)bus->run_cycles;
        double load = period * (double)bus->cycles / (double)duration;
        figures.clock_hz = PICOSECONDS_A_SECOND / period;
        figures.load = load < 1 ? load : 1;
    }
    return figures;
}
