/* report.html: the findings, then the evidence for each. */
#ifndef REPORT_ANALYZE_DOCUMENT_H
#define REPORT_ANALYZE_DOCUMENT_H

#include "report/page.h"

/* What each section is written from. */
typedef struct document {
    page *page;
    const album *figures;
    const geometry *ground;
    const crag_analyze_result *result;
} document;

/* Describes the figures in `figures`, and shows them and the context's warnings. */
crag_status document_write(crag_context *context, const char *path, const geometry *ground,
                           const crag_analyze_result *result, album *figures);

/* Writes the sections that follow the findings. */
void write_evidence(const document *report);

#endif
