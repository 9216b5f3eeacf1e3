/* A reading as one line of its source text, with brackets. */
#ifndef GLR_EXPLAIN_BRACKETS_H
#define GLR_EXPLAIN_BRACKETS_H

#include "disambig/explain/cause.h"
#include "disambig/explain/dialect.h"

/* From the least said to the most. */
typedef enum Bracketing {
    BRACKET_NONE,
    BRACKET_SPANS, /* the runs of text that are a node in this reading but not in all */
    BRACKET_ITEMS, /* the items of a list, or the root's children */
    BRACKET_RULES, /* every piece that a written rule made, with its name */
    BRACKET_ALL    /* and the EBNF constructs that are not empty */
} Bracketing;

void brackets_write(const Contrast *contrast, const Dialect *dialect, ReadingId reading,
                    Bracketing bracketing, Text *text);
/* A node's text on one line, safe for a terminal, and with its middle left out if it is long. */
void brackets_write_node(const glr_forest *forest, glr_node node, Text *text);

#endif
