/* Finds the operands at the ends of each rule, through EBNF, empty parts and other rules. An
 * operand is a symbol from which a chain of one-symbol rules leads down to the rule's left side. */
#include "generator/priority/priorities.h"

typedef enum Side {
    LEFT_SIDE,
    RIGHT_SIDE
} Side;

typedef struct Finder {
    Heap *heap;
    Priorities *priorities;
    const glr_grammar *grammar;
    const bool *is_nullable;
    Digraph chains_up;
    uint32_t stamp;
    uint32_t *above; /* by symbol: the stamp, if a chain leads from it to the left side in hand */
    uint32_t *seen;
    uint32_t search;
    SymbolList queue;
    bool *is_operand;
    bool *passes; /* by symbol */
} Finder;

static void enqueue(Finder *finder, uint32_t *marks, uint32_t stamp, SymbolId symbol) {
    if (marks[symbol] != stamp) {
        marks[symbol] = stamp;
        array_push(finder->heap, &finder->queue, symbol);
    }
}

static void mark_above(Finder *finder, SymbolId left) {
    finder->queue.count = 0;
    enqueue(finder, finder->above, ++finder->stamp, left);
    for (uint32_t i = 0; i < finder->queue.count; i++) {
        FOR_EACH_TARGET (parent, &finder->chains_up, finder->queue.items[i]) {
            enqueue(finder, finder->above, finder->stamp, *parent);
        }
    }
}

static void enqueue_end(Finder *finder, const Rule *rule, Side side) {
    for (uint32_t i = 0; i < rule->right.count; i++) {
        SymbolId symbol = rule->right.items[side == LEFT_SIDE ? i : rule->right.count - 1 - i];
        enqueue(finder, finder->seen, finder->search, symbol);
        if (!finder->is_nullable[symbol]) {
            break;
        }
    }
}

static uint32_t count_solid(const Finder *finder, const Rule *rule) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < rule->right.count; i++) {
        count += !finder->is_nullable[rule->right.items[i]];
    }
    return count;
}

/* The nearest, or END_SYMBOL. */
static SymbolId find_operand(Finder *finder, const Rule *rule, Side side) {
    const glr_grammar *grammar = finder->grammar;
    finder->search++;
    finder->queue.count = 0;
    enqueue_end(finder, rule, side);
    for (uint32_t i = 0; i < finder->queue.count; i++) {
        SymbolId symbol = finder->queue.items[i];
        bool is_helper = grammar_symbol_is(grammar, symbol, SYMBOL_HELPER);
        if (finder->above[symbol] == finder->stamp && !is_helper) {
            return symbol;
        }
        const RuleList *rules = &grammar->symbols.items[symbol].rules;
        for (uint32_t j = 0; j < rules->count; j++) {
            const Rule *inner = &grammar->rules.items[rules->items[j]];
            if (side == RIGHT_SIDE || is_helper || count_solid(finder, inner) <= 1) {
                enqueue_end(finder, inner, side);
            }
        }
    }
    return END_SYMBOL;
}

/* The search may have left symbols unopened that lead to the operand too. */
static void mark_passing(Finder *finder, SymbolId operand) {
    const glr_grammar *grammar = finder->grammar;
    finder->is_operand[operand] = true;
    for (uint32_t i = 0; i < finder->queue.count; i++) {
        SymbolId symbol = finder->queue.items[i];
        if (symbol == operand || finder->passes[symbol]) {
            continue;
        }
        finder->passes[symbol] = true;
        const RuleList *rules = &grammar->symbols.items[symbol].rules;
        for (uint32_t j = 0; j < rules->count; j++) {
            enqueue_end(finder, &grammar->rules.items[rules->items[j]], LEFT_SIDE);
            enqueue_end(finder, &grammar->rules.items[rules->items[j]], RIGHT_SIDE);
        }
    }
}

static bool only_passes_on(const glr_grammar *grammar, const Rule *rule) {
    return grammar_symbol_is(grammar, rule->left, SYMBOL_HELPER) || rule->is_bypassed ||
           rule->right.count == 0 ||
           (rule->right.count == 1 &&
            !grammar_symbol_is(grammar, rule->right.items[0], SYMBOL_HELPER));
}

