/* The file of `fit`. crag_model_load() reads it. */
#ifndef IO_TERRAIN_FILE_H
#define IO_TERRAIN_FILE_H

#include <crag/model.h>

#include "io/staged.h"

crag_status terrain_file_write(crag_context *context, const crag_model *model, const char *recipe,
                               const staged *output);

#endif
