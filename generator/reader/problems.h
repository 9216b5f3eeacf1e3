/* What is wrong with a grammar file. The reader makes several passes, so it collects its messages
 * and reports them at the end, in the order of the text. */
#ifndef GLR_READER_PROBLEMS_H
#define GLR_READER_PROBLEMS_H

#include "engine/text/diagnostics.h"

typedef struct Problem {
    glr_severity severity;
    const char *code;
    const char *message;
    glr_span span;
    size_t position; /* to sort by; a note has that of its error */
} Problem;

/* Start one as `{.heap = heap}`. */
typedef struct Problems {
    Heap *heap;
    Array(Problem) list;
    size_t error_count;
    size_t warning_count;
    bool dropped_last;
    bool is_past_limit;
    bool has_lost_text; /* an error swallowed some, so names may only seem undefined */
} Problems;

/* As `report`. Past a hundred errors, or as many warnings, the rest are only counted. */
void problems_add(Problems *problems, glr_severity severity, const char *code, glr_span span,
                  const char *format, ...) PRINTF_LIKE(5, 6);
/* Whether a message would be dropped, so that it is not worth a search for a suggestion. */
bool problems_are_full(const Problems *problems, glr_severity severity);
void problems_report(Problems *problems, Reporter *reporter);

#endif
