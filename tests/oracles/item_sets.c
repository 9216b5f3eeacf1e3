#include "tests/oracles/item_sets.h"

#include "engine/base/interner.h"
#include "tests/support/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_STRING = 15,
    MOST_STATES = 250,
    MOST_ITEMS = 400,
    MOST_PREFIXES = 128
};

typedef struct Prefix {
    char text[ORACLE_MOST_LOOKAHEAD + 1];
} Prefix;

typedef struct Prefixes {
    uint32_t count;
    Prefix items[MOST_PREFIXES];
} Prefixes;

/* Zeroed past the ends of its strings, so that it is its own key. Rule 0 accepts. */
typedef struct TextItem {
    uint32_t rule;
    char consumed[LONGEST_STRING + 1];
    char rest[LONGEST_STRING + 1];
    Prefix lookahead;
} TextItem;

typedef Array(TextItem) TextItems;

typedef struct Builder {
    Heap *heap;
    ItemSetsRequest request;
    Prefixes firsts[TOY_MOST_NONTERMINALS];
    Interner states;
    Interner closure;
    ItemSets result;
} Builder;

static bool has_prefix(const Prefixes *set, Prefix prefix) {
    for (uint32_t i = 0; i < set->count; i++) {
        if (memcmp(&set->items[i], &prefix, sizeof prefix) == 0) {
            return true;
        }
    }
    return false;
}

static bool add_prefix(Prefixes *set, Prefix prefix) {
    bool is_new = !has_prefix(set, prefix);
    if (is_new) {
        set->items[set->count++] = prefix;
    }
    return is_new;
}

static Prefix joined(const Builder *builder, Prefix prefix, const char *more) {
    for (size_t i = strlen(prefix.text); i < builder->request.lookahead && *more; i++) {
        prefix.text[i] = *more++;
    }
    return prefix;
}

/* FIRST_k of `symbols` and then `after`; empty if a symbol has no sentence. */
static Prefixes first_of(const Builder *builder, const char *symbols, const char *after) {
    Prefixes set = {.count = 1};
    for (; *symbols; symbols++) {
        Prefixes own = {.count = 1, .items = {{{*symbols}}}};
        const Prefixes *more =
            toy_is_nonterminal(*symbols) ? &builder->firsts[*symbols - 'A'] : &own;
        Prefixes longer = {0};
        for (uint32_t i = 0; i < set.count * more->count; i++) {
            add_prefix(&longer, joined(builder, set.items[i / more->count],
                                       more->items[i % more->count].text));
        }
        set = longer;
    }
    Prefixes result = {0};
    for (uint32_t i = 0; i < set.count; i++) {
        add_prefix(&result, joined(builder, set.items[i], after));
    }
    return result;
}

static bool unite(Prefixes *set, Prefixes more) {
    bool has_grown = false;
    for (uint32_t i = 0; i < more.count; i++) {
        has_grown |= add_prefix(set, more.items[i]);
    }
    return has_grown;
}

static void find_firsts(Builder *builder) {
    const ToyGrammar *grammar = builder->request.grammar;
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            const ToyRule *rule = &grammar->rules[i];
            has_grown |=
                unite(&builder->firsts[rule->left - 'A'], first_of(builder, rule->right, ""));
        }
    }
}

static bool is_productive(const Builder *builder, const ToyRule *rule) {
    for (const char *symbol = rule->right; *symbol; symbol++) {
        if (toy_is_nonterminal(*symbol) && builder->firsts[*symbol - 'A'].count == 0) {
            return false;
        }
    }
    return true;
}

static bool is_black(const Builder *builder, char symbol) {
    const ToyGrammar *grammar = builder->request.grammar;
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        if (grammar->rules[i].left == symbol && is_productive(builder, &grammar->rules[i]) &&
            !(builder->request.bypassed >> i & 1U)) {
            return false;
        }
    }
    return toy_is_nonterminal(symbol);
}

static void add_item(Builder *builder, TextItem item, const char *rest, const char *more) {
    if (strlen(rest) + strlen(more) + strlen(item.consumed) > LONGEST_STRING ||
        interner_count(&builder->closure) > MOST_ITEMS) {
        builder->result.is_too_large = true;
        return;
    }
    memset(item.rest, 0, sizeof item.rest);
    snprintf(item.rest, sizeof item.rest, "%s%s", rest, more);
    intern(builder->heap, &builder->closure, &item, sizeof item, NULL);
}

