#include "design/binding/binding_picture.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

enum { MAX_OFFSET = 100000, MAX_SCALE = 256 };

static const setting *find(const binding *bind, const char *key) {
    return binding_find(bind, SECTION_PICTURE, key);
}

static bool require(const binding *bind, const char *key, error *err) {
    return find(bind, key) || fail_at(err, bind->path, bind->sections[SECTION_PICTURE].items[0].line,
                                      "[picture] also needs '%s'", key);
}

/* `keys` ends in NULL. */
static bool forbid(const binding *bind, const char *const *keys, const char *why, error *err) {
    for (; *keys; keys++) {
        if (find(bind, *keys))
            return fail_at(err, bind->path, find(bind, *keys)->line, "'%s' %s", *keys, why);
    }
    return true;
}

static bool to_number(const char *text, unsigned least, unsigned most, unsigned *number) {
    uint64_t value = 0;
    bool ok = text_to_number(text, most, &value) && value >= least;
    *number = (unsigned)value;
    return ok;
}

static bool read_number(const binding *bind, const char *key, unsigned least, unsigned most, unsigned *number,
                        error *err) {
    const setting *line = find(bind, key);
    return !line || to_number(line->value, least, most, number) ||
           fail_at(err, bind->path, line->line, "%s is a number from %u to %u, not '%s'", key, least, most,
                   line->value);
}

static bool read_scale(binding *bind, error *err) {
    const setting *line = find(bind, "scale");
    char *text = copy_text(line ? line->value : "1");
    char *down = text;
    const char *across = text_trim(strsep(&down, "xX"));
    bool ok = to_number(across, 1, MAX_SCALE, &bind->raster.scale_x) &&
              to_number(down ? text_trim(down) : across, 1, MAX_SCALE, &bind->raster.scale_y);
    free(text);
    return ok || !line ||
           fail_at(err, bind->path, line->line, "scale is from 1 to %d, as in 4 or 8x4, not '%s'", MAX_SCALE,
                   line->value);
}

static bool read_raster(binding *bind, error *err) {
    raster_layout *layout = &bind->raster;
    *layout = (raster_layout){.has_enable = find(bind, "enable") != NULL,
                              .has_vsync = find(bind, "vsync") != NULL,
                              .rows = bind->chip->rows};
    if (bind->has_scan || bind->clock_count == 0)
        return fail_at(err, bind->path, bind->sections[SECTION_PICTURE].items[0].line, "a raster %s",
                       bind->has_scan ? "has its own frames, so it cannot go with [scan]"
                                      : "needs its clock in [clocks]");
    return forbid(bind, (const char *[]){"valid", "x", "y", NULL}, "is for a pixel port, not a raster",
                  err) &&
           (layout->has_enable || (require(bind, "hsync", err) && require(bind, "vsync", err))) &&
           read_number(bind, "left", 0, MAX_OFFSET, &layout->left, err) &&
           read_number(bind, "top", 0, MAX_OFFSET, &layout->top, err) &&
           read_number(bind, "rows", 1, bind->chip->rows, &layout->rows, err) && read_scale(bind, err);
}

static bool read_port(const binding *bind, error *err) {
    return forbid(bind, (const char *[]){"left", "top", "scale", "rows", NULL},
                  "is for a raster, which needs 'hsync' and 'vsync', or 'enable'", err) &&
           require(bind, "valid", err) && require(bind, "x", err) && require(bind, "y", err);
}

static bool read_clock(binding *bind, error *err) {
    const setting *line = find(bind, "clock");
    if (!line)
        return true;
    near_name near = near_name_for(line->value);
    for (; bind->picture_clock < bind->clock_count; bind->picture_clock++) {
        const char *name = bind->sections[SECTION_CLOCKS].items[bind->picture_clock].key;
        if (strcmp(name, line->value) == 0)
            return true;
        near_name_offer(&near, name);
    }
    return fail_at(err, bind->path, line->line, "'%s' is not in [clocks]%s", line->value, near.hint);
}

static bool read_view(binding *bind, error *err) {
    const setting *line = find(bind, "view");
    if (!line || strcasecmp(line->value, "glass") == 0)
        return true;
    if (strcasecmp(line->value, "ram") != 0)
        return fail_at(err, bind->path, line->line, "view is 'glass' or 'ram', not '%s'", line->value);
    bind->views_ram = true;
    /* This view passes over the remap commands, so they must do nothing to the pointer. */
    const ssd13xx_command *remap = ssd13xx_find_setter(bind->chip, SSD13XX_REG_SEGMENT_REMAP);
    return !ssd13xx_find_field(remap, SSD13XX_REG_ADDRESS_MODE) ||
           fail_at(err, bind->path, line->line,
                   "on the %s, leave %02X out of 'commands' and add 'assume = %s'", bind->chip->title,
                   remap->first, bind->chip->upright);
}

bool read_picture(binding *bind, error *err) {
    bind->has_picture = bind->sections[SECTION_PICTURE].count > 0;
    bind->has_raster = find(bind, "hsync") || find(bind, "vsync") || find(bind, "enable");
    return !bind->has_picture ||
           ((bind->has_raster ? read_raster(bind, err) : read_port(bind, err)) &&
            require(bind, "pixel", err) && read_clock(bind, err) && read_view(bind, err));
}
