/* The cells of growing tables: LR(0) states over prefixes, with SLR lookaheads.
 *
 * A cell leaves out each action that priorities are sure to punish, which makes operator
 * expressions deterministic. The engine's priority filter drops any wrong tree that is still built.
 */
#include "generator/growth/relation.h"

#include <stdlib.h>

static const Prefix *prefix_of(const glr_growing *growing, PrefixId prefix) {
    return &growing->prefixes.all.items[prefix];
}

static RuleId rule_at(const glr_growing *growing, PassageId passage) {
    return growing->prefixes.passages.items[passage].rule;
}

static bool is_left_open(const Prefix *prefix) {
    return prefix->length == 1 && prefix->last == prefix->left;
}

/* Whether the operand just read may start a node of `rule`, for all that the kernel's other
 * prefixes care. Each of those was waiting for that operand, or for a node that starts with it. */
static bool may_take_operand(glr_growing *growing, PrefixId opening, RuleId rule) {
    const PrefixList *kernel = &growing->cells.kernel;
    for (uint32_t i = 0; i < kernel->count; i++) {
        const Prefix *waiting = prefix_of(growing, kernel->items[i]);
        if (kernel->items[i] == opening) {
            continue;
        }
        if (waiting->continuing != NO_PASSAGE || waiting->left != waiting->last) {
            return true;
        }
        FOR_EACH_PASSAGE(passage, &growing->prefixes, waiting->complete) {
            if (relation_may_start_last(growing, rule, rule_at(growing, passage))) {
                return true;
            }
        }
    }
    return false;
}

/* Overloads get one answer, so only the first of a run is asked about. */
static bool are_alike(const glr_growing *growing, RuleId rule, RuleId other) {
    return other != GLR_NO_RULE && growing->is_mixfix && !growing->foresight.may_end &&
           growing->rules.items[rule].level == growing->rules.items[other].level &&
           growing->grammar->rules.items[rule].right.count ==
               growing->grammar->rules.items[other].right.count;
}

static bool any_may_take_operand(glr_growing *growing, PrefixId opening, PassageId first) {
    RuleId asked = GLR_NO_RULE;
    FOR_EACH_PASSAGE(passage, &growing->prefixes, first) {
        RuleId rule = rule_at(growing, passage);
        if (!are_alike(growing, rule, asked) && may_take_operand(growing, opening, rule)) {
            return true;
        }
        asked = rule;
    }
    return false;
}

/* Whether a prefix of the kernel goes on to its `child`. */
static bool may_extend(glr_growing *growing, PrefixId parent, PrefixId child) {
    const Prefix *longer = prefix_of(growing, child);
    if (!is_left_open(prefix_of(growing, parent))) {
        return !prefix_is_dormant(longer);
    }
    return any_may_take_operand(growing, parent, longer->continuing) ||
           any_may_take_operand(growing, parent, longer->complete);
}

static void predict_after(glr_growing *growing, PrefixId parent) {
    Cells *cells = &growing->cells;
    for (PrefixId child = prefix_of(growing, parent)->first_expecting; child != NO_PREFIX;
         child = prefix_of(growing, child)->next_expecting) {
        SymbolId expected = prefix_of(growing, child)->last;
        array_fill_to(growing->heap, &cells->is_predicted, expected + 1);
        if (!cells->is_predicted.items[expected] && may_extend(growing, parent, child)) {
            cells->is_predicted.items[expected] = true;
            array_push(growing->heap, &cells->predicted, expected);
        }
    }
}

static SetId predict(glr_growing *growing) {
    Cells *cells = &growing->cells;
    for (uint32_t i = 0; i < cells->kernel.count; i++) {
        predict_after(growing, cells->kernel.items[i]);
    }
    for (uint32_t i = 0; i < cells->predicted.count; i++) {
        PrefixId root = prefixes_root(&growing->prefixes, cells->predicted.items[i]);
        if (root != NO_PREFIX) {
            predict_after(growing, root);
        }
    }
    while (cells->predicted.count) {
        SymbolId symbol = array_pop(&cells->predicted);
        cells->is_predicted.items[symbol] = false;
        set_draft_add(cells->sets, symbol);
    }
    return set_draft_finish(cells->sets);
}

/* Whether a change since `as_of` may have altered what the kernel predicts. */
static bool is_touched(const glr_growing *growing, Generation as_of) {
    const PrefixList *kernel = &growing->cells.kernel;
    bool touched = as_of == 0 || growing->prefixes.roots_changed > as_of;
    for (uint32_t i = 0; i < kernel->count && !touched; i++) {
        const Prefix *prefix = prefix_of(growing, kernel->items[i]);
        /* What juxtaposition predicts depends on priorities, and so on every rule involved. */
        touched = prefix->changed > as_of ||
                  (is_left_open(prefix) && prefix->first_expecting != NO_PREFIX &&
                   as_of != growing->tables->growth.generation);
    }
    return touched;
}

