/* How the lookaheads inside a state follow from its context, which is a set of lookaheads for each
 * of its kernel phrases. Canonical LR(1) has one state for each context that a core can have. */
#ifndef GLR_SPLIT_CONTEXTS_H
#define GLR_SPLIT_CONTEXTS_H

#include "generator/automata/phrases.h"

typedef Array(SetId) SetList;

typedef struct Contexts {
    Heap *heap;
    const Automaton *automaton;
    SetId *given;     /* by phrase: lookaheads that it has in every context */
    SetId *inherited; /* by phrase: the places in the context whose lookaheads it has too */
} Contexts;

/* The automaton must have its LALR lookaheads. At first `given` holds only the lookaheads that
 * arise within a state. */
Contexts contexts_new(Heap *heap, const Automaton *automaton);
/* Adds to `given` those that every path to the state brings along. */
void contexts_find_certain(Contexts *contexts);
/* Sets `follows` to the lookaheads of each of the state's phrases in one context. */
void contexts_apply(const Contexts *contexts, StateId state, const SetId *context,
                    SetList *follows);

#endif
