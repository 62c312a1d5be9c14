/* The time for which a chip rewrites RAM by itself: a drawing command, or a content scroll. */
#include "internal.h"

#define START_TIME (400 * SSD13XX_NS) /* to get going */

ssd13xx_time ssd13xx_draw_time(const ssd13xx *model, unsigned fills) {
    return START_TIME + fills * (model->config.draw_time > 0 ? model->config.draw_time : FILL_TIME);
}

static ssd13xx_window enclose(ssd13xx_window a, ssd13xx_window b) {
    return (ssd13xx_window){a.column_start < b.column_start ? a.column_start : b.column_start,
                            a.column_end > b.column_end ? a.column_end : b.column_end,
                            a.page_start < b.page_start ? a.page_start : b.page_start,
                            a.page_end > b.page_end ? a.page_end : b.page_end};
}

void ssd13xx_begin_redraw(ssd13xx *model, ssd13xx_window window, ssd13xx_time surely, ssd13xx_time at_most) {
    ssd13xx_private *state = &model->private_state;
    state->busy_window = model->now < state->busy_until ? enclose(state->busy_window, window) : window;
    state->busy_until = ssd13xx_ready_time(model) + at_most;
    state->surely_busy_until = model->now + surely;
    state->busy_opcode = state->decoder.bytes[0];
    state->read_latch_trust = SSD13XX_UNKNOWN;
    model->picture_version++;
    EMIT(model, SSD13XX_ON_REDRAW, .window = window, .duration = state->busy_until - model->now);
}

void ssd13xx_check_busy(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    if (model->now < state->surely_busy_until) {
        ssd13xx_report(model, SSD13XX_RULE_BUSY,
                       "the chip is given more to do %.3f us before it can have finished %02Xh",
                       (double)(state->surely_busy_until - model->now) / SSD13XX_US, state->busy_opcode);
        ssd13xx_doubt_window(model, state->busy_window, SSD13XX_FIELD);
        state->line.trust = (uint8_t)weaker(state->line.trust, SSD13XX_FIELD);
        state->surely_busy_until = SSD13XX_NEVER;
    }
}

bool ssd13xx_disturbs_redraw(ssd13xx *model) {
    ssd13xx_private *state = &model->private_state;
    if (model->now >= state->busy_until) {
        return false;
    }
    ssd13xx_check_busy(model);
    ssd13xx_forget(model, state->busy_window);
    state->line.count = 0;
    return true;
}
