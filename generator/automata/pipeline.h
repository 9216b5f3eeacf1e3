/* From a grammar to a finished automaton, and from there to tables: analysis, items, priorities,
 * LR(0) states, lookaheads, splitting, precedence. */
#ifndef GLR_AUTOMATA_PIPELINE_H
#define GLR_AUTOMATA_PIPELINE_H

#include "generator/automata/precedence.h"

typedef struct Recipe {
    glr_method method;
    Settling settling;
    bool ignores_priorities; /* and %forbid */
    bool ignores_bypass;     /* so that every item is plain: its rule with a dot at `consumed` */
    StateLimit limit;        /* zeroed, the default; its reporter also takes the other errors */
} Recipe;

/* The analysis must have a productive start symbol. All memory is the heap's, which fails with
 * GLR_BAD_GRAMMAR or GLR_LIMIT once the reason is reported. */
Automaton *pipeline_automaton(Heap *heap, const Analysis *analysis, Recipe recipe);

/* Tables in a child heap of `heap`, lacking only their lexer and chains. */
glr_tables *pipeline_tables(Heap *heap, const Analysis *analysis, const Automaton *automaton);

#endif
