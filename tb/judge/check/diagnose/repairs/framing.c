/* Repairs of the bytes themselves, and of which are commands and which are data. */
#include "judge/check/diagnose/repairs/repairs.h"

enum { LONGEST_COMMAND_BURST = 64, SHORTEST_FRAME_BURST = 12, SET_UP_COMMANDS = 4, WHOLE_SET_UP = 7 };

static size_t length_of(word_span span) {
    return span.end - span.first;
}

static bool is_dc_stuck(const repair *fixing) {
    const watched_chip *whole = fixing->whole;
    return (whole->present & ssd13xx_bus_of(fixing->config.bus)->pins & ~whole->lines.moved & SSD13XX_DC) &&
           (whole->model.command_bytes == 0 || whole->model.data_bytes == 0);
}

static bool say_dc_is_stuck(repair *fixing, bool is_high) {
    fixing->says.rule = RULE_STUCK_PIN;
    fixing->says.count = 1;
    fixing->says.at_worst = SSD13XX_ERROR;
    repair_phrase(fixing->says.message, "D/C# is %s for every byte, so %s", is_high ? "high" : "low",
                  is_high ? "the commands go to RAM" : "the frames run as commands");
    repair_phrase(fixing->says.fix, "drive D/C# low for commands and high for data; check its wire, and that "
                                    "the pin is set as an output");
    return true;
}

static unsigned reversed(unsigned value, unsigned bits) {
    unsigned result = 0;
    for (; bits > 0; bits--, value >>= 1)
        result = result << 1 | (value & 1);
    return result;
}

/* Variant 1 turns the whole nine bits of 3-wire SPI round. */
bool reverse_each_byte(repair *fixing) {
    const ssd13xx_bus_info *bus = ssd13xx_bus_of(fixing->config.bus);
    if (fixing->variant == 1 && fixing->config.bus != SSD13XX_SPI3)
        return false;
    for (word *one = fixing->words; one < fixing->words + fixing->count; one++) {
        if (!is_written(one))
            continue;
        unsigned nine = reversed((unsigned)(one->kind == WORD_DATA) << 8 | one->value, 9);
        one->value = (uint16_t)(fixing->variant == 1 ? nine & UINT8_MAX : reversed(one->value, bus->width));
        if (fixing->variant == 1)
            one->kind = nine >> 8 ? WORD_DATA : WORD_COMMAND;
        if (!repair_applies(fixing))
            repair_found(fixing, one->time, "%s",
                         bus->pins & SSD13XX_D ? "the data lines are in reverse order"
                                               : "the bytes are sent with their least significant bit first");
    }
    if (bus->pins & SSD13XX_D)
        repair_phrase(fixing->says.fix, "wire the host's bit 0 to D0, bit 1 to D1, and so on");
    return repair_applies(fixing);
}

/* The host sets D/C# when it hands a byte to its SPI unit, which is still sending the one before. */
static bool switches_display(const repair *fixing, const word *one) {
    const ssd13xx_command *command =
        ssd13xx_find_command(fixing->as_sent->model.config.chip, (uint8_t)one->value);
    return one->kind == WORD_COMMAND && command && ssd13xx_find_field(command, SSD13XX_REG_DISPLAY_ON);
}

bool delay_dc_by_a_byte(repair *fixing) {
    bool regains_display_on = false;
    const word *last = NULL;
    uint8_t last_kind = WORD_COMMAND;
    for (word *one = fixing->words; one < fixing->words + fixing->count; one++) {
        if (!is_written(one))
            continue;
        uint8_t kind = one->kind;
        if (last && kind != last_kind) {
            one->kind = last_kind;
            regains_display_on |= switches_display(fixing, one);
            repair_found(fixing, one->time, "D/C# moves a whole byte early, so %02Xh is taken as %s",
                         one->value, kind == WORD_DATA ? "data" : "a command");
        }
        last = one;
        last_kind = kind;
    }
    /* Each group of commands loses its last byte and gains a pixel, which cannot go unnoticed. */
    const watched_chip *as_sent = fixing->as_sent;
    bool goes_astray = (as_sent->past.lit_at == SSD13XX_NEVER && regains_display_on) ||
                       as_sent->sense.breaches[SSD13XX_RULE_UNKNOWN_POINTER] > 0 ||
                       as_sent->frames.counts[RUN_OVERRUNS_PAGE] > 0 || as_sent->frames.idle_addresses > 1;
    return repair_applies(fixing) &&
           (sense_fault_count(&as_sent->sense) > 0 || (goes_astray && history_has_start(&as_sent->past)));
}

