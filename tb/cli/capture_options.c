#include "cli/capture_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

static bool option_any_bus(const arguments *args, ssd13xx_bus *bus, error *err) {
    const char *name = option_text(args, "bus");
    if (ssd13xx_find_bus(name, bus))
        return true;
    char list[128] = "";
    near_name near = near_name_for(name);
    for (ssd13xx_bus each = 0; each < SSD13XX_BUS_COUNT; each++) {
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", each ? ", " : "", ssd13xx_bus_of(each)->name);
        near_name_offer(&near, ssd13xx_bus_of(each)->name);
    }
    return fail(err, "unknown bus '%s' (the buses are %s)%s", name, list, near.hint);
}

static bool choose_buses(const arguments *args, capture_request *request, error *err) {
    if (option_given(args, "bus")) {
        ssd13xx_bus bus = SSD13XX_SPI4;
        bool known =
            request->chip ? option_bus(args, request->chip, &bus, err) : option_any_bus(args, &bus, err);
        request->buses = 1U << bus;
        return known;
    }
    for (ssd13xx_bus bus = 0; bus < SSD13XX_BUS_COUNT; bus++)
        if (!request->chip || ssd13xx_find_ac_table(request->chip, bus))
            request->buses |= 1U << bus;
    return true;
}

/* Modules are often labelled with the address byte, 78h or 7Ah. */
bool option_address(const arguments *args, int *address, error *err) {
    const char *text = option_text(args, "address");
    if (!text)
        return true;
    char *end = NULL;
    long value = strtol(text, &end, 16);
    if (value == 0x78 || value == 0x7A)
        value /= 2;
    if ((*end && strcasecmp(end, "h") != 0) || (value != 0x3C && value != 0x3D))
        return fail(err, "--address %s: the chip answers only to 3C or 3D (78 or 7A as an address byte)",
                    text);
    *address = (int)value;
    return true;
}

bool option_capture(const arguments *args, const char *path, const ssd13xx_chip *chip,
                    capture_request *request, error *err) {
    const char **pins = allocate(args->given_count + 1, sizeof *pins);
    for (size_t i = 0; option_text_at(args, "pin", i); i++)
        pins[i] = option_text_at(args, "pin", i);
    *request = (capture_request){.path = path, .chip = chip, .pins = pins, .resolution = -1};
    request->format = option_text(args, "format");
    return (!request->format || reader_knows_format(request->format, err)) &&
           choose_buses(args, request, err) && option_time(args, "resolution", &request->resolution, err) &&
           option_address(args, &request->address, err) && option_vdd(args, &request->vdd, err);
}

void capture_request_free(capture_request *request) {
    free((void *)request->pins);
    request->pins = NULL;
}
