/* The bans: those that %forbid states, and those that follow where the right side of one ordered
 * rule begins that of another. In the dangling else, the two trees have the two rules nested either
 * way round, and the higher rule takes the disputed text by being the inner one. */
#include "generator/priority/priorities.h"

#include <stdlib.h>

typedef struct OwnedBan {
    RuleId parent;
    Ban ban;
} OwnedBan;

typedef struct BanList {
    Heap *heap;
    Priorities *priorities;
    Array(OwnedBan) bans;
} BanList;

static _Noreturn void refuse_lost_position(const BanList *list, RuleId parent, uint32_t position) {
    const glr_grammar *grammar = list->priorities->grammar;
    const Rule *rule = &grammar->rules.items[parent];
    Text text = {.heap = list->heap};
    grammar_describe_rule(grammar, parent, &text);
    report(list->priorities->reporter, GLR_ERROR, "bypass-priority", rule->span,
           "%%priority or %%forbid needs to know where %s ends in `%s`, but bypassed rules change "
           "the number of symbols on both sides of that place; bypass fewer of them",
           grammar->symbols.items[rule->right.items[position]].name, text_string(&text));
    heap_fail(list->heap, GLR_BAD_GRAMMAR);
}

static void add_ban(BanList *list, RuleId parent, Ban ban) {
    Priorities *priorities = list->priorities;
    const Rule *rules = priorities->grammar->rules.items;
    RulePriority *entries = priorities->tables.rules.items;
    if (rules[parent].is_bypassed || rules[ban.rule].is_bypassed) {
        return;
    }
    if (ban.position >= entries[parent].steady_count &&
        ban.position < priorities->first_anchored[parent]) {
        refuse_lost_position(list, parent, ban.position);
    }
    entries[parent].roles |= ROLE_BANS;
    entries[ban.rule].roles |= ban.reach == BAN_CHILD ? ROLE_BANNED_AS_CHILD : ROLE_BANNED_ON_SPINE;
    array_push(list->heap, &list->bans, (OwnedBan){parent, ban});
}

static void add_prohibitions(BanList *list) {
    const glr_grammar *grammar = list->priorities->grammar;
    for (uint32_t i = 0; i < grammar->prohibitions.count; i++) {
        Prohibition prohibition = grammar->prohibitions.items[i];
        const SymbolList *right = &grammar->rules.items[prohibition.parent].right;
        if (right->items[prohibition.position] == grammar->rules.items[prohibition.child].left) {
            add_ban(list, prohibition.parent,
                    (Ban){prohibition.position, prohibition.child, BAN_CHILD});
        }
    }
}

static void add_dangling_pair(BanList *list, RuleId shorter, RuleId longer) {
    const PriorityRelation *relation = &list->priorities->relation;
    uint32_t position = list->priorities->tables.rules.items[shorter].length - 1;
    if (list->priorities->grammar->rules.items[shorter].flags & RULE_OPAQUE) {
        return;
    }
    Standing standing = relation->standing(relation->context, longer, shorter);
    if (standing == STANDS_ABOVE || standing == STANDS_BELOW) {
        list->priorities->can_act[shorter] = list->priorities->can_act[longer] = true;
    }
    if (standing == STANDS_ABOVE) {
        add_ban(list, longer, (Ban){position, shorter, BAN_SPINE});
    } else if (standing == STANDS_BELOW) {
        add_ban(list, shorter, (Ban){position, longer, BAN_SPINE});
    }
}

/* For each symbol, the one that it is merely a part of: a nonterminal whose only use is a whole
 * alternative of another has that one's home. Rules with one home can stand in the same places. */
static SymbolId *find_homes(Heap *heap, const glr_grammar *grammar) {
    uint32_t *use_counts = NEW_ARRAY(heap, uint32_t, grammar->symbols.count);
    SymbolId *homes = NEW_ARRAY(heap, SymbolId, grammar->symbols.count);
    Digraph owners = {.heap = heap, .node_count = grammar->symbols.count};
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        const SymbolList *right = &grammar->rules.items[rule].right;
        for (uint32_t i = 0; i < right->count; i++) {
            use_counts[right->items[i]]++;
        }
    }
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (rule->right.count == 1 && use_counts[rule->right.items[0]] == 1) {
            digraph_add(&owners, rule->right.items[0], rule->left);
        }
    }
    digraph_index(&owners);
    Components order = digraph_components(&owners);
    for (uint32_t i = 0; i < owners.node_count; i++) {
        homes[order.nodes[i]] = order.nodes[i];
        FOR_EACH_TARGET (owner, &owners, order.nodes[i]) {
            homes[order.nodes[i]] = homes[*owner];
        }
    }
    return homes;
}

/* The rules that %priority names go into a trie, whose nodes are numbered from 1. Only rules with
 * one home make a pair, since for others the tree with the two swapped may not exist. */
static void add_dangling_pairs(BanList *list) {
    const glr_grammar *grammar = list->priorities->grammar;
    const SymbolId *homes = find_homes(list->heap, grammar);
    Interner trie = {0};
    Digraph ending = {.heap = list->heap}; /* from a node to the rules that end there */
    Array(DigraphEdge) passing = {0};
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        const SymbolList *right = &grammar->rules.items[rule].right;
        DigraphNode node = 0;
        for (uint32_t i = 0; list->priorities->tables.rules.items[rule].level && i < right->count;
             i++) {
            const uint32_t key[] = {node, right->items[i], homes[grammar->rules.items[rule].left]};
            node = intern(list->heap, &trie, key, sizeof key, NULL) + 1;
            if (i + 1 < right->count) {
                array_push(list->heap, &passing, (DigraphEdge){node, rule});
            } else if (!symbol_is_token(grammar, right->items[i])) {
                digraph_add(&ending, node, rule);
            }
        }
    }
    ending.node_count = interner_count(&trie) + 1;
    digraph_index(&ending);
    for (uint32_t i = 0; i < passing.count; i++) {
        FOR_EACH_TARGET (shorter, &ending, passing.items[i].from) {
            add_dangling_pair(list, *shorter, passing.items[i].to);
        }
    }
}

static int compare_owned(const void *left, const void *right) {
    const OwnedBan *a = left;
    const OwnedBan *b = right;
    if (a->parent != b->parent) {
        return a->parent < b->parent ? -1 : 1;
    }
    return ban_compare(&a->ban, &b->ban);
}

void priorities_find_bans(Priorities *priorities) {
    PriorityTables *tables = &priorities->tables;
    BanList list = {.heap = heap_child(priorities->heap), .priorities = priorities};
    add_prohibitions(&list);
    add_dangling_pairs(&list);
    if (list.bans.count > 0) {
        qsort(list.bans.items, list.bans.count, sizeof(OwnedBan), compare_owned);
    }
    for (uint32_t i = 0; i < list.bans.count; i++) {
        Range *range = &tables->rules.items[list.bans.items[i].parent].bans;
        range->first = i - range->count++;
        array_push(priorities->heap, &tables->bans, list.bans.items[i].ban);
    }
    heap_free(list.heap);
}