/* Eight words of nine bits fill nine bytes, so a host with a byte-wide SPI unit pads each transfer. */
bool drop_padding(repair *fixing) {
    for (word_span span = {0}; next_transfer(fixing, &span);) {
        size_t kept = span.end;
        while (length_of(span) % 8 == 0 && kept > span.end - 7 &&
               fixing->words[kept - 1].kind == WORD_COMMAND && fixing->words[kept - 1].value == 0)
            kept--;
        if (kept == span.end)
            continue;
        repair_found(
            fixing, fixing->words[kept].time,
            "transfers are padded to eight words with 000h, which the chip takes as arguments and commands");
        relabel(fixing, (word_span){kept, span.end}, WORD_DROPPED);
    }
    return repair_applies(fixing);
}

/* ---- Commands sent as data ---- */

static bool is_set_up(const command_reading *found, unsigned commands) {
    return found->telling >= commands && found->with_arguments > 1 && 2 * found->trivial <= found->telling;
}

static void make_commands(repair *fixing, word_span span, bool is_sure) {
    const ssd13xx_command *first =
        ssd13xx_find_command(fixing->config.chip, (uint8_t)fixing->words[span.first].value);
    repair_found(fixing, fixing->words[span.first].time,
                 "the bytes %s read as commands (%s), but are sent %s and go to RAM",
                 words_text(fixing, span).text, first ? first->name : "a set-up",
                 fixing->config.bus == SSD13XX_I2C ? "behind a data control byte" : "with D/C# high");
    for (size_t i = span.first; i < span.end; i++) {
        if (fixing->words[i].kind == WORD_DATA)
            fixing->words[i].kind = WORD_COMMAND;
    }
    if (is_sure || fixing->says.count > 1)
        fixing->says.at_worst = SSD13XX_ERROR;
}

/* Short data can read as commands by chance, so it must be an address or a set-up. */
static void take_command_bursts(repair *fixing) {
    for (word_span span = {0}; next_burst(fixing, WORD_DATA, &span);) {
        command_reading found =
            length_of(span) <= LONGEST_COMMAND_BURST ? read_as_commands(fixing, span) : (command_reading){0};
        bool is_address = found.telling > 0 && length_of(span) >= 3 &&
                          found.addresses + 1 >= found.telling + found.trivial && found.addresses > 0 &&
                          (found.trivial == 0 || found.addresses >= 3);
        if (found.is_whole && (is_address || is_set_up(&found, SET_UP_COMMANDS)))
            make_commands(fixing, span, is_set_up(&found, WHOLE_SET_UP));
    }
}

static void drop_control_bytes(repair *fixing) {
    for (size_t i = 0; i < fixing->count; i++) {
        if (fixing->words[i].kind == WORD_CONTROL)
            fixing->words[i].kind = WORD_DROPPED;
    }
}

/* The set-up that the traffic opens with, however it was cut into transfers. */
static void take_opening(repair *fixing) {
    word_span data = {0};
    drop_control_bytes(fixing);
    while (data.first < fixing->count && !is_written(&fixing->words[data.first]))
        data.first++;
    for (data.end = data.first; data.end < fixing->count && fixing->words[data.end].kind != WORD_COMMAND;)
        data.end++;
    command_reading opening = read_as_commands(fixing, data);
    if (is_set_up(&opening, SET_UP_COMMANDS))
        make_commands(fixing, (word_span){data.first, data.first + opening.telling_length}, true);
}

/* With no command at all, every short transfer is one. */
static void take_short_transfers(repair *fixing) {
    for (word_span span = {0};
         fixing->as_sent->model.command_bytes == 0 && next_burst(fixing, WORD_DATA, &span);) {
        command_reading found = read_as_commands(fixing, span);
        if (length_of(span) < SHORTEST_FRAME_BURST || is_set_up(&found, SET_UP_COMMANDS))
            make_commands(fixing, span, true);
    }
}

/* A column window and a page window, one after the other, are too rare in a picture to be part of it. */
static void take_windows(repair *fixing) {
    enum { WINDOW_BYTES = 6 };
    const ssd13xx_command *columns = ssd13xx_find_action(fixing->config.chip, SSD13XX_DO_SET_COLUMN_WINDOW);
    const ssd13xx_command *pages = ssd13xx_find_action(fixing->config.chip, SSD13XX_DO_SET_PAGE_WINDOW);
    drop_control_bytes(fixing);
    for (size_t i = 0; columns && pages && i < fixing->count; i++) {
        const word *first = &fixing->words[i];
        if (first->kind != WORD_DATA || (first->value != columns->first && first->value != pages->first))
            continue;
        word_span span = {i, i};
        for (unsigned bytes = 0;
             bytes < WINDOW_BYTES && span.end < fixing->count && fixing->words[span.end].kind != WORD_COMMAND;
             span.end++)
            bytes += fixing->words[span.end].kind == WORD_DATA;
        command_reading found = read_as_commands(fixing, span);
        if (found.is_whole && found.addresses == 2 && found.with_arguments == 2 && found.trivial == 0)
            make_commands(fixing, span, false);
    }
}

