/* What priorities say about two rules, behind three questions. The table generator and the priority
 * filter both decide by the predicates here, and a grammar that grows supplies its own answers.
 *
 * The right edge of a node is the node and, if it is right-open, the right edge of its last child;
 * the left edge mirrors that. A right-open and a left-open node compete for the operand between
 * them when one lies on the near edge of the other's outermost child. The inner one has taken it.
 */
#ifndef GLR_TABLES_PRIORITY_RELATION_H
#define GLR_TABLES_PRIORITY_RELATION_H

#include "engine/tables/tables.h"

/* The order comes first: rules that are both ordered and grouped stand above or below. */
typedef enum Standing {
    STANDS_APART,
    STANDS_ABOVE,
    STANDS_BELOW,
    STANDS_IN_LEFT_GROUP,
    STANDS_IN_RIGHT_GROUP,
    STANDS_IN_NONASSOC_GROUP
} Standing;

struct PriorityRelation {
    const void *context;
    /* Only the stored relation needs `level` and `bans`. A role too many costs only time. */
    RulePriority (*describe)(const void *context, RuleId rule);
    Standing (*standing)(const void *context, RuleId rule, RuleId other);
    bool (*bans)(const void *context, RuleId parent, Ban ban);
    const glr_status *status; /* may be NULL; not GLR_OK once an answer could not be given */
};

/* The tables must outlive the result. */
PriorityRelation priority_relation_of(const PriorityTables *tables);
int ban_compare(const void *left, const void *right);

/* ROLE_LEFT_OPEN and ROLE_RIGHT_OPEN, as far as a rule has them. */
static inline uint32_t rule_open_ends(SymbolId left, const SymbolId *right, uint32_t length) {
    return (length > 0 && right[0] == left ? ROLE_LEFT_OPEN : 0U) |
           (length > 0 && right[length - 1] == left ? ROLE_RIGHT_OPEN : 0U);
}

/* Both rules must have one left side. */
bool priority_allows_on_right_edge(const PriorityRelation *relation, RuleId left_open,
                                   RuleId right_open_inside);
bool priority_allows_on_left_edge(const PriorityRelation *relation, RuleId right_open,
                                  RuleId left_open_inside);

#endif
