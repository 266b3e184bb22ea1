/* Every analysis at once, as a report. */
#ifndef CRAG_ANALYZE_H
#define CRAG_ANALYZE_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum crag_figure_format {
    CRAG_FIGURE_PNG,
    CRAG_FIGURE_SVG,
    CRAG_FIGURE_PDF
} crag_figure_format;

#ifdef __cplusplus
}
#endif

#endif
