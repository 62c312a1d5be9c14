/* Puts a fault of the netlist in the source's terms. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "judge/mutate/netlist.h"

enum { FURTHEST_CELL = 32 };

static const char *const kind_names[FAULT_KINDS] = {"stuck at 0", "stuck at 1", "inverted"};

static size_t net_at(const json_t *bits, size_t index) {
    return (size_t)json_integer_value(json_array_get(bits, index));
}

/* The net that this bit of a port most directly affects, or 0. */
static size_t result_of(const json_t *cell, size_t bit) {
    const json_t *bits = cell_bits(cell, cell_bits(cell, "Y") ? "Y" : "Q");
    return json_array_size(bits) ? net_at(bits, bit % json_array_size(bits)) : 0;
}

static size_t position_in(const json_t *bits, size_t id) {
    size_t index = 0;
    while (index < json_array_size(bits) && net_at(bits, index) != id)
        index++;
    return index;
}

/* Moves on to a cell that reads net `id`, and gives that cell's result. */
static size_t follow(const netlist *net, size_t id, const json_t **cell) {
    *cell = net->readers[id] ? json_object_get(net->cells, net->readers[id]) : NULL;
    const char *port = NULL;
    json_t *bits = NULL;
    json_object_foreach(json_object_get(*cell, "connections"), port, bits) {
        if (position_in(bits, id) < json_array_size(bits))
            return result_of(*cell, position_in(bits, id));
    }
    return 0;
}

static char *name_of(const netlist *net, size_t id) {
    const json_t *wire = json_object_get(json_object_get(net->module, "netnames"), net->names[id]);
    const json_t *bits = json_object_get(wire, "bits");
    size_t offset = (size_t)json_integer_value(json_object_get(wire, "offset"));
    return json_array_size(bits) > 1 ? format_text("%s[%zu]", net->names[id], offset + position_in(bits, id))
                                     : copy_text(net->names[id]);
}

/* `src` is a list such as "a.v:0.0-0.0|a.v:12.5-14.8". The last line in it is the innermost. */
static void take_place(const json_t *cell, fault_origin *origin) {
    const char *src = json_string_value(json_object_get(json_object_get(cell, "attributes"), "src"));
    while (src && *src) {
        size_t length = strcspn(src, "|");
        const char *colon = memrchr(src, ':', length);
        long line = colon ? strtol(colon + 1, NULL, 10) : 0;
        if (line > origin->line) {
            free(origin->file);
            origin->file = format_text("%.*s", (int)(colon - src), src);
            origin->line = line;
        }
        src += length + (src[length] == '|');
    }
}

static char *describe(const netlist *net, const fault *planted, const json_t *cell) {
    size_t own = net_at(cell_bits(cell, planted->port), planted->bit);
    size_t fed = cell_drives(cell, planted->port) ? own : result_of(cell, planted->bit);
    const json_t *next = NULL;
    for (unsigned i = 0; fed && !net->names[fed] && i < FURTHEST_CELL; i++)
        fed = follow(net, fed, &next);
    char *signal = net->names[own] ? name_of(net, own) : copy_text(own ? "a term" : "a constant");
    char *target = net->names[fed] && fed != own ? name_of(net, fed) : NULL;
    char *text = format_text("%s %s at %s[%u] of %s%s%s", signal, kind_names[planted->kind], planted->port,
                             planted->bit, json_string_value(json_object_get(cell, "type")),
                             target ? ", towards " : "", target ? target : "");
    free(signal);
    free(target);
    return text;
}

/* A cell that the optimiser made has no line, and takes that of one which it feeds. */
fault_origin origin_of(const netlist *net, const fault *planted) {
    const json_t *cell = json_object_get(net->cells, planted->cell);
    fault_origin origin = {.file = copy_text("?"), .change = describe(net, planted, cell)};
    size_t id = result_of(cell, planted->bit);
    for (unsigned i = 0; cell && !origin.line && i < FURTHEST_CELL; i++) {
        take_place(cell, &origin);
        id = follow(net, id, &cell);
    }
    return origin;
}

void origin_free(fault_origin *origin) {
    free(origin->file);
    free(origin->change);
}
