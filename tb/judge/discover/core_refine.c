/* Each steady input is disturbed between two bursts of data, and known by what becomes of the second. */
#include <stdlib.h>

#include "base/memory.h"
#include "judge/discover/core_wiring.h"

static const uint16_t first_burst[] = {0x12, 0x34, 0x56, 0x78};
static const uint16_t second_burst[] = {0x9A, 0xBC, 0xDE, 0xF1};
/* Some of these move the pointer of any chip, in any mode. */
static const uint16_t pointer_commands[] = {0x15, 0x05, 0x5F, 0xB3, 0x05, 0x22, 0x03, 0x07, 0x21, 0x05, 0x7F};

typedef enum { UNDISTURBED, HELD, PULSED, PULSED_IN_A_BYTE, HELD_FOR_COMMANDS } disturbance;

static void disturb(core_bench *bench, uint32_t input, disturbance how) {
    if (how == PULSED_IN_A_BYTE) {
        bench_flip(bench, bench->wiring.strobe);
        bench_flip(bench, bench->wiring.strobe);
    }
    bench_flip(bench, input);
    if (how == HELD_FOR_COMMANDS)
        bench_send(bench, true, pointer_commands, COUNT_OF(pointer_commands));
    bench_rest(bench);
    if (how != HELD)
        bench_flip(bench, input);
    bench_rest(bench);
}

static uint16_t *try_bursts(core_bench *bench, const core_wiring *wiring, uint32_t input, disturbance how) {
    bench_begin(bench, wiring);
    bench_send(bench, true, first_burst, COUNT_OF(first_burst));
    if (how != UNDISTURBED)
        disturb(bench, input, how);
    bench_send(bench, true, second_burst, COUNT_OF(second_burst));
    return bench_end(bench);
}

static bool gives(core_bench *bench, const core_wiring *wiring, uint32_t input, disturbance how,
                  const uint16_t *expected) {
    uint16_t *dump = try_bursts(bench, wiring, input, how);
    bool agrees = dumps_agree(bench, dump, expected);
    free(dump);
    return agrees;
}

/* What the arrays hold if the second burst follows the first, takes its place, or is shut out. */
typedef struct {
    uint16_t *in_turn, *started_over, *shut_out;
} outcomes;

static void sort_input(core_bench *bench, const core_wiring *found, uint32_t input, const outcomes *known,
                       core_wiring *sorted) {
    bool lacks_dc = ssd13xx_bus_of(found->bus)->pins & SSD13XX_DC && !sorted->dc;
    bool is_spi = strobe_pin(found->bus) == SSD13XX_SCLK;
    if (gives(bench, found, input, HELD, known->in_turn))
        return;
    if (gives(bench, found, input, PULSED, known->started_over)) {
        sorted->resets |= input;
        return;
    }
    if (!gives(bench, found, input, HELD, known->shut_out))
        return;
    if (lacks_dc && gives(bench, found, input, PULSED, known->in_turn) &&
        !gives(bench, found, input, HELD_FOR_COMMANDS, known->in_turn))
        sorted->dc = input;
    else if (is_spi && gives(bench, found, input, PULSED_IN_A_BYTE, known->in_turn))
        sorted->selects |= input;
    else
        sorted->gates |= input;
}

void core_wiring_refine(core_bench *bench, core_wiring *wiring) {
    const core_wiring found = *wiring;
    outcomes known = {.in_turn = try_bursts(bench, &found, 0, UNDISTURBED),
                      .started_over = bench_try(bench, &found, second_burst, COUNT_OF(second_burst)),
                      .shut_out = bench_try(bench, &found, first_burst, COUNT_OF(first_burst))};
    wiring->resets = 0;
    for (uint32_t open = found.resets; open; open &= open - 1)
        sort_input(bench, &found, open & -open, &known, wiring);
    free(known.in_turn);
    free(known.started_over);
    free(known.shut_out);
}
