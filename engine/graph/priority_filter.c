#include "engine/graph/priority_filter.h"

#include "engine/base/assertion.h"
#include "engine/base/interner.h"
#include "engine/graph/priority_edges.h"
#include "engine/tables/priority_relation.h"

PriorityFilter *priority_filter_new(Heap *heap, const glr_tables *tables) {
    if (!tables->growth.priorities && tables->priorities.rules.count == 0) {
        return NULL;
    }
    PriorityFilter *filter = NEW(heap, PriorityFilter);
    filter->heap = heap;
    filter->tables = tables;
    filter->relation = tables->growth.priorities ? *tables->growth.priorities
                                                 : priority_relation_of(&tables->priorities);
    intern(heap, &filter->edges, NULL, 0, NULL);
    intern(heap, &filter->summaries, TEMPORARY(Summary, 0), sizeof(Summary), NULL);
    operands_start(filter);
    return filter;
}

const bool *priority_filter_plain_reductions(Heap *heap, const glr_tables *tables) {
    const PriorityTables *priorities = &tables->priorities;
    if (priorities->rules.count == 0) {
        return NULL;
    }
    bool *has_edges = NEW_ARRAY(heap, bool, tables->symbols.count);
    for (RuleId id = 0; id < priorities->rules.count; id++) {
        RulePriority rule = priorities->rules.items[id];
        has_edges[rule.left] |= (rule.roles & (ROLE_LOSES_AS_LEFT | ROLE_LOSES_AS_RIGHT)) != 0;
        if (rule.roles & ROLE_BANNED_ON_SPINE) {
            return NULL;
        }
    }
    bool *is_plain = NEW_ARRAY(heap, bool, tables->reductions.count);
    for (ReductionId id = 0; id < tables->reductions.count; id++) {
        RuleId written = tables->reductions.items[id].rule;
        RulePriority rule = priorities->rules.items[written];
        uint32_t idle = has_edges[rule.left] ? 0 : ROLE_LEFT_OPEN | ROLE_RIGHT_OPEN;
        is_plain[id] =
            (rule.roles & ~idle) == 0 &&
            (priorities->operands.count == 0 || priorities->operands.items[written].roles == 0);
    }
    return is_plain;
}

static RulePriority describe(const PriorityFilter *filter, RuleId rule) {
    return filter->relation.describe(filter->relation.context, rule);
}

typedef struct Edge {
    const RuleId *rules;
    uint32_t count;
} Edge;

static Edge edge_of(const PriorityFilter *filter, EdgeId edge) {
    return (Edge){(const RuleId *)interner_key(&filter->edges, edge),
                  (uint32_t)(interner_key_size(&filter->edges, edge) / sizeof(RuleId))};
}

/* Whether every parent that objects to `rule` on an edge objects to `lower` as well. */
static bool is_subsumed(const PriorityFilter *filter, RuleId rule, RuleId lower) {
    return filter->relation.standing(filter->relation.context, rule, lower) == STANDS_ABOVE &&
           !(describe(filter, rule).roles & ROLE_TIED_WIDELY);
}

EdgeId edge_with(PriorityFilter *filter, EdgeId id, RuleId added, bool keeps_only_lowest) {
    Edge edge = edge_of(filter, id);
    filter->scratch.count = 0;
    for (uint32_t i = 0; i < edge.count; i++) {
        RuleId rule = edge.rules[i];
        if (rule == added || (keeps_only_lowest && is_subsumed(filter, added, rule))) {
            return id;
        }
        if (!keeps_only_lowest || !is_subsumed(filter, rule, added)) {
            array_push(filter->heap, &filter->scratch, rule);
        }
    }
    array_push(filter->heap, &filter->scratch, added);
    RuleId *rules = filter->scratch.items;
    for (uint32_t i = filter->scratch.count - 1; i > 0 && rules[i - 1] > added; i--) {
        rules[i] = rules[i - 1];
        rules[i - 1] = added;
    }
    return intern(filter->heap, &filter->edges, rules, filter->scratch.count * sizeof *rules, NULL);
}

/* Bypassing may put a node of another symbol in an open end, and then the edge stops there. */
static EdgeId edge_within(const PriorityFilter *filter, EdgeId id, SymbolId left) {
    return id != NO_EDGE && describe(filter, edge_of(filter, id).rules[0]).left == left ? id
                                                                                        : NO_EDGE;
}

bool allows_edge(const PriorityFilter *filter, RuleId outer, EdgeId id, EdgeTest *allows) {
    Edge edge = edge_of(filter, id);
    for (uint32_t i = 0; i < edge.count; i++) {
        if (!allows(&filter->relation, outer, edge.rules[i])) {
            return false;
        }
    }
    return true;
}

static bool is_banned(const PriorityFilter *filter, RuleId parent, uint32_t position, EdgeTag tag) {
    const PriorityRelation *relation = &filter->relation;
    Summary child = summary_of(filter, tag);
    Edge spine = edge_of(filter, child.spine);
    for (uint32_t i = 0; i < spine.count; i++) {
        if (relation->bans(relation->context, parent, (Ban){position, spine.rules[i], BAN_SPINE})) {
            return true;
        }
    }
    return child.banned_child != ACCEPT_RULE &&
           relation->bans(relation->context, parent,
                          (Ban){position, child.banned_child, BAN_CHILD});
}

