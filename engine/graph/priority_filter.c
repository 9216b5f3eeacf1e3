#include "engine/graph/priority_filter.h"

#include "engine/base/interner.h"
#include "engine/tables/priority_relation.h"

/* A set of rules, interned in rising order. */
typedef InternId EdgeId;

enum {
    NO_EDGE = 0,
    NO_TAG = 0
};

/* What a tag stands for. It holds only rules that some parent could object to, and of those on an
 * open edge only the lowest, so that nodes differ in tag no more than they must. */
typedef struct Summary {
    RuleId banned_child; /* the node's own rule, or ACCEPT_RULE */
    EdgeId left_edge;
    EdgeId right_edge;
    EdgeId spine;
} Summary;

typedef struct Edge {
    const RuleId *rules;
    uint32_t count;
} Edge;

struct PriorityJudge {
    Heap *heap;
    const glr_tables *tables;
    PriorityRelation relation;
    Interner edges;
    Interner summaries;
    Array(RuleId) scratch;
};

PriorityJudge *priority_judge_new(Heap *heap, const glr_tables *tables) {
    if (!tables->growth.priorities && tables->priorities.rules.count == 0) {
        return NULL;
    }
    PriorityJudge *judge = NEW(heap, PriorityJudge);
    judge->heap = heap;
    judge->tables = tables;
    judge->relation = tables->growth.priorities ? *tables->growth.priorities
                                                : priority_relation_of(&tables->priorities);
    intern(heap, &judge->edges, NULL, 0, NULL);
    intern(heap, &judge->summaries, &(Summary){0}, sizeof(Summary), NULL);
    return judge;
}

static RulePriority describe(const PriorityJudge *judge, RuleId rule) {
    return judge->relation.describe(judge->relation.context, rule);
}

static Summary summary_of(const PriorityJudge *judge, EdgeTag tag) {
    return *(const Summary *)interner_key(&judge->summaries, tag);
}

static Edge edge_of(const PriorityJudge *judge, EdgeId edge) {
    return (Edge){interner_key(&judge->edges, edge),
                  (uint32_t)(interner_key_size(&judge->edges, edge) / sizeof(RuleId))};
}

/* Whether every parent that objects to `rule` on an edge objects to `lower` as well. */
static bool is_outranked(const PriorityJudge *judge, RuleId rule, RuleId lower) {
    return judge->relation.standing(judge->relation.context, rule, lower) == STANDS_ABOVE &&
           !(describe(judge, rule).roles & ROLE_TIED_WIDELY);
}

static EdgeId edge_with(PriorityJudge *judge, EdgeId id, RuleId added, bool keeps_only_lowest) {
    Edge edge = edge_of(judge, id);
    judge->scratch.count = 0;
    for (uint32_t i = 0; i < edge.count; i++) {
        RuleId rule = edge.rules[i];
        if (rule == added || (keeps_only_lowest && is_outranked(judge, added, rule))) {
            return id;
        }
        if (!keeps_only_lowest || !is_outranked(judge, rule, added)) {
            array_push(judge->heap, &judge->scratch, rule);
        }
    }
    array_push(judge->heap, &judge->scratch, added);
    RuleId *rules = judge->scratch.items;
    for (uint32_t i = judge->scratch.count - 1; i > 0 && rules[i - 1] > added; i--) {
        rules[i] = rules[i - 1];
        rules[i - 1] = added;
    }
    return intern(judge->heap, &judge->edges, rules, judge->scratch.count * sizeof *rules, NULL);
}

/* Bypassing may put a node of another symbol in an open end, and then the edge stops there. */
static EdgeId edge_within(const PriorityJudge *judge, EdgeId id, SymbolId left) {
    return id != NO_EDGE && describe(judge, edge_of(judge, id).rules[0]).left == left ? id
                                                                                      : NO_EDGE;
}

typedef bool EdgeTest(const PriorityRelation *relation, RuleId outer, RuleId inner);

