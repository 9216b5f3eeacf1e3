/* Annotations say which contexts of a state must be kept apart, after Denny and Malloy's IELR(1).
 *
 * An annotation ties a state to a conflict that lies ahead of it. For each reduction in the
 * conflict it lists the places in the state's context that would pass the token on to it. So a
 * context decides which of the reductions really take part. Two contexts may be merged if each
 * still has the actions that it would have alone, and no conflict is left that neither has. */
#ifndef GLR_SPLIT_ANNOTATIONS_H
#define GLR_SPLIT_ANNOTATIONS_H

#include "generator/automata/contexts.h"
#include "generator/automata/precedence.h"

/* Which actions of a conflict take part in it, and which are left once it is settled. */
typedef struct Outcome {
    Array(bool) takes_part; /* by reduction */
    Array(bool) stays;      /* by reduction, and then for the shift */
} Outcome;

/* Which conflicts are traced. */
typedef enum Thoroughness {
    ALL_CONFLICTS,
    SETTLED_CONFLICTS /* enough for the right forest, but merging may add to the other conflicts */
} Thoroughness;

typedef struct Annotations {
    Heap *heap;
    const Contexts *contexts;
    Settling settling;
    Thoroughness thoroughness;
    bool has_real_conflict; /* one that no splitting would end */
    uint64_t work;          /* a count of steps, which can grow exponentially with the grammar */
    Interner disputes;      /* conflicts without their states */
    Interner list;
    uint32_t *token_classes; /* NULL until the work repays them */
    Interner like_conflicts;
    Digraph of_state;
    SetId *watched; /* by kernel phrase: the tokens that some annotation asks about */
    Array(uint32_t) key;
    RecentPhrases recent;
    Conflict conflict;
    Outcome outcomes[3];
} Annotations;

/* The contexts must have their certain lookaheads. If the list stays empty, no conflict depends on
 * its context. */
Annotations *annotations_new(Heap *heap, const Contexts *contexts, Settling settling,
                             Thoroughness thoroughness);
/* Whether to drop the work and start again, less thoroughly. That is only for a grammar that is not
 * LR(1) anyway. Any other work that takes too long is reported, and fails the heap. */
bool annotations_are_too_costly(const Annotations *annotations);
bool annotations_allow_merging(Annotations *annotations, StateId state, const SetId *context,
                               const SetId *other);

#endif
