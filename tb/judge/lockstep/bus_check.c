#include "judge/lockstep/bus_check.h"

#include "base/units.h"

void bus_check_start(bus_check *check, const testbench *b) {
    bool is_parallel = b->model->timing[SSD13XX_TACC].applies;
    *check = (bus_check){
        .checks_reads = is_parallel && b->bind->has_read_data,
        /* A data output with no enable is always driven: the user's own buffer releases the bus. */
        .checks_release = b->bind->has_read_data && (!binding_find(b->bind, SECTION_OUTPUTS, "d") ||
                                                     binding_find(b->bind, SECTION_OUTPUTS, "d_enable")),
        .checks_sda = b->bind->has_ack,
        .unreleased_since = SSD13XX_NEVER,
        .scl_fall = SSD13XX_NEVER,
        .pins = b->model->pins,
    };
}

static ssd13xx_time limit(const testbench *b, ssd13xx_param param) {
    return b->model->timing[param].limit;
}

static bool is_good(const read_window *read, uint32_t status) {
    return (status & STATUS_DRIVES_D) && ((status ^ read->expected.value) & read->expected.mask) == 0;
}

/* The model's monitor keeps the figure; a breach becomes the divergence, dated from when the limit ran out.
 */
static void measure(testbench *b, ssd13xx_param param, ssd13xx_time from, ssd13xx_time to,
                    ssd13xx_trust trust) {
    const ssd13xx_param_info *info = ssd13xx_param_of(param);
    ssd13xx_time allowed = limit(b, param);
    bool is_broken =
        b->model->timing[param].applies && (info->is_maximum ? to - from > allowed : to - from < allowed);
    if (is_broken && trust < b->threshold)
        return;
    if (!is_broken || trust == SSD13XX_STATED || b->bind->field_required)
        ssd13xx_measure(b->model, param, from, to);
    if (is_broken) {
        finding *found = testbench_diverge(b, trust, param, "the design's %s is %s; the %s is %s",
                                           info->meaning, time_text(to - from).text,
                                           info->is_maximum ? "maximum" : "minimum", time_text(allowed).text);
        testbench_backdate(b, found, info->is_maximum ? from + allowed : to);
        found->from = from;
        testbench_blame_step(b, found);
    }
}

static void report_wrong_read(testbench *b, const read_window *read, uint32_t status, ssd13xx_time time) {
    if (read->expected.trust < b->threshold)
        return;
    char actual[16] = "nothing";
    if (status & STATUS_DRIVES_D)
        snprintf(actual, sizeof actual, "%02X", status & STATUS_D);
    finding *found = testbench_diverge(b, read->expected.trust, RULE_READ,
                                       "the design drives %s, expected %02X in the bits of %02X", actual,
                                       read->expected.value, read->expected.mask);
    testbench_backdate(b, found, time);
    found->from = read->start;
    finding_add_detail(found, "read data must be right from tACC (%s) after the access starts",
                       time_text(limit(b, SSD13XX_TACC)).text);
    testbench_blame_step(b, found);
}

/* Data that is wrong at tACC is watched for a little longer, to tell late data from wrong data. */
static void follow_read(bus_check *check, testbench *b, uint32_t status, bool is_over) {
    read_window *read = &check->read;
    ssd13xx_time due = read->start + limit(b, SSD13XX_TACC);
    if (!read->is_due && b->now > due) {
        read->is_due = true;
        read->status_when_due = check->status;
    }
    if (!is_good(read, status) && !read->was_good && !read->is_due)
        read->good_since = SSD13XX_NEVER;
    else if (is_good(read, status) && read->good_since == SSD13XX_NEVER)
        read->good_since = b->now;

    if (!read->was_good && read->good_since != SSD13XX_NEVER && b->now >= due) {
        read->was_good = true;
        measure(b, SSD13XX_TACC, read->start, read->good_since, read->expected.trust);
        testbench_count(b, COMPARED_READS);
    }
    bool has_ended = read->end != INT64_MAX;
    if (read->was_good && !is_good(read, status)) {
        read->is_open = false;
        if (has_ended)
            measure(b, SSD13XX_TDHR, read->end, b->now, read->expected.trust);
        else
            report_wrong_read(b, read, status, b->now);
    } else if (has_ended && (is_over || (read->is_due && b->now > read->end + limit(b, SSD13XX_TOH)))) {
        read->is_open = false;
        if (read->is_due && !read->was_good)
            report_wrong_read(b, read, read->status_when_due, due);
    }
}

