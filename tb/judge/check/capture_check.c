#include "judge/check/capture_check.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "base/units.h"
#include "report/folder.h"
#include "report/terminal/table.h"
#include "source/capture/read_ahead.h"

enum { BATCH = 1024 };

static void show(void *oled, const pin_change *changes, size_t count) {
    display_pins(oled, changes, count);
    const ssd13xx *model = display_model(oled);
    if (progress_is_due())
        progress_show("%s into the capture: %s bytes", time_text(model->now).text,
                      count_text(model->command_bytes + model->data_bytes).text);
}

static bool replay(void *source, excerpt *into, error *err) {
    pin_change changes[BATCH];
    size_t count = 0;
    if (!traffic_start(source, NULL, err))
        return false;
    while (traffic_read(source, changes, BATCH, &count, err)) {
        if (count == 0 || !excerpt_replay(into, changes, count))
            return true;
    }
    return false;
}

static void print_choice(const char *summary, FILE *stream) {
    char *lines = copy_text(summary);
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        print_text(stream, INK_PLAIN, line);
        fputc('\n', stream);
    }
    fputc('\n', stream);
    fflush(stream);
    free(lines);
}

static bool judge(traffic *in, display *oled, result *res, FILE *stream, error *err) {
    print_choice(traffic_info_of(in)->summary, stream);
    bool is_read = traffic_start(in, display_model(oled), err) && read_ahead(in, show, oled, err);
    progress_end();
    if (!is_read)
        return false;
    traffic_add_findings(in, res);
    display_finish(oled, traffic_end_time(in), res);
    if (!display_save(oled, res, err))
        return false;
    display_print(oled, res, stream);
    return true;
}

bool check_capture(const traffic_request *request, display_config config, result *res, FILE *stream,
                   error *err) {
    traffic *in = traffic_open(request, err);
    if (!in)
        return false;
    const traffic_info *info = traffic_info_of(in);
    config.model = (ssd13xx_config){.chip = request->chip,
                                    .bus = info->bus,
                                    .sa0 = info->sa0,
                                    .chip_on_pins = info->chip_on_pins,
                                    .resolution = info->resolution};
    config.module.present = info->present;
    config.title = (job_title){.command = "check", .subject = request->path};
    config.replay = replay;
    config.source = in;
    display *oled = folder_prepare(config.folder, err) ? display_open(&config, err) : NULL;
    bool done = oled && judge(in, oled, res, stream, err);
    display_free(oled);
    traffic_close(in);
    return done;
}
