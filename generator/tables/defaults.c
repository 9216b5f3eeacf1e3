/* Yacc's default reductions, chosen as Bison chooses them. */
#include "generator/automata/lookaheads.h"
#include "generator/tables/build.h"

/* The tokens on which a state does one thing or another. */
typedef struct Survey {
    SetId taken;      /* by a shift, by accepting, or by an earlier reduction */
    SetId unsettled;  /* by some reduction, before precedence */
    ReductionId best; /* that with the most tokens */
    SetId best_tokens;
    bool has_conflict;
} Survey;

static SetId copy_set(SetPool *pool, const SetPool *source, SetId set) {
    FOR_EACH_MEMBER (member, source, set) {
        set_draft_add(pool, member);
    }
    return set_draft_finish(pool);
}

static uint32_t set_size(const SetPool *pool, SetId set) {
    uint32_t size = 0;
    FOR_EACH_MEMBER (member, pool, set) {
        size++;
    }
    return size;
}

static Survey survey_state(SetPool *pool, const Automaton *automaton, StateId state) {
    Survey survey = {0};
    FOR_EACH_TRANSITION (transition, automaton, state) {
        if (grammar_symbol_is(automaton->grammar, transition->symbol, SYMBOL_TOKEN)) {
            set_draft_add(pool, transition->symbol);
        }
    }
    survey.taken = set_draft_finish(pool);
    FOR_EACH_REDUCE (reduce, automaton, state) {
        ReductionId reduction = automaton->table->items.items[reduce->item].reduction;
        SetId all = copy_set(pool, automaton->sets, reduce->lookaheads);
        SetId unsettled = lookaheads_of_item(automaton, state, reduce->item);
        SetId own = set_difference(pool, all, survey.taken);
        if (automaton->table->items.items[reduce->item].rule != ACCEPT_RULE &&
            set_size(pool, own) > set_size(pool, survey.best_tokens)) {
            survey.best = reduction;
            survey.best_tokens = own;
        }
        survey.has_conflict |= own != all;
        survey.taken = set_union(pool, survey.taken, all);
        survey.unsettled = set_union(
            pool, survey.unsettled,
            unsettled == reduce->lookaheads ? all : copy_set(pool, automaton->sets, unsettled));
    }
    return survey;
}

/* Its one item that is complete has no rival, even before precedence. */
static bool is_consistent(const Automaton *automaton, StateId state, Survey survey) {
    Kernel kernel = automaton_kernel(automaton, state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        const Item *item = &automaton->table->items.items[kernel.items[i]];
        if (!item_is_complete(item) &&
            grammar_symbol_is(automaton->grammar, item->next, SYMBOL_TOKEN)) {
            return false;
        }
    }
    return automaton->states.items[state].reduces.count == 1 &&
           survey.taken == survey.best_tokens && survey.unsettled == survey.best_tokens;
}

static SymbolId find_error_token(const Automaton *automaton) {
    SymbolId error = grammar_find_symbol(automaton->grammar, "error");
    bool is_yaccs =
        error != GLR_NO_SYMBOL && grammar_symbol_is(automaton->grammar, error, SYMBOL_UNLISTED);
    for (StateId state = 0; is_yaccs && state < automaton->states.count; state++) {
        if (automaton_target(automaton, state, error) != NO_STATE) {
            return error;
        }
    }
    return END_SYMBOL;
}

void fill_defaults(Heap *heap, glr_tables *tables, const Automaton *automaton, Defaults where) {
    tables->error_token = find_error_token(automaton);
    if (where == DEFAULTS_FOR_ERROR_RULES && tables->error_token == END_SYMBOL) {
        return;
    }
    Heap *scratch = heap_child(heap);
    SetPool *pool = sets_new(scratch);
    SetStore store = {.heap = scratch, .pool = pool};
    tables->defaults.count = 0;
    for (StateId state = 0; state < automaton->states.count; state++) {
        Survey survey = survey_state(pool, automaton, state);
        if (where == DEFAULTS_NOWHERE || tables_error_target(tables, state) != NO_STATE ||
            (where == DEFAULTS_WHERE_CONSISTENT && !is_consistent(automaton, state, survey))) {
            survey.best = ACCEPT_RULE;
            survey.best_tokens = EMPTY_SET;
        }
        SetId refused = survey.best == ACCEPT_RULE
                            ? EMPTY_SET
                            : set_difference(pool, survey.unsettled, survey.taken);
        DefaultReduction entry = {survey.best,
                                  survey.taken == survey.best_tokens && refused == EMPTY_SET &&
                                      !survey.has_conflict,
                                  set_store(&store, refused)};
        entry.refused.first += tables->lookahead_words.count;
        array_push(tables->heap, &tables->defaults, entry);
    }
    array_append(tables->heap, &tables->lookahead_words, store.words.items, store.words.count);
    heap_free(scratch);
}
