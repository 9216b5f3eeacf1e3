/* The subtype order: declared between type constructors, and lifted to terms argument by argument.
 *
 * Constructors that `subtype` lines connect form a kind, as in Maude. To erase a term is to replace
 * each constructor by its kind, so only terms that are equal once erased can be ordered. What
 * follows from the declared pairs is worked out when first needed, and forgotten at a change. */
#ifndef GLR_TYPES_SUBTYPES_H
#define GLR_TYPES_SUBTYPES_H

#include "disambig/types/terms.h"
#include "engine/base/bitset.h"

typedef Array(ConstructorId) ConstructorList;

typedef enum Direction {
    UPWARD,
    DOWNWARD,
    EITHER_WAY
} Direction;

typedef struct Relatives {
    ConstructorList declared[EITHER_WAY];
    BitWord *reached[EITHER_WAY + 1]; /* NULL until asked for */
    ConstructorId kind;               /* once it has been reached either way */
} Relatives;

typedef struct TermPair {
    TermId lower;
    TermId upper;
} TermPair;

/* Start one as `{.terms = terms}`. */
typedef struct Subtypes {
    Terms *terms;
    Array(Relatives) relatives; /* by constructor, up to the last that has any */
    ConstructorList lowers;     /* of the declared pairs, in order */
    Heap *derived;              /* holds `reached` and `erased`; NULL if nothing does */
    TermList erased;            /* by term */
    TermList arguments;
    ConstructorList pending;
    Array(TermPair) pairs;
    Interner seen_pairs;
} Subtypes;

/* The two have one arity. Returns false, and does nothing, if that would make a cycle. */
bool subtypes_add(Subtypes *subtypes, ConstructorId lower, ConstructorId upper);
void subtypes_drop_last(Subtypes *subtypes);

static inline bool subtypes_are_used(const Subtypes *subtypes) {
    return subtypes->lowers.count > 0;
}

/* The length of the sets below. */
static inline uint32_t subtypes_set_words(const Subtypes *subtypes) {
    return bitset_words(subtypes->relatives.count);
}

bool subtypes_has_relatives(const Subtypes *subtypes, ConstructorId constructor);
/* The constructor, which must have relatives, and all that lie that way from it. */
const BitWord *subtypes_reach(Subtypes *subtypes, ConstructorId constructor, Direction direction);
/* These two are true of equals. A variable is only below itself. */
bool subtypes_constructor_is_below(Subtypes *subtypes, ConstructorId lower, ConstructorId upper);
bool subtypes_is_below(Subtypes *subtypes, TermId lower, TermId upper);
/* One member stands for each kind. */
ConstructorId subtypes_kind(Subtypes *subtypes, ConstructorId constructor);
TermId subtypes_erase(Subtypes *subtypes, TermId term);
/* Drops each term that is above another, and all but the first of equals. */
void subtypes_keep_minimal(Subtypes *subtypes, TermList *terms);

#endif