/* Fills `kernel`, and returns the nonterminals that it predicts. */
static SetId enter_state(glr_growing *growing, StateId state) {
    Cells *cells = &growing->cells;
    cells->kernel.count = 0;
    array_append(growing->heap, &cells->kernel, interner_key(&cells->kernels, state),
                 interner_key_size(&cells->kernels, state) / sizeof(PrefixId));
    cells->enclosure.of_others = array_pop(&cells->kernel);
    cells->enclosure.of_operand = array_pop(&cells->kernel);
    GrownState *grown = &cells->states.items[state];
    if (is_touched(growing, grown->as_of)) {
        *grown = (GrownState){predict(growing), growing->tables->growth.generation};
    }
    return grown->predicted;
}

static StateId state_of_target(glr_growing *growing) {
    Cells *cells = &growing->cells;
    qsort(cells->target.items, cells->target.count, sizeof(PrefixId), compare_ids);
    array_push(growing->heap, &cells->target, cells->target_enclosure.of_operand);
    array_push(growing->heap, &cells->target, cells->target_enclosure.of_others);
    StateId state = intern(growing->heap, &cells->kernels, cells->target.items,
                           cells->target.count * sizeof(PrefixId), NULL);
    array_fill_to(growing->heap, &cells->states, state + 1);
    array_fill_to(growing->tables->heap, &growing->tables->states, state + 1);
    return state;
}

static SetId enclosure_of(const glr_growing *growing, PrefixId prefix) {
    return is_left_open(prefix_of(growing, prefix)) ? growing->cells.enclosure.of_operand
                                                    : growing->cells.enclosure.of_others;
}

/* Of a phrase that starts in this state. */
static SetId enclosure_ahead(glr_growing *growing) {
    Cells *cells = &growing->cells;
    SetId found = EMPTY_SET;
    for (uint32_t i = 0; growing->is_mixfix && i < cells->kernel.count; i++) {
        PrefixId child =
            prefixes_child(&growing->prefixes, cells->kernel.items[i], growing->grammar->start);
        if (child != NO_PREFIX && prefix_of(growing, child)->continuing != NO_PASSAGE) {
            set_draft_add(cells->sets, child);
            found = set_union(cells->sets, found, set_draft_finish(cells->sets));
        }
        if (child != NO_PREFIX && prefix_of(growing, child)->complete != NO_PASSAGE) {
            found = set_union(cells->sets, found, enclosure_of(growing, cells->kernel.items[i]));
        }
    }
    return found;
}

static void add_target(glr_growing *growing, PrefixId prefix, SetId enclosure) {
    Cells *cells = &growing->cells;
    const Prefix *added = prefix_of(growing, prefix);
    SetId *own = is_left_open(added) ? &cells->target_enclosure.of_operand
                                     : &cells->target_enclosure.of_others;
    *own = set_union(cells->sets, *own, enclosure);
    array_push(growing->heap, &cells->target, prefix);
}

static void find_target(glr_growing *growing, SetId predicted, SymbolId symbol) {
    Cells *cells = &growing->cells;
    cells->target.count = 0;
    cells->target_enclosure = (Enclosure){EMPTY_SET, EMPTY_SET};
    for (uint32_t i = 0; i < cells->kernel.count; i++) {
        PrefixId child = prefixes_child(&growing->prefixes, cells->kernel.items[i], symbol);
        if (child != NO_PREFIX && may_extend(growing, cells->kernel.items[i], child)) {
            add_target(growing, child, enclosure_of(growing, cells->kernel.items[i]));
        }
    }
    for (PrefixId id = prefixes_first_opening(&growing->prefixes, symbol); id != NO_PREFIX;
         id = prefix_of(growing, id)->next_opening) {
        const Prefix *opening = prefix_of(growing, id);
        if (!prefix_is_dormant(opening) && set_has(cells->sets, predicted, opening->left)) {
            add_target(growing, id, enclosure_ahead(growing));
        }
    }
}

typedef struct Candidate {
    glr_growing *growing;
    RuleId rule;
    SetId enclosure;
} Candidate;

static bool is_enclosed_by(const Candidate *candidate, RuleId parent, uint32_t position) {
    glr_growing *growing = candidate->growing;
    PrefixId prefix = prefixes_of_rule(&growing->prefixes, parent, position + 1);
    return set_has(growing->cells.sets, candidate->enclosure, prefix);
}

