/* Unification with an occurs check, which gives each node its principal type.
 *
 * Types are not copied to rename their variables. Each gets a frame of slots, one for each of its
 * variables, and a variable is bound by pointing its slot at a term in some frame. Shared subterms
 * are visited once and parts that cannot change not at all, so deep types stay cheap. */
#ifndef GLR_TYPES_UNIFY_H
#define GLR_TYPES_UNIFY_H

#include "disambig/types/terms.h"

typedef uint32_t FrameId;

/* A term whose variables are those of a frame. */
typedef struct Instance {
    TermId term;
    FrameId frame;
} Instance;

typedef struct Equation {
    Instance left;
    Instance right;
} Equation;

typedef struct Frame {
    uint32_t first_slot;
    bool has_bindings;
} Frame;

typedef struct Slot {
    Instance value; /* NO_TERM while it is unbound */
    TermId renamed; /* the variable that it is in the result, or NO_TERM */
} Slot;

typedef struct Rebuilding {
    Instance instance;
    uint32_t next_argument;
} Rebuilding;

/* Working memory. Start one as `{.terms = terms}`. */
typedef struct Unifier {
    Terms *terms;
    Array(Frame) frames;
    Array(Slot) slots;
    Array(Equation) equations;
    Interner seen_equations;
    Array(Instance) pending;
    Interner seen_instances;
    Array(Rebuilding) rebuilding;
    TermList rebuilt; /* for each of `seen_instances` */
    TermList values;
    uint32_t variable_count; /* of the result so far */
} Unifier;

/* The result of a declaration applied to its operands' types, or NO_TERM if they do not fit. */
TermId unify_application(Unifier *unifier, TermId declaration, const TermId *operands);
/* The most general type that is an instance of both, or NO_TERM. */
TermId unify_types(Unifier *unifier, TermId left, TermId right);

#endif
