#include "judge/margins/traffic.h"

#include "design/binding/opcodes.h"

enum { DATA_BYTES = 4, READS = 5 };

bool shows_only_frames(const binding *bind) {
    return !bind->has_ram && (bind->has_scan || bind->has_picture);
}

static void send(vector *vec, step_kind kind, uint16_t *values, size_t count) {
    if (count > 0)
        vector_append(vec, &(step){.kind = kind, .words = values, .count = count});
}

/* Adds the command that sets a register to `out`, if the core claims it, and returns its length. */
static size_t add_setting(const binding *bind, ssd13xx_reg reg, unsigned value, uint16_t *out) {
    uint8_t bytes[SSD13XX_MAX_COMMAND];
    size_t length = ssd13xx_compose(bind->chip, reg, value, NULL, bytes);
    if (length == 0 || !bind->claims[bytes[0]])
        return 0;
    for (size_t i = 0; i < length; i++)
        out[i] = bytes[i];
    return length;
}

/* A chip that has page mode starts in it. */
static void move_pointer(vector *vec, const binding *bind, unsigned page, unsigned column) {
    uint16_t bytes[3 * SSD13XX_MAX_COMMAND];
    if (ssd13xx_find_action(bind->chip, SSD13XX_DO_SET_PAGE)) {
        size_t count = add_setting(bind, SSD13XX_REG_PAGE, page, bytes);
        count += add_setting(bind, SSD13XX_REG_COLUMN_LOW, column % 16, bytes + count);
        count += add_setting(bind, SSD13XX_REG_COLUMN_HIGH, column / 16, bytes + count);
        send(vec, STEP_COMMAND, bytes, count);
    } else {
        send(vec, STEP_COMMAND, bytes, add_setting(bind, SSD13XX_REG_COLUMN_START, column, bytes));
        send(vec, STEP_COMMAND, bytes, add_setting(bind, SSD13XX_REG_PAGE_START, page, bytes));
    }
}

/* The values are the model's to know, so the steps expect nothing themselves. */
static void read_back(vector *vec, const binding *bind) {
    uint16_t any[READS] = {0};
    move_pointer(vec, bind, 2, 0x15);
    vector_append(vec, &(step){.kind = STEP_READ, .words = any, .masks = any, .count = READS});
    vector_append(vec, &(step){.kind = STEP_STATUS, .words = any, .masks = any, .count = 2});
}

vector *margin_traffic(const binding *bind, ssd13xx_bus bus, ssd13xx_time delay, ssd13xx_time first_reset) {
    vector *vec = vector_new(TRAFFIC_NAME ".vec", bind->chip);
    vector_append(vec, &(step){.kind = STEP_RESET, .time = first_reset});
    vector_append(vec, &(step){.kind = STEP_WAIT, .time = delay});
    move_pointer(vec, bind, 5, 0x2A);
    /* Every data line, and every bit of a serial byte, both rises and falls. */
    send(vec, STEP_DATA, (uint16_t[]){0xAA, 0x55, 0x55, 0xAA}, DATA_BYTES);
    if (first_reset)
        vector_append(vec, &(step){.kind = STEP_RESET});
    else
        move_pointer(vec, bind, 2, 0x15);
    send(vec, STEP_DATA, (uint16_t[]){0x69, 0x96, 0xC3, 0x3C}, DATA_BYTES);
    if (binding_answers(bind, bus) && ssd13xx_can_read_ram(bind->chip, bus) && !first_reset)
        read_back(vec, bind);
    if (shows_only_frames(bind)) {
        if (claims_display_on(bind))
            send(vec, STEP_COMMAND, (uint16_t[]){display_on_opcode(bind->chip)}, 1);
        vector_append(vec, &(step){.kind = STEP_WAIT_FRAMES, .number = 3});
    }
    return vec;
}
