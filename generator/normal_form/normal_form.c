#include "generator/normal_form/normal_form.h"

/* How far factoring goes. The first member of each core is always factored. */
typedef struct Patience {
    uint32_t returns; /* how often a core may come back on one line of factorings */
    uint32_t repeats; /* how many members may repeat a core at all */
    bool gives_up;    /* at the first member that is left unfactored */
} Patience;

enum {
    MANY_REPEATS = 4000,
    FEW_REPEATS = 200
};

typedef struct Planner {
    NormalForm *form;
    Interner cores;
    ItemList core;
    Array(bool) was_factored; /* by core */
    Patience patience;        /* what is left of it */
    Interner leaders;
} Planner;

bool normal_form_is_action(const NormalForm *form, AuxiliaryId auxiliary, ItemId *item) {
    const Factoring *factoring = form->factoring;
    TrailedItem first = factoring_alternative(factoring, auxiliary, 0);
    *item = first.item;
    return factoring_alternative_count(factoring, auxiliary) == 1 && first.trailer == NO_TRAILER &&
           item_is_complete(&factoring->table->items.items[first.item]);
}

static void add_productions(NormalForm *form, AuxiliaryId auxiliary, TrailerId trailer) {
    Factoring *factoring = form->factoring;
    const glr_grammar *grammar = factoring->table->grammar;
    factoring_expand(factoring, auxiliary, form->tokens);
    for (uint32_t i = 0; i < factoring->productions.count; i++) {
        Production production = factoring->productions.items[i];
        if (production.symbol == GLR_NO_SYMBOL || symbol_is_token(grammar, production.symbol) ||
            (form->keeps_nonterminals &&
             symbol_is_visible_nonterminal(grammar, production.symbol))) {
            array_push(form->heap, &form->productions, (TrailedProduction){production, trailer});
        }
    }
}

void normal_form_expand(NormalForm *form, Ordinal member) {
    AuxiliaryId auxiliary = form->members.items[member].auxiliary;
    form->productions.count = 0;
    if (form->members.items[member].is_factored) {
        add_productions(form, auxiliary, NO_TRAILER);
        return;
    }
    for (uint32_t i = 0; i < factoring_alternative_count(form->factoring, auxiliary); i++) {
        TrailedItem alternative = factoring_alternative(form->factoring, auxiliary, i);
        add_productions(form, factoring_of_item(form->factoring, alternative.item),
                        alternative.trailer);
    }
}

static void add_member(Planner *planner, AuxiliaryId auxiliary, Ordinal parent) {
    NormalForm *form = planner->form;
    ItemId action = 0;
    array_fill_to(form->heap, &form->ordinals, auxiliary + 1);
    if (form->ordinals.items[auxiliary] || normal_form_is_action(form, auxiliary, &action)) {
        return;
    }
    factoring_core(form->factoring, auxiliary, &planner->core);
    InternId core = intern(form->heap, &planner->cores, planner->core.items,
                           planner->core.count * sizeof(ItemId), NULL);
    /* An auxiliary of one item is the same wherever it comes from. */
    parent = planner->core.count == 1 ? form->members.count : parent;
    array_push(form->heap, &form->members, (Member){auxiliary, parent, core, false});
    form->ordinals.items[auxiliary] = form->members.count;
}

static void add_members(Planner *planner, TrailerId trailer, Ordinal parent) {
    AuxiliaryString string = factoring_string(planner->form->factoring, trailer);
    for (uint32_t i = 0; i < string.count; i++) {
        add_member(planner, string.items[i], parent);
    }
}

/* The cycle of Pepper's section 6.4. */
static bool is_on_cycle(const Planner *planner, Ordinal member) {
    const Member *members = planner->form->members.items;
    uint32_t returns = 0;
    for (Ordinal at = member; members[at].parent != at && returns <= planner->patience.returns;) {
        at = members[at].parent;
        returns += members[at].core == members[member].core;
    }
    return returns > planner->patience.returns;
}

static bool should_factor(Planner *planner, Ordinal ordinal) {
    const NormalForm *form = planner->form;
    const Member *member = &form->members.items[ordinal];
    if (form->tokens == TOKENS_APART ||
        factoring_alternative_count(form->factoring, member->auxiliary) == 1) {
        return false;
    }
    array_fill_to(form->heap, &planner->was_factored, (size_t)member->core + 1);
    if (!planner->was_factored.items[member->core]) {
        planner->was_factored.items[member->core] = true;
        return true;
    }
    if (planner->patience.repeats == 0 || is_on_cycle(planner, ordinal)) {
        return false;
    }
    planner->patience.repeats--;
    return true;
}

static bool two_begin_alike(Planner *planner) {
    const NormalForm *form = planner->form;
    interner_clear(&planner->leaders);
    for (uint32_t i = 0; i < form->productions.count; i++) {
        Production leader = form->productions.items[i].production;
        leader.rest = NO_TRAILER;
        intern(form->heap, &planner->leaders, &leader, sizeof leader, NULL);
    }
    return interner_count(&planner->leaders) < form->productions.count;
}

static void find_members(NormalForm *form, Patience patience, const StateLimit *limit) {
    Planner planner = {.form = form, .patience = patience};
    form->members.count = form->ordinals.count = form->unfactored_count = 0;
    add_member(&planner, START_AUXILIARY, 0);
    for (Ordinal member = 0; member < form->members.count; member++) {
        state_limit_check(form->heap, limit, (size_t)member + 1);
        bool is_factored = should_factor(&planner, member);
        form->members.items[member].is_factored = is_factored;
        normal_form_expand(form, member);
        form->unfactored_count += !is_factored && two_begin_alike(&planner);
        if (form->unfactored_count > 0 && patience.gives_up) {
            return;
        }
        for (uint32_t i = 0; i < form->productions.count; i++) {
            add_members(&planner, form->productions.items[i].production.rest, member);
            add_members(&planner, form->productions.items[i].trailer, member);
        }
    }
}

/* A core may come back a few times before its trailers stop changing, so the first try is patient.
 * If that fails there is no third form to be had, and a small grammar serves better. */
NormalForm *normal_form_new(Heap *heap, const ItemTable *table, TokenFactoring tokens,
                            bool keeps_nonterminals, StateLimit limit) {
    NormalForm *form = NEW(heap, NormalForm);
    *form = (NormalForm){.heap = heap,
                         .factoring = factoring_new(heap, table, sets_new(heap)),
                         .tokens = tokens,
                         .keeps_nonterminals = keeps_nonterminals};
    bool is_third = tokens == TOKENS_FACTORED;
    find_members(form, (Patience){3, MANY_REPEATS + table->items.count, is_third}, &limit);
    if (is_third && form->unfactored_count > 0) {
        find_members(form, (Patience){0, FEW_REPEATS + table->items.count / 4, false}, &limit);
    }
    return form;
}
