/* The LR simulator of both searches: two parsers that were one until they took different actions at
 * a conflict, and that go on over the same input. Neither that input nor what lies beneath the
 * stacks is given; a search makes them up as the parsers come to need them.
 *
 * A search keeps each configuration once, as a header of its own design followed by both stacks. */
#ifndef GLR_SEARCH_PARSER_PAIR_H
#define GLR_SEARCH_PARSER_PAIR_H

#include "disambig/search/predecessor_sets.h"
#include "generator/automata/conflicts.h"

/* In place of a complete item, the action of shifting. */
#define SHIFT_ACTION UINT32_MAX

/* Two actions of a conflict. Only the second can be the shift. */
typedef struct ActionPair {
    ItemId items[2];
} ActionPair;

typedef struct ParserPair {
    Heap *heap;
    const AutomatonIndex *index;
    Budget *budget;
    PredecessorSets predecessors;
    size_t header_size;
    StateList stacks[2]; /* of the configuration last loaded */
    Interner configurations;
    Agenda agenda;
    Array(uint32_t) key;
    Goto sole_goto;
    uint32_t last_actions[2];
    bool has_left_out_actions;
} ParserPair;

/* A stack of the loaded configuration, with states popped, then one pushed and one put beneath. */
typedef struct StackChange {
    uint32_t popped;
    StateId pushed;  /* or NO_STATE */
    StateId beneath; /* or NO_STATE */
} StackChange;

#define UNCHANGED ((StackChange){0, NO_STATE, NO_STATE})

ParserPair pair_make(Heap *heap, const AutomatonIndex *index, Budget *budget, size_t header_size);
/* Adds a configuration if it is new, and returns its id, else NOT_INTERNED. The caller puts it on
 * the agenda. `stacks` then show its two stacks, until the next is added. */
InternId pair_add(ParserPair *pair, const void *header, const StackChange changes[2],
                  StateList stacks[2]);
void pair_load(ParserPair *pair, InternId configuration, void *header);
/* A shift or a reduction: where `symbol` leads once one loaded stack has lost `popped` states. If
 * that is all of them, it may depend on which state of `below` lies beneath. */
Gotos pair_gotos(ParserPair *pair, size_t side, uint32_t popped, PredecessorSetId below,
                 SymbolId symbol);

/* Steps through the pairs of a conflict's actions. Where there are very many it stops early, to
 * leave steps for the search itself. */
bool pair_next_actions(ParserPair *pair, const Conflict *conflict, ActionPair *actions);
/* Whether there is a configuration to take from the agenda, and steps for it. If steps are left
 * after a false answer, every pair of actions has been followed to its end. */
bool pair_can_go_on(ParserPair *pair);

static inline StateId pair_top(const ParserPair *pair, size_t side) {
    return array_last(&pair->stacks[side]);
}

/* A conflict's actions are its reductions and then its shift. */
static inline ItemId conflict_action(const Conflict *conflict, uint32_t number) {
    return number < conflict->reductions.count ? conflict->reductions.items[number] : SHIFT_ACTION;
}

#endif
