/* The declarations that are worth trying, to select one reading or to break cycles. */
#ifndef GLR_EXPLAIN_REMEDIES_H
#define GLR_EXPLAIN_REMEDIES_H

#include "disambig/explain/explanation.h"

/* From the best to the last resort. */
typedef enum Approach {
    APPROACH_PRIORITY,
    APPROACH_PREFER_EVERYWHERE, /* also with the rules that the group's other places need */
    APPROACH_AVOID_EVERYWHERE,
    APPROACH_PREFER,
    APPROACH_AVOID,
    APPROACH_LONGEST,
    APPROACH_LONGEST_OTHER, /* a second choice of node */
    APPROACH_TOKENS,
    APPROACH_FORBID,
    APPROACH_FORBID_OTHER, /* a second choice of parent and child */
    APPROACH_COUNT
} Approach;

typedef struct Proposal {
    Array(Remedy) remedies; /* sorted and distinct */
    /* The remedies favour the reading by their very meaning, so they select it even if its node
     * then has no place in any tree of this input. */
    bool is_sure;
} Proposal;

static inline bool remedy_names_tokens(RemedyKind kind) {
    return kind >= REMEDY_TOKEN_LEFT && kind <= REMEDY_TOKEN_ABOVE;
}

/* The others only choose among whole trees. A priority can lose a sentence where types or other
 * declarations refuse the tree that it would leave. */
static inline bool remedy_may_reject(RemedyKind kind) {
    return kind <= REMEDY_TOKEN_ABOVE || kind == REMEDY_FORBID;
}

bool proposal_may_reject(const Proposal *proposal);

/* For the place in hand. A rival that `approach` cannot beat gets the best other approach. False
 * if it beats none, or if some rival cannot be beaten at all. */
bool propose_for_reading(const Explainer *explainer, const Group *group, ReadingId reading,
                         Approach approach, Proposal *proposal);
/* Adds a remedy, of the kind REMEDY_AVOID or REMEDY_FORBID, for each cycle of a forest. */
void propose_for_cycles(Heap *heap, const glr_forest *forest, const AmbiguitySites *sites,
                        RemedyKind kind, Proposal *proposal);

#endif
