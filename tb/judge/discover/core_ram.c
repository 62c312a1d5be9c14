#include "judge/discover/core_ram.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    WHOLE = 1000,                 /* the merit of a fill in which every cell agrees */
    LEAST_MERIT = WHOLE * 3 / 10, /* less could be chance */
    NEARLY_WHOLE = WHOLE * 9 / 10,
    SET_ADDRESS_MODE = 0x20,
    HORIZONTAL_MODE = 0,
    PAGE_MODE = 2,
};

/* The core and the model, which get the same traffic. */
typedef struct {
    core_bench *bench;
    ssd13xx *model;
    uint32_t noise;
} twins;

static twins twins_begin(core_bench *bench, const core_wiring *wiring, const ssd13xx_chip *chip) {
    twins both = {bench, allocate(1, sizeof *both.model), 1};
    ssd13xx_init(both.model, &(ssd13xx_config){.chip = chip, .bus = wiring->bus});
    ssd13xx_reset(both.model, 0);
    bench_begin(bench, wiring);
    return both;
}

static void send(twins *both, bool is_data, const uint16_t *values, size_t count) {
    bench_send(both->bench, is_data, values, count);
    for (size_t i = 0; i < count; i++)
        ssd13xx_write(both->model, both->model->now + SSD13XX_MS / 100, is_data, values[i]);
}

static void send_cells(twins *both, unsigned cells, bool are_lit) {
    size_t count = (size_t)cells * ssd13xx_words_per_cell(both->model);
    unsigned mask = ssd13xx_bus_of(both->bench->wiring.bus)->width > 9 ? UINT16_MAX : UINT8_MAX;
    uint16_t *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        both->noise = both->noise * 1664525 + 1013904223;
        values[i] = (uint16_t)(are_lit ? mask : (both->noise >> 16 & mask));
    }
    send(both, true, values, count);
    free(values);
}

static unsigned all_cells(const ssd13xx_chip *chip) {
    return chip->pages * chip->columns;
}

static void fill_window(twins *both, const ssd13xx_chip *chip) {
    uint16_t right = (uint16_t)(chip->columns - 1);
    uint16_t bottom = (uint16_t)(chip->pages - 1);
    const uint16_t of_colour[] = {0xA0, 0x40, 0x15, 0, right, 0x75, 0, bottom};
    const uint16_t of_monochrome[] = {SET_ADDRESS_MODE, HORIZONTAL_MODE, 0x21, 0, right, 0x22, 0, bottom};
    if (!chip->colour && !chip->has_addressing_modes)
        return;
    send(both, false, chip->colour ? of_colour : of_monochrome, COUNT_OF(of_colour));
    send_cells(both, all_cells(chip), false);
}

static void fill_pages(twins *both, const ssd13xx_chip *chip) {
    for (unsigned page = 0; !chip->colour && page < chip->pages; page++) {
        const uint16_t go_to_page[] = {(uint16_t)(0xB0 + page), 0x00, 0x10};
        send(both, false, go_to_page, COUNT_OF(go_to_page));
        send_cells(both, chip->columns, false);
    }
}

/* This one still tells lines from columns if a fault shifts or garbles the data. */
static void light_first_line(twins *both, const ssd13xx_chip *chip) {
    send_cells(both, chip->columns, true);
}

/* The share of the cells that the model knows in which the core agrees. */
static unsigned agreement(const ssd13xx *model, const ram_layout *layout, const uint16_t *dump) {
    unsigned known = 0;
    unsigned agreed = 0;
    for (unsigned cell = 0; cell < all_cells(layout->chip); cell++) {
        if (model->ram_trust[cell] == SSD13XX_UNKNOWN)
            continue;
        known++;
        agreed += ram_layout_cell(layout, dump, cell) == model->ram[cell];
    }
    return known ? agreed * WHOLE / known : 0;
}

static size_t list_layouts(const core_arrays *arrays, const ssd13xx_chip *chip, core_ram **rams) {
    size_t count = 0;
    for (size_t i = 0; i < arrays->count; i++) {
        ram_layout *layouts = NULL;
        size_t layout_count = ram_layouts_of(arrays, &arrays->items[i], chip, &layouts);
        for (size_t k = 0; k < layout_count; k++)
            APPEND(*rams, count)->layout = layouts[k];
        free(layouts);
    }
    return count;
}

/* Lit cells may agree by chance, as in an array that starts full of ones, so they count for less. */
static const struct {
    void (*send)(twins *both, const ssd13xx_chip *chip);
    unsigned divisor;
} fills[] = {{fill_window, 1}, {fill_pages, 1}, {light_first_line, 3}};

core_ram core_ram_by_trial(core_bench *bench, const core_wiring *wiring, const ssd13xx_chip *chip) {
    core_ram *rams = NULL;
    size_t count = list_layouts(bench->arrays, chip, &rams);
    for (size_t i = 0; count && i < COUNT_OF(fills); i++) {
        twins both = twins_begin(bench, wiring, chip);
        fills[i].send(&both, chip);
        uint16_t *dump = bench_end(bench);
        for (size_t k = 0; k < count; k++) {
            unsigned share = agreement(both.model, &rams[k].layout, dump);
            rams[k].merit += share / fills[i].divisor;
            rams[k].is_exact |= share >= NEARLY_WHOLE && fills[i].divisor == 1;
        }
        free(dump);
        free(both.model);
    }
    core_ram best = {0};
    for (size_t k = 0; k < count; k++)
        if (rams[k].merit >= LEAST_MERIT && rams[k].merit > best.merit + MERIT_BY_CHANCE)
            best = rams[k];
    free(rams);
    return best;
}

/* Whether a line of the layout is a word of the array, or its second dimension. */
static bool follows_dimensions(const ram_layout *layout) {
    return layout->stride == (layout->per_element > 1 ? layout->per_element : layout->banks[0]->inner);
}

core_ram core_ram_by_shape(const core_arrays *arrays, const core_array *array, const ssd13xx_chip *chip) {
    ram_layout *layouts = NULL;
    core_ram ram = {0};
    for (size_t i = ram_layouts_of(arrays, array, chip, &layouts); i--;)
        if (!layouts[i].is_short && layouts[i].bank_count == 1 &&
            (!ram.layout.bank_count || follows_dimensions(&layouts[i]) || !follows_dimensions(&ram.layout)))
            ram.layout = layouts[i];
    free(layouts);
    return ram;
}

static bool writes_horizontally(core_bench *bench, const core_wiring *wiring, const ram_layout *layout,
                                bool is_told_otherwise) {
    static const uint16_t page_mode[] = {SET_ADDRESS_MODE, PAGE_MODE};
    static const uint8_t horizontal_mode[] = {SET_ADDRESS_MODE, HORIZONTAL_MODE};
    twins both = twins_begin(bench, wiring, layout->chip);
    ssd13xx_assume(both.model, horizontal_mode, COUNT_OF(horizontal_mode));
    if (is_told_otherwise)
        bench_send(bench, false, page_mode, COUNT_OF(page_mode));
    send_cells(&both, all_cells(layout->chip), false);
    uint16_t *dump = bench_end(bench);
    bool agrees = agreement(both.model, layout, dump) >= NEARLY_WHOLE;
    free(dump);
    free(both.model);
    return agrees;
}

bool core_is_fixed_horizontal(core_bench *bench, const core_wiring *wiring, const ram_layout *layout) {
    return !layout->chip->colour && layout->chip->has_addressing_modes &&
           writes_horizontally(bench, wiring, layout, false) &&
           writes_horizontally(bench, wiring, layout, true);
}
