#include "judge/mutate/miter.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

enum { LOW, HIGH };
enum { SOUND, FAULTY, SIDES };

/* Its inputs are the core's, then a first value for each flop, then a next value for each. Its flops, which
 * start low, are the core's on each side, then one that is high after the first step. */
typedef struct {
    const circuit *core;
    circuit joined;
    unsigned *signals[SIDES]; /* by the core's variable */
} miter;

static unsigned input_signal(size_t index) {
    return 2 * (unsigned)(1 + index);
}

static unsigned flop_signal(const circuit *of, size_t index) {
    return input_signal(of->input_count + index);
}

static unsigned both(circuit *in, unsigned a, unsigned b) {
    circuit_gate gate = {a > b ? a : b, a > b ? b : a};
    if (gate.right == LOW || a == (b ^ 1))
        return LOW;
    if (gate.right == HIGH || a == b)
        return gate.left;
    *APPEND(in->gates, in->gate_count) = gate;
    return flop_signal(in, in->flop_count + in->gate_count - 1);
}

static unsigned either(circuit *in, unsigned a, unsigned b) {
    return both(in, a ^ 1, b ^ 1) ^ 1;
}

static unsigned signal_on(const miter *pair, unsigned side, unsigned literal) {
    return pair->signals[side][literal / 2] ^ (literal & 1);
}

static unsigned difference(miter *pair, unsigned literal) {
    unsigned sound = signal_on(pair, SOUND, literal);
    unsigned faulty = signal_on(pair, FAULTY, literal);
    unsigned only_sound = both(&pair->joined, sound, faulty ^ 1);
    return either(&pair->joined, only_sound, both(&pair->joined, sound ^ 1, faulty));
}

/* A flop that starts high is kept inverted. One that starts unknown has the same value on both sides. */
static unsigned flop_value(miter *pair, unsigned side, size_t index) {
    circuit *joined = &pair->joined;
    unsigned held = flop_signal(joined, side * pair->core->flop_count + index);
    unsigned first = pair->core->flops[index].first;
    if (first <= HIGH)
        return held ^ first;
    unsigned started = flop_signal(joined, joined->flop_count - 1);
    return either(joined, held, both(joined, started ^ 1, input_signal(pair->core->input_count + index)));
}

static void join_sides(miter *pair, size_t fault, const bool *copied) {
    const circuit *core = pair->core;
    unsigned *sound = pair->signals[SOUND] + 1;
    unsigned *faulty = pair->signals[FAULTY] + 1;
    free(pair->joined.gates);
    pair->joined.gates = NULL;
    pair->joined.gate_count = 0;
    for (size_t i = 0; i < core->input_count; i++, sound++, faulty++) {
        *sound = core->fault_of_input[i] == SIZE_MAX ? input_signal(i) : LOW;
        *faulty = core->fault_of_input[i] == fault ? HIGH : *sound;
    }
    for (size_t i = 0; i < core->flop_count; i++, sound++, faulty++) {
        *sound = flop_value(pair, SOUND, i);
        *faulty = copied[i] ? flop_value(pair, FAULTY, i) : *sound;
    }
    for (size_t i = 0; i < core->gate_count; i++, sound++, faulty++) {
        circuit_gate gate = core->gates[i];
        circuit_gate plain = {signal_on(pair, SOUND, gate.left), signal_on(pair, SOUND, gate.right)};
        circuit_gate mutated = {signal_on(pair, FAULTY, gate.left), signal_on(pair, FAULTY, gate.right)};
        *sound = both(&pair->joined, plain.left, plain.right);
        bool is_same = plain.left == mutated.left && plain.right == mutated.right;
        *faulty = is_same ? *sound : both(&pair->joined, mutated.left, mutated.right);
    }
}

