/* From the %priority lines to levels, and to the order and the groups among those. */
#include "generator/priority/priorities.h"

enum {
    MOST_RULES_SHOWN = 12
};

/* In `graph` the groups follow the levels. A group leads to its members, and they to the group
 * below it. */
typedef struct Order {
    Heap *heap;
    Priorities *priorities;
    const PriorityGroup *groups;
    uint32_t group_count;
    RuleList rule_of_level;
    Digraph graph;
    SetPool *sets;
    SetId *below;                           /* by node */
    SetId *grouped[ASSOCIATIVITY_NONE + 1]; /* by level: those that it shares such a group with */
} Order;

/* Each group splits the rules that it names off those that were alike until then. */
static void find_levels(Order *order) {
    RulePriority *rules = order->priorities->tables.rules.items;
    Interner histories = {0};
    for (uint32_t group = 0; group < order->group_count; group++) {
        const RuleList *members = &order->groups[group].rules;
        for (uint32_t i = 0; i < members->count; i++) {
            const uint32_t key[] = {rules[members->items[i]].level, group};
            rules[members->items[i]].level =
                intern(order->heap, &histories, key, sizeof key, NULL) + 1;
        }
    }
    Interner levels = {0};
    for (RuleId rule = 0; rule < order->priorities->tables.rules.count; rule++) {
        bool added = false;
        rules[rule].level =
            intern(order->heap, &levels, &rules[rule].level, sizeof(LevelId), &added);
        if (added) {
            array_push(order->heap, &order->rule_of_level, rule);
        }
    }
}

static void link_group(Order *order, uint32_t index) {
    const PriorityGroup *group = &order->groups[index];
    DigraphNode node = order->rule_of_level.count + index;
    for (uint32_t i = 0; i < group->rules.count; i++) {
        set_draft_add(order->sets,
                      order->priorities->tables.rules.items[group->rules.items[i]].level);
    }
    SetId members = order->below[node] = set_draft_finish(order->sets);
    FOR_EACH_MEMBER (level, order->sets, members) {
        SetId *grouped = &order->grouped[group->associativity][level];
        *grouped = set_union(order->sets, *grouped, members);
        digraph_add(&order->graph, node, level);
        if (index + 1 < order->group_count && group[1].is_below_previous) {
            digraph_add(&order->graph, level, node + 1);
        }
    }
}

static const char *name_of(const Order *order, RuleId rule) {
    Text name = {.heap = order->heap};
    grammar_name_rule(order->priorities->grammar, rule, &name);
    return text_string(&name);
}

/* The cycle runs from a group to a level, to a group, and so on. */
static void report_cycle(const Order *order, DigraphNode group) {
    DigraphPath cycle = digraph_cycle(order->heap, &order->graph, group);
    const char *first = name_of(order, order->rule_of_level.items[cycle.items[1]]);
    Text path = {.heap = order->heap};
    for (uint32_t i = 1; i < cycle.count && i / 2 < MOST_RULES_SHOWN; i += 2) {
        text_format(&path, "%s > ", name_of(order, order->rule_of_level.items[cycle.items[i]]));
    }
    report(order->priorities->reporter, GLR_ERROR, "priority-cycle",
           order->groups[group - order->rule_of_level.count].span,
           "the priorities run in a cycle: %s%s%s", text_string(&path),
           cycle.count / 2 > MOST_RULES_SHOWN ? "... > " : "", first);
    for (uint32_t i = 2; i < cycle.count && i / 2 < MOST_RULES_SHOWN; i += 2) {
        report(order->priorities->reporter, GLR_NOTE, "priority-cycle",
               order->groups[cycle.items[i] - order->rule_of_level.count].span,
               "%s is put below %s here",
               name_of(order, order->rule_of_level.items[cycle.items[i + 1]]),
               name_of(order, order->rule_of_level.items[cycle.items[i - 1]]));
    }
}

/* Blames the last term on a cycle, as that is most likely the newest. */
static void refuse_cycles(const Order *order) {
    Components components = digraph_components(&order->graph);
    for (DigraphNode node = order->graph.node_count; node-- > order->rule_of_level.count;) {
        if (digraph_is_on_cycle(&order->graph, &components, node)) {
            report_cycle(order, node);
            heap_fail(order->heap, GLR_BAD_GRAMMAR);
        }
    }
}

static void close_order(Order *order) {
    order->graph = (Digraph){.heap = order->heap,
                             .node_count = order->rule_of_level.count + order->group_count};
    order->below = NEW_ARRAY(order->heap, SetId, order->graph.node_count);
    for (size_t i = 0; i < COUNT_OF(order->grouped); i++) {
        order->grouped[i] = NEW_ARRAY(order->heap, SetId, order->rule_of_level.count);
    }
    for (uint32_t group = 0; group < order->group_count; group++) {
        link_group(order, group);
    }
    digraph_index(&order->graph);
    refuse_cycles(order);
    digraph_gather(&order->graph, order->sets, order->below);
}

