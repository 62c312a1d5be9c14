/* What to tell the user where the wiring is in doubt. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "source/capture/wiring_finder.h"

static void describe_idle_lines(const wiring_finder *finder, FILE *stream) {
    const preview *seen = &finder->seen;
    unsigned count = 0;
    for (unsigned i = 0; i < seen->line_count; i++) {
        if (!(seen->active >> i & 1) && finder->meanings[seen->channels[i]].is_anonymous)
            fprintf(stream, "%s%s", count++ ? ", " : "", finder->file->channels[seen->channels[i]].name);
    }
    if (count)
        fprintf(stream, " %s not move, and may be a pin that is stuck. ", count == 1 ? "does" : "do");
}

bool finder_refuse(const wiring_finder *finder, const wiring_ranking *found, error *err) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = must_have(open_memstream(&text, &size));
    wiring guess = found->best;
    if (found->is_found) {
        fputs("Two wirings fit equally well. Give one of:\n    ", stream);
        wiring_write_flags(&found->rival, finder->file, stream);
        fputs("\n    ", stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else if (found->lacks_dc) {
        fputs("No channel behaves like D/C#. ", stream);
        describe_idle_lines(finder, stream);
        fputs("Capture that pin too, or name it with --pin dc=CHANNEL. To read every byte as a command, "
              "give:\n    ",
              stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else if (found->is_guessed) {
        fputs("No wiring makes this traffic a display's commands, so it may be another device's bus. ",
              stream);
        describe_idle_lines(finder, stream);
        fputs("If it is the display's, record its set-up too, or give the pins, starting from the "
              "likeliest:\n    ",
              stream);
        wiring_write_flags(&guess, finder->file, stream);
    } else {
        fputs("Give the pins, for example:\n    --pin scl=CHANNEL --pin sda=CHANNEL\n"
              "    --pin sclk=CHANNEL --pin sdin=CHANNEL --pin dc=CHANNEL --pin cs_n=CHANNEL\n"
              "    --pin d=VECTOR --pin wr_n=CHANNEL --pin dc=CHANNEL --pin cs_n=CHANNEL",
              stream);
    }
    fclose(stream);
    char *list = channel_list(finder->file);
    fail(err, "%s: cannot tell which channels are the %s's bus.\n%s\n%s", finder->file->path,
         finder->request->chip ? finder->request->chip->title : "display", list, text);
    free(list);
    free(text);
    return false;
}

void wiring_describe_second_display(const wiring *wires, const capture_info *file, FILE *stream) {
    if (!wires->second.pins)
        return;
    wiring second = *wires;
    second.present = wires->second.pins;
    second.tied = second.inverted = 0;
    memcpy(second.channel, wires->second.channel, sizeof second.channel);
    unsigned pin = pin_index(wires->second.pins & (SSD13XX_CS_N | SSD13XX_SDA));
    if (wires->channel[pin] == second.channel[pin])
        pin = pin_index(SSD13XX_SCL);
    fprintf(stream, "Two displays: this checks the one on %s; for the one on %s, give ",
            file->channels[wires->channel[pin]].name, file->channels[second.channel[pin]].name);
    wiring_write_flags(&second, file, stream);
    fputc('\n', stream);
}
