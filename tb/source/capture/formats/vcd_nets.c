#include "source/capture/formats/vcd_nets.h"

#include <stdlib.h>

#include "base/memory.h"

void vcd_nets_init(vcd_nets *nets) {
    *nets =
        (vcd_nets){.direct = allocate(1 << 7, sizeof *nets->direct), .direct_size = 1, .hashed_capacity = 16};
    nets->hashed = allocate(nets->hashed_capacity, sizeof *nets->hashed);
}

void vcd_nets_free(vcd_nets *nets) {
    for (size_t i = 0; i < nets->count; i++)
        free(nets->items[i].code);
    free(nets->items);
    free(nets->direct);
    free(nets->hashed);
}

uint32_t *vcd_hashed_entry(const vcd_nets *nets, vcd_word code) {
    uint64_t hash = 0;
    for (size_t i = 0; i < code.size; i++)
        hash = (hash + (unsigned char)code.text[i]) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t place = hash >> 32;; place++) {
        uint32_t *entry = &nets->hashed[place & (nets->hashed_capacity - 1)];
        if (*entry == 0 || vcd_word_is(code, nets->items[*entry - 1].code))
            return entry;
    }
}

static void double_hashed(vcd_nets *nets) {
    uint32_t *old = nets->hashed;
    size_t old_capacity = nets->hashed_capacity;
    nets->hashed_capacity *= 2;
    nets->hashed = allocate(nets->hashed_capacity, sizeof *nets->hashed);
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i] == 0)
            continue;
        const char *code = nets->items[old[i] - 1].code;
        *vcd_hashed_entry(nets, (vcd_word){code, strlen(code)}) = old[i];
    }
    free(old);
}

/* Shorter codes keep their places. */
static void widen_direct(vcd_nets *nets, size_t code_size) {
    uint32_t *wider = allocate((size_t)1 << 7 * code_size, sizeof *wider);
    memcpy(wider, nets->direct, sizeof *wider << 7 * nets->direct_size);
    free(nets->direct);
    nets->direct = wider;
    nets->direct_size = code_size;
}

vcd_net *vcd_net_declare(vcd_nets *nets, vcd_word code) {
    if (code.size > nets->direct_size && code.size <= 3)
        widen_direct(nets, code.size);
    if (2 * nets->hashed_count >= nets->hashed_capacity)
        double_hashed(nets);
    uint32_t *entry = vcd_net_entry(nets, code);
    if (*entry == 0) {
        nets->hashed_count += entry == vcd_hashed_entry(nets, code);
        APPEND(nets->items, nets->count)->code = must_have(strndup(code.text, code.size));
        *entry = (uint32_t)nets->count;
    }
    return &nets->items[*entry - 1];
}

bool vcd_code_may_continue(const vcd_nets *nets, vcd_word code) {
    for (size_t i = 0; i < nets->count; i++)
        if (strlen(nets->items[i].code) > code.size && memcmp(nets->items[i].code, code.text, code.size) == 0)
            return true;
    return false;
}