static bool has_banned_child(const PriorityFilter *filter, Reduction reduction,
                             const RulePriority *rule, const EdgeTag *children) {
    for (uint32_t position = 0; position < rule->length; position++) {
        uint32_t index =
            position < rule->steady_count ? position : reduction.length - (rule->length - position);
        if (index < reduction.length && children[index] != PLAIN_TAG &&
            is_banned(filter, reduction.rule, position, children[index])) {
            return true;
        }
    }
    return false;
}

static EdgeTag summarize(PriorityFilter *filter, RuleId id, const RulePriority *rule, Summary first,
                         Summary last, InternId ends) {
    Summary summary = {.spine = last.spine, .ends = ends};
    if (rule->roles & ROLE_LEFT_OPEN) {
        summary.left_edge = edge_within(filter, first.left_edge, rule->left);
    }
    if (rule->roles & ROLE_RIGHT_OPEN) {
        summary.right_edge = edge_within(filter, last.right_edge, rule->left);
    }
    if (rule->roles & ROLE_LOSES_AS_LEFT) {
        summary.left_edge = edge_with(filter, summary.left_edge, rule->peer, true);
    }
    if (rule->roles & ROLE_LOSES_AS_RIGHT) {
        summary.right_edge = edge_with(filter, summary.right_edge, rule->peer, true);
    }
    if (rule->roles & ROLE_BANNED_ON_SPINE) {
        summary.spine = edge_with(filter, summary.spine, id, false);
    }
    if (rule->roles & ROLE_BANNED_AS_CHILD) {
        summary.banned_child = id;
    }
    return intern(filter->heap, &filter->summaries, &summary, sizeof summary, NULL);
}

static bool allows_node(PriorityFilter *filter, ReductionId reduction, const EdgeTag *children,
                        EdgeTag *result) {
    Reduction entry = filter->tables->reductions.items[reduction];
    RulePriority rule = describe(filter, entry.rule);
    ASSERT(entry.length == rule.length || tables_is_variant(filter->tables, reduction));
    if (rule.roles & ROLE_TRANSPARENT) {
        *result = children[0];
        return true;
    }
    Summary first = summary_of(filter, entry.length > 0 ? children[0] : PLAIN_TAG);
    Summary last = summary_of(filter, entry.length > 0 ? children[entry.length - 1] : PLAIN_TAG);
    InternId ends = 0;
    if (filter->tables->priorities.operands.count > 0 &&
        !operands_allow(filter, entry, children, &ends)) {
        return false;
    }
    if (rule.roles == 0 && last.spine == NO_EDGE && ends == 0) {
        *result = PLAIN_TAG;
        return true;
    }
    if ((rule.roles & ROLE_LEFT_OPEN) &&
        !allows_edge(filter, entry.rule, edge_within(filter, first.right_edge, rule.left),
                     priority_allows_on_right_edge)) {
        return false;
    }
    if ((rule.roles & ROLE_RIGHT_OPEN) &&
        !allows_edge(filter, entry.rule, edge_within(filter, last.left_edge, rule.left),
                     priority_allows_on_left_edge)) {
        return false;
    }
    if ((rule.roles & ROLE_BANS) && has_banned_child(filter, entry, &rule, children)) {
        return false;
    }
    *result = summarize(filter, entry.rule, &rule, first, last, ends);
    return true;
}

bool priority_filter_allows(PriorityFilter *filter, ReductionId reduction, const EdgeTag *children,
                            EdgeTag *result) {
    bool is_allowed = allows_node(filter, reduction, children, result);
    if (filter->relation.status) {
        heap_check(filter->heap, *filter->relation.status);
    }
    return is_allowed;
}

static bool allows_child(const PriorityFilter *filter, RuleId id, uint32_t position, EdgeTag tag) {
    RulePriority rule = describe(filter, id);
    if (position == 0 && (rule.roles & ROLE_LEFT_OPEN) &&
        !allows_edge(filter, id, edge_within(filter, summary_of(filter, tag).right_edge, rule.left),
                     priority_allows_on_right_edge)) {
        return false;
    }
    if (position == 0 && filter->tables->priorities.operands.count > 0 &&
        !operands_allow_first(filter, id, tag)) {
        return false;
    }
    return !(rule.roles & ROLE_BANS) || !is_banned(filter, id, position, tag);
}

bool priority_filter_allows_shift(const PriorityFilter *filter, StateId state, SymbolId token,
                                  const EdgeTag *highest, uint32_t count) {
    const glr_tables *tables = filter->tables;
    Range kernel = tables->priorities.kernels.items[state];
    for (uint32_t i = 0; i < kernel.count; i++) {
        KernelItem item = tables->priorities.kernel_items.items[kernel.first + i];
        bool is_alive = tables_reduces_on(tables, (ReduceAction){0, item.first}, token);
        for (uint32_t depth = 0; is_alive && depth < count && depth < item.consumed; depth++) {
            is_alive = highest[depth] == PLAIN_TAG ||
                       allows_child(filter, item.rule, item.consumed - 1 - depth, highest[depth]);
        }
        if (is_alive) {
            return true;
        }
    }
    return false;
}
