#include "judge/lockstep/recorder.h"

#include "judge/lockstep/snapshot.h"

static signal_pair declare_pair(wave *out, const char *name, unsigned width) {
    char expected[32];
    char actual[32];
    snprintf(expected, sizeof expected, "%s_expected", name);
    snprintf(actual, sizeof actual, "%s_actual", name);
    signal_pair pair;
    pair.expected = wave_declare(out, "compared", expected, width);
    pair.actual = wave_declare(out, "compared", actual, width);
    return pair;
}

static bool shows_reads(const testbench *b) {
    return b->bind->has_read_data && b->model->timing[SSD13XX_TACC].applies;
}

static bool shows_sda(const testbench *b) {
    return b->bind->has_ack && b->model->config.bus == SSD13XX_I2C;
}

bool recorder_start(recorder *rec, const recording *record, const testbench *b, error *err) {
    const ssd13xx_chip *chip = b->bind->chip;
    wave *out = record->out;
    *rec = (recorder){.record = record, .last_traced = -1};
    if (b->bind->has_ram) {
        rec->cell = wave_declare(out, "compared", "ram_cell", 0);
        rec->ram = declare_pair(out, "ram", chip->cell_bits);
    }
    if (shows_reads(b))
        rec->read = declare_pair(out, "read", ssd13xx_bus_of(b->model->config.bus)->width);
    if (shows_sda(b))
        rec->sda = declare_pair(out, "sda", 1);
    if (b->bind->has_scan) {
        rec->fr = wave_declare(out, "compared", "fr", 1);
        rec->com = declare_pair(out, "com", chip->rows);
        rec->seg = declare_pair(out, "seg", chip->segments);
    }
    if (b->bind->has_picture)
        rec->pixel = declare_pair(out, "pixel", chip->pixel_bits);
    rec->cycle = wave_declare(out, "compared", "cycle", 0);
    return b->design->open_trace(b->instance, record->design_vcd) ||
           fail_errno(err, record->design_vcd, "write");
}

static void put(const recorder *rec, const testbench *b, int signal, uint64_t value, uint64_t known) {
    wave_bits(rec->record->out, b->now, signal, &value, &known);
}

static uint64_t all_if(bool condition) {
    return condition ? UINT64_MAX : 0;
}

static void sample_ram(const recorder *rec, const testbench *b, unsigned cell) {
    uint16_t actual = 0;
    b->design->read_cells(b->instance, cell, 1, &actual);
    wave_text(rec->record->out, b->now, rec->cell, cell_phrase(b->bind->chip, cell).text);
    put(rec, b, rec->ram.expected, b->model->ram[cell], all_if(b->model->ram_trust[cell] != SSD13XX_UNKNOWN));
    put(rec, b, rec->ram.actual, actual, UINT64_MAX);
}

static void sample_scan(const recorder *rec, const testbench *b, const scan_check *scan) {
    static const uint64_t nothing[SSD13XX_SEG_WORDS];
    bool is_locked = scan->state == SCAN_LOCKED;
    uint64_t seg[SSD13XX_SEG_WORDS];
    memcpy(seg, b->ports.seg, sizeof seg);
    put(rec, b, rec->fr, (*b->ports.status & STATUS_FR) != 0, UINT64_MAX);
    put(rec, b, rec->com.expected, is_locked ? UINT64_C(1) << scan->row.com : 0,
        all_if(is_locked ? scan->checks_com : scan_check_is_dark(scan, b)));
    put(rec, b, rec->com.actual, *b->ports.com, UINT64_MAX);
    wave_bits(rec->record->out, b->now, rec->seg.expected, is_locked ? scan->expected : nothing,
              is_locked                     ? scan->care
              : scan_check_is_dark(scan, b) ? NULL
                                            : nothing);
    wave_bits(rec->record->out, b->now, rec->seg.actual, seg, NULL);
}

void recorder_pins(const recorder *rec, const testbench *b, uint32_t pins) {
    wave_pins(rec->record->out, b->now, pins);
    sketchbook_pins(rec->record->sketches, &(pin_change){b->now, pins}, 1);
}

void recorder_sample(recorder *rec, const testbench *b, const checks *all) {
    if (b->outcome->diverged && b->bind->has_ram && !rec->record->snapshot->is_taken)
        snapshot_take(rec->record->snapshot, b, &all->ram);
    if (b->now < rec->record->from || b->now > rec->record->until)
        return;
    /* Several changes at one instant stand a picosecond apart, in the order in which the design saw them. */
    rec->last_traced = b->now > rec->last_traced ? b->now : rec->last_traced + 1;
    b->design->trace(b->instance, rec->last_traced);

    uint32_t status = *b->ports.status;
    const ssd13xx_drive *drive = &b->model->drive;
    char cycle[24];
    snprintf(cycle, sizeof cycle, "%lld", (long long)b->cycle);
    wave_text(rec->record->out, b->now, rec->cycle, cycle);
    if (b->bind->has_ram)
        sample_ram(rec, b, all->ram.watched);
    if (shows_reads(b)) {
        put(rec, b, rec->read.expected, drive->value,
            drive->reading || all->bus.read.is_open ? drive->mask : 0);
        put(rec, b, rec->read.actual, status & STATUS_D, all_if(status & STATUS_DRIVES_D));
    }
    if (shows_sda(b)) {
        put(rec, b, rec->sda.expected, !drive->sda_low,
            all_if(!drive->owns_sda || drive->sda_trust != SSD13XX_UNKNOWN));
        put(rec, b, rec->sda.actual, !(status & STATUS_SDA_LOW), UINT64_MAX);
    }
    if (b->bind->has_scan)
        sample_scan(rec, b, &all->scan);
    if (b->bind->has_picture) {
        bool is_valid = b->bind->has_raster ? all->pixels.is_in_picture : (status & STATUS_PIXEL_VALID) != 0;
        put(rec, b, rec->pixel.expected, all->pixels.expected.value,
            all_if(is_valid && all->pixels.expected.trust != SSD13XX_UNKNOWN));
        put(rec, b, rec->pixel.actual, *b->ports.pixel & 0xFFFF, all_if(is_valid));
    }
}
