/* What the two halves of the priority filter share. One sees the operands that stand at the very
 * ends of a rule, and the other, in operand_filter.c, those that are passed on to it. */
#ifndef GLR_GRAPH_PRIORITY_EDGES_H
#define GLR_GRAPH_PRIORITY_EDGES_H

#include "engine/base/interner.h"
#include "engine/graph/priority_filter.h"
#include "engine/tables/priority_relation.h"

/* A set of rules, interned in rising order. */
typedef InternId EdgeId;

enum {
    NO_EDGE = 0,
    PLAIN_TAG = 0
};

/* What a tag stands for. It holds only rules that some parent could object to, and of those on an
 * open edge only the lowest, so that nodes differ in tag no more than they must. */
typedef struct Summary {
    RuleId banned_child; /* the node's own rule, or ACCEPT_RULE */
    EdgeId left_edge;
    EdgeId right_edge;
    EdgeId spine;
    InternId ends; /* see operand_filter.c */
} Summary;

/* A node of an operand's symbol, or one that will be that by a chain. */
typedef struct Operand {
    SymbolId symbol;
    EdgeId left_edge;
    EdgeId right_edge;
    SymbolId maker; /* the left side of its own rule, at the foot of any chain */
} Operand;

struct PriorityFilter {
    Heap *heap;
    const glr_tables *tables;
    PriorityRelation relation;
    Interner edges;
    Interner summaries;
    Array(RuleId) scratch;
    Interner ends;
    Interner operand_lists;
    Array(Operand) operands;
};

typedef bool EdgeTest(const PriorityRelation *relation, RuleId outer, RuleId inner);

static inline Summary summary_of(const PriorityFilter *filter, EdgeTag tag) {
    return *(const Summary *)interner_key(&filter->summaries, tag);
}

EdgeId edge_with(PriorityFilter *filter, EdgeId id, RuleId added, bool keeps_only_lowest);
bool allows_edge(const PriorityFilter *filter, RuleId outer, EdgeId id, EdgeTest *allows);

/* As priority_filter_allows, and giving the `ends` of the node's summary. */
bool operands_allow(PriorityFilter *filter, Reduction reduction, const EdgeTag *children,
                    InternId *ends);
bool operands_allow_first(const PriorityFilter *filter, RuleId rule, EdgeTag child);
void operands_start(PriorityFilter *filter);

#endif
