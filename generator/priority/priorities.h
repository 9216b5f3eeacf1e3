/* %priority and %forbid in the automaton.
 *
 * They act in two ways, neither of which can lose a tree that they allow. Narrowing: an item does
 * not predict the rules that may not lie on the left edge of its next symbol, which removes shifts.
 * Limits: a rule is not reduced on a token that can follow it only in a tree that is dropped.
 * Where these also keep out every tree that is to be dropped, the parser needs no judge. */
#ifndef GLR_PRIORITY_PRIORITIES_H
#define GLR_PRIORITY_PRIORITIES_H

#include "engine/priority/relation.h"
#include "generator/automata/automaton.h"

#define NO_POSITION UINT32_MAX

typedef struct Priorities {
    Heap *heap;
    const Analysis *analysis;
    const glr_grammar *grammar;
    Reporter *reporter;
    PriorityTables tables;
    PriorityRelation relation;
    /* By rule: bypassing cannot move the end of this symbol, or of any later one, as counted from
     * the right. */
    uint32_t *first_anchored;
    bool has_leak; /* the limits may let a wrong tree through */
} Priorities;

/* NULL if the grammar declares none. A cycle or a contradiction is reported, if there is a
 * reporter, and fails the heap. */
Priorities *priorities_new(Heap *heap, const Analysis *analysis, Reporter *reporter);
void priorities_narrow(const Priorities *priorities, ItemTable *table);
/* Sets `allowed_lookaheads` of an automaton whose items are narrowed. */
void priorities_limit_lookaheads(Priorities *priorities, Automaton *automaton);
/* Whether a finished automaton with narrowed items and limited lookaheads can build no wrong tree.
 */
bool priorities_are_enforced(const Priorities *priorities, const Automaton *automaton);

/* The steps of priorities_new. */
void priorities_find_order(Priorities *priorities);
void priorities_find_bans(Priorities *priorities);

/* Which symbol of the written rule an incomplete item has next, or NO_POSITION if bypassing has
 * made that unknown. */
uint32_t priorities_position_of(const Priorities *priorities, const ItemTable *table,
                                const Item *item);
/* Whether a `child` node may be the symbol at `position` of a `parent` node, as far as those two
 * rules tell. Bans on a spine are left to the limits. */
bool priorities_allow_child(const Priorities *priorities, RuleId parent, uint32_t position,
                            RuleId child);

static inline bool priorities_rule_is(const Priorities *priorities, RuleId rule, uint32_t roles) {
    return (priorities->tables.rules.items[rule].roles & roles) != 0;
}

#endif
