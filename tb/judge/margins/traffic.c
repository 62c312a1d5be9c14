#include "judge/margins/traffic.h"

#include "base/memory.h"

enum { SET_PAGE = 0xB0, SET_COLUMN_WINDOW = 0x15, SET_ROW_WINDOW = 0x75, DISPLAY_ON = 0xAF };
enum { DATA_BYTES = 4, READS = 5 };

bool shows_only_frames(const binding *bind) {
    return !bind->has_ram && (bind->has_scan || bind->has_picture);
}

static void send(vector *vec, step_kind kind, uint16_t *values, size_t count) {
    vector_append(vec, &(step){.kind = kind, .words = values, .count = count});
}

static void send_claimed(vector *vec, const binding *bind, uint16_t *bytes, size_t count) {
    if (bind->claims[bytes[0]])
        send(vec, STEP_COMMAND, bytes, count);
}

static void move_pointer(vector *vec, const binding *bind, uint16_t page, uint16_t column) {
    if (bind->chip->colour) {
        send_claimed(vec, bind, (uint16_t[]){SET_COLUMN_WINDOW, column, 0x5F}, 3);
        send_claimed(vec, bind, (uint16_t[]){SET_ROW_WINDOW, page, 0x3F}, 3);
        return;
    }
    uint16_t opcodes[] = {SET_PAGE | page, column & 0x0F, 0x10 | column >> 4};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        if (bind->claims[opcodes[i]])
            opcodes[count++] = opcodes[i];
    }
    if (count)
        send(vec, STEP_COMMAND, opcodes, count);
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
    if (bind->has_read_data && (ssd13xx_bus_of(bus)->pins & SSD13XX_D) && !first_reset)
        read_back(vec, bind);
    if (shows_only_frames(bind)) {
        send_claimed(vec, bind, (uint16_t[]){DISPLAY_ON}, 1);
        vector_append(vec, &(step){.kind = STEP_WAIT_FRAMES, .number = 3});
    }
    return vec;
}
