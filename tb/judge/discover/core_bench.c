/* A trial has no time, only cycles: all clocks move together, and the bus is far slower than they are. */
#include "judge/discover/core_bench.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    BRISK_STEP = 4, /* cycles for which the bus holds each state */
    PATIENT_STEP = 16,
    BRISK_REST = 32,
    PATIENT_REST = 20000,
    WORK_TO_CREATE = 500,
    WORDS_PER_WORK = 8,
    I2C_WRITE_ADDRESS = 0x3C << 1,
    I2C_DATA_FOLLOWS = 0x40,
};

static void evaluate(core_bench *bench) {
    *bench->ports.pins = bench->levels;
    for (unsigned i = 0; i < bench->clock_input_count; i++)
        *bench->ports.clocks[i] = bench->levels >> bench->clock_inputs[i] & 1;
    bench->design->eval(bench->instance);
    bench->work++;
}

static void run_cycles(core_bench *bench, unsigned cycles) {
    for (unsigned edge = 0; edge < 2 * cycles; edge++) {
        bench->levels ^= bench->wiring.clocks;
        for (size_t i = bench->clock_input_count; i < COUNT_OF(bench->ports.clocks); i++)
            *bench->ports.clocks[i] ^= 1;
        evaluate(bench);
    }
}

void bench_flip(core_bench *bench, uint32_t inputs) {
    bench->levels ^= inputs;
    evaluate(bench);
    run_cycles(bench, bench->wiring.is_patient ? PATIENT_STEP : BRISK_STEP);
}

static void drive(core_bench *bench, uint32_t inputs, bool level) {
    bench_flip(bench, (level ? ~bench->levels : bench->levels) & inputs);
}

void bench_rest(core_bench *bench) {
    run_cycles(bench, bench->wiring.is_patient ? PATIENT_REST : BRISK_REST);
}

void bench_begin(core_bench *bench, const core_wiring *wiring) {
    uint32_t idle = ssd13xx_bus_of(wiring->bus)->idle;
    bench->wiring = *wiring;
    bench->levels = wiring->high | (wiring->bus == SSD13XX_I2C ? wiring->data[0] : 0) |
                    (idle & strobe_pin(wiring->bus) & ~(uint32_t)SSD13XX_SCLK ? wiring->strobe : 0);
    bench->in_bits[0] = bench->in_bits[1] = bench->in_acks[0] = bench->in_acks[1] = 0;
    bench->instance = bench->design->create(0, &bench->ports);
    bench->work += WORK_TO_CREATE;
    evaluate(bench);
    bench_flip(bench, wiring->resets);
    run_cycles(bench, BRISK_REST);
    bench_flip(bench, wiring->resets);
    bench_rest(bench);
}

static void send_bit(core_bench *bench, bool bit, uint32_t seen[2]) {
    drive(bench, bench->wiring.data[0], bit);
    drive(bench, bench->wiring.strobe, true);
    seen[0] |= ~*bench->ports.seg;
    seen[1] |= *bench->ports.seg;
    drive(bench, bench->wiring.strobe, false);
}

static void send_serial(core_bench *bench, bool is_data, unsigned byte) {
    if (bench->wiring.bus == SSD13XX_SPI3)
        send_bit(bench, is_data, bench->in_bits);
    for (unsigned bit = 8; bit--;)
        send_bit(bench, byte >> bit & 1, bench->in_bits);
    if (bench->wiring.bus == SSD13XX_I2C)
        send_bit(bench, true, bench->in_acks);
}

static void put_word(core_bench *bench, unsigned word) {
    uint32_t changes = 0;
    for (unsigned bit = 0; bit < MAX_DATA_BITS; bit++)
        changes |= (word >> bit & 1 ? ~bench->levels : bench->levels) & bench->wiring.data[bit];
    bench_flip(bench, changes);
}

/* Unless a name tells E from WR#, the word is there only at the strobe's trailing edge, so that edge does. */
static void send_parallel(core_bench *bench, unsigned word) {
    const core_wiring *wiring = &bench->wiring;
    unsigned strobe = (unsigned)__builtin_ctz(wiring->strobe);
    bool is_named = core_input_is(bench->inputs, strobe, wiring->bus, strobe_pin(wiring->bus));
    put_word(bench, is_named ? word : 0);
    bench_flip(bench, wiring->strobe);
    put_word(bench, word);
    bench_flip(bench, wiring->strobe);
}

static void start_i2c(core_bench *bench, bool is_data) {
    drive(bench, bench->wiring.data[0], false);
    drive(bench, bench->wiring.strobe, false);
    send_serial(bench, false, I2C_WRITE_ADDRESS);
    send_serial(bench, false, is_data ? I2C_DATA_FOLLOWS : 0);
}

static void stop_i2c(core_bench *bench) {
    drive(bench, bench->wiring.data[0], false);
    drive(bench, bench->wiring.strobe, true);
    drive(bench, bench->wiring.data[0], true);
}

void bench_send(core_bench *bench, bool is_data, const uint16_t *values, size_t count) {
    ssd13xx_bus bus = bench->wiring.bus;
    if (!is_data)
        bench_flip(bench, bench->wiring.dc);
    if (bus == SSD13XX_I2C)
        start_i2c(bench, is_data);
    for (size_t i = 0; i < count; i++)
        if (serial_pin(bus))
            send_serial(bench, is_data, values[i]);
        else
            send_parallel(bench, values[i]);
    if (bus == SSD13XX_I2C)
        stop_i2c(bench);
    run_cycles(bench, BRISK_REST);
    if (!is_data)
        bench_flip(bench, bench->wiring.dc);
}

uint16_t *bench_end(core_bench *bench) {
    bench_rest(bench);
    uint16_t *dump = allocate(bench->arrays->words, sizeof *dump);
    bench->design->read_cells(bench->instance, 0, bench->arrays->words, dump);
    bench->design->destroy(bench->instance);
    bench->work += bench->arrays->words / WORDS_PER_WORK;
    return dump;
}

uint16_t *bench_try(core_bench *bench, const core_wiring *wiring, const uint16_t *values, size_t count) {
    bench_begin(bench, wiring);
    if (count)
        bench_send(bench, true, values, count);
    return bench_end(bench);
}

bool dumps_agree(const core_bench *bench, const uint16_t *one, const uint16_t *other) {
    return memcmp(one, other, bench->arrays->words * sizeof *one) == 0;
}
