#include "judge/mutate/netlist.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/rng.h"

json_t *cell_bits(const json_t *cell, const char *port) {
    return json_object_get(json_object_get(cell, "connections"), port);
}

bool cell_drives(const json_t *cell, const char *port) {
    const char *direction =
        json_string_value(json_object_get(json_object_get(cell, "port_directions"), port));
    return direction && strcmp(direction, "output") == 0;
}

/* A memory's read ports have no register here, so their controls lead nowhere. */
static bool takes_faults(const char *port) {
    static const char *const spared[] = {"CLK", "RD_CLK", "WR_CLK", "RD_EN", "RD_ARST", "RD_SRST"};
    for (size_t i = 0; i < COUNT_OF(spared); i++) {
        if (strcmp(port, spared[i]) == 0)
            return false;
    }
    return true;
}

/* Whether this bit belongs to a memory's read port whose data goes nowhere. */
static bool is_idle_read(const netlist *net, const json_t *cell, const char *port, size_t bit) {
    if (strncmp(port, "RD_", strlen("RD_")) != 0)
        return false;
    const json_t *data = cell_bits(cell, "RD_DATA");
    size_t ports = json_array_size(cell_bits(cell, "RD_EN"));
    size_t width = json_array_size(data) / ports;
    size_t first = bit * ports / json_array_size(cell_bits(cell, port)) * width;
    for (size_t i = first; i < first + width; i++) {
        json_int_t id = json_integer_value(json_array_get(data, i));
        if (net->readers[id] || net->names[id])
            return false;
    }
    return true;
}

/* A constant has one fault: the other value. */
static void add_faults(netlist *net, const char *name, const json_t *cell, const char *port) {
    const json_t *bits = cell_bits(cell, port);
    for (unsigned bit = 0; bit < json_array_size(bits); bit++) {
        if (is_idle_read(net, cell, port, bit))
            continue;
        fault_kind first = json_is_integer(json_array_get(bits, bit)) ? STUCK_AT_0 : INVERTED;
        for (fault_kind kind = first; kind < FAULT_KINDS; kind++)
            *APPEND(net->faults, net->fault_count) = (fault){name, port, bit, kind};
    }
}

/* Nets 0 and 1 are not used, so constants land there. */
static void label_nets(const char **labels, const json_t *bits, const char *label) {
    for (size_t i = 0; i < json_array_size(bits); i++) {
        size_t id = (size_t)json_integer_value(json_array_get(bits, i));
        if (id && (!labels[id] || strlen(label) < strlen(labels[id])))
            labels[id] = label;
    }
}

static void index_names(netlist *net) {
    json_t *wires = json_object_get(net->module, "netnames");
    const char *name = NULL;
    json_t *wire = NULL;
    json_object_foreach(wires, name, wire) {
        const json_t *bits = json_object_get(wire, "bits");
        for (size_t i = 0; i < json_array_size(bits); i++) {
            size_t id = (size_t)json_integer_value(json_array_get(bits, i));
            net->net_count = id >= net->net_count ? id + 1 : net->net_count;
        }
    }
    net->names = allocate(net->net_count + 1, sizeof *net->names);
    json_object_foreach(wires, name, wire) {
        if (!strchr(name, '$'))
            label_nets(net->names, json_object_get(wire, "bits"), name);
    }
}

static void index_cell(netlist *net, const char *name, const json_t *cell) {
    const char *port = NULL;
    json_t *bits = NULL;
    json_object_foreach(json_object_get(cell, "connections"), port, bits) {
        if (!cell_drives(cell, port))
            label_nets(net->readers, bits, name);
    }
}

static void list_faults(netlist *net, const char *name, const json_t *cell) {
    const char *port = NULL;
    json_t *bits = NULL;
    json_object_foreach(json_object_get(cell, "connections"), port, bits) {
        if (takes_faults(port))
            add_faults(net, name, cell, port);
    }
}

bool netlist_load(netlist *net, const yosys_workspace *workspace, error *err) {
    *net = (netlist){0};
    net->root = yosys_elaborate(workspace, err) ? yosys_netlist(workspace, err) : NULL;
    if (!net->root)
        return false;
    net->module = json_object_get(json_object_get(net->root, "modules"), workspace->bind->top);
    net->cells = json_object_get(net->module, "cells");
    index_names(net);
    net->readers = allocate(net->net_count + 1, sizeof *net->readers);
    const char *name = NULL;
    json_t *cell = NULL;
    json_object_foreach(net->cells, name, cell) index_cell(net, name, cell);
    json_object_foreach(net->cells, name, cell) list_faults(net, name, cell);
    return net->fault_count ||
           fail(err, "%s: %s has no logic to mutate", workspace->bind->path, workspace->bind->top);
}

void netlist_free(netlist *net) {
    json_decref(net->root);
    free(net->faults);
    free((void *)net->readers);
    free((void *)net->names);
}

void netlist_draw(netlist *net, size_t count, uint64_t seed) {
    rng source = {seed};
    for (size_t i = 0; i < count; i++) {
        fault *drawn = &net->faults[rng_between(&source, (int64_t)i, (int64_t)net->fault_count - 1)];
        fault displaced = net->faults[i];
        net->faults[i] = *drawn;
        *drawn = displaced;
    }
}
