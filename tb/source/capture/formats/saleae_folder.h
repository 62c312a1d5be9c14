/* Finds the files of Saleae Logic 2's binary export, digital_N.bin and analog_N.bin. */
#ifndef OLEDCHECK_SOURCE_CAPTURE_FORMATS_SALEAE_FOLDER_H
#define OLEDCHECK_SOURCE_CAPTURE_FORMATS_SALEAE_FOLDER_H

enum { SALEAE_CHANNELS = 128 };

/* Sets paths[N], which start as NULL, for each channel N exported beside `path`; none if `path` is not named
 * like an export. Where a channel has both kinds of file, that of `path` is taken. The caller frees them. */
void saleae_siblings(const char *path, char *paths[SALEAE_CHANNELS]);

/* One of the exported files in `folder`, digital if possible, or NULL. The caller frees it. */
char *saleae_file_in(const char *folder);

#endif
