/* Twin parsers: two LR stacks that were one until they took different actions at a conflict, and
 * that go on over the same input. Neither that input nor what lies beneath the stacks is given; a
 * search makes them up as the twins come to need them.
 *
 * A search keeps each situation once, as a header of its own design followed by both stacks. */
#ifndef GLR_SEARCH_PARSER_PAIR_H
#define GLR_SEARCH_PARSER_PAIR_H

#include "disambig/search/automaton_index.h"
#include "generator/automata/conflicts.h"

/* In place of a complete item, the action of shifting. */
#define SHIFT_ACTION UINT32_MAX

/* Two actions of a conflict. Only the second can be the shift. */
typedef struct Rivals {
    ItemId actions[2];
} Rivals;

/* The work that may still be done. A step is about one situation with short stacks. */
typedef struct Allowance {
    uint64_t steps;
    /* Called every so many steps. It may set `steps` to 0. */
    void (*look_up)(struct Allowance *allowance);
    void *context;
    uint64_t unreported; /* the steps taken since then */
} Allowance;

void allowance_spend(Allowance *allowance, uint64_t steps);

typedef struct Twins {
    Heap *heap;
    const Atlas *atlas;
    Allowance *allowance;
    size_t header_size;
    StateList stacks[2]; /* of the situation last loaded */
    Interner situations;
    Agenda agenda;
    Array(uint32_t) key;
    uint32_t pair[2]; /* the actions last given as rivals */
    bool has_left_out_rivals;
} Twins;

/* A stack of the loaded situation, with states popped, then one pushed and one put beneath. */
typedef struct StackChange {
    uint32_t popped;
    StateId pushed;  /* or NO_STATE */
    StateId beneath; /* or NO_STATE */
} StackChange;

#define UNCHANGED ((StackChange){0, NO_STATE, NO_STATE})

/* Adds a situation if it is new, and returns its id, else NOT_INTERNED. The caller puts it on the
 * agenda. `stacks` then show its two stacks, until the next is added. */
InternId twins_add(Twins *twins, const void *header, const StackChange changes[2],
                   StateList stacks[2]);
void twins_load(Twins *twins, InternId situation, void *header);

/* Steps through the pairs of a conflict's actions. Where there are very many it stops early, to
 * leave steps for the search itself. */
bool twins_next_rivals(Twins *twins, const Conflict *conflict, Rivals *rivals);
/* Whether there is a situation to take from the agenda, and steps for it. If steps are left after
 * a false answer, every pair has been followed to its end. */
bool twins_can_go_on(Twins *twins);

/* A conflict's actions are its reductions and then its shift. */
static inline ItemId conflict_action(const Conflict *conflict, uint32_t index) {
    return index < conflict->reductions.count ? conflict->reductions.items[index] : SHIFT_ACTION;
}

#endif