static bool allows_edge(const PriorityJudge *judge, RuleId outer, EdgeId id, EdgeTest *allows) {
    Edge edge = edge_of(judge, id);
    for (uint32_t i = 0; i < edge.count; i++) {
        if (!allows(&judge->relation, outer, edge.rules[i])) {
            return false;
        }
    }
    return true;
}

static bool is_banned(const PriorityJudge *judge, RuleId parent, uint32_t position, EdgeTag tag) {
    const PriorityRelation *relation = &judge->relation;
    Summary child = summary_of(judge, tag);
    Edge spine = edge_of(judge, child.spine);
    for (uint32_t i = 0; i < spine.count; i++) {
        if (relation->bans(relation->context, parent, (Ban){position, spine.rules[i], BAN_SPINE})) {
            return true;
        }
    }
    return child.banned_child != ACCEPT_RULE &&
           relation->bans(relation->context, parent,
                          (Ban){position, child.banned_child, BAN_CHILD});
}

static bool has_banned_child(const PriorityJudge *judge, Reduction reduction,
                             const RulePriority *rule, const EdgeTag *children) {
    for (uint32_t position = 0; position < rule->length; position++) {
        uint32_t index =
            position < rule->steady_count ? position : reduction.length - (rule->length - position);
        if (index < reduction.length && children[index] != NO_TAG &&
            is_banned(judge, reduction.rule, position, children[index])) {
            return true;
        }
    }
    return false;
}

static EdgeTag summarize(PriorityJudge *judge, RuleId id, const RulePriority *rule, Summary first,
                         Summary last) {
    Summary summary = {.spine = last.spine};
    if (rule->roles & ROLE_LEFT_OPEN) {
        summary.left_edge = edge_within(judge, first.left_edge, rule->left);
    }
    if (rule->roles & ROLE_RIGHT_OPEN) {
        summary.right_edge = edge_within(judge, last.right_edge, rule->left);
    }
    if (rule->roles & ROLE_LOSES_AS_LEFT) {
        summary.left_edge = edge_with(judge, summary.left_edge, rule->peer, true);
    }
    if (rule->roles & ROLE_LOSES_AS_RIGHT) {
        summary.right_edge = edge_with(judge, summary.right_edge, rule->peer, true);
    }
    if (rule->roles & ROLE_BANNED_ON_SPINE) {
        summary.spine = edge_with(judge, summary.spine, id, false);
    }
    if (rule->roles & ROLE_BANNED_AS_CHILD) {
        summary.banned_child = id;
    }
    return intern(judge->heap, &judge->summaries, &summary, sizeof summary, NULL);
}

static bool judge_node(PriorityJudge *judge, ReductionId reduction, const EdgeTag *children,
                       EdgeTag *result) {
    Reduction entry = judge->tables->reductions.items[reduction];
    RulePriority rule = describe(judge, entry.rule);
    Summary first = summary_of(judge, entry.length > 0 ? children[0] : NO_TAG);
    Summary last = summary_of(judge, entry.length > 0 ? children[entry.length - 1] : NO_TAG);
    if (rule.roles == 0 && last.spine == NO_EDGE) {
        *result = NO_TAG;
        return true;
    }
    if ((rule.roles & ROLE_LEFT_OPEN) &&
        !allows_edge(judge, entry.rule, edge_within(judge, first.right_edge, rule.left),
                     priority_allows_on_right_edge)) {
        return false;
    }
    if ((rule.roles & ROLE_RIGHT_OPEN) &&
        !allows_edge(judge, entry.rule, edge_within(judge, last.left_edge, rule.left),
                     priority_allows_on_left_edge)) {
        return false;
    }
    if ((rule.roles & ROLE_BANS) && has_banned_child(judge, entry, &rule, children)) {
        return false;
    }
    *result = summarize(judge, entry.rule, &rule, first, last);
    return true;
}

bool priority_judge(PriorityJudge *judge, ReductionId reduction, const EdgeTag *children,
                    EdgeTag *result) {
    bool is_allowed = judge_node(judge, reduction, children, result);
    if (judge->relation.status) {
        heap_check(judge->heap, *judge->relation.status);
    }
    return is_allowed;
}
