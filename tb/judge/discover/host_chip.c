/* Which chip a host is meant for: its traffic says, and where several fit, the words of its sources. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "judge/check/identify.h"
#include "judge/discover/host.h"
#include "judge/discover/trial_capture.h"
#include "source/capture/capture.h"

enum { LARGEST_SOURCE = 1 << 22, WORTH_OF_A_NAME = 1000, OPENING_EDGES = 32 };

/* The samples up to the first gap in the traffic, after which bytes may be cut. */
static size_t unbroken_samples(const recording *run, const host_pins *pins) {
    uint32_t data = pins->present & (SSD13XX_SDIN | SSD13XX_SDA | 1);
    pin_signal signal = pins->signals[__builtin_ctz(data)];
    size_t count = 1;
    for (size_t edges = 0; count < run->count && !(edges > OPENING_EDGES && run->samples[count].follows_gap);
         count++)
        edges += signal_level(&run->samples[count], signal) != signal_level(&run->samples[count - 1], signal);
    return count;
}

/* Leaves `res` empty if the traffic cannot be read. */
static void identify(const recording *run, const host_pins *pins, result *res) {
    channel_set channels = {0};
    for (uint32_t rest = pins->present & ~(uint32_t)SSD13XX_RES_N; rest; rest &= rest - 1) {
        channels.names[channels.count] = ssd13xx_pin_name((unsigned)__builtin_ctz(rest));
        channels.signals[channels.count++] = pins->signals[__builtin_ctz(rest)];
    }
    bool lacks_dc = ssd13xx_bus_of(pins->bus)->pins & ~pins->present & SSD13XX_DC;
    error unread;
    char *path = trial_capture_save(run, unbroken_samples(run, pins), &channels, &unread);
    capture_request request = {.path = path,
                               .buses = 1U << pins->bus,
                               .pins = (const char *const[]){lacks_dc ? "dc=0" : NULL, NULL},
                               .format = "vcd"};
    pin_source *source = path ? capture_open(&request, &unread) : NULL;
    if (source)
        identify_chip(source, NULL, res, &unread);
    pin_source_close(source);
    trial_capture_remove(path);
}

/* The maker's letters may be left out of a name, but a bare number in the text is only a number. */
static size_t count_mentions(const binding *bind, const ssd13xx_chip *chip) {
    const char *number = chip->name + strcspn(chip->name, "0123456789");
    size_t count = strstr(bind->top, number) ? WORTH_OF_A_NAME : 0;
    for (size_t i = 0; i < bind->sources.count; i++) {
        error unread;
        char *text = text_load(bind->sources.items[i], LARGEST_SOURCE, &unread);
        for (const char *at = text; at && (at = strcasestr(at, chip->name)); at++)
            count++;
        count += strcasestr(bind->sources.items[i], chip->name) != NULL;
        free(text);
    }
    return count;
}

static bool fits(const result *res, const ssd13xx_chip *chip) {
    bool is_listed = !res->chip_choice.chip || strcmp(res->chip_choice.chip, chip->name) == 0;
    for (size_t i = 0; i < res->chip_choice.also_fit_count; i++)
        is_listed |= strcmp(res->chip_choice.also_fit[i], chip->name) == 0;
    return is_listed;
}

/* A few commands can suit a colour chip and a monochrome one by chance. So if the sources name only the
 * other kind, they are believed, and the run reports what does not suit. */
static bool is_contradicted(const binding *bind, const ssd13xx_chip *seen) {
    size_t alike = 0;
    size_t unlike = 0;
    for (size_t i = 0; ssd13xx_chip_at(i); i++)
        *(ssd13xx_chip_at(i)->pixel_bits == seen->pixel_bits ? &alike : &unlike) +=
            count_mentions(bind, ssd13xx_chip_at(i));
    return unlike && !alike;
}

void choose_chip(host_draft *draft, const recording *run) {
    draft->chip = draft->given_chip;
    if (draft->chip)
        return;
    result res = {0};
    if (run)
        identify(run, &draft->pins, &res);
    if (res.chip_choice.chip &&
        is_contradicted(&draft->built.bind, ssd13xx_find_chip(res.chip_choice.chip))) {
        result_free(&res);
        res = (result){0};
    }
    size_t most = 0;
    for (size_t i = 0; ssd13xx_chip_at(i); i++) {
        const ssd13xx_chip *chip = ssd13xx_chip_at(i);
        if (!fits(&res, chip) || !ssd13xx_find_ac_table(chip, draft->pins.bus))
            continue;
        size_t mentions = count_mentions(&draft->built.bind, chip);
        if (!draft->chip || mentions > most) {
            draft->chip = chip;
            most = mentions;
        }
    }
    if (most)
        draft->chip_reason =
            format_text("the sources name it%s", res.chip_choice.chip ? ", and the traffic fits" : "");
    else
        draft->chip_reason = copy_text(res.chip_choice.chip ? res.chip_choice.reason
                                                            : "the commonest; nothing in the design says");
    result_free(&res);
}
