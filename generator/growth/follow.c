#include "generator/growth/follow.h"

static void cover_symbols(Follow *follow) {
    while (follow->symbols.count < follow->grammar->symbols.count) {
        array_push(follow->heap, &follow->symbols,
                   (SymbolLinks){.first = {NO_LINK, NO_LINK, NO_LINK}});
    }
}

static void forget_searches(Follow *follow) {
    follow->round++;
    interner_clear(&follow->found);
    follow->reasons.count = follow->uses.count = 0;
}

static void relate(Follow *follow, Relation relation, SymbolId from, SymbolId to, Witness witness) {
    if (grammar_symbol_is(follow->grammar, to, SYMBOL_TOKEN)) {
        return;
    }
    uint32_t key[] = {relation, from, to};
    bool is_new;
    witness.link = intern(follow->heap, &follow->pairs, key, sizeof key, &is_new);
    if (is_new) {
        LinkId *first = &follow->symbols.items[from].first[relation];
        array_push(follow->heap, &follow->links, (Link){to, *first, NO_WITNESS});
        *first = witness.link;
    }
    witness.earlier = follow->links.items[witness.link].last_witness;
    follow->links.items[witness.link].last_witness = follow->witnesses.count;
    array_push(follow->heap, &follow->witnesses, witness);
}

/* Relates the symbol at `index` of the rule, or the rule's end, to what stands before it. */
static void relate_to_earlier(Follow *follow, RuleId id, uint32_t index) {
    const Rule *rule = &follow->grammar->rules.items[id];
    bool is_end = index == rule->right.count;
    for (uint32_t position = index; position-- > 0;) {
        SymbolId before = rule->right.items[position];
        Witness witness = {.rule = id, .position = position};
        if (!is_end) {
            relate(follow, COMES_AFTER, rule->right.items[index], before, witness);
        } else if (before != rule->left || position + 1 < index) {
            relate(follow, ENDS_WITH, rule->left, before, witness);
        }
        if (!follow_is_nullable(follow, before)) {
            return;
        }
    }
    if (!is_end) {
        relate(follow, BEGINS, rule->right.items[index], rule->left, (Witness){.rule = id});
    }
}

void follow_add_rule(Follow *follow, RuleId rule) {
    cover_symbols(follow);
    forget_searches(follow);
    for (uint32_t index = 0; index <= follow->grammar->rules.items[rule].right.count; index++) {
        relate_to_earlier(follow, rule, index);
    }
}

void follow_drop_rule(Follow *follow, RuleId last_rule) {
    forget_searches(follow);
    while (follow->witnesses.count && array_last(&follow->witnesses).rule >= last_rule) {
        Witness witness = array_pop(&follow->witnesses);
        follow->links.items[witness.link].last_witness = witness.earlier;
    }
}

void follow_restart(Follow *follow, const bool *is_nullable) {
    follow_drop_rule(follow, ACCEPT_RULE);
    cover_symbols(follow);
    for (SymbolId symbol = 0; symbol < follow->symbols.count; symbol++) {
        follow->symbols.items[symbol].is_nullable = is_nullable[symbol];
    }
    for (RuleId rule = 0; rule < follow->grammar->rules.count; rule++) {
        follow_add_rule(follow, rule);
    }
}

static LinkId first_witnessed(const Follow *follow, LinkId link) {
    while (link != NO_LINK && follow->links.items[link].last_witness == NO_WITNESS) {
        link = follow->links.items[link].next;
    }
    return link;
}

#define FOR_EACH_LINK(link, follow, symbol, relation)                                              \
    for (LinkId link = first_witnessed(follow, (follow)->symbols.items[symbol].first[relation]);   \
         (link) != NO_LINK; (link) = first_witnessed(follow, (follow)->links.items[link].next))

static Reasons *reasons_for(Follow *follow, SymbolId token, SymbolId nonterminal) {
    SymbolId key[] = {token, nonterminal};
    InternId id = intern(follow->heap, &follow->found, key, sizeof key, NULL);
    array_fill_to(follow->heap, &follow->reasons, id + 1);
    return &follow->reasons.items[id];
}

/* Finds the nonterminals that stand just before the token, or before a symbol that it begins. */
static void find_uses(Follow *follow, SymbolId token) {
    follow->search++;
    array_push(follow->heap, &follow->pending, token);
    while (follow->pending.count) {
        SymbolId begun = array_pop(&follow->pending);
        FOR_EACH_LINK(link, follow, begun, COMES_AFTER) {
            Reasons *reasons = reasons_for(follow, token, follow->links.items[link].target);
            array_push(follow->heap, &follow->uses, (Use){link, reasons->last_use});
            reasons->last_use = follow->uses.count;
        }
        FOR_EACH_LINK(link, follow, begun, BEGINS) {
            SymbolId left = follow->links.items[link].target;
            if (follow->symbols.items[left].begun_in != follow->search) {
                follow->symbols.items[left].begun_in = follow->search;
                array_push(follow->heap, &follow->pending, left);
            }
        }
    }
}

static void search_from(Follow *follow, SymbolId token) {
    InternId next = interner_count(&follow->found);
    if (token == END_SYMBOL) {
        reasons_for(follow, token, ACCEPT_SYMBOL)->ends_another = true;
    }
    find_uses(follow, token);
    for (; next < interner_count(&follow->found); next++) {
        SymbolId followed = ((const SymbolId *)interner_key(&follow->found, next))[1];
        FOR_EACH_LINK(link, follow, followed, ENDS_WITH) {
            reasons_for(follow, token, follow->links.items[link].target)->ends_another = true;
        }
    }
    follow->symbols.items[token].searched_in = follow->round;
}

static bool has_allowed_use(const Follow *follow, uint32_t use, PlaceFilter *filter,
                            void *context) {
    for (; use != 0; use = follow->uses.items[use - 1].earlier) {
        WitnessId id = follow->links.items[follow->uses.items[use - 1].link].last_witness;
        for (; id != NO_WITNESS; id = follow->witnesses.items[id].earlier) {
            const Witness *witness = &follow->witnesses.items[id];
            if (filter(context, witness->rule, witness->position)) {
                return true;
            }
        }
    }
    return false;
}

bool follow_allows(Follow *follow, SymbolId nonterminal, SymbolId token, PlaceFilter *filter,
                   void *context) {
    cover_symbols(follow);
    if (follow->symbols.items[token].searched_in != follow->round) {
        search_from(follow, token);
    }
    SymbolId key[] = {token, nonterminal};
    InternId id = interner_find(&follow->found, key, sizeof key);
    return id != NOT_INTERNED &&
           (follow->reasons.items[id].ends_another ||
            has_allowed_use(follow, follow->reasons.items[id].last_use, filter, context));
}
