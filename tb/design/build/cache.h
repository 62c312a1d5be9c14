/* Built files, kept by what they were made from. An entry is named by its recipe and the tools, and its
 * product by the contents of the files that the last build read. */
#ifndef OLEDCHECK_DESIGN_BUILD_CACHE_H
#define OLEDCHECK_DESIGN_BUILD_CACHE_H

#include <time.h>

#include "design/binding/binding.h"

typedef struct {
    char *product; /* the path of the up-to-date file, or NULL */
    words inputs;  /* the files that it was made from; whoever builds it fills this */
    char *work;    /* without a product: an empty folder to build in */

    char *folder;
    int lock;
    struct timespec started;
} cache_entry;

/* Without a product, the entry stays locked until cache_close, which follows whatever this returns. */
bool cache_open(cache_entry *entry, const char *name, const words *recipe, error *err);
/* Makes the file `name` of the work folder the product. */
bool cache_publish(cache_entry *entry, const char *name, error *err);
void cache_close(cache_entry *entry);

/* Writes a file of the work folder. */
bool cache_write(const cache_entry *entry, const char *name, const char *text, error *err);
/* Reads one; the caller frees the text. */
char *cache_read(const cache_entry *entry, const char *name, error *err);

char *cache_root(void);        /* the folder of all entries, or NULL; the caller frees it */
const char *cxx_program(void); /* $CXX, or g++ */

#endif
