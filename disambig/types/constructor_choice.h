/* Choosing unknown constructors under constraints of the form `x <= y`: arc consistency, and
 * backtracking where that leaves a choice. Each unknown has a set of the constructors that it may
 * still be, and a polarity, which says whether a lower or a higher one makes the result less. */
#ifndef GLR_TYPES_CONSTRUCTOR_CHOICE_H
#define GLR_TYPES_CONSTRUCTOR_CHOICE_H

#include "disambig/types/subtypes.h"

typedef uint32_t UnknownId;

typedef enum Polarity {
    POSITIVE = 1 << 0, /* lower is better */
    NEGATIVE = 1 << 1
} Polarity;

typedef struct Unknown {
    uint32_t polarities;
    uint32_t pulls; /* those, and what its undecided neighbours would like it to be */
} Unknown;

typedef struct Arc {
    UnknownId lower;
    UnknownId upper;
} Arc;

/* Start one as `{.subtypes = subtypes}`. */
typedef struct ConstructorChoice {
    Subtypes *subtypes;
    Array(Unknown) unknowns;
    Array(Arc) arcs;
    Array(BitWord) domains; /* a set for each unknown */
    Array(BitWord) waiting; /* copies of `domains` that are still to be tried */
    Array(BitWord) scratch;
    bool has_begun;
} ConstructorChoice;

void choice_start(ConstructorChoice *choice);
/* An unknown in the kind of a constructor that has relatives. */
UnknownId choice_add_unknown(ConstructorChoice *choice, ConstructorId relative);
/* The unknown lies that way from the constructor. */
void choice_bound(ConstructorChoice *choice, UnknownId unknown, ConstructorId constructor,
                  Direction direction);
/* Moves to the next solution, if there is one. Every least solution comes, and few others. */
bool choice_next(ConstructorChoice *choice);
ConstructorId choice_value(const ConstructorChoice *choice, UnknownId unknown);

#endif
