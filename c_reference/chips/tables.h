/* Shorthand for writing a chip's tables. */
#ifndef SSD13XX_CHIPS_TABLES_H
#define SSD13XX_CHIPS_TABLES_H

#include "internal.h"

/* clang-format off */
#define NS(param, nanoseconds) {SSD13XX_##param, (nanoseconds) * SSD13XX_NS}
#define AC_TABLE(source, limits) {source, limits, COUNT_OF(limits)}

/* Fields are placed as the datasheets write them: in byte `byte` (0 is the opcode), bits [msb:lsb]. */
#define RANGED(name, byte, msb, lsb, min, max, reg, reset) \
    {name, byte, lsb, (msb) - (lsb) + 1, min, max, SSD13XX_REG_##reg, reset}
#define STORED(name, byte, msb, lsb, reg, reset) \
    RANGED(name, byte, msb, lsb, 0, (1 << ((msb) - (lsb) + 1)) - 1, reg, reset)
#define OPERAND(name, byte, msb, lsb, min, max) {name, byte, lsb, (msb) - (lsb) + 1, min, max, SSD13XX_NO_REG, 0}
#define FIXED(byte, msb, lsb, value) OPERAND(NULL, byte, msb, lsb, value, value)

#define FIELDS(...) (const ssd13xx_field[]){__VA_ARGS__}, sizeof((const ssd13xx_field[]){__VA_ARGS__}) / sizeof(ssd13xx_field)
#define COMMAND(first, last, arguments, name, section, action, ...) \
    {first, last, arguments, name, section, SSD13XX_DO_##action, FIELDS(__VA_ARGS__)}
#define BARE_COMMAND(first, last, arguments, name, section, action) \
    {first, last, arguments, name, section, SSD13XX_DO_##action, NULL, 0}
/* clang-format on */

#endif