bool take_data_as_commands(repair *fixing) {
    static void (*const ways[])(repair *) = {take_command_bursts, take_opening, take_short_transfers,
                                             take_windows};
    fixing->says.at_worst = SSD13XX_WARNING;
    ways[fixing->variant](fixing);
    return repair_applies(fixing) && (!is_dc_stuck(fixing) || say_dc_is_stuck(fixing, true));
}

/* ---- Data sent as commands ---- */

static void make_data(repair *fixing, word_span span) {
    command_reading found = read_as_commands(fixing, span);
    if (found.is_whole && found.telling > 0)
        return;
    repair_found(fixing, fixing->words[span.first].time,
                 "the bytes %s are pixels, but are sent %s and run as commands",
                 words_text(fixing, span).text,
                 fixing->config.bus == SSD13XX_I2C ? "behind a command control byte" : "with D/C# low");
    for (size_t i = span.first; i < span.end; i++) {
        if (fixing->words[i].kind == WORD_COMMAND)
            fixing->words[i].kind = WORD_DATA;
    }
}

static void take_long_bursts(repair *fixing) {
    for (word_span span = {0}; next_burst(fixing, WORD_COMMAND, &span);) {
        if (length_of(span) >= SHORTEST_FRAME_BURST && read_as_commands(fixing, span).with_arguments < 2)
            make_data(fixing, span);
    }
}

/* After a whole address comes the data that fills it: a window, or a row of the glass. */
static void take_addressed_data(repair *fixing) {
    enum { PAGE_PARTS = 3 };
    const ssd13xx_chip *chip = fixing->config.chip;
    unsigned pages = shown_pages(&fixing->as_sent->model, &fixing->as_sent->module, &(history){0});
    unsigned parts = 0;
    unsigned extents[2] = {0};
    for (command_walk walk = {.decoder.chip = chip}; walk_commands(fixing, &walk);) {
        const ssd13xx_command *command = walk.decoder.command;
        ssd13xx_action action = command ? command->action : SSD13XX_DO_STORE;
        bool is_window = action == SSD13XX_DO_SET_COLUMN_WINDOW || action == SSD13XX_DO_SET_PAGE_WINDOW;
        parts = action == SSD13XX_DO_SET_PAGE || action == SSD13XX_DO_SET_COLUMN_NIBBLE ? parts + 1 : 0;
        if (is_window)
            extents[action == SSD13XX_DO_SET_PAGE_WINDOW] =
                span_of(walk.decoder.bytes[1], walk.decoder.bytes[2]);
        size_t wanted = parts == PAGE_PARTS
                            ? module_panel(&fixing->as_sent->module, chip)->width
                            : extents[0] * (extents[1] < pages ? extents[1] : pages) * chip->cell_bits / 8;
        if (wanted == 0)
            continue;
        word_span span = {walk.next, walk.next};
        for (; span.end < fixing->count && wanted > 0; span.end++)
            wanted -= fixing->words[span.end].kind == WORD_COMMAND;
        while (span.first < span.end && fixing->words[span.first].kind != WORD_COMMAND)
            span.first++;
        if (span.first < span.end)
            make_data(fixing, span);
        parts = extents[0] = extents[1] = 0;
    }
}

/* With no address between frames, all that follows the set-up is pixels. */
static void take_all_after_set_up(repair *fixing) {
    drop_control_bytes(fixing);
    size_t end = read_as_commands(fixing, (word_span){0, fixing->count}).telling_length;
    while (end < fixing->count && fixing->words[end].kind != WORD_COMMAND)
        end++;
    if (end + LONGEST_COMMAND_BURST < fixing->count)
        make_data(fixing, (word_span){end, fixing->count});
}

bool take_commands_as_data(repair *fixing) {
    if (fixing->variant == 0)
        take_long_bursts(fixing);
    else if (fixing->as_sent->model.data_bytes == 0)
        (fixing->variant == 1 ? take_addressed_data : take_all_after_set_up)(fixing);
    return repair_applies(fixing) && (!is_dc_stuck(fixing) || say_dc_is_stuck(fixing, false));
}

/* Other controllers, such as the SSD1351 and most TFTs, do take their arguments with D/C# high. */
bool take_arguments_as_commands(repair *fixing) {
    ssd13xx_decoder decoder = {.chip = fixing->config.chip};
    for (word *one = fixing->words; one < fixing->words + fixing->count; one++) {
        const ssd13xx_command *open = ssd13xx_decoder_open(&decoder);
        if (one->kind == WORD_DATA && open) {
            one->kind = WORD_COMMAND;
            if (decoder.count > 1 && !repair_applies(fixing))
                return false; /* its first argument came as a command */
            if (decoder.count == 1)
                repair_found(
                    fixing, one->time,
                    "the arguments of %02Xh, %s, are sent as data: they go to RAM, and the next commands are "
                    "taken in their place",
                    decoder.bytes[0], open->name);
        }
        if (one->kind == WORD_COMMAND)
            ssd13xx_decode(&decoder, (uint8_t)one->value);
    }
    return repair_applies(fixing);
}
