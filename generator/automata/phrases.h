/* The phrases of an automaton, and how lookaheads flow between them.
 *
 * A state's kernel phrases come first. Each takes its lookaheads from the phrase that has consumed
 * one symbol less in each state before it. A predicted phrase takes the tokens that its goto
 * reads, and the lookaheads of each phrase of its own state that can end right after it. These two
 * steps are DeRemer and Pennello's `lookback` and `includes`, taken a symbol at a time. */
#ifndef GLR_AUTOMATA_PHRASES_H
#define GLR_AUTOMATA_PHRASES_H

#include "generator/automata/automaton.h"

/* Lists every state's phrases, with no lookaheads yet. */
void phrases_list(Automaton *automaton);
/* The phrase must be in the state. */
PhraseId phrase_find(const Automaton *automaton, StateId state, uint32_t consumed, SymbolId left);
PhraseId phrase_of_item(const Automaton *automaton, StateId state, ItemId item);

/* A state's transitions on hundreds of keywords all come from a few phrases. Zero it at first. */
typedef struct RecentPhrases {
    PhraseId by_left[16];
} RecentPhrases;

/* The phrase of `state` that becomes `phrase` across a transition. */
static inline PhraseId phrase_before(const Automaton *automaton, StateId state, PhraseId phrase,
                                     RecentPhrases *recent) {
    const Phrase *after = &automaton->phrases.items[phrase];
    PhraseId *found = &recent->by_left[after->left % COUNT_OF(recent->by_left)];
    const Phrase *known = &automaton->phrases.items[*found];
    Range own = automaton->states.items[state].phrases;
    if (*found - own.first >= own.count || known->left != after->left ||
        known->consumed + 1 != after->consumed) {
        *found = phrase_find(automaton, state, after->consumed - 1, after->left);
    }
    return *found;
}

/* A graph of all phrases, not yet indexed, with an edge from each predicted one to those that it
 * takes lookaheads from. `reads` gets the tokens that each takes from its goto. */
Digraph phrases_includes(Heap *heap, const Automaton *automaton, SetId *reads);

#endif
