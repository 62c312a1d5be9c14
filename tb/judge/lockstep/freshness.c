#include "judge/lockstep/freshness.h"

register_effect effect_of(const testbench *b, ssd13xx_reg reg) {
    if (reg == SSD13XX_REG_COM_REVERSE)
        return b->bind->chip->flips_at_once ? SHOWS_AT_ONCE : SHOWS_NEXT_FRAME;
    if (reg == SSD13XX_REG_OSCILLATOR && b->model->config.cl_period > 0)
        return SHOWS_NOTHING;
    return ssd13xx_reg_drives_outputs(b->bind->chip, reg) ? SHOWS_NEXT_FRAME : SHOWS_NOTHING;
}

static void stamp_window(freshness *fresh, const testbench *b, ssd13xx_window window, ssd13xx_time time) {
    for (unsigned page = window.page_start; page <= window.page_end; page++) {
        for (unsigned column = window.column_start; column <= window.column_end; column++)
            fresh->cell[page * b->bind->chip->columns + column] = time;
    }
}

void freshness_event(freshness *fresh, const testbench *b, const ssd13xx_event *event) {
    ssd13xx_time landed = b->now + b->cycle_period * b->bind->latency;
    if (b->acknowledging) /* the ninth clock ends within a quarter of the time that the eight took */
        landed += (b->now - b->word_start) / 4;
    switch (event->kind) {
    case SSD13XX_ON_CELL:
        fresh->cell[event->cell] = landed;
        break;
    case SSD13XX_ON_REDRAW:
        stamp_window(fresh, b, event->window, landed + event->duration);
        break;
    case SSD13XX_ON_REGISTER:
        if (effect_of(b, (ssd13xx_reg)event->value) != SHOWS_NOTHING)
            fresh->view = landed;
        break;
    case SSD13XX_ON_VERTICAL_STEP:
    case SSD13XX_ON_RESET:
        fresh->view = b->now;
        break;
    default:
        return;
    }
    ssd13xx_time end = landed + (event->kind == SSD13XX_ON_REDRAW ? event->duration : 0);
    if (end > fresh->latest)
        fresh->latest = end;
}
