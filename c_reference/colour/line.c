/* Draw Line (SSD1331 9.2.1). Only straight lines are defined; a sloped one is any that is close and
 * connected. */
#include <stdlib.h>

#include "internal.h"

typedef struct {
    bool is_steep;
    int major, minor;               /* the start */
    int major_length, minor_length; /* signed */
} geometry;

static unsigned cell_at(const ssd13xx *model, const geometry *line, int major, int minor) {
    int columns = (int)model->config.chip->columns;
    return (unsigned)(line->is_steep ? major * columns + minor : minor * columns + major);
}

/* Notes the cells of one step that are within half a pixel of the ideal line, and returns the nearest. */
static unsigned survey_step(const ssd13xx *model, const geometry *line, int index, ssd13xx_line_step *step) {
    int length = abs(line->major_length);
    int rise = abs(line->minor_length);
    int major = line->major + (line->major_length < 0 ? -index : index);
    int nearest = length ? (2 * index * rise + length) / (2 * length) : 0;
    int direction = line->minor_length < 0 ? -1 : 1;
    step->count = 0;
    for (int offset = nearest - 1; offset <= nearest + 1; offset++) {
        int error = offset * length - index * rise; /* the distance, times the line's length */
        bool is_inside = offset >= 0 && offset <= rise && index > 0 && index < length;
        if (offset != nearest && (!is_inside || 4 * error * error > length * length + rise * rise)) {
            continue;
        }
        unsigned cell = cell_at(model, line, major, line->minor + direction * offset);
        step->first_minor = step->count ? step->first_minor : (uint8_t)offset;
        step->cell[step->count] = (uint16_t)cell;
        step->old_value[step->count] = model->ram[cell];
        step->old_trust[step->count++] = model->ram_trust[cell];
    }
    return cell_at(model, line, major, line->minor + direction * nearest);
}

unsigned ssd13xx_draw_line(ssd13xx *model, const unsigned ends[4], uint16_t colour, ssd13xx_trust trust) {
    ssd13xx_line_state *drawn = &model->private_state.line;
    int across = (int)ends[2] - (int)ends[0];
    int down = (int)ends[3] - (int)ends[1];
    geometry line = abs(down) > abs(across) ? (geometry){true, (int)ends[1], (int)ends[0], down, across}
                                            : (geometry){false, (int)ends[0], (int)ends[1], across, down};
    drawn->count = (unsigned)abs(line.major_length) + 1;
    drawn->colour = colour;
    drawn->trust = (uint8_t)trust;
    for (unsigned i = 0; i < drawn->count; i++) {
        paint(model, survey_step(model, &line, (int)i, &drawn->steps[i]), colour, trust);
    }
    return drawn->count;
}

/* Every cell is painted or untouched, and a path of painted cells leads from end to end. */
static bool is_fair_line(const ssd13xx_line_state *line, const uint16_t *ram) {
    uint64_t reached = 1; /* a bit per offset along the shorter axis */
    for (const ssd13xx_line_step *step = line->steps; step < line->steps + line->count; step++) {
        uint64_t painted = 0;
        for (unsigned i = 0; i < step->count; i++) {
            if (ram[step->cell[i]] == line->colour) {
                painted |= UINT64_C(1) << (step->first_minor + i);
            } else if (step->old_trust[i] == SSD13XX_STATED && ram[step->cell[i]] != step->old_value[i]) {
                return false;
            }
        }
        reached = (painted & (reached | reached << 1 | reached >> 1)) ? painted : 0;
    }
    return reached != 0;
}

void ssd13xx_adopt_line(ssd13xx *model, const uint16_t *ram) {
    ssd13xx_line_state *line = &model->private_state.line;
    bool is_fair = !ram || is_fair_line(line, ram);
    for (const ssd13xx_line_step *step = line->steps; is_fair && step < line->steps + line->count; step++) {
        for (unsigned i = 0; step->count > 1 && i < step->count; i++) {
            if (!ram) {
                model->ram_trust[step->cell[i]] = SSD13XX_UNKNOWN;
            } else if (ram[step->cell[i]] == line->colour) {
                paint(model, step->cell[i], line->colour,
                      weaker(line->trust, model->private_state.ram_ceiling));
            } else {
                paint(model, step->cell[i], step->old_value[i],
                      weaker(step->old_trust[i], model->private_state.ram_ceiling));
            }
        }
    }
    model->picture_version += line->count > 0;
    line->count = 0;
}
