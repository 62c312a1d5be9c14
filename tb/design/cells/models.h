/* The models in rtl_models/cells, which the program carries. */
#ifndef OLEDCHECK_DESIGN_CELLS_MODELS_H
#define OLEDCHECK_DESIGN_CELLS_MODELS_H

#include "base/error.h"

bool cell_has_model(const char *name);

/* A folder of the cache with NAME.sv for each model. The caller frees the path. */
char *cell_models_folder(error *err);

/* Keeps a text in the cache under a path that depends on it, and ends in `name`. The caller frees the path.
 */
char *cell_file(const char *name, const char *text, error *err);

#endif
