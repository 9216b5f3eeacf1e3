/* The LL(1) table of the third normal form, filled in as it is asked.
 *
 * An auxiliary is expanded when the parser first meets it, so a form that is endless is built only
 * as far as the input goes (Pepper 6.3). A production that begins with an action is chosen by what
 * can come after it; the parser's stack says exactly what that is, in the form of its FIRST set. */
#ifndef GLR_TOP_DOWN_PREDICTIONS_H
#define GLR_TOP_DOWN_PREDICTIONS_H

#include "generator/automata/precedence.h"
#include "generator/normal_form/factoring.h"

/* An auxiliary on the parser's stack. */
typedef struct Goal {
    AuxiliaryId auxiliary;
    SetId continuation; /* the FIRST set of all that lies beneath it */
} Goal;

typedef struct Prediction {
    uint32_t count; /* of the productions that fit; more than one is a conflict */
    Production production;
} Prediction;

typedef struct Predictions {
    Heap *heap;
    const Automaton *automaton; /* for its items and what priorities allow, not for its states */
    Settling settling;
    Factoring *factoring;
    Array(Range) expansions; /* by auxiliary, in `productions`; empty until it is expanded */
    ProductionList productions;
    Interner questions; /* a goal and a token */
    Array(Prediction) answers;
    Conflict conflict;
} Predictions;

Predictions *predictions_new(Heap *heap, const Automaton *automaton, Settling settling);
Goal predictions_first_goal(Predictions *predictions);
/* The goal that `auxiliary` is when it is pushed onto `beneath`. */
Goal predictions_goal_before(Predictions *predictions, AuxiliaryId auxiliary, Goal beneath);
Prediction predict(Predictions *predictions, Goal goal, SymbolId token);

#endif