/* Returns whether the rule has an operand that does not stand at its very end. */
static bool describe(Finder *finder, RuleId id) {
    const Rule *rule = &finder->grammar->rules.items[id];
    uint32_t direct = finder->priorities->tables.rules.items[id].roles;
    RuleOperands *operands = &finder->priorities->operands[id];
    *operands = (RuleOperands){direct & ROLE_LEFT_OPEN ? rule->left : END_SYMBOL,
                               direct & ROLE_RIGHT_OPEN ? rule->left : END_SYMBOL, 0};
    finder->is_operand[rule->left] |= operands->left || operands->right;
    if ((rule->flags & RULE_OPAQUE) || only_passes_on(finder->grammar, rule)) {
        return false;
    }
    RuleOperands before = *operands;
    mark_above(finder, rule->left);
    if (!operands->right && (operands->right = find_operand(finder, rule, RIGHT_SIDE))) {
        mark_passing(finder, operands->right);
    }
    if (!operands->left && (operands->left = find_operand(finder, rule, LEFT_SIDE))) {
        mark_passing(finder, operands->left);
    }
    if (operands->left && operands->right && operands->left != operands->right) {
        *(before.left ? &operands->right : &operands->left) = END_SYMBOL;
    }
    return operands->left != before.left || operands->right != before.right;
}

static void compare(Priorities *priorities, RuleId right_open, RuleId left_open) {
    const PriorityRelation *relation = &priorities->relation;
    RuleOperands *right = &priorities->operands[right_open];
    RuleOperands *left = &priorities->operands[left_open];
    Standing standing = right->right && right->right == left->left
                            ? relation->standing(relation->context, right_open, left_open)
                            : STANDS_APART;
    if (standing == STANDS_APART) {
        return;
    }
    RulePriority *rules = priorities->tables.rules.items;
    priorities->can_act[right_open] = priorities->can_act[left_open] = true;
    if (standing >= STANDS_IN_LEFT_GROUP && rules[right_open].level != rules[left_open].level) {
        rules[right_open].roles |= ROLE_TIED_WIDELY;
        rules[left_open].roles |= ROLE_TIED_WIDELY;
    }
    right->roles |=
        priority_allows_on_right_edge(relation, left_open, right_open) ? 0 : ROLE_LOSES_AS_RIGHT;
    left->roles |=
        priority_allows_on_left_edge(relation, right_open, left_open) ? 0 : ROLE_LOSES_AS_LEFT;
}

/* Rules with one level and the same operands fare alike, so one of each kind is compared. */
static void compare_all(Finder *finder, const RuleList *named) {
    Priorities *priorities = finder->priorities;
    Interner kinds = {0};
    RuleList models = {0};
    InternId *kind_of = NEW_ARRAY(finder->heap, InternId, named->count);
    for (uint32_t i = 0; i < named->count; i++) {
        RuleId rule = named->items[i];
        const uint32_t key[] = {priorities->tables.rules.items[rule].level,
                                priorities->operands[rule].left, priorities->operands[rule].right};
        kind_of[i] = intern(finder->heap, &kinds, key, sizeof key, NULL);
        if (kind_of[i] == models.count) {
            array_push(finder->heap, &models, rule);
        }
    }
    for (uint32_t i = 0; i < models.count; i++) {
        for (uint32_t j = 0; j < models.count; j++) {
            compare(priorities, models.items[i], models.items[j]);
        }
    }
    for (uint32_t i = 0; i < named->count && models.count > 0; i++) {
        RuleId rule = named->items[i];
        RuleId model = models.items[kind_of[i]];
        priorities->operands[rule].roles = priorities->operands[model].roles;
        priorities->can_act[rule] = priorities->can_act[model];
        priorities->tables.rules.items[rule].roles |=
            priorities->tables.rules.items[model].roles & ROLE_TIED_WIDELY;
    }
}

/* By symbol: the left side of the one-symbol rule that is its only use, or END_SYMBOL. */
static SymbolId *find_owners(const Finder *finder) {
    const glr_grammar *grammar = finder->grammar;
    SymbolId *owners = NEW_ARRAY(finder->heap, SymbolId, grammar->symbols.count);
    bool *is_used = NEW_ARRAY(finder->heap, bool, grammar->symbols.count);
    for (const Rule *rule = grammar->rules.items; rule <= &array_last(&grammar->rules); rule++) {
        for (uint32_t i = 0; i < rule->right.count; i++) {
            owners[rule->right.items[i]] =
                !is_used[rule->right.items[i]] && rule->right.count == 1 ? rule->left : END_SYMBOL;
            is_used[rule->right.items[i]] = true;
        }
    }
    return owners;
}

