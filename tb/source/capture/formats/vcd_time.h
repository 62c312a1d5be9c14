/* A VCD's time stamps in picoseconds. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_TIME_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_VCD_TIME_H

#include "source/capture/formats/vcd_words.h"
#include "ssd13xx.h"

enum { VCD_NOT_A_TIME = -1, VCD_PLAIN_DIGITS = 16 };

/* Any length, with a fraction or an exponent. Above SSD13XX_MAX_TIME if it is too late. */
ssd13xx_time vcd_time(vcd_word digits, uint64_t tick_fs);

/* One to eight digits at once. Sets bits in `strays` if any is something else. */
static inline uint64_t vcd_digits(const char *text, size_t size, uint64_t *strays) {
    uint64_t digits = (eight_bytes(text) ^ EACH_BYTE('0')) << (64 - 8 * size);
    *strays |= (digits | (digits + EACH_BYTE(6))) & EACH_BYTE(0xF0);
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (digits * 10000 + (digits >> 32)) & UINT32_MAX;
}

/* The usual stamp, quickly: 1 to VCD_PLAIN_DIGITS digits, before the first 9,000 s are up. */
static inline ssd13xx_time vcd_plain_time(const char *text, size_t size, uint64_t tick_fs) {
    uint64_t strays = 0;
    uint64_t ticks =
        size > 8 ? vcd_digits(text, size - 8, &strays) * 100000000 + vcd_digits(text + size - 8, 8, &strays)
                 : vcd_digits(text, size, &strays);
    int64_t femtoseconds = 0;
    if (strays || __builtin_mul_overflow((int64_t)ticks, (int64_t)tick_fs, &femtoseconds))
        return VCD_NOT_A_TIME;
    return (ssd13xx_time)(((uint64_t)femtoseconds + 500) / 1000);
}

#endif
