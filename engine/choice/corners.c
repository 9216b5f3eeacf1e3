/* What the rules alone tell of nodes that are not built yet. */
#include "engine/choice/comparison.h"

static const SymbolId *right_side(const glr_tables *tables, RuleId rule) {
    return tables->right_sides.items + tables->rules.items[rule].right.first;
}

bool rule_iterates(const glr_tables *tables, RuleId rule) {
    const RuleEntry *entry = &tables->rules.items[rule];
    return entry->right.count > 0 && right_side(tables, rule)[0] == entry->left &&
           ((entry->flags & RULE_ITERATES) || tables_symbol_is(tables, entry->left, SYMBOL_HELPER));
}

/* Then it may be reduced with other symbols than it has, or leave no node. */
static bool meets_bypass(const glr_tables *tables, RuleId rule) {
    bool meets = false;
    for (uint32_t i = 0; i < tables->rules.items[rule].right.count; i++) {
        meets |= tables_symbol_is(tables, right_side(tables, rule)[i], SYMBOL_IN_VARIANT);
    }
    return meets;
}

/* Gives each left side the flags that `inherit` finds in its rules, until none gains any. */
static void close_upwards(const glr_tables *tables, uint8_t *flags,
                          uint32_t (*inherit)(const glr_tables *, const uint8_t *, RuleId)) {
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        /* Both ways, as grammars are written from the top down and their helpers bottom up. */
        for (uint32_t i = 0; i < 2 * tables->rules.count; i++) {
            RuleId rule = i < tables->rules.count ? i : 2 * tables->rules.count - 1 - i;
            uint8_t *own = &flags[tables->rules.items[rule].left];
            uint32_t found = inherit(tables, flags, rule);
            has_grown |= (found & ~(uint32_t)*own) != 0;
            *own |= (uint8_t)found;
        }
    }
}

static uint32_t inherit_longest(const glr_tables *tables, const uint8_t *traits, RuleId rule) {
    uint32_t found = tables->rules.items[rule].flags & RULE_LONGEST ? TRAIT_MAY_HOLD_LONGEST : 0;
    for (uint32_t i = 0; i < tables->rules.items[rule].right.count; i++) {
        found |= traits[right_side(tables, rule)[i]] & TRAIT_MAY_HOLD_LONGEST;
    }
    return found;
}

void corners_prepare(Chooser *chooser) {
    const glr_tables *tables = chooser->tables;
    chooser->traits = NEW_ARRAY(chooser->heap, uint8_t, tables->symbols.count);
    chooser->corners = NEW_ARRAY(chooser->heap, uint8_t *, tables->symbols.count);
    chooser->first_rule = NEW_ARRAY(chooser->heap, RuleId, tables->symbols.count);
    chooser->next_rule = NEW_ARRAY(chooser->heap, RuleId, tables->rules.count);
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        chooser->first_rule[symbol] = GLR_NO_RULE;
    }
    for (RuleId id = 0; id < tables->rules.count; id++) {
        const RuleEntry *rule = &tables->rules.items[id];
        chooser->next_rule[id] = chooser->first_rule[rule->left];
        chooser->first_rule[rule->left] = id;
        if (rule_iterates(tables, id)) {
            chooser->traits[rule->left] |= TRAIT_ITERATES;
        }
        if (rule_has_preference(rule) || tables_symbol_is(tables, rule->left, SYMBOL_CYCLIC) ||
            meets_bypass(tables, id)) {
            chooser->traits[rule->left] |= TRAIT_UNFORESEEABLE;
        }
    }
    close_upwards(tables, chooser->traits, inherit_longest);
}

static uint32_t inherit_start(const glr_tables *tables, const uint8_t *corners, RuleId rule) {
    const RuleEntry *entry = &tables->rules.items[rule];
    bool is_loose = meets_bypass(tables, rule);
    uint32_t found = 0;
    for (uint32_t i = 0; i < entry->right.count && (i == 0 || is_loose); i++) {
        found |= corners[right_side(tables, rule)[i]] & STARTS;
    }
    if (found && (entry->flags & RULE_LONGEST)) {
        return is_loose ? found | STARTS_MARKED : (uint32_t)STARTS_MARKED;
    }
    return found;
}

const uint8_t *corners_of(Chooser *chooser, SymbolId symbol) {
    const glr_tables *tables = chooser->tables;
    if (chooser->corners[symbol]) {
        return chooser->corners[symbol];
    }
    uint8_t *corners = NEW_ARRAY(chooser->heap, uint8_t, tables->symbols.count);
    corners[symbol] = STARTS_PLAIN;
    close_upwards(tables, corners, inherit_start);
    for (RuleId rule = 0; rule < tables->rules.count; rule++) {
        const SymbolId *right = right_side(tables, rule);
        for (uint32_t i = 1; i < tables->rules.items[rule].right.count; i++) {
            uint32_t next = corners[right[i]];
            bool is_done = i > 1 || !rule_iterates(tables, rule);
            corners[right[i - 1]] |= (uint8_t)((next & STARTS_PLAIN ? PRECEDES_PLAIN : 0) |
                                               (next & STARTS_MARKED ? PRECEDES_MARKED : 0) |
                                               (next & STARTS && is_done ? PRECEDES_WHEN_DONE : 0));
        }
    }
    for (SymbolId other = 0; other < tables->symbols.count; other++) {
        if (tables_symbol_is(tables, other, SYMBOL_IN_VARIANT)) {
            corners[other] |= PRECEDES_PLAIN | PRECEDES_MARKED | PRECEDES_WHEN_DONE;
        }
    }
    return chooser->corners[symbol] = corners;
}
