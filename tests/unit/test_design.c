/* The designs of tests/designs, built and driven through the shim. */
#include "unit.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/text.h"
#include "design/build/build.h"

typedef struct {
    binding *bind;
    const shim *design;
    void *instance;
    shim_ports ports;
} bench;

static void drive(const bench *on, uint32_t pins) {
    *on->ports.pins = pins;
    on->design->eval(on->instance);
}

static void tick(const bench *on) {
    for (int level = 1; level >= 0; level--) {
        *on->ports.clocks[0] = (uint8_t)level;
        on->design->eval(on->instance);
    }
}

static bench start(const char *path, build_kind kind, ssd13xx_bus bus, uint64_t seed) {
    error err;
    bench on = {.bind = binding_load(path, &err)};
    on.design = on.bind ? design_load(on.bind, kind, &err) : NULL;
    if (!on.design) {
        fail_test("%s\n", err.text);
        abort();
    }
    on.instance = on.design->create(seed, &on.ports);
    *on.ports.bus = (uint8_t)bus;
    drive(&on, ssd13xx_bus_of(bus)->idle);
    return on;
}

static bench start_pads(ssd13xx_bus bus, uint64_t seed) {
    return start("tests/designs/pads.ini", BUILD_FAST, bus, seed);
}

static bench start_wires(ssd13xx_bus bus) {
    return start("tests/designs/wires.ini", BUILD_FAST, bus, 0);
}

static void stop(const bench *on) {
    on->design->destroy(on->instance);
    binding_free(on->bind);
}

static uint8_t read_register(const bench *on, unsigned index) {
    uint8_t values[SSD13XX_REG_COUNT];
    on->design->read_registers(on->instance, values);
    return values[index];
}

TEST(an_inout_sda_is_open_drain) {
    bench on = start_pads(SSD13XX_I2C, 0);
    assert_true(on.bind->has_ack);
    const struct {
        uint32_t pins, status;
        uint8_t seen;
    } steps[] = {{SSD13XX_SCL | SSD13XX_SDA, 0, 1},
                 {SSD13XX_SCL, 0, 0},
                 {SSD13XX_SDA, STATUS_SDA_LOW, 0},
                 {SSD13XX_SCL | SSD13XX_SDA, STATUS_SDA_LOW, 0},
                 {SSD13XX_SDA, 0, 1}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        drive(&on, steps[i].pins);
        tick(&on);
        assert_int_equal(*on.ports.status, steps[i].status);
        assert_int_equal(read_register(&on, 1), steps[i].seen);
    }
    stop(&on);
}

TEST(an_inout_d_is_written_and_read) {
    bench on = start_pads(SSD13XX_8080, 0);
    assert_true(on.bind->has_read_data);
    drive(&on, SSD13XX_RD_N | 0x3C);
    tick(&on);
    assert_int_equal(*on.ports.status, 0);
    uint16_t cells[3];
    on.design->read_cells(on.instance, 2 * 128 + 4, 3, cells);
    assert_memory_equal(cells, ((uint16_t[]){0, 0x3C, 0}), sizeof cells);
    drive(&on, SSD13XX_WR_N | SSD13XX_D_FLOATS);
    assert_int_equal(*on.ports.status, STATUS_DRIVES_D | 0x43);
    drive(&on, SSD13XX_WR_N | SSD13XX_RD_N | SSD13XX_D_FLOATS);
    assert_int_equal(*on.ports.status, 0);
    stop(&on);
}

TEST(files_are_read_from_the_bindings_folder) {
    bench on = start_pads(SSD13XX_I2C, 0);
    assert_int_equal(read_register(&on, 0), 0x5A);
    stop(&on);
}

TEST(the_seed_decides_the_power_up_state) {
    const uint64_t seeds[] = {7, 8, 7, 0};
    uint16_t cells[4][64];
    for (size_t i = 0; i < 4; i++) {
        bench on = start_pads(SSD13XX_I2C, seeds[i]);
        on.design->read_cells(on.instance, 0, 64, cells[i]);
        stop(&on);
    }
    assert_memory_not_equal(cells[0], cells[1], sizeof cells[0]);
    assert_memory_equal(cells[0], cells[2], sizeof cells[0]);
    assert_memory_equal(cells[3], (uint16_t[64]){0}, sizeof cells[0]);
}

