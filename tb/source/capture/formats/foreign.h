/* Files that people have in place of a capture that we can read. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_FOREIGN_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_FOREIGN_H

#include "source/capture/formats/text_stream.h"

/* What the file is and what to export instead, or NULL if its first bytes do not tell. */
const char *foreign_advice(const text_stream_head *head);
/* The same for a file that no format took, by its name's ending. Never NULL. */
const char *foreign_advice_by_name(const char *path);

#endif
