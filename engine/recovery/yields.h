/* The shortest run of tokens that each symbol derives, and the rules of each nonterminal. */
#ifndef GLR_RECOVERY_YIELDS_H
#define GLR_RECOVERY_YIELDS_H

#include "engine/base/agenda.h"
#include "engine/tables/tables.h"

typedef struct Yield {
    Cost length;       /* NO_COST if it needs a token that is never inserted, or far too many */
    RuleId rule;       /* the one to expand */
    RuleId first_rule; /* of all its rules, which `next_rules` links; GLR_NO_RULE ends them */
} Yield;

typedef struct Yields {
    const glr_tables *tables;
    Yield *of;
    RuleId *next_rules;
} Yields;

Yields yields_find(Heap *heap, const glr_tables *tables);
/* Appends the shortest run of a symbol that has one. `pending` is working space. */
void yields_expand(Heap *heap, const Yields *yields, SymbolId symbol, SymbolList *tokens,
                   SymbolList *pending);
/* NO_COST if either is, or if the sum is more than is ever worth inserting. */
Cost yields_join(Cost first, Cost second);

/* Whether a repair may supply this symbol, and a message ask for it. */
static inline bool is_ordinary_token(const glr_tables *tables, SymbolId symbol) {
    return (tables->symbols.items[symbol].flags &
            (SYMBOL_TOKEN | SYMBOL_STAND_IN | SYMBOL_UNLISTED)) == SYMBOL_TOKEN;
}

#endif
