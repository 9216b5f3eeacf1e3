/* How the library files its messages. */
#ifndef GLR_TEXT_DIAGNOSTICS_H
#define GLR_TEXT_DIAGNOSTICS_H

#include "engine/text/sources.h"
#include "engine/text/text.h"

/* The span of a message that has no place. */
#define NO_SPAN ((glr_span){SIZE_MAX, SIZE_MAX})

/* Start one as `{.heap = heap, .list = diagnostics, .source = source}`. The list and the source
 * may be NULL. If a message cannot be stored, the heap fails. */
typedef struct Reporter {
    Heap *heap;
    glr_diagnostics *list;
    const glr_source *source;
    glr_place place; /* of the last message, so that many messages cost one pass over the text */
    size_t error_count;
    const Sources *sources; /* if set, spans index these, and `source` follows them */
} Reporter;

/* A message starts in lower case and has no final stop. `code` is a word or hyphenated words. */
void report(Reporter *reporter, glr_severity severity, const char *code, glr_span span,
            const char *format, ...) PRINTF_LIKE(5, 6);

#endif
