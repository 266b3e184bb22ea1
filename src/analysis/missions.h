/* What the command needs of crag_missions() beyond the public call. */
#ifndef ANALYSIS_MISSIONS_H
#define ANALYSIS_MISSIONS_H

#include <crag/vehicle.h>

/* The command as it would be typed. `options->roughness` is not NULL. */
const char *missions_recipe(crag_context *context, void *owner,
                            const crag_missions_options *options);

#endif
