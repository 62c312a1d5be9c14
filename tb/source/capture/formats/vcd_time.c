#include "source/capture/formats/vcd_time.h"

#include <ctype.h>

enum { MAX_EXPONENT = 99 };

/* Exact to 21 figures, which are the femtoseconds in SSD13XX_MAX_TIME. */
typedef struct {
    unsigned __int128 figures;
    long exponent;
} decimal;

/* Both return where they stopped. */
static const char *read_figures(const char *at, bool is_fraction, decimal *number) {
    for (; isdigit((unsigned char)*at); at++) {
        bool has_room = number->figures < (unsigned __int128)SSD13XX_MAX_TIME * 100;
        if (has_room)
            number->figures = number->figures * 10 + (unsigned)(*at - '0');
        number->exponent += !has_room - is_fraction;
    }
    return at;
}

static const char *read_exponent(const char *letter, decimal *number) {
    const char *first = letter + 1 + (letter[1] == '+' || letter[1] == '-');
    const char *at = first;
    long exponent = 0;
    for (; isdigit((unsigned char)*at) && exponent <= MAX_EXPONENT; at++)
        exponent = exponent * 10 + (*at - '0');
    number->exponent += letter[1] == '-' ? -exponent : exponent;
    return at > first ? at : letter;
}

ssd13xx_time vcd_time(vcd_word digits, uint64_t tick_fs) {
    decimal number = {0, -3};
    const char *at = read_figures(digits.text, false, &number);
    if (at == digits.text)
        return VCD_NOT_A_TIME;
    if (*at == '.' || *at == ',')
        at = read_figures(at + 1, true, &number);
    if (*at == 'e' || *at == 'E')
        at = read_exponent(at, &number);
    if (at != digits.text + digits.size)
        return VCD_NOT_A_TIME;
    unsigned __int128 time = number.figures * tick_fs; /* under 10^21 times 10^17 */
    for (; number.exponent < 0 && time > 0; number.exponent++)
        time = (time + (number.exponent == -1 ? 5 : 0)) / 10;
    for (; number.exponent > 0 && time <= SSD13XX_MAX_TIME; number.exponent--)
        time *= 10;
    return time > SSD13XX_MAX_TIME ? SSD13XX_MAX_TIME + 1 : (ssd13xx_time)time;
}
