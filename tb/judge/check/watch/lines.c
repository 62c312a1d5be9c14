#include "judge/check/watch/lines.h"

enum { WATCHED_CLOCKS = 2048, FEWEST_MOVES = 8 };

void lines_start(line_watch *lines) {
    const ssd13xx_time never = SSD13XX_NEVER;
    *lines = (line_watch){.wants_edges = true,
                          .rise = never,
                          .awaited = -1,
                          .first_answer = never,
                          .hang_from = never,
                          .power_cut = never};
}

static void take_spi_edge(line_watch *lines, const ssd13xx *model, uint32_t before) {
    uint32_t changed = before ^ model->pins;
    if (model->pins & SSD13XX_CS_N)
        return;
    if (changed & model->pins & SSD13XX_SCLK) {
        lines->rise = model->now;
        lines->wants_edges = ++lines->clocks < WATCHED_CLOCKS;
    }
    if (!(changed & SSD13XX_SDIN) || lines->clocks == 0)
        return;
    ssd13xx_time hold = model->now - lines->rise;
    bool is_with_fall = changed & before & SSD13XX_SCLK;
    lines->data_moves++;
    if (!is_with_fall && (hold <= model->config.resolution || hold < model->timing[SSD13XX_TDHW].limit) &&
        lines->races++ == 0)
        lines->first_race = model->now;
}

static void take_acknowledge(line_watch *lines, const ssd13xx *model) {
    address_tally *tally = &lines->addresses[lines->awaited];
    lines->is_refused = model->config.chip_on_pins && (model->pins & SSD13XX_SDA);
    if (lines->is_refused && tally->refusals++ == 0)
        tally->first_refusal = model->now;
    if (lines->is_awaited_own && lines->first_answer == SSD13XX_NEVER) {
        lines->early_refusals += lines->is_refused;
        lines->first_answer = lines->is_refused ? SSD13XX_NEVER : model->now;
    }
    lines->awaited = -1;
}

void lines_edge(line_watch *lines, const ssd13xx *model, uint32_t before) {
    if (ssd13xx_bus_of(model->config.bus)->pins & SSD13XX_SCLK) {
        take_spi_edge(lines, model, before);
        return;
    }
    if (lines->awaited >= 0 && (model->pins & ~before & SSD13XX_SCL) && model->now > lines->rise)
        take_acknowledge(lines, model);
    lines->wants_edges = lines->awaited >= 0;
}

void lines_event(line_watch *lines, const ssd13xx_event *event) {
    bool is_byte = event->kind == SSD13XX_ON_WRITE || event->kind == SSD13XX_ON_CONTROL ||
                   event->kind == SSD13XX_ON_READ;
    if (is_byte) {
        lines->transfer_bytes += event->kind == SSD13XX_ON_WRITE;
        if (lines->is_hang_pending) /* the host was only slow, which I2C allows */
            lines->hang_from = SSD13XX_NEVER;
        lines->is_hang_pending = false;
    } else if (event->kind == SSD13XX_ON_ADDRESS) {
        lines->addresses[event->value].calls++;
        lines->awaited = (int)event->value;
        lines->is_awaited_own = event->is_own_address;
        lines->rise = event->time;
        lines->wants_edges = true;
    } else if (event->kind == SSD13XX_ON_SELECT || event->kind == SSD13XX_ON_DESELECT) {
        lines->transfer_bytes = 0;
        lines->awaited = -1;
        lines->is_refused = lines->is_hang_pending = false;
    }
}

/* With the supply gone, the pull-ups let both lines fall at once, and they come back with no clock between.
 */
bool lines_pause(line_watch *lines, const ssd13xx *model, bool is_selected, pin_change next) {
    uint32_t low = ~model->pins & (SSD13XX_SCL | SSD13XX_SDA);
    bool is_in_transfer = is_selected && lines->transfer_bytes > 0;
    bool comes_back = next.pins & low;
    if (low == (SSD13XX_SCL | SSD13XX_SDA) && !is_in_transfer && comes_back &&
        model->command_bytes + model->data_bytes > 0) {
        lines->power_cut = lines->last_change;
        lines->power_cut_length = next.time - lines->last_change;
        return true;
    }
    if (low && is_in_transfer && lines->hang_from == SSD13XX_NEVER) {
        lines->hang_from = lines->last_change;
        lines->hang_length = next.time - lines->last_change;
        lines->hang_bytes = lines->transfer_bytes;
        lines->hang_pin = low & SSD13XX_SCL ? SSD13XX_SCL : SSD13XX_SDA;
        lines->is_hang_pending = true;
    }
    return false;
}

unsigned lines_busiest_address(const line_watch *lines) {
    unsigned busiest = 0;
    for (unsigned byte = 0; byte < I2C_ADDRESS_BYTES; byte++)
        busiest = lines->addresses[byte].calls > lines->addresses[busiest].calls ? byte : busiest;
    return busiest;
}

bool lines_race(const line_watch *lines) {
    return lines->data_moves >= FEWEST_MOVES && 10 * lines->races >= 8 * lines->data_moves;
}
