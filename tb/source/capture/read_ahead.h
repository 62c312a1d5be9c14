/* Reads traffic in a second thread, while the caller works on what came before. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_READ_AHEAD_H
#define OLEDCHECK_SOURCE_CAPTURE_READ_AHEAD_H

#include "source/capture/traffic.h"

typedef void change_taker(void *taker, const pin_change *changes, size_t count);

/* Gives `take` the rest of the traffic, in order and in the caller's thread. An error comes after all that
 * was read before it. `take` must not touch `in`. No thread is left when this returns. */
bool read_ahead(traffic *in, change_taker *take, void *taker, error *err);

#endif
