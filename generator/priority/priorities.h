/* %priority and %forbid in the automaton.
 *
 * They act in two ways, neither of which can lose a tree that they allow. Narrowing: an item does
 * not predict the rules that may not lie on the left edge of its next symbol, which removes shifts.
 * Limits: a rule is not reduced on a token that can follow it only in a tree that is dropped.
 * For most rules these also keep out every tree that is to be dropped. The priority filter watches
 * the rest.
 */
#ifndef GLR_PRIORITY_PRIORITIES_H
#define GLR_PRIORITY_PRIORITIES_H

#include "engine/tables/priority_relation.h"
#include "generator/automata/automaton.h"

#define NO_POSITION UINT32_MAX

/* The roles that limits look after, and those that narrowing does. */
enum {
    LIMITED_ROLES = ROLE_LOSES_AS_RIGHT | ROLE_BANNED_AS_CHILD | ROLE_BANNED_ON_SPINE,
    NARROWED_ROLES = ROLE_LOSES_AS_LEFT | ROLE_BANNED_AS_CHILD
};

typedef struct Priorities {
    Heap *heap;
    const Analysis *analysis;
    const glr_grammar *grammar;
    Reporter *reporter;
    PriorityTables tables;
    RuleOperands *operands; /* by rule; in `tables` too if any is indirect */
    bool *can_act;          /* by rule */
    PriorityRelation relation;
    /* By rule: bypassing cannot move the end of this symbol, or of any later one, as counted from
     * the right. */
    uint32_t *first_anchored;
    uint32_t *unenforced; /* by rule: those of its roles that the automaton may fail to enforce */
} Priorities;

/* NULL if the grammar declares none. A cycle or a contradiction is reported, if there is a
 * reporter, and fails the heap. */
Priorities *priorities_new(Heap *heap, const Analysis *analysis, Reporter *reporter);
void priorities_check(Heap *heap, const Analysis *analysis, Reporter *reporter);
void priorities_narrow(const Priorities *priorities, ItemTable *table);
/* Sets `allowed_lookaheads` of an automaton whose items are narrowed. */
void priorities_limit_lookaheads(Priorities *priorities, Automaton *automaton);
/* Leaves the rules only the roles that a finished automaton does not enforce, and sets its
 * `unenforced` if there are any. */
void priorities_find_unenforced(Priorities *priorities, Automaton *automaton);

/* Removes the actions that could lead only to trees with a misplaced indirect operand. */
void priorities_settle_operands(const Priorities *priorities, Automaton *automaton);

/* The steps of priorities_new. */
void priorities_find_operands(Priorities *priorities);
void priorities_warn_of_idle(const Priorities *priorities);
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
