/* Hands the model's events to each family of faults. */
#include <stdlib.h>

#include "judge/check/diagnose/state.h"

diagnosis *diagnosis_new(const ssd13xx *model, const module_facts *facts) {
    diagnosis *state = allocate(1, sizeof *state);
    state->model = model;
    state->chip = model->config.chip;
    state->facts = *facts;
    state->past.first_write = SSD13XX_NEVER;
    chip_fit_start(state);
    return state;
}

void diagnosis_free(diagnosis *state) {
    free(state);
}

void diagnosis_event(diagnosis *state, const ssd13xx_event *event) {
    frames_event(state, event);
    if (event->kind == SSD13XX_ON_CELL) /* one for every data byte, and only the frames care */
        return;
    if (state->model->config.bus == SSD13XX_I2C)
        i2c_event(state, event);
    wires_event(state, event);
    dc_event(state, event);
    arguments_event(state, event);
    if (event->kind == SSD13XX_ON_WRITE && !event->dc)
        chip_fit_byte(state, (uint8_t)event->value);
    if (event->kind == SSD13XX_ON_COMMAND)
        module_command(state, event);
    history_event(state, event);
}

void diagnosis_pins(diagnosis *state, uint32_t before, uint32_t after) {
    uint32_t changed = before ^ after;
    if (changed & SSD13XX_RES_N) /* a capture that opens in reset has no falling edge, and so no event */
        state->past.reset = true;
    if (changed & (SSD13XX_SCLK | SSD13XX_DC))
        wires_pins(state, changed, after);
}

/* From the wires upwards: once a layer is found garbled, those above it are not judged. */
void diagnosis_finish(diagnosis *state, result *res) {
    excuse_late_start(state, res);
    wires_finish(state, res);
    i2c_finish(state, res);
    dc_finish(state, res);
    chip_fit_finish(state, res);
    arguments_finish(state, res);
    frames_finish(state, res);
    module_finish(state, res);
    report_faults(state, res);
}
