/* Solving inequalities between types, for the least instances of a goal.
 *
 * Without subtypes an inequality is an equation. With them, this is Fuh and Mishra's structural
 * subtyping: check that the erased types unify, give each variable the shape of its bounds with an
 * unknown constructor, and choose those. A variable that one bound settles is simply bound to it,
 * so `a` in `Zero <= a` costs no search, and a large type is not taken apart.
 *
 * Types carry no constraints, so variables that only bound each other are made equal. */
#ifndef GLR_TYPES_SOLVER_H
#define GLR_TYPES_SOLVER_H

#include "disambig/types/constructor_choice.h"
#include "disambig/types/unify.h"

typedef struct Inequality {
    Instance lower;
    Instance upper;
} Inequality;

typedef Array(Inequality) InequalityList;

/* What the inequalities say of one variable. */
typedef struct Bounds {
    uint32_t polarities;
    Instance first[EITHER_WAY]; /* NO_TERM if it has no bound that way */
    bool has_several[EITHER_WAY];
} Bounds;

typedef struct Occurrence {
    Instance instance;
    Polarity polarity;
} Occurrence;

typedef struct Solver {
    Unifier unifier;
    Subtypes *subtypes;
    size_t most_solutions; /* more fail the heap with GLR_LIMIT */
    InequalityList pending;
    InequalityList on_variables;
    Interner seen;
    Array(Bounds) bounds; /* by slot */
    Array(Occurrence) occurrences;
    Array(Slot) saved_slots;
    ConstructorChoice choice;
    Array(uint32_t) unknown_of; /* by frame: 0, or 1 more than the unknown at its root */
} Solver;

void solver_create(Solver *solver, Subtypes *subtypes, size_t most_solutions);
/* Forgets the last problem. Instances come from the solver's unifier. */
void solver_start(Solver *solver);
void solver_require(Solver *solver, Instance lower, Instance upper);
/* Appends the least instances of the goal, or with NEGATIVE the greatest, and perhaps others. */
void solver_solve(Solver *solver, Instance goal, Polarity polarity, TermList *solutions);
bool solver_has_solution(Solver *solver);
/* Unifies the erased sides of all that is required, which any solution must. */
bool solver_unify_erased(Solver *solver);

#endif
