#include "generator/growth/prefixes.h"

static bool is_nonterminal(const Prefixes *prefixes, SymbolId symbol) {
    return !grammar_symbol_is(prefixes->grammar, symbol, SYMBOL_TOKEN);
}

static void link_child(Prefixes *prefixes, Prefix *parent, PrefixId id) {
    Prefix *child = &prefixes->all.items[id];
    child->left = parent->left;
    child->length = parent->length + 1;
    if (is_nonterminal(prefixes, child->last)) {
        child->next_expecting = parent->first_expecting;
        parent->first_expecting = id;
    }
    if (child->length == 1) {
        while (prefixes->first_openings.count <= child->last) {
            array_push(prefixes->heap, &prefixes->first_openings, NO_PREFIX);
        }
        child->next_opening = prefixes->first_openings.items[child->last];
        prefixes->first_openings.items[child->last] = id;
    }
}

static PrefixId extend(Prefixes *prefixes, PrefixId parent, SymbolId symbol) {
    uint32_t key[] = {parent, symbol};
    bool is_new;
    PrefixId id = intern(prefixes->heap, &prefixes->edges, key, sizeof key, &is_new);
    if (is_new) {
        array_push(prefixes->heap, &prefixes->all,
                   (Prefix){symbol, parent == NO_PREFIX ? GLR_NO_SYMBOL : symbol, 0, NO_PASSAGE,
                            NO_PASSAGE, NO_PREFIX, NO_PREFIX, NO_PREFIX, 0});
        if (parent != NO_PREFIX) {
            link_child(prefixes, &prefixes->all.items[parent], id);
        }
    }
    return id;
}

/* While a prefix is dormant, the states of its parent do not predict its last symbol. */
static void touch_parent_if_dormant(Prefixes *prefixes, PrefixId id, Generation now) {
    const Prefix *prefix = &prefixes->all.items[id];
    if (prefix->length > 0 && prefix_is_dormant(prefix) && is_nonterminal(prefixes, prefix->last)) {
        const PrefixId *parent = interner_key(&prefixes->edges, id);
        prefixes->all.items[*parent].changed = now;
        if (prefix->length == 1) {
            prefixes->roots_changed = now;
        }
    }
}

void prefixes_add_rule(Prefixes *prefixes, RuleId rule, Generation now) {
    const Rule *added = &prefixes->grammar->rules.items[rule];
    PrefixId id = NO_PREFIX;
    array_fill_to(prefixes->heap, &prefixes->first_passages, (size_t)rule + 1);
    prefixes->first_passages.items[rule] = prefixes->passages.count;
    for (uint32_t length = 0; length <= added->right.count; length++) {
        id = extend(prefixes, id, length ? added->right.items[length - 1] : added->left);
        touch_parent_if_dormant(prefixes, id, now);
        Prefix *prefix = &prefixes->all.items[id];
        PassageId *list = length == added->right.count ? &prefix->complete : &prefix->continuing;
        array_push(prefixes->heap, &prefixes->passages, (Passage){rule, id, *list});
        *list = prefixes->passages.count - 1;
    }
}

void prefixes_drop_last_rule(Prefixes *prefixes, Generation now) {
    RuleId rule = array_last(&prefixes->passages).rule;
    while (prefixes->passages.count && array_last(&prefixes->passages).rule == rule) {
        Passage passage = array_pop(&prefixes->passages);
        Prefix *prefix = &prefixes->all.items[passage.prefix];
        *(prefix->complete == prefixes->passages.count ? &prefix->complete : &prefix->continuing) =
            passage.earlier;
        touch_parent_if_dormant(prefixes, passage.prefix, now);
    }
}

PrefixId prefixes_child(const Prefixes *prefixes, PrefixId parent, SymbolId symbol) {
    uint32_t key[] = {parent, symbol};
    PrefixId id = interner_find(&prefixes->edges, key, sizeof key);
    return id == NO_PREFIX || prefix_is_dormant(&prefixes->all.items[id]) ? NO_PREFIX : id;
}
