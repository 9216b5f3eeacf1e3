/* Emulated LR parsing (Pepper 5.2): the third normal form, run as an LL(1) grammar.
 *
 * The stack holds goals, which are what is still to come. The top one is replaced by the one
 * production that fits the next token. Tokens and actions then go by in postfix order, so each
 * action makes a node of those before it, on the same tape that the LR engine writes. */
#ifndef GLR_TOP_DOWN_DESCENT_H
#define GLR_TOP_DOWN_DESCENT_H

#include "engine/graph/priority_filter.h"
#include "engine/lexer/token_source.h"
#include "generator/normal_form/predictions.h"

struct glr_top_down {
    Heap *heap;
    const Automaton *automaton;
    Settling settling;
    glr_tables *tables;  /* for the symbols, the rules and the lexer */
    glr_parser *speaker; /* an LR parser, which puts syntax errors into words */
    glr_parser_options options;

    /* What parses fill in as they go. It is made anew after one has failed midway. */
    Heap *learnt;
    Predictions *predictions;
    TokenSource tokens;
    PriorityFilter *priority_filter;
};

/* Parses the reporter's source. False at a syntax error, which is not reported. A conflict is
 * reported, and fails the reporter's heap. `forest` may be NULL. */
bool descend(glr_top_down *parser, Reporter *reporter, glr_forest **forest);

#endif