static void store_levels(Order *order) {
    PriorityTables *tables = &order->priorities->tables;
    SetStore store = {.heap = order->heap, .pool = order->sets};
    const SetId *left = order->grouped[ASSOCIATIVITY_LEFT];
    const SetId *right = order->grouped[ASSOCIATIVITY_RIGHT];
    const SetId *neither = order->grouped[ASSOCIATIVITY_NONE];
    for (LevelId level = 0; level < order->rule_of_level.count; level++) {
        LevelEntry entry;
        entry.below = set_store(&store, order->below[level]);
        entry.left_group = set_store(&store, set_union(order->sets, left[level], neither[level]));
        entry.right_group = set_store(&store, set_union(order->sets, right[level], neither[level]));
        array_push(order->priorities->heap, &tables->levels, entry);
    }
    array_append(order->priorities->heap, &tables->level_words, store.words.items,
                 store.words.count);
}

static void refuse_contradiction(const Order *order, RuleId rule, RuleId other) {
    const RulePriority *rules = order->priorities->tables.rules.items;
    if (set_has(order->sets, order->grouped[ASSOCIATIVITY_NONE][rules[rule].level],
                rules[other].level)) {
        return;
    }
    glr_span span = NO_SPAN;
    for (uint32_t group = 0; group < order->group_count; group++) {
        const RuleList *members = &order->groups[group].rules;
        for (uint32_t i = 0; i < members->count; i++) {
            if (members->items[i] == rule && order->groups[group].associativity) {
                span = order->groups[group].span;
            }
        }
    }
    report(order->priorities->reporter, GLR_ERROR, "priority-contradiction", span,
           "%s%s%s cannot be in both a left and a right group", name_of(order, rule),
           rule == other ? "" : " and ", rule == other ? "" : name_of(order, other));
    heap_fail(order->heap, GLR_BAD_GRAMMAR);
}

static void compare_peers(const Order *order, RuleId right_open, RuleId left_open) {
    const PriorityRelation *relation = &order->priorities->relation;
    RulePriority *right = &order->priorities->tables.rules.items[right_open];
    RulePriority *left = &order->priorities->tables.rules.items[left_open];
    if (!(right->roles & ROLE_RIGHT_OPEN) || !(left->roles & ROLE_LEFT_OPEN)) {
        return;
    }
    Standing standing = relation->standing(relation->context, right_open, left_open);
    if (standing == STANDS_IN_NONASSOC_GROUP) {
        refuse_contradiction(order, right_open, left_open);
    }
    if (standing >= STANDS_IN_LEFT_GROUP && left->level != right->level) {
        left->roles |= ROLE_TIED_WIDELY;
        right->roles |= ROLE_TIED_WIDELY;
    }
    if (!priority_allows_on_right_edge(relation, left_open, right_open)) {
        right->roles |= ROLE_LOSES_AS_RIGHT;
    }
    if (!priority_allows_on_left_edge(relation, right_open, left_open)) {
        left->roles |= ROLE_LOSES_AS_LEFT;
    }
}

/* Peers have the same roles, so only one of each kind is compared. */
static void find_roles(const Order *order, const RuleList *alternatives) {
    RulePriority *rules = order->priorities->tables.rules.items;
    Interner kinds = {0};
    RuleId *peers = NEW_ARRAY(order->heap, RuleId, alternatives->count);
    for (uint32_t i = 0; i < alternatives->count; i++) {
        RulePriority *rule = &rules[alternatives->items[i]];
        const uint32_t key[] = {rule->roles, rule->roles ? rule->level : 0};
        bool added = false;
        InternId kind = intern(order->heap, &kinds, key, sizeof key, &added);
        if (added) {
            peers[kind] = alternatives->items[i];
        }
        rule->peer = peers[kind];
    }
    for (uint32_t i = 0; i < interner_count(&kinds); i++) {
        for (uint32_t j = 0; j < interner_count(&kinds); j++) {
            compare_peers(order, peers[i], peers[j]);
        }
    }
    for (uint32_t i = 0; i < alternatives->count; i++) {
        rules[alternatives->items[i]].roles = rules[rules[alternatives->items[i]].peer].roles;
    }
    interner_release(order->heap, &kinds);
    heap_release(order->heap, peers);
}

void priorities_find_order(Priorities *priorities) {
    const glr_grammar *grammar = priorities->grammar;
    Order order = {.heap = heap_child(priorities->heap),
                   .priorities = priorities,
                   .groups = grammar->priorities.items,
                   .group_count = grammar->priorities.count};
    order.sets = sets_new(order.heap);
    find_levels(&order);
    close_order(&order);
    store_levels(&order);
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        find_roles(&order, &grammar->symbols.items[symbol].rules);
    }
    heap_free(order.heap);
}
