/* The model's last state, saved in a result folder. */
#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "report/folder.h"

static bool save_bytes(const char *folder, const char *name, const void *bytes, size_t size, error *err) {
    char *path = path_join(folder, name);
    new_file file;
    bool opened = new_file_open(&file, path, err);
    free(path);
    if (!opened)
        return false;
    fwrite(bytes, 1, size, file.stream);
    return new_file_commit(&file, err);
}

static bool save_ram(const char *folder, const ssd13xx *model, error *err) {
    const ssd13xx_chip *chip = model->config.chip;
    uint8_t bytes[sizeof model->ram];
    size_t size = 0;
    for (unsigned cell = 0; cell < chip->pages * chip->columns; cell++) {
        unsigned value = model->ram_trust[cell] == SSD13XX_UNKNOWN ? 0 : model->ram[cell];
        if (chip->cell_bits > 8)
            bytes[size++] = (uint8_t)(value >> 8);
        bytes[size++] = (uint8_t)value;
    }
    return save_bytes(folder, RAM_FILE, bytes, size, err);
}

bool folder_save_picture(const char *folder, const char *name, const ssd13xx *model, glass seen, error *err) {
    const ssd13xx_panel *panel = seen.panel;
    ssd13xx_pixel *pixels = allocate((size_t)panel->width * panel->height, sizeof *pixels);
    picture_draw(model, seen, pixels);
    char *path = folder_new_path(folder, name);
    bool saved = picture_save(path, pixels, panel->width, panel->height, err);
    free(path);
    free(pixels);
    return saved;
}

bool folder_save_glass(const char *folder, const ssd13xx *model, glass seen, error *err) {
    return save_ram(folder, model, err) && folder_save_picture(folder, PANEL_FILE, model, seen, err);
}

bool folder_save_model(const char *folder, const ssd13xx *model, const ssd13xx_panel *panel, error *err) {
    return folder_save_glass(folder, model, (glass){.panel = panel}, err);
}
