/* Plays a vector, and gives each change of the wires to a function. */
#ifndef OLEDCHECK_TESTS_PLAYED_H
#define OLEDCHECK_TESTS_PLAYED_H

#include "source/driver/vector_source.h"

typedef struct {
    void (*listen)(void *listener, ssd13xx_time time, uint32_t levels);
    void *listener;
} wire_listener;

static inline bool pass_on(void *context, const pin_change *changes, size_t count) {
    const wire_listener *to = context;
    for (size_t i = 0; i < count; i++)
        to->listen(to->listener, changes[i].time, changes[i].pins);
    return true;
}

/* Returns the time of the end. */
static inline ssd13xx_time play_vector(const vector_request *request,
                                       void (*listen)(void *, ssd13xx_time, uint32_t), void *listener) {
    pin_source *source = vector_source_open(request);
    pin_source_play(source, &(pin_sink){.take = pass_on, .context = &(wire_listener){listen, listener}},
                    NULL);
    ssd13xx_time end = source->end_time;
    pin_source_close(source);
    return end;
}

#endif
