/* The file of `train`. crag_classifier_load() reads it. */
#ifndef IO_CLASSIFIER_FILE_H
#define IO_CLASSIFIER_FILE_H

#include <crag/model.h>

#include "io/staged.h"

crag_status classifier_file_write(crag_context *context, const crag_train_result *trained,
                                  const char *recipe, const staged *output);

#endif
