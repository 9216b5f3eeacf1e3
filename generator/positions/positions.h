/* Free positions: where an empty marker would take part in no conflict of the LR(1) automaton,
 * whatever precedence and priorities would make of it. The end of a rule is always free.
 *
 * They are those of the grammar without its markers, so a position counts the symbols before it
 * that are not markers. Markers at free positions do not disturb each other. */
#ifndef GLR_POSITIONS_POSITIONS_H
#define GLR_POSITIONS_POSITIONS_H

#include "generator/positions/position_graph.h"
#include "generator/positions/rivals.h"

typedef struct Positions {
    const glr_grammar *grammar; /* a copy without markers in its right sides */
    ItemId *end_items;          /* by rule: its complete item, or 0 if the rule is useless */
    Suspicions suspicions;
    bool *is_settled; /* by item: its doubts have been looked into */
    RivalSearch *rivals;
} Positions;

/* `start` must be productive. */
Positions *positions_new(Heap *heap, const glr_grammar *grammar, SymbolId start, StateLimit limit);
bool positions_is_free(Positions *positions, RuleId rule, uint32_t position);
/* Why a position is not free. */
Rival positions_rival(Positions *positions, RuleId rule, uint32_t position);

/* Reports each marker at a forbidden position. That is an error, which fails the heap, unless the
 * marker is an action in a Bison file. */
void positions_check_markers(Heap *heap, const glr_grammar *grammar, SymbolId start,
                             StateLimit limit);

#endif