/* A bypassed rule unfolds in place; any other is predicted. */
static void descend_from(Builder *builder, TextItem item) {
    const ToyGrammar *grammar = builder->request.grammar;
    if (!toy_is_nonterminal(item.rest[0])) {
        return;
    }
    Prefixes follows = first_of(builder, item.rest + 1, item.lookahead.text);
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        const ToyRule *rule = &grammar->rules[i];
        if (rule->left != item.rest[0] || !is_productive(builder, rule)) {
            continue;
        }
        if (builder->request.bypassed >> i & 1U) {
            add_item(builder, item, rule->right, item.rest + 1);
            continue;
        }
        for (uint32_t j = 0; j < follows.count; j++) {
            add_item(builder, (TextItem){.rule = i + 1, .lookahead = follows.items[j]}, rule->right,
                     "");
        }
    }
}

static int compare_items(const void *left, const void *right) {
    return memcmp(left, right, sizeof(TextItem));
}

/* Closes the items in `closure`, and makes them a state unless there are none. */
static void add_state(Builder *builder) {
    TextItems items = {0};
    for (InternId id = 0; id < interner_count(&builder->closure); id++) {
        TextItem item = *(const TextItem *)interner_key(&builder->closure, id);
        descend_from(builder, item);
        if (!is_black(builder, item.rest[0])) {
            array_push(builder->heap, &items, item);
        }
    }
    if (items.count > 0) {
        qsort(items.items, items.count, sizeof(TextItem), compare_items);
        intern(builder->heap, &builder->states, items.items, items.count * sizeof(TextItem), NULL);
    }
    array_release(builder->heap, &items);
    interner_clear(&builder->closure);
}

static bool has_conflict(const Builder *builder, const TextItem *items, size_t count) {
    Prefixes taken = {0};
    for (size_t i = 0; i < count; i++) {
        if (items[i].rest[0] && !toy_is_nonterminal(items[i].rest[0])) {
            unite(&taken, first_of(builder, items[i].rest, items[i].lookahead.text));
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!items[i].rest[0] && !add_prefix(&taken, items[i].lookahead)) {
            return true;
        }
    }
    return false;
}

static void process_state(Builder *builder, InternId state) {
    size_t count = interner_key_size(&builder->states, state) / sizeof(TextItem);
    TextItem *items =
        heap_copy(builder->heap, interner_key(&builder->states, state), count, sizeof *items);
    builder->result.has_conflict |= has_conflict(builder, items, count);
    for (const char *symbol = "abcABCDE"; *symbol; symbol++) {
        for (size_t i = 0; i < count; i++) {
            TextItem moved = items[i];
            if (moved.rest[0] == *symbol) {
                moved.consumed[strlen(moved.consumed)] =
                    (char)(builder->request.keeps_consumed ? *symbol : '?');
                add_item(builder, moved, items[i].rest + 1, "");
            }
        }
        add_state(builder);
    }
    heap_release(builder->heap, items);
}

ItemSets item_sets(ItemSetsRequest request) {
    Builder builder = {.heap = heap_child(test_heap()), .request = request};
    find_firsts(&builder);
    add_item(&builder, (TextItem){.lookahead = joined(&builder, (Prefix){{0}}, "$$$")}, "A", "");
    add_state(&builder);
    for (InternId state = 0;
         state < interner_count(&builder.states) && !builder.result.is_too_large; state++) {
        process_state(&builder, state);
        builder.result.is_too_large |= state > MOST_STATES;
    }
    builder.result.states = interner_count(&builder.states);
    heap_free(builder.heap);
    return builder.result;
}

static Prefixes first_before(const Builder *builder, const char *symbols, const Prefixes *follows) {
    Prefixes set = {0};
    for (uint32_t i = 0; i < follows->count; i++) {
        unite(&set, first_of(builder, symbols, follows->items[i].text));
    }
    return set;
}

bool toy_is_ll1(const ToyGrammar *grammar) {
    Builder builder = {.request = {.grammar = grammar, .lookahead = 1}};
    find_firsts(&builder);
    Prefixes follows[TOY_MOST_NONTERMINALS] = {{.count = 1, .items = {{"$"}}}};
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            const ToyRule *rule = &grammar->rules[i];
            for (const char *at = rule->right; *at && is_productive(&builder, rule); at++) {
                has_grown |= toy_is_nonterminal(*at) &&
                             unite(&follows[*at - 'A'],
                                   first_before(&builder, at + 1, &follows[rule->left - 'A']));
            }
        }
    }
    Prefixes taken[TOY_MOST_NONTERMINALS] = {{0}};
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        const ToyRule *rule = &grammar->rules[i];
        Prefixes predicting = first_before(&builder, rule->right, &follows[rule->left - 'A']);
        for (uint32_t j = 0; j < predicting.count; j++) {
            if (!add_prefix(&taken[rule->left - 'A'], predicting.items[j])) {
                return false;
            }
        }
    }
    return true;
}
