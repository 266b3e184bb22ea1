/* Option structs begin with their size, so that a program built against a shorter one runs on.
 * New members go at the end. */
#ifndef CORE_OPTIONS_H
#define CORE_OPTIONS_H

#include <string.h>

#include "core/context.h"

/* The body of a defaults function: fills as much of the caller's struct as it has. */
static inline void options_give(void *theirs, size_t their_size, const void *ours, size_t our_size)
{
    memcpy(theirs, ours, their_size < our_size ? their_size : our_size);
    memcpy(theirs, &their_size, sizeof their_size);
}

/* Lays the caller's options, if any, over `ours`, which holds the defaults. */
static inline crag_status options_take(crag_context *context, void *ours, const void *theirs)
{
    if (!theirs)
        return CRAG_OK;
    size_t our_size = *(const size_t *)ours, their_size = *(const size_t *)theirs;
    if (their_size <= sizeof(size_t) || their_size > our_size)
        return FAIL(context, CRAG_ERR_ARGUMENT,
                    "the options were not filled by their defaults function, or are of a newer "
                    "libcrag");
    memcpy((char *)ours + sizeof(size_t), (const char *)theirs + sizeof(size_t),
           their_size - sizeof(size_t));
    return CRAG_OK;
}

#endif