static bool may_end_place(void *context, RuleId parent, uint32_t position) {
    const Candidate *candidate = context;
    return (position == 0 || !candidate->growing->is_mixfix ||
            is_enclosed_by(candidate, parent, position)) &&
           relation_may_end(candidate->growing, candidate->rule, parent, position);
}

static void add_reductions(glr_growing *growing, PrefixId prefix, SymbolId token) {
    Candidate candidate = {growing, GLR_NO_RULE, enclosure_of(growing, prefix)};
    bool is_allowed = false;
    FOR_EACH_PASSAGE(passage, &growing->prefixes, prefix_of(growing, prefix)->complete) {
        RuleId rule = rule_at(growing, passage);
        if (!are_alike(growing, rule, candidate.rule)) {
            candidate.rule = rule;
            is_allowed = follow_allows(&growing->follow, prefix_of(growing, prefix)->left, token,
                                       may_end_place, &candidate);
        }
        if (is_allowed && !growing->rules.items[rule].is_hidden) {
            array_push(growing->heap, &growing->cells.actions.reductions, rule);
        }
    }
}

static void find_reductions(glr_growing *growing, SetId predicted, SymbolId token) {
    Cells *cells = &growing->cells;
    for (uint32_t i = 0; i < cells->kernel.count; i++) {
        add_reductions(growing, cells->kernel.items[i], token);
    }
    FOR_EACH_MEMBER (symbol, cells->sets, predicted) {
        PrefixId root = follow_is_nullable(&growing->follow, symbol)
                            ? prefixes_root(&growing->prefixes, symbol)
                            : NO_PREFIX;
        if (root != NO_PREFIX) {
            add_reductions(growing, root, token);
        }
    }
}

static void settle_conflict(glr_growing *growing) {
    ItemTable *items = growing->cells.items;
    ItemList *reductions = &growing->cells.actions.reductions;
    qsort(reductions->items, reductions->count, sizeof(RuleId), compare_ids);
    while (items->items.count <= array_last(reductions)) {
        RuleId rule = items->items.count;
        array_push(items->heap, &items->items,
                   (Item){.rule = rule, .next = GLR_NO_SYMBOL, .reduction = rule});
    }
    precedence_settle(items, growing->flags & GLR_YACC ? SETTLE_AS_YACC : SETTLE_BY_PRECEDENCE,
                      &growing->cells.actions);
}

/* The tables hold one cell at a time, with a set of lookaheads that has every symbol. */
static StateEntry store_actions(glr_growing *growing) {
    glr_tables *tables = growing->tables;
    const Conflict *actions = &growing->cells.actions;
    tables->transitions.count = tables->reduce_actions.count = 0;
    if (actions->shifts) {
        Transition transition = {actions->token, state_of_target(growing)};
        array_push(tables->heap, &tables->transitions, transition);
    }
    while (tables->lookahead_words.count <= actions->token / WORD_BITS) {
        array_push(tables->heap, &tables->lookahead_words, UINT32_MAX);
    }
    for (uint32_t i = 0; i < actions->reductions.count; i++) {
        array_push(
            tables->heap, &tables->reduce_actions,
            (ReduceAction){actions->reductions.items[i], {0, tables->lookahead_words.count}});
    }
    return (StateEntry){{0, tables->transitions.count}, {0, tables->reduce_actions.count}, true};
}

typedef struct CellSearch {
    glr_growing *growing;
    StateId state;
    SymbolId symbol;
    StateEntry *entry;
} CellSearch;

static void search_cell(void *context) {
    const CellSearch *search = context;
    glr_growing *growing = search->growing;
    Conflict *actions = &growing->cells.actions;
    SetId predicted = enter_state(growing, search->state);
    find_target(growing, predicted, search->symbol);
    actions->token = search->symbol;
    actions->shifts = growing->cells.target.count > 0;
    actions->reductions.count = 0;
    if (symbol_is_token(growing->grammar, search->symbol)) {
        find_reductions(growing, predicted, search->symbol);
    }
    if (actions->shifts + actions->reductions.count > 1) {
        settle_conflict(growing);
    }
    *search->entry = store_actions(growing);
}

static glr_status find_actions(void *context, StateId state, SymbolId symbol, StateEntry *entry) {
    return growing_run(context, search_cell, &(CellSearch){context, state, symbol, entry});
}

void cells_start(glr_growing *growing) {
    Cells *cells = &growing->cells;
    cells->sets = sets_new(growing->heap);
    cells->target_enclosure = (Enclosure){EMPTY_SET, EMPTY_SET};
    cells->items = items_new(growing->heap, growing->grammar);
    array_push(growing->heap, &cells->target, prefixes_root(&growing->prefixes, ACCEPT_SYMBOL));
    state_of_target(growing);
    growing->tables->growth.find_actions = find_actions;
}
