/* The tables as yyparse reads them: with default reductions, and with no heap_run around it.
 *
 * Yacc's actions stand inside yyparse, where they may return or jump, and see its stacks. So that
 * function walks the cells of steps.h itself, and calls these for any cell that is not filled yet
 * or holds no single move. They return a lack of memory. */
#ifndef GLR_YACC_YACC_TABLES_H
#define GLR_YACC_YACC_TABLES_H

#include "engine/tables/steps.h"

/* They serve one thread, and any number of its parses at once. */
typedef struct YaccTables {
    Steps steps;
    Array(StateId) tried;
    struct YaccTables *next; /* for the owner */
} YaccTables;

typedef enum YaccVerb {
    YACC_SHIFT, /* or a goto */
    YACC_REDUCE,
    YACC_READ,
    YACC_ACCEPT,
    YACC_ERROR,
    YACC_CONFLICT,
    YACC_NO_MEMORY
} YaccVerb;

typedef struct YaccAction {
    YaccVerb verb;
    StateId state;   /* that acts, once any chain is skipped */
    uint32_t target; /* a state or a rule */
    Row row;         /* of that state, or NO_ROW */
} YaccAction;

/* NULL if there is no memory. The words are stored tables that have default reductions. */
YaccTables *yacc_tables_new(const uint32_t *words, size_t count, bool skips_chains);
void yacc_tables_free(YaccTables *tables);

/* `state` counts only if `row` is NO_ROW. With steps_any_token, the answer may be YACC_READ. */
YaccAction yacc_action(YaccTables *tables, Row row, StateId state, SymbolId symbol);
/* Whether the state has an action on the token, besides its default. */
bool yacc_expects(const YaccTables *tables, StateId state, SymbolId token);
/* Lookahead correction: YACC_SHIFT if the stack's reductions on the token lead to a shift or to
 * accepting, and else YACC_ERROR. */
YaccVerb yacc_try(YaccTables *tables, const StateId *states, size_t height, SymbolId token);

#endif
