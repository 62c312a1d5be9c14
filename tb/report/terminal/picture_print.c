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

typedef struct {
    ssd13xx_pixel *pixels;
    unsigned width, height;
    bool has_unknown;
    const char *why_dark; /* NULL if there is something to show */
} drawing;

/* The caller frees the pixels. */
static drawing draw(const ssd13xx *model, glass seen) {
    drawing drawn = {.width = seen.panel->width, .height = seen.panel->height};
    size_t count = (size_t)drawn.width * drawn.height;
    drawn.pixels = allocate(count, sizeof *drawn.pixels);
    picture_draw(model, seen, drawn.pixels);
    size_t dark = 0;
    for (size_t i = 0; i < count; i++) {
        drawn.has_unknown |= is_unknown(&drawn.pixels[i]);
        dark += colour_of(&drawn.pixels[i]) == BLACK;
    }
    if (dark == count)
        drawn.why_dark =
            model->reg[SSD13XX_REG_DISPLAY_ON] ? "dark, with no pixel lit" : "dark, as the display is off";
    return drawn;
}

void picture_print(const ssd13xx *model, glass seen, FILE *stream) {
    drawing drawn = draw(model, seen);
    fprintf(stream, "last picture, %ux%u", drawn.width, drawn.height);
    if (drawn.why_dark) {
        fprintf(stream, ": %s\n", drawn.why_dark);
    } else {
        fputs(drawn.has_unknown ? " (shaded pixels are unknown):\n" : ":\n", stream);
        put_picture(drawn.pixels, drawn.width, drawn.height, stream);
    }
    free(drawn.pixels);
}

/* ---- Two pictures, in braille ---- */

enum { CELL_WIDTH = 2, CELL_HEIGHT = 4, LEAST_COLUMNS = 28 /* for the words of a dark picture */ };

typedef struct {
    unsigned dots; /* as Unicode numbers them, from U+2800 */
    int colour;    /* the mean of the lit pixels */
    bool has_unknown;
} braille_cell;

static braille_cell cell_at(const drawing *drawn, unsigned column, unsigned line) {
    static const unsigned dots[CELL_HEIGHT][CELL_WIDTH] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    braille_cell cell = {0};
    int red = 0;
    int green = 0;
    int blue = 0;
    for (unsigned y = line * CELL_HEIGHT; y < (line + 1) * CELL_HEIGHT && y < drawn->height; y++) {
        for (unsigned x = column * CELL_WIDTH; x < (column + 1) * CELL_WIDTH && x < drawn->width; x++) {
            const ssd13xx_pixel *pixel = &drawn->pixels[y * drawn->width + x];
            cell.has_unknown |= is_unknown(pixel);
            if (is_unknown(pixel) || colour_of(pixel) == BLACK)
                continue;
            cell.dots |= dots[y % CELL_HEIGHT][x % CELL_WIDTH];
            red += pixel->red;
            green += pixel->green;
            blue += pixel->blue;
        }
    }
    int lit = __builtin_popcount(cell.dots);
    cell.colour = lit ? (red / lit) << 16 | (green / lit) << 8 | blue / lit : UNKNOWN_COLOUR;
    return cell;
}

static void put_cell(braille_cell cell, FILE *stream) {
    if (cell.dots)
        fprintf(stream, "\xE2%c%c", 0xA0 | cell.dots >> 6, 0x80 | (cell.dots & 0x3F));
    else
        fputs_unlocked(cell.has_unknown ? "░" : " ", stream);
}

static unsigned columns_of(const drawing *drawn) {
    unsigned columns = (drawn->width + CELL_WIDTH - 1) / CELL_WIDTH;
    return columns < LEAST_COLUMNS ? LEAST_COLUMNS : columns;
}

static unsigned lines_of(const drawing *drawn) {
    return drawn->why_dark ? 1 : (drawn->height + CELL_HEIGHT - 1) / CELL_HEIGHT;
}

static void put_braille_line(const drawing *drawn, unsigned line, FILE *stream) {
    if (drawn->why_dark || line >= lines_of(drawn)) {
        fprintf(stream, "%-*s", (int)columns_of(drawn), line == 0 ? drawn->why_dark : "");
        return;
    }
    bool in_colour = takes_colour(stream);
    int text = -1;
    int ground = -1;
    for (unsigned column = 0; column < columns_of(drawn); column++) {
        braille_cell cell = cell_at(drawn, column, line);
        if (in_colour) {
            set_colour(38, cell.colour, &text, stream);
            set_colour(48, BLACK, &ground, stream);
        }
        put_cell(cell, stream);
    }
    fputs(in_colour ? "\033[0m" : "", stream);
}

static void put_pair_rule(const drawing *left, const char *joint, const drawing *right, FILE *stream) {
    for (unsigned x = 0; x < columns_of(left); x++)
        fputs_unlocked("─", stream);
    put_rule(joint, columns_of(right), "", stream);
}

void picture_print_pair(const ssd13xx *as_sent, glass as_sent_glass, const ssd13xx *repaired,
                        glass repaired_glass, FILE *stream) {
    drawing left = draw(as_sent, as_sent_glass);
    drawing right = draw(repaired, repaired_glass);
    fprintf(stream, "%-*s with the repair\n", (int)columns_of(&left), "as sent");
    put_pair_rule(&left, "┬", &right, stream);
    for (unsigned line = 0; line < lines_of(&left) || line < lines_of(&right); line++) {
        put_braille_line(&left, line, stream);
        fputs("│", stream);
        put_braille_line(&right, line, stream);
        fputc('\n', stream);
    }
    put_pair_rule(&left, "┴", &right, stream);
    if (left.has_unknown || right.has_unknown)
        fputs("shaded pixels are unknown\n", stream);
    free(left.pixels);
    free(right.pixels);
}
