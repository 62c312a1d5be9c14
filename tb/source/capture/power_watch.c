#include "source/capture/power_watch.h"

#include "base/memory.h"
#include "source/capture/power_order.h"
#include "source/capture/side_pins.h"
#include "source/capture/tearing.h"

enum { BATCH = 1024 };

struct power_watch {
    ssd13xx model;
    uint32_t present;
    pin_sink sink;
    power_order order;
    tearing tears;
    bool has_begun, has_passed_on;
    uint32_t pins, passed_on;
    ssd13xx_time off_since; /* SSD13XX_NEVER while VDD is on */
};

static void listen(void *listener, const ssd13xx_event *event) {
    power_watch *watch = listener;
    if (event->kind != SSD13XX_ON_CELL)
        power_order_event(&watch->order, &watch->model, event);
    else if (watch->present & PIN_FR)
        tearing_write(&watch->tears, &watch->model, event->cell);
}

power_watch *power_watch_new(const ssd13xx_config *config, uint32_t present) {
    if (!(present & ALL_SIDE_PINS))
        return NULL;
    power_watch *watch = allocate(1, sizeof *watch);
    watch->present = present;
    watch->model.config = *config;
    watch->model.config.listen = listen;
    watch->model.config.listener = watch;
    watch->model.config.events =
        SSD13XX_EVENT(SSD13XX_ON_WRITE) | SSD13XX_EVENT(SSD13XX_ON_REGISTER) | SSD13XX_EVENT(SSD13XX_ON_CELL);
    return watch;
}

/* Returns whether the chip sees the change, which is then as the sink is to have it. */
static bool follow(power_watch *watch, pin_change *change) {
    uint32_t pins = change->pins | (PIN_VDD & ~watch->present);
    bool is_edge = watch->has_begun && !(pins & PINS_AFTER_GAP);
    uint32_t rose = watch->has_begun ? pins & ~watch->pins : 0;
    power_order_pins(&watch->order, &watch->model, (pin_change){change->time, pins}, is_edge);
    if (!is_edge || (rose & PIN_VDD))
        tearing_lose_track(&watch->tears);
    else if (rose & PIN_FR)
        tearing_scan_begins(&watch->tears, change->time);
    change->pins = (pins & ~ALL_SIDE_PINS) | (rose & PIN_VDD ? PINS_AFTER_GAP | PINS_AFTER_POWER_UP : 0);
    pin_change_apply(&watch->model, *change);
    watch->has_begun = true;
    watch->pins = pins;
    if (!(pins & PIN_VDD)) {
        watch->off_since = watch->off_since == SSD13XX_NEVER ? change->time : watch->off_since;
        return false;
    }
    watch->off_since = SSD13XX_NEVER;
    if (!watch->has_passed_on) /* first levels need no mark */
        change->pins &= ~(uint32_t)(PINS_AFTER_GAP | PINS_AFTER_POWER_UP);
    else if (change->pins == watch->passed_on)
        return false;
    watch->has_passed_on = true;
    watch->passed_on = change->pins & ~(uint32_t)(PINS_AFTER_GAP | PINS_AFTER_POWER_UP);
    return true;
}

static bool take(void *context, const pin_change *changes, size_t count) {
    power_watch *watch = context;
    pin_change seen[BATCH];
    for (size_t next = 0; next < count;) {
        size_t kept = 0;
        while (next < count && kept < BATCH) {
            seen[kept] = changes[next++];
            kept += follow(watch, &seen[kept]);
        }
        if (!watch->sink.take(watch->sink.context, seen, kept))
            return false;
    }
    return true;
}

pin_sink power_watch_start(power_watch *watch, const pin_sink *sink) {
    if (!watch)
        return *sink;
    watch->sink = *sink;
    watch->has_begun = watch->has_passed_on = false;
    watch->off_since = SSD13XX_NEVER;
    power_order_start(&watch->order, watch->present);
    tearing_start(&watch->tears);
    ssd13xx_init(&watch->model, &watch->model.config);
    return (pin_sink){take, watch, sink->model};
}

ssd13xx_time power_watch_end_time(const power_watch *watch, ssd13xx_time end) {
    return watch && watch->off_since != SSD13XX_NEVER ? watch->off_since : end;
}

void power_watch_report(const power_watch *watch, result *res) {
    if (!watch)
        return;
    power_order_report(&watch->order, watch->model.config.chip, res);
    if (watch->present & PIN_FR)
        tearing_report(&watch->tears, res);
}
