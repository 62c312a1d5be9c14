/* Reads pin changes in a second thread, while the sink works on those that came before. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_READ_AHEAD_H
#define OLEDCHECK_SOURCE_CAPTURE_READ_AHEAD_H

#include "source/pin_source.h"

/* Gives the next changes; `count` is 0 at the end. */
typedef bool change_reader(void *from, pin_change *changes, size_t capacity, size_t *count, error *err);

/* An error comes after all that was read before it, and not at all if the sink has had enough by then. No
 * thread is left when this returns. Without `may_use_thread`, reading and taking alternate. */
bool read_ahead(change_reader *read, void *from, const pin_sink *sink, bool may_use_thread, error *err);

#endif
