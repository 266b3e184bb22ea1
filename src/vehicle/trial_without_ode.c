/* Stands for trial.c in a build without the Open Dynamics Engine. */
#include "vehicle/trial.h"

crag_status trial_prepare(crag_context *context)
{
    return FAIL(context, CRAG_ERR_UNSUPPORTED,
                "this crag was built without the Open Dynamics Engine (ODE), which driving needs; "
                "install libode-dev and build it again");
}

crag_status trial_run(crag_context *context, const crag_drive_options *options,
                      const ground *terrain, const route *line, crag_trial *trial)
{
    (void)options;
    (void)terrain;
    (void)line;
    (void)trial;
    return trial_prepare(context);
}
