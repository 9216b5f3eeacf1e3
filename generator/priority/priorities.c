#include "generator/priority/priorities.h"

/* The symbols that bypassing may replace by more or fewer than one. */
static bool *find_elastic(Heap *heap, const glr_grammar *grammar) {
    Digraph unfolds_to = {.heap = heap, .node_count = grammar->symbols.count};
    bool *is_elastic = NEW_ARRAY(heap, bool, grammar->symbols.count);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (rule->is_bypassed && rule->right.count == 1) {
            digraph_add(&unfolds_to, rule->left, rule->right.items[0]);
        } else if (rule->is_bypassed) {
            is_elastic[rule->left] = true;
        }
    }
    digraph_index(&unfolds_to);
    Components order = digraph_components(&unfolds_to);
    for (uint32_t i = 0; i < unfolds_to.node_count; i++) {
        FOR_EACH_TARGET (target, &unfolds_to, order.nodes[i]) {
            is_elastic[order.nodes[i]] |= is_elastic[*target];
        }
    }
    return is_elastic;
}

static void describe_rules(Priorities *priorities) {
    const glr_grammar *grammar = priorities->grammar;
    Heap *scratch = heap_child(priorities->heap);
    const bool *is_elastic = find_elastic(scratch, grammar);
    priorities->first_anchored = NEW_ARRAY(priorities->heap, uint32_t, grammar->rules.count);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        RulePriority entry = {.left = rule->left, .length = rule->right.count};
        entry.roles =
            rule->is_bypassed ? 0 : rule_open_ends(rule->left, rule->right.items, entry.length);
        for (uint32_t i = 0; i < entry.length; i++) {
            if (is_elastic[rule->right.items[i]]) {
                priorities->first_anchored[id] = i;
            } else if (entry.steady_count == i) {
                entry.steady_count++;
            }
        }
        array_push(priorities->heap, &priorities->tables.rules, entry);
    }
    heap_free(scratch);
}

Priorities *priorities_new(Heap *heap, const Analysis *analysis, Reporter *reporter) {
    const glr_grammar *grammar = &analysis->grammar;
    if (grammar->priorities.count == 0 && grammar->prohibitions.count == 0) {
        return NULL;
    }
    Reporter unheard = {.heap = heap};
    Priorities *priorities = NEW(heap, Priorities);
    *priorities = (Priorities){.heap = heap,
                               .analysis = analysis,
                               .grammar = grammar,
                               .reporter = reporter ? reporter : &unheard,
                               .unenforced = NEW_ARRAY(heap, uint32_t, grammar->rules.count),
                               .relation = priority_relation_of(&priorities->tables)};
    describe_rules(priorities);
    priorities_find_order(priorities);
    priorities_find_operands(priorities);
    priorities_find_bans(priorities);
    priorities->reporter = NULL;
    return priorities;
}

void priorities_check(Heap *heap, const Analysis *analysis, Reporter *reporter) {
    Heap *scratch = heap_child(heap);
    Priorities *priorities = priorities_new(scratch, analysis, reporter);
    if (priorities) {
        priorities->reporter = reporter;
        priorities_warn_of_idle(priorities);
    }
    heap_free(scratch);
}

uint32_t priorities_position_of(const Priorities *priorities, const ItemTable *table,
                                const Item *item) {
    const RulePriority *rule = &priorities->tables.rules.items[item->rule];
    bool is_operand = item->consumed == 0 && item->next == rule->left;
    if (table->variants.count == 0 || item->consumed < rule->steady_count ||
        (is_operand && (rule->roles & ROLE_LEFT_OPEN))) {
        return item->consumed;
    }
    if (item->rest.count > rule->length - priorities->first_anchored[item->rule]) {
        return NO_POSITION;
    }
    uint32_t position = rule->length - item->rest.count;
    const SymbolId *written = priorities->grammar->rules.items[item->rule].right.items;
    return written[position] == item->next ? position : NO_POSITION;
}

bool priorities_allow_child(const Priorities *priorities, RuleId parent, uint32_t position,
                            RuleId child) {
    const PriorityRelation *relation = &priorities->relation;
    const RulePriority *outer = &priorities->tables.rules.items[parent];
    const RulePriority *inner = &priorities->tables.rules.items[child];
    if ((outer->roles & ROLE_BANS) &&
        relation->bans(relation->context, parent, (Ban){position, child, BAN_CHILD})) {
        return false;
    }
    if (outer->left != inner->left) {
        return true;
    }
    bool is_on_right_edge =
        position == 0 && (outer->roles & ROLE_LEFT_OPEN) && (inner->roles & ROLE_RIGHT_OPEN);
    bool is_on_left_edge = position == outer->length - 1 && (outer->roles & ROLE_RIGHT_OPEN) &&
                           (inner->roles & ROLE_LEFT_OPEN);
    return (!is_on_right_edge || priority_allows_on_right_edge(relation, parent, child)) &&
           (!is_on_left_edge || priority_allows_on_left_edge(relation, parent, child));
}