/* Lets each flop of the core take any value, unless `output` depends on it within `radius` steps. */
static void free_distant_flops(miter *pair, unsigned output, unsigned radius) {
    const circuit *core = pair->core;
    circuit *joined = &pair->joined;
    size_t first_flop = flop_signal(joined, 0) / 2;
    size_t first_gate = first_flop + joined->flop_count;
    bool *reach = allocate(first_gate + joined->gate_count, sizeof *reach);
    reach[output / 2] = true;
    for (unsigned step = 1; step <= radius; step++) {
        for (size_t i = joined->gate_count; i--;) {
            if (reach[first_gate + i])
                reach[joined->gates[i].left / 2] = reach[joined->gates[i].right / 2] = true;
        }
        for (size_t i = 0; step < radius && i < joined->flop_count; i++) {
            if (reach[first_flop + i])
                reach[joined->flops[i].next / 2] = true;
        }
    }
    for (size_t i = 0; i < core->flop_count; i++) {
        if (!reach[first_flop + i])
            joined->flops[i].next = input_signal(core->input_count + core->flop_count + i);
    }
    free(reach);
}

static void write_distance(FILE *out, unsigned distance) {
    for (; distance > 0x7F; distance >>= 7)
        fputc((int)(distance & 0x7F) | 0x80, out);
    fputc((int)distance, out);
}

static void write_binary(const circuit *joined, unsigned output, FILE *out) {
    fprintf(out, "aig %zu %zu %zu 1 %zu\n", joined->input_count + joined->flop_count + joined->gate_count,
            joined->input_count, joined->flop_count, joined->gate_count);
    for (size_t i = 0; i < joined->flop_count; i++)
        fprintf(out, "%u\n", joined->flops[i].next);
    fprintf(out, "%u\n", output);
    for (size_t i = 0; i < joined->gate_count; i++) {
        write_distance(out, flop_signal(joined, joined->flop_count + i) - joined->gates[i].left);
        write_distance(out, joined->gates[i].left - joined->gates[i].right);
    }
}

/* Gives the mutant a copy of each flop whose next value may differ. False if it had them all. */
static bool copy_reached_flops(const miter *pair, bool *copied) {
    bool has_grown = false;
    for (size_t i = 0; i < pair->core->flop_count; i++) {
        unsigned next = pair->core->flops[i].next;
        if (!copied[i] && signal_on(pair, SOUND, next) != signal_on(pair, FAULTY, next))
            copied[i] = has_grown = true;
    }
    return has_grown;
}

/* Returns the output. */
static unsigned close_loops(miter *pair, const bool *copied) {
    const circuit *core = pair->core;
    circuit *joined = &pair->joined;
    unsigned differs = LOW;
    for (size_t i = 0; i < core->output_count; i++)
        differs = either(joined, differs, difference(pair, core->outputs[i]));
    for (size_t i = 0; i < core->flop_count; i++) {
        unsigned next = core->flops[i].next ^ (core->flops[i].first == HIGH);
        joined->flops[i].next = signal_on(pair, SOUND, next);
        if (copied[i])
            joined->flops[core->flop_count + i].next = signal_on(pair, FAULTY, next);
        else
            differs = either(joined, differs, difference(pair, next));
    }
    joined->flops[joined->flop_count - 1].next = HIGH;
    return differs;
}

void miter_write(const circuit *core, size_t fault, unsigned depth, unsigned radius, FILE *out) {
    size_t variables = 1 + core->input_count + core->flop_count + core->gate_count;
    miter pair = {core,
                  {.input_count = core->input_count + 2 * core->flop_count,
                   .flop_count = SIDES * core->flop_count + 1,
                   .flops = allocate(SIDES * core->flop_count + 1, sizeof *core->flops)},
                  {allocate(variables, sizeof(unsigned)), allocate(variables, sizeof(unsigned))}};
    bool *copied = allocate(core->flop_count + 1, sizeof *copied);
    join_sides(&pair, fault, copied);
    for (; depth && copy_reached_flops(&pair, copied); depth--)
        join_sides(&pair, fault, copied);
    unsigned differs = close_loops(&pair, copied);
    if (radius)
        free_distant_flops(&pair, differs, radius);
    write_binary(&pair.joined, differs, out);
    circuit_free(&pair.joined);
    free(copied);
    free(pair.signals[SOUND]);
    free(pair.signals[FAULTY]);
}
