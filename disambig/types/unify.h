/* Unification with an occurs check, which gives each node its principal type.
 *
 * Types are not copied to rename their variables. Each gets a frame of slots, one for each of its
 * variables, and a variable is bound by pointing its slot at a term in some frame. Shared subterms
 * are visited once and parts that cannot change not at all, so deep types stay cheap. */
#ifndef GLR_TYPES_UNIFY_H
#define GLR_TYPES_UNIFY_H

#include "disambig/types/terms.h"

typedef uint32_t FrameId;
typedef uint32_t SlotId;

#define NO_SLOT UINT32_MAX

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
    SlotId first_slot;
    bool has_bindings;
    TermId root; /* in a frame of unifier_construct, its one term that is no variable */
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
    TermList variables;      /* the first few, in order */
    uint32_t variable_count; /* of the result so far */
} Unifier;

/* Forgets the last problem. */
void unifier_start(Unifier *unifier);
/* The term with variables of its own. */
Instance unifier_instantiate(Unifier *unifier, TermId term);
Instance unifier_new_variable(Unifier *unifier);
/* The constructor over `count` new variables, which are bound to `arguments` unless that is NULL.
 */
Instance unifier_construct(Unifier *unifier, ConstructorId constructor, const Instance *arguments,
                           uint32_t count);
/* Gives a result of unifier_construct another constructor, wherever it is used. */
void unifier_replace_constructor(Unifier *unifier, FrameId frame, ConstructorId constructor);
/* The variable is unbound, and does not occur in the value. */
void unifier_bind(Unifier *unifier, Instance variable, Instance value);
/* An unbound variable, or a term that is no variable. */
Instance unifier_follow(const Unifier *unifier, Instance instance);
/* After false, the bindings are of no use. */
bool unifier_unify(Unifier *unifier, Instance left, Instance right);
/* The instance with its bindings put in, and its variables numbered afresh. */
TermId unifier_rebuild(Unifier *unifier, Instance root);

static inline Term instance_term(const Unifier *unifier, Instance instance) {
    return terms_get(unifier->terms, instance.term);
}

static inline Instance instance_argument(const Unifier *unifier, Instance instance,
                                         uint32_t index) {
    return (Instance){terms_argument(unifier->terms, instance.term, index), instance.frame};
}

/* NO_SLOT unless the instance is a variable. */
static inline SlotId instance_slot(const Unifier *unifier, Instance instance) {
    Term term = instance_term(unifier, instance);
    return term.constructor == VARIABLE_CONSTRUCTOR
               ? unifier->frames.items[instance.frame].first_slot + term.variable_end - 1
               : NO_SLOT;
}

#endif
