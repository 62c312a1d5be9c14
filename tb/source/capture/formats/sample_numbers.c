#include "source/capture/formats/sample_numbers.h"

#include <string.h>

/* Long enough that no pulse is an I2C spike, and short enough that a buffer of samples holds no long pause.
 */
#define STAND_IN_PERIOD (100 * SSD13XX_NS)

ssd13xx_time sample_numbers_period(capture_info *info, const reader_options *options, bool has_skips) {
    if (has_skips)
        info->why_untimed = "the analyser stored only some of its samples";
    else if (options->sample_period <= 0)
        info->why_untimed = "the file counts samples, and --resolution does not give their period";
    ssd13xx_time period = info->why_untimed ? STAND_IN_PERIOD : options->sample_period;
    info->sample_period = (double)period;
    return period;
}

void join_scopes_with_dots(char *name) {
    for (char *at = name; (at = strpbrk(at, "/|")); at++)
        *at = '.';
}
