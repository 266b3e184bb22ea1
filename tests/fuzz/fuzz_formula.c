/* A formula is refused with a message, or gives exponents from 0 to 1. */
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "synth/formula.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    crag_context *context = crag_context_new();
    char *text = strndup((const char *)data, size);
    float values[3 * 2];
    crag_status status =
        formula_tabulate(context, "--hurst", text, "xy", &(crag_grid){3, 2, values});
    if (status != CRAG_OK && (status != CRAG_ERR_ARGUMENT || !*crag_message(context)))
        abort();
    for (int i = 0; status == CRAG_OK && i < COUNT_OF(values); i++)
        if (!(values[i] > -1e-6 && values[i] < 1 + 1e-6))
            abort();
    free(text);
    crag_context_free(context);
    return 0;
}
