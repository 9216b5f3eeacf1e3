#include "engine/tables/chains.h"

#include "engine/base/interner.h"

#include <stdlib.h>

/* Links grow with the square of a chain's length, so a very long one is skipped only in part. */
enum {
    LINKS_PER_RULE = 8,
    SPARE_LINKS = 1 << 15
};

typedef struct Ancestor {
    SymbolId symbol;
    RuleId first_rule; /* of the chain down from it */
} Ancestor;

/* Both lists start with the symbol itself, once it takes part in a chain. */
typedef struct Relatives {
    Array(Ancestor) ancestors;
    Array(ChainLink) descendants;
} Relatives;

typedef struct Chooser {
    Heap *heap;
    Relatives *relatives;
    Interner joined; /* pairs of ancestor and descendant */
    uint64_t links_left;
} Chooser;

static Relatives *relatives_of(Chooser *chooser, SymbolId symbol) {
    Relatives *relatives = &chooser->relatives[symbol];
    if (relatives->ancestors.count == 0) {
        array_push(chooser->heap, &relatives->ancestors, (Ancestor){symbol, GLR_NO_RULE});
        array_push(chooser->heap, &relatives->descendants, (ChainLink){symbol, GLR_NO_RULE});
    }
    return relatives;
}

static bool has_chain(const Chooser *chooser, const Relatives *upper, const Relatives *lower) {
    for (uint32_t i = 0; i < upper->ancestors.count; i++) {
        for (uint32_t j = 0; j < lower->descendants.count; j++) {
            SymbolId pair[] = {upper->ancestors.items[i].symbol,
                               lower->descendants.items[j].descendant};
            if (interner_find(&chooser->joined, pair, sizeof pair) != NOT_INTERNED) {
                return true;
            }
        }
    }
    return false;
}

static bool try_to_add(Chooser *chooser, RuleId rule, SymbolId left, SymbolId right) {
    const Relatives *upper = relatives_of(chooser, left);
    const Relatives *lower = relatives_of(chooser, right);
    uint64_t links = (uint64_t)upper->ancestors.count * lower->descendants.count;
    if (links > chooser->links_left || has_chain(chooser, upper, lower)) {
        return false;
    }
    chooser->links_left -= links;
    for (uint32_t i = 0; i < upper->ancestors.count; i++) {
        SymbolId ancestor = upper->ancestors.items[i].symbol;
        Relatives *above = &chooser->relatives[ancestor];
        RuleId first = i == 0 ? rule : upper->ancestors.items[i].first_rule;
        for (uint32_t j = 0; j < lower->descendants.count; j++) {
            SymbolId pair[] = {ancestor, lower->descendants.items[j].descendant};
            intern(chooser->heap, &chooser->joined, pair, sizeof pair, NULL);
            array_push(chooser->heap, &above->descendants, (ChainLink){pair[1], first});
            array_push(chooser->heap, &chooser->relatives[pair[1]].ancestors,
                       (Ancestor){ancestor, first});
        }
    }
    return true;
}

static void store_links(glr_tables *tables, SymbolId symbol, Relatives *relatives) {
    if (relatives->descendants.count > 1) {
        ChainLink *links = relatives->descendants.items + 1;
        uint32_t count = relatives->descendants.count - 1;
        qsort(links, count, sizeof *links, compare_ids);
        tables->symbols.items[symbol].chain_links = (Range){tables->chain_links.count, count};
        array_append(tables->heap, &tables->chain_links, links, count);
    }
}

/* A variant reduction does not say which symbols it wanted, so its children must be stored. */
static bool is_candidate(const glr_tables *tables, const RuleEntry *rule) {
    return rule->right.count == 1 && !tables_symbol_is(tables, rule->left, SYMBOL_IN_VARIANT) &&
           !tables_symbol_is(tables, rule->left, SYMBOL_CYCLIC);
}

void chains_choose(glr_tables *tables) {
    Chooser chooser = {.heap = heap_child(tables->heap),
                       .links_left = (uint64_t)tables->rules.count * LINKS_PER_RULE + SPARE_LINKS};
    chooser.relatives = NEW_ARRAY(chooser.heap, Relatives, tables->symbols.count);
    for (RuleId id = ACCEPT_RULE + 1; id < tables->rules.count; id++) {
        RuleEntry *rule = &tables->rules.items[id];
        if (!is_candidate(tables, rule)) {
            continue;
        }
        SymbolId pair[] = {tables->right_sides.items[rule->right.first], rule->left};
        /* Useless symbols may form a cycle without being marked. */
        bool closes_cycle =
            pair[0] == pair[1] || interner_find(&chooser.joined, pair, sizeof pair) != NOT_INTERNED;
        if (!closes_cycle && try_to_add(&chooser, id, rule->left, pair[0])) {
            rule->flags |= RULE_SKIPPABLE;
        }
    }
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        store_links(tables, symbol, &chooser.relatives[symbol]);
    }
    heap_free(chooser.heap);
}

RuleId chains_first_rule(const glr_tables *tables, SymbolId ancestor, SymbolId descendant) {
    Range range = tables->symbols.items[ancestor].chain_links;
    const ChainLink *links = tables->chain_links.items + range.first;
    for (uint32_t count = range.count; count > 1; count -= count / 2) {
        links += links[count / 2].descendant <= descendant ? count / 2 : 0;
    }
    return links->rule;
}