/* Tables 7-1 and 8-1. The design shows BS[3:0], CS#, D/C#, E, R/W# and D[15:0]. */
TEST(pads_are_wired_as_in_the_datasheet) {
    const uint32_t all = SSD13XX_CL - 1;
    const struct {
        ssd13xx_bus bus;
        uint32_t pins;
        uint8_t sa0;
        uint64_t seen;
    } cases[] = {
        {SSD13XX_SPI4, all, 0, 0x0C0003},          {SSD13XX_SPI4, SSD13XX_SDIN, 1, 0x000002},
        {SSD13XX_SPI3, all, 0, 0x180003},          {SSD13XX_I2C, all, 0, 0x200007},
        {SSD13XX_I2C, SSD13XX_SCL, 1, 0x240001},   {SSD13XX_6800, all, 0, 0x4F00FF},
        {SSD13XX_6800, SSD13XX_E, 0, 0x420000},    {SSD13XX_8080, SSD13XX_WR_N | SSD13XX_E, 0, 0x610000},
        {SSD13XX_8080, SSD13XX_RD_N, 0, 0x620000},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bench on = start_wires(cases[i].bus);
        *on.ports.sa0 = cases[i].sa0;
        drive(&on, cases[i].pins);
        assert_int_equal(*on.ports.com, cases[i].seen);
        assert_memory_equal(on.ports.seg, ((uint32_t[10]){[3] = 0x80000000}), sizeof(uint32_t[10]));
        stop(&on);
    }
}

TEST(a_bit_a_pixel_is_gathered_into_cells) {
    bench on = start_wires(SSD13XX_SPI4);
    uint16_t cells[1024];
    on.design->read_cells(on.instance, 0, 1024, cells);
    assert_memory_equal(cells, ((uint16_t[1024]){[2 * 128 + 5] = 1 << 3}), sizeof cells);
    stop(&on);
}

TEST(a_design_that_stops_leaves_the_process_running) {
    const char *const reasons[] = {"$finish at ", "out of cheese", "does not settle"};
    for (unsigned bit = 0; bit < 3; bit++) {
        bench on = start_wires(SSD13XX_6800);
        drive(&on, 1U << bit);
        assert_null(on.design->stopped(on.instance));
        drive(&on, 1U << bit | SSD13XX_CL);
        drive(&on, 0);
        assert_non_null(on.design->stopped(on.instance));
        assert_non_null(strstr(on.design->stopped(on.instance), reasons[bit]));
        stop(&on);
    }
}

TEST(a_traced_design_writes_picoseconds) {
    char path[] = "build/trace-XXXXXX";
    close(mkstemp(path));
    for (int instance = 0; instance < 2; instance++) {
        bench on = start("tests/designs/pads.ini", BUILD_TRACED, SSD13XX_I2C, 0);
        assert_true(on.design->open_trace(on.instance, path));
        on.design->trace(on.instance, 0);
        drive(&on, 0);
        on.design->trace(on.instance, 12345);
        stop(&on);
        error err;
        char *vcd = text_load(path, 1 << 20, &err);
        assert_non_null(strstr(vcd, "1ps"));
        assert_non_null(strstr(vcd, "$scope module dut"));
        assert_non_null(strstr(vcd, "\n#12345\n"));
        free(vcd);
    }
    unlink(path);
}

int main(void) {
    char *root = bundled_path(".");
    int moved = chdir(root);
    free(root);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_inout_sda_is_open_drain),
        cmocka_unit_test(an_inout_d_is_written_and_read),
        cmocka_unit_test(files_are_read_from_the_bindings_folder),
        cmocka_unit_test(the_seed_decides_the_power_up_state),
        cmocka_unit_test(pads_are_wired_as_in_the_datasheet),
        cmocka_unit_test(a_bit_a_pixel_is_gathered_into_cells),
        cmocka_unit_test(a_design_that_stops_leaves_the_process_running),
        cmocka_unit_test(a_traced_design_writes_picoseconds),
    };
    return moved ? 1 : cmocka_run_group_tests(tests, NULL, NULL);
}