static bool becomes_operand(const Finder *finder, const SymbolId *owners, RuleId rule) {
    RuleOperands operands = finder->priorities->operands[rule];
    SymbolId operand = operands.left ? operands.left : operands.right;
    SymbolId symbol = finder->grammar->rules.items[rule].left;
    for (uint32_t steps = 0; operand && symbol != operand && symbol != END_SYMBOL &&
                             steps < finder->grammar->symbols.count;
         steps++) {
        symbol = owners[symbol];
    }
    return operand && symbol == operand;
}

/* A rule's ends depend on the children that may be empty, are spliced, or may be its only one. */
static void mark_bearing(Finder *finder) {
    const glr_grammar *grammar = finder->grammar;
    RuleOperands *operands = finder->priorities->tables.operands.items;
    finder->search++;
    finder->queue.count = 0;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (operands[id].left || operands[id].right || operands[id].roles || rule->is_bypassed) {
            enqueue(finder, finder->seen, finder->search, rule->left);
        }
    }
    for (uint32_t i = 0; i < finder->queue.count; i++) {
        const RuleList *rules = &grammar->symbols.items[finder->queue.items[i]].rules;
        for (uint32_t j = 0; j < rules->count; j++) {
            const Rule *rule = &grammar->rules.items[rules->items[j]];
            uint32_t solid = count_solid(finder, rule);
            operands[rules->items[j]].roles |= BEARS_ON_OPERAND;
            for (uint32_t k = 0; k < rule->right.count; k++) {
                SymbolId child = rule->right.items[k];
                if (solid <= 1 || finder->is_nullable[child] ||
                    grammar_symbol_is(grammar, child, SYMBOL_HELPER)) {
                    enqueue(finder, finder->seen, finder->search, child);
                }
            }
        }
    }
}

static Finder start_finding(Priorities *priorities) {
    const glr_grammar *grammar = priorities->grammar;
    const Digraph *units = &priorities->analysis->units;
    Heap *heap = heap_child(priorities->heap);
    uint32_t count = grammar->symbols.count;
    Finder finder = {heap,
                     priorities,
                     grammar,
                     priorities->analysis->is_nullable,
                     {.heap = heap, .node_count = count},
                     .above = NEW_ARRAY(heap, uint32_t, count),
                     .seen = NEW_ARRAY(heap, uint32_t, count),
                     .is_operand = NEW_ARRAY(heap, bool, count),
                     .passes = NEW_ARRAY(heap, bool, count)};
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        FOR_EACH_TARGET (child, units, symbol) {
            digraph_add(&finder.chains_up, *child, symbol);
        }
    }
    digraph_index(&finder.chains_up);
    return finder;
}

void priorities_find_operands(Priorities *priorities) {
    uint32_t count = priorities->grammar->rules.count;
    priorities->operands = NEW_ARRAY(priorities->heap, RuleOperands, count);
    priorities->can_act = NEW_ARRAY(priorities->heap, bool, count);
    Finder finder = start_finding(priorities);
    RuleList named = {0};
    RuleList indirect = {0};
    for (RuleId rule = 1; rule < count; rule++) {
        if (priorities->tables.rules.items[rule].level != 0) {
            array_push(finder.heap, &named, rule);
            if (describe(&finder, rule)) {
                array_push(finder.heap, &indirect, rule);
            }
        }
    }
    compare_all(&finder, &named);
    while (indirect.count > 0 && !priorities->can_act[array_last(&indirect)]) {
        indirect.count--;
    }
    /* An edge goes through the rules that no priority names, too. */
    for (RuleId rule = 1; rule < count && indirect.count > 0; rule++) {
        if (priorities->tables.rules.items[rule].level == 0) {
            describe(&finder, rule);
        }
    }
    const SymbolId *owners = find_owners(&finder);
    for (RuleId rule = 0; rule < count && indirect.count > 0; rule++) {
        priorities->operands[rule].roles |=
            becomes_operand(&finder, owners, rule) ? BECOMES_OPERAND : 0U;
        SymbolId left = priorities->grammar->rules.items[rule].left;
        priorities->operands[rule].roles |= (finder.is_operand[left] ? MAKES_OPERAND : 0U) |
                                            (finder.passes[left] ? PASSES_OPERAND : 0U);
        array_push(priorities->heap, &priorities->tables.operands, priorities->operands[rule]);
    }
    if (indirect.count > 0) {
        mark_bearing(&finder);
    }
    heap_free(finder.heap);
}
