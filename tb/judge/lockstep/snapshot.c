#include "judge/lockstep/snapshot.h"

#include "report/folder.h"

/* RAM must show even if the display is off, or lit all over. */
static void show_ram(ssd13xx *model) {
    static const ssd13xx_reg settings[] = {SSD13XX_REG_DISPLAY_ON, SSD13XX_REG_ENTIRE_ON,
                                           SSD13XX_REG_DISPLAY_MODE};
    for (size_t i = 0; i < sizeof settings / sizeof settings[0]; i++) {
        model->reg[settings[i]] = settings[i] == SSD13XX_REG_DISPLAY_ON;
        model->reg_trust[settings[i]] = SSD13XX_STATED;
    }
}

void snapshot_take(ram_snapshot *shot, const testbench *b, const ram_check *check) {
    const ssd13xx_chip *chip = b->bind->chip;
    unsigned cells = chip->pages * chip->columns;
    shot->is_taken = true;
    shot->expected = *b->model;
    show_ram(&shot->expected);
    shot->actual = shot->expected;
    b->design->read_cells(b->instance, 0, cells, shot->actual.ram);
    for (unsigned cell = 0; cell < cells; cell++) {
        bool is_under_way = check->pending_count[cell] || ram_check_is_redrawing(check, chip, cell);
        if (is_under_way && cell != check->watched) /* not due yet, so no fault */
            shot->expected.ram[cell] = shot->actual.ram[cell];
        shot->differs |= b->model->ram_trust[cell] != SSD13XX_UNKNOWN &&
                         shot->expected.ram[cell] != shot->actual.ram[cell];
    }
}

bool snapshot_save(const ram_snapshot *shot, const char *folder, error *err) {
    if (!shot->differs)
        return true;
    glass whole = {.panel = shot->expected.config.chip->panels};
    return folder_save_picture(folder, EXPECTED_FILE, &shot->expected, whole, err) &&
           folder_save_picture(folder, ACTUAL_FILE, &shot->actual, whole, err);
}
