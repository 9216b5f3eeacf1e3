/* Takes out of the automaton the conflicts that priorities settle through indirect operands. The
 * priority filter decides which trees there are; this only spares it the stacks that must fail. */
#include "generator/automata/conflicts.h"
#include "generator/automata/first.h"
#include "generator/priority/priorities.h"

/* What the climb knows of the right end of the node that it has reached. */
typedef enum Ending {
    ENDS_UNKNOWN,
    IS_EMPTY,
    ENDS_IN_OPERAND,
    HAS_OPEN_RULE
} Ending;

typedef struct Ancestor {
    SymbolId symbol;
    uint32_t ending;
    uint32_t which; /* the operand, or the rule */
} Ancestor;

typedef struct Settler {
    Heap *heap;
    const Priorities *priorities;
    Automaton *automaton;
    const ItemTable *table;
    FirstSets first;
    Digraph uses; /* from each symbol to the items that have it next */
    Interner ancestors;
    SetId *allowed; /* by rule: one more than the tokens that may follow it */
} Settler;

static const Rule *rule_of(const Settler *settler, RuleId rule) {
    return &settler->priorities->grammar->rules.items[rule];
}

static bool is_operand(const Settler *settler, SymbolId symbol) {
    const RuleList *rules = &settler->priorities->grammar->symbols.items[symbol].rules;
    return rules->count > 0 &&
           (settler->priorities->operands[rules->items[0]].roles & MAKES_OPERAND);
}

/* The node of `rule` whose last child that is not empty comes before `end`, and is `child`. */
static Ancestor climb_to(const Settler *settler, RuleId id, uint32_t end, Ancestor child) {
    const Rule *rule = rule_of(settler, id);
    const bool *is_nullable = settler->priorities->analysis->is_nullable;
    if (child.ending == IS_EMPTY && end > 1) {
        SymbolId before = rule->right.items[--end - 1];
        child = (Ancestor){before, is_operand(settler, before) ? ENDS_IN_OPERAND : ENDS_UNKNOWN,
                           before};
    }
    bool has_company = false;
    for (uint32_t i = 0; i + 1 < end; i++) {
        has_company |= !is_nullable[rule->right.items[i]];
    }
    RuleOperands operands = settler->priorities->operands[id];
    Ancestor node = {rule->left, child.ending, child.which};
    if (child.ending == ENDS_IN_OPERAND && has_company && operands.right == child.which &&
        (operands.roles & ROLE_LOSES_AS_RIGHT)) {
        return (Ancestor){rule->left, HAS_OPEN_RULE, id};
    }
    /* An edge is sure to go on only through a chain, or through a rule that ends in its operand. */
    if (child.ending == HAS_OPEN_RULE) {
        SymbolId operand = settler->priorities->operands[child.which].right;
        bool goes_on = child.symbol == operand ? has_company && operands.right == operand
                                               : rule->right.count == 1;
        node.ending = goes_on ? HAS_OPEN_RULE : ENDS_UNKNOWN;
    }
    if (node.ending != HAS_OPEN_RULE && is_operand(settler, rule->left)) {
        return (Ancestor){rule->left, ENDS_IN_OPERAND, rule->left};
    }
    node.which = node.ending == ENDS_UNKNOWN ? 0 : node.which;
    return node;
}

static bool objects(const Settler *settler, const Item *parent, Ancestor child) {
    const Priorities *priorities = settler->priorities;
    return child.ending == HAS_OPEN_RULE && parent->consumed == 0 &&
           (priorities->operands[parent->rule].roles & BECOMES_OPERAND) &&
           priorities->operands[parent->rule].left == child.symbol &&
           priorities->operands[child.which].right == child.symbol &&
           !priority_allows_on_right_edge(&priorities->relation, parent->rule, child.which);
}

/* FOLLOW, as limits.c finds it for direct operands. Items are plain, so each has the next after it.
 */
static SetId allowed_after(Settler *settler, RuleId rule) {
    SetPool *sets = settler->automaton->sets;
    const SymbolList *right = &rule_of(settler, rule)->right;
    SymbolId last = right->count > 0 ? array_last(right) : END_SYMBOL;
    Ending ending = right->count == 0           ? IS_EMPTY
                    : is_operand(settler, last) ? ENDS_IN_OPERAND
                                                : ENDS_UNKNOWN;
    bool is_marker = grammar_is_marker(settler->priorities->grammar, last);
    Ancestor start = climb_to(settler, rule, right->count,
                              (Ancestor){last, is_marker ? IS_EMPTY : ending, last});
    interner_clear(&settler->ancestors);
    intern(settler->heap, &settler->ancestors, &start, sizeof start, NULL);
    for (InternId id = 0; id < interner_count(&settler->ancestors); id++) {
        Ancestor child = *(const Ancestor *)interner_key(&settler->ancestors, id);
        if (child.symbol == ACCEPT_SYMBOL) {
            set_draft_add(sets, END_SYMBOL);
        }
        FOR_EACH_TARGET (use, &settler->uses, child.symbol) {
            const Item *parent = &settler->table->items.items[*use];
            set_draft_unite(sets, objects(settler, parent, child)
                                      ? EMPTY_SET
                                      : settler->first.of_item[*use + 1]);
            if (settler->first.is_nullable_item[*use + 1]) {
                Ancestor node = climb_to(settler, parent->rule, parent->consumed + 1, child);
                intern(settler->heap, &settler->ancestors, &node, sizeof node, NULL);
            }
        }
    }
    return set_draft_finish(sets);
}

