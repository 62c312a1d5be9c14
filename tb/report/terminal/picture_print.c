/* The picture at a terminal. */
#include <stdlib.h>

#include "base/memory.h"
#include "report/picture.h"
#include "report/terminal/table.h"

enum { UNKNOWN_COLOUR = 0x404860, BLACK = 0 };

static bool is_unknown(const ssd13xx_pixel *pixel) {
    return pixel->trust == SSD13XX_UNKNOWN;
}

static int colour_of(const ssd13xx_pixel *pixel) {
    return is_unknown(pixel) ? UNKNOWN_COLOUR : pixel->red << 16 | pixel->green << 8 | pixel->blue;
}

/* `layer` is 38 for the text and 48 for the ground. */
static void set_colour(int layer, int colour, int *current, FILE *stream) {
    if (colour != *current)
        fprintf(stream, "\033[%d;2;%d;%d;%dm", layer, colour >> 16, colour >> 8 & 255, colour & 255);
    *current = colour;
}

static void put_colour_line(const ssd13xx_pixel *upper, const ssd13xx_pixel *lower, unsigned width,
                            FILE *stream) {
    int text = -1;
    int ground = -1;
    for (unsigned x = 0; x < width; x++) {
        set_colour(38, colour_of(&upper[x]), &text, stream);
        set_colour(48, colour_of(&lower[x]), &ground, stream);
        fputs_unlocked("▀", stream);
    }
    fputs("\033[0m", stream);
}

static void put_plain_line(const ssd13xx_pixel *upper, const ssd13xx_pixel *lower, unsigned width,
                           FILE *stream) {
    static const char *const blocks[] = {" ", "▀", "▄", "█"};
    for (unsigned x = 0; x < width; x++) {
        unsigned lit = (colour_of(&upper[x]) != BLACK) + 2U * (colour_of(&lower[x]) != BLACK);
        fputs_unlocked(is_unknown(&upper[x]) || is_unknown(&lower[x]) ? "░" : blocks[lit], stream);
    }
}

static void put_rule(const char *left, unsigned width, const char *right, FILE *stream) {
    fputs(left, stream);
    for (unsigned x = 0; x < width; x++)
        fputs_unlocked("─", stream);
    fprintf(stream, "%s\n", right);
}

static void put_picture(const ssd13xx_pixel *pixels, unsigned width, unsigned height, FILE *stream) {
    bool in_colour = takes_colour(stream);
    put_rule("┌", width, "┐", stream);
    for (size_t y = 0; y < height; y += 2) {
        const ssd13xx_pixel *upper = pixels + y * width;
        fputs("│", stream);
        (in_colour ? put_colour_line : put_plain_line)(upper, y + 1 < height ? upper + width : upper, width,
                                                       stream);
        fputs("│\n", stream);
    }
    put_rule("└", width, "┘", stream);
}

void picture_print(const ssd13xx *model, glass seen, FILE *stream) {
    const ssd13xx_panel *panel = seen.panel;
    size_t count = (size_t)panel->width * panel->height;
    ssd13xx_pixel *pixels = allocate(count, sizeof *pixels);
    picture_draw(model, seen, pixels);
    size_t unknown = 0;
    size_t dark = 0;
    for (size_t i = 0; i < count; i++) {
        unknown += is_unknown(&pixels[i]);
        dark += colour_of(&pixels[i]) == BLACK;
    }
    fprintf(stream, "last picture, %ux%u", panel->width, panel->height);
    if (dark == count) {
        fprintf(stream, ": dark, %s\n",
                model->reg[SSD13XX_REG_DISPLAY_ON] ? "with no pixel lit" : "as the display is off");
    } else {
        fputs(unknown ? " (shaded pixels are unknown):\n" : ":\n", stream);
        put_picture(pixels, panel->width, panel->height, stream);
    }
    free(pixels);
}