static void check_reads(bus_check *check, testbench *b, uint32_t status) {
    const ssd13xx_drive *drive = &b->model->drive;
    bool starts = drive->reading && !check->was_reading;
    if (!drive->reading && check->was_reading)
        check->read.end = b->now;
    if (check->read.is_open)
        follow_read(check, b, starts ? check->status : status, starts);
    if (starts) {
        check->read = (read_window){.expected = *drive,
                                    .start = b->now,
                                    .end = INT64_MAX,
                                    .good_since = SSD13XX_NEVER,
                                    .is_open = drive->mask && drive->trust >= b->threshold};
        if (check->read.is_open)
            follow_read(check, b, status, false);
    }
}

static void check_release(bus_check *check, testbench *b, uint32_t status) {
    bool drives = (status & STATUS_DRIVES_D) != 0;
    if (b->model->drive.reading) {
        check->unreleased_since = SSD13XX_NEVER;
    } else if (check->was_reading && ((status | check->status) & STATUS_DRIVES_D)) {
        check->unreleased_since = b->now;
    }
    if (check->unreleased_since != SSD13XX_NEVER) {
        /* One that never lets go is reported with the time for which it has been watched. */
        if (!drives || b->now > check->unreleased_since + 2 * limit(b, SSD13XX_TOH)) {
            measure(b, SSD13XX_TOH, check->unreleased_since, b->now, SSD13XX_STATED);
            check->unreleased_since = SSD13XX_NEVER;
        }
    } else if (drives && !b->model->drive.reading && b->threshold <= SSD13XX_STATED) {
        testbench_blame_step(b, testbench_diverge(b, SSD13XX_STATED, RULE_DRIVE,
                                                  "the design drives the data bus outside a read"));
    }
}

static void report_sda(testbench *b, ssd13xx_trust trust, bool is_low) {
    const ssd13xx_drive *drive = &b->model->drive;
    finding *found = NULL;
    if (!drive->owns_sda)
        found =
            testbench_diverge(b, trust, RULE_ACK, "the design pulls SDA low in a clock that is not its own");
    else if (b->model->drive.sends_bit)
        found = testbench_diverge(b, trust, RULE_READ, "the design sends a %s bit of %d, expected %d",
                                  ssd13xx_can_read_ram(b->bind->chip, SSD13XX_I2C) ? "read" : "status",
                                  !is_low, is_low);
    else
        found = testbench_diverge(b, trust, RULE_ACK,
                                  "SDA is high in the ninth clock, expected an acknowledge (low)");
    testbench_blame_step(b, found);
}

static void check_sda(bus_check *check, testbench *b, uint32_t status) {
    const ssd13xx_drive *drive = &b->model->drive;
    uint32_t pins = b->model->pins;
    bool is_low = (status & STATUS_SDA_LOW) != 0;
    if (check->pins & ~pins & SSD13XX_SCL)
        check->scl_fall = b->now;
    if (!(pins & SSD13XX_SCL)) {
        if ((status ^ check->status) & STATUS_SDA_LOW)
            ssd13xx_measure(b->model, SSD13XX_THD_OUT, check->scl_fall, b->now);
        return;
    }
    ssd13xx_trust trust = drive->owns_sda ? drive->sda_trust : SSD13XX_STATED;
    bool is_hidden = !is_low && !(pins & SSD13XX_SDA) && !binding_find(b->bind, SECTION_OUTPUTS, "sda");
    if (trust < b->threshold || is_hidden)
        return;
    if (is_low != drive->sda_low)
        report_sda(b, trust, is_low);
    else if (drive->owns_sda && !(check->pins & SSD13XX_SCL))
        testbench_count(b, drive->sends_bit ? COMPARED_READS : COMPARED_ACKS);
}

void bus_check_update(bus_check *check, testbench *b) {
    uint32_t status = *b->ports.status & STATUS_BUS;
    /* A design may take a reset pulse to let go of the bus. */
    if (b->model->pins & SSD13XX_RES_N) {
        if (check->checks_reads)
            check_reads(check, b, status);
        if (check->checks_release)
            check_release(check, b, status);
        if (check->checks_sda && b->model->config.bus == SSD13XX_I2C)
            check_sda(check, b, status);
    } else {
        check->read.is_open = false;
        check->unreleased_since = SSD13XX_NEVER;
    }
    check->status = status;
    check->pins = b->model->pins;
    check->was_reading = b->model->drive.reading;
    check->watching = check->read.is_open || check->unreleased_since != SSD13XX_NEVER;
}