static void limit_reductions(Settler *settler, StateId state) {
    Automaton *automaton = settler->automaton;
    FOR_EACH_REDUCE (reduce, automaton, state) {
        RuleId rule = settler->table->items.items[reduce->item].rule;
        settler->allowed[rule] =
            settler->allowed[rule] ? settler->allowed[rule] : 1 + allowed_after(settler, rule);
        reduce->lookaheads =
            set_intersection(automaton->sets, reduce->lookaheads, settler->allowed[rule] - 1);
    }
}

static bool is_after_first_operand(const Settler *settler, const Item *item) {
    const Rule *rule = rule_of(settler, item->rule);
    SymbolId operand = settler->priorities->operands[item->rule].left;
    return item->consumed == 1 && operand && rule->right.items[0] == operand &&
           !settler->first.is_nullable_item[item - settler->table->items.items] &&
           (settler->priorities->operands[item->rule].roles & BECOMES_OPERAND);
}

/* Whether the item's rule ends in the operand just passed, and will not have `inner` start that. */
static bool refuses_on_left_edge(const Settler *settler, ItemId id, RuleId inner) {
    const Priorities *priorities = settler->priorities;
    const Item *item = &settler->table->items.items[id];
    const SymbolList *right = &rule_of(settler, item->rule)->right;
    return item->consumed > 1 && (priorities->operands[item->rule].roles & BECOMES_OPERAND) &&
           settler->first.of_item[id] == EMPTY_SET &&
           !priorities->analysis->is_nullable[right->items[0]] &&
           priorities->operands[item->rule].right == right->items[item->consumed - 1] &&
           !priority_allows_on_left_edge(&priorities->relation, item->rule, inner);
}

/* Each rule that would shift takes the operand from rules that all refuse that. */
static bool is_shift_useless(const Settler *settler, StateId state, SymbolId token) {
    Kernel kernel = automaton_kernel(settler->automaton, state);
    const Item *items = settler->table->items.items;
    for (uint32_t i = 0; i < kernel.count; i++) {
        if (!set_has(settler->automaton->sets, settler->first.of_item[kernel.items[i]], token)) {
            continue;
        }
        bool is_refused = is_after_first_operand(settler, &items[kernel.items[i]]);
        for (uint32_t j = 0; j < kernel.count && is_refused; j++) {
            is_refused =
                is_after_first_operand(settler, &items[kernel.items[j]]) ||
                refuses_on_left_edge(settler, kernel.items[j], items[kernel.items[i]].rule);
        }
        if (!is_refused) {
            return false;
        }
    }
    return true;
}

static void remove_useless_shifts(const Settler *settler, StateId state) {
    Automaton *automaton = settler->automaton;
    Range kept = {automaton->states.items[state].transitions.first, 0};
    FOR_EACH_TRANSITION (transition, automaton, state) {
        if (!symbol_is_token(automaton->grammar, transition->symbol) ||
            !is_shift_useless(settler, state, transition->symbol)) {
            automaton->transitions.items[kept.first + kept.count++] = *transition;
        }
    }
    automaton->states.items[state].transitions = kept;
}

void priorities_settle_operands(const Priorities *priorities, Automaton *automaton) {
    const ItemTable *table = automaton->table;
    if (priorities->tables.operands.count == 0 || table->variants.count > 0) {
        return;
    }
    Heap *heap = heap_child(priorities->heap);
    Settler settler = {heap,
                       priorities,
                       automaton,
                       table,
                       first_sets(heap, table, automaton->sets),
                       {.heap = heap, .node_count = table->starts.count},
                       .allowed = NEW_ARRAY(heap, SetId, priorities->grammar->rules.count)};
    for (ItemId item = 0; item < table->items.count; item++) {
        if (!item_is_complete(&table->items.items[item])) {
            digraph_add(&settler.uses, table->items.items[item].next, item);
        }
    }
    digraph_index(&settler.uses);
    Array(StateId) contested = {0};
    for (ConflictWalk walk = {.heap = heap, .automaton = automaton}; conflicts_next(&walk);) {
        if (contested.count == 0 || array_last(&contested) != walk.conflict.state) {
            array_push(heap, &contested, walk.conflict.state);
        }
    }
    for (uint32_t i = 0; i < contested.count; i++) {
        limit_reductions(&settler, contested.items[i]);
        remove_useless_shifts(&settler, contested.items[i]);
    }
    automaton_drop_unreachable(automaton);
    heap_free(heap);
}
