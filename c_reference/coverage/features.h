/* What the observer records and the bins are made from. */
#ifndef SSD13XX_COVERAGE_FEATURES_H
#define SSD13XX_COVERAGE_FEATURES_H

#include "internal.h"
#include "ssd13xx_coverage.h"

typedef enum { STEP_ON, WRAP_LINE, WRAP_WINDOW, POINTER_MOVES } pointer_move;

/* The first are a bit for each way in which the pointer moves: see pointer_feature. */
typedef enum {
    WRITE_REMAPPED = 2 * (SSD13XX_PAGED + 1) * POINTER_MOVES,
    WRITE_SHOWING,
    READ_REMAPPED,
    UNKNOWN_OPCODE,
    LOCKED_COMMAND,
    LOCKED_DATA,
    RESET_SHOWING,
    RESET_SCROLLING,
    RESET_DRAWING,
    RESET_LOCKED,
    RESET_IN_PIXEL,
    SCROLL_RIGHT,
    SCROLL_LEFT,
    SCROLL_UP,
    SCROLL_UP_RIGHT,
    SCROLL_UP_LEFT,
    SCROLL_PART,
    SCROLL_AREA,
    LINE_POINT,
    LINE_HORIZONTAL,
    LINE_VERTICAL,
    LINE_DIAGONAL,
    LINE_SHALLOW,
    LINE_STEEP,
    LINE_LEFTWARD,
    LINE_UPWARD,
    RECTANGLE_OUTLINE,
    RECTANGLE_FILLED,
    COPY_PLAIN,
    COPY_REVERSED,
    COPY_OVERLAPPING,
    COPY_CLIPPED,
    DRAW_SHOWING,
    MODIFY_READ,
    MODIFY_WRITE,
    MODIFY_RETURN,
    RESET_MODIFYING
} chip_feature;

typedef enum {
    BUS_COMMAND,
    BUS_DATA,
    BUS_ONE_WORD,
    BUS_BURST,
    BUS_DC_CHANGE,
    BUS_OTHER_DEVICE,
    BUS_RESET_IN_COMMAND,
    BUS_RESET_IN_WORD,
    BUS_SHORT_BYTE,
    BUS_SPLIT_COMMAND,
    BUS_MODE0,
    BUS_MODE3,
    BUS_WRITE_BY_PIN,
    BUS_WRITE_BY_CS,
    BUS_READ_BY_PIN,
    BUS_READ_BY_CS,
    BUS_READ_DATA,
    BUS_READ_STATUS,
    BUS_WRITE_AFTER_READ,
    BUS_CONTROL, /* four, by Co and D/C# */
    BUS_REPEATED_START = BUS_CONTROL + 4,
    BUS_ADDRESS_ONLY,
    BUS_SA0,                        /* two */
    BUS_WRITE_FORMAT = BUS_SA0 + 2, /* three, by pixel format */
    BUS_READ_FORMAT = BUS_WRITE_FORMAT + 3
} bus_feature;

static inline unsigned pointer_feature(bool is_read, unsigned mode, pointer_move move) {
    return (2 * mode + is_read) * POINTER_MOVES + move;
}

/* A field with few values has a class for each. */
enum { FEW_VALUES = 8 };
enum { CLASS_MIN, CLASS_BETWEEN, CLASS_MAX, CLASS_COUNT };

typedef struct {
    unsigned min, max, count;
} value_range;

/* The values that a legal command can give the field. */
PRIVATE value_range ssd13xx_legal_range(const ssd13xx_command *command, const ssd13xx_field *field);

#endif
