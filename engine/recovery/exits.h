/* The ways out of each state: for each rule that it is in the middle of, the cheapest rest.
 *
 * Tables keep no items, so these are found by walking back from each reduction. That serves every
 * method and bypassed rules alike, and leaves out the shifts that precedence has removed. */
#ifndef GLR_RECOVERY_EXITS_H
#define GLR_RECOVERY_EXITS_H

#include "engine/parser/parser.h"
#include "engine/recovery/yields.h"

typedef uint32_t ExitId;

#define NO_EXIT UINT32_MAX

typedef struct Exit {
    StateId state;
    SymbolId left;
    uint32_t popped; /* the symbols of the rule that are on the stack already */
    Cost cost;       /* the tokens still needed */
    SymbolId
        symbol; /* the next of the rule, after which `rest` is the exit; both none at its end */
    ExitId rest;
    ExitId next_in_state;
} Exit;

struct Exits {
    Yields yields;
    Array(Exit) all;
    Array(ExitId) first_in_state;
    Array(SymbolId) entered_by; /* for each state */
};

/* Made at a parser's first error, and kept until its tables change. Tables that grow have to be
 * completed for it, so large ones get no exits. */
const Exits *exits_of(glr_parser *parser);

static inline ExitId exits_first(const Exits *exits, StateId state) {
    return state < exits->first_in_state.count ? exits->first_in_state.items[state] : NO_EXIT;
}

#endif
