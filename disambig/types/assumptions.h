/* What a phrase assumes of its free identifiers. A judgement is a type with its assumptions, as one
 * term, since they share variables: `f x` is `b`, if `f` is `(a -> b)` and `x` is `a`. With no
 * assumptions a judgement is just the type.
 *
 * Identifiers are numbered from 1. The assumptions are a binary trie on those numbers, lowest bit
 * first, whose nodes are terms (a type, and two subtries; EMPTY_TERM where there is none). So a
 * phrase shares all that it does not change with its operands. */
#ifndef GLR_TYPES_ASSUMPTIONS_H
#define GLR_TYPES_ASSUMPTIONS_H

#include "disambig/types/solver.h"

typedef uint32_t IdentifierId;

#define NO_IDENTIFIER UINT32_C(0)

typedef struct Assumption {
    IdentifierId identifier;
    TermId type;
} Assumption;

typedef Array(Assumption) AssumptionList;

TermId judgement_make(Terms *terms, TermId type, TermId assumptions);
TermId judgement_type(const Terms *terms, TermId judgement);
TermId judgement_assumptions(const Terms *terms, TermId judgement);

/* The assumptions with `type` for the identifier, and `*old` set to what they had. Either may be
 * EMPTY_TERM. */
TermId assumptions_replace(Terms *terms, TermId assumptions, IdentifierId identifier, TermId type,
                           TermId *old);
/* Sets `list` to them all. */
void assumptions_list(const Terms *terms, TermId assumptions, AssumptionList *list);

/* A place in two tries, and the variable that is to be their union there. */
typedef struct Meeting {
    Instance one;
    Instance other;
    Instance both;
} Meeting;

typedef Array(Meeting) MeetingList;

/* All that either assumes. Where both assume a type, it requires one below the two. `pending` is
 * working space. */
Instance assumptions_unite(Solver *solver, Instance one, Instance other, MeetingList *pending);

#endif
