/* The progress bar, and stopping cleanly on Ctrl-C. */
#ifndef CLI_PROGRESS_BAR_H
#define CLI_PROGRESS_BAR_H

#include <crag/core.h>

typedef struct progress_bar {
    bool enabled, on_screen;
    double next_draw_s;
} progress_bar;

/* From here on, a signal cancels the work at its next report, so that it can clear up. */
void progress_bar_start(progress_bar *bar, crag_context *context, bool quiet);

/* If a signal came, dies of it, as shells expect. */
void progress_bar_end(progress_bar *bar);

#endif
