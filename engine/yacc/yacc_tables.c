#include "engine/yacc/yacc_tables.h"

typedef struct Loaded {
    glr_tables *tables;
    bool skips_chains;
    YaccTables *result;
} Loaded;

static void add_steps(void *context) {
    Loaded *loaded = (Loaded *)context;
    Heap *heap = loaded->tables->heap;
    loaded->result = NEW(heap, YaccTables);
    loaded->result->steps = (Steps){.heap = heap,
                                    .tables = loaded->tables,
                                    .skips_chains = loaded->skips_chains,
                                    .takes_defaults = true};
    steps_reset(&loaded->result->steps);
}

YaccTables *yacc_tables_new(const uint32_t *words, size_t count, bool skips_chains) {
    Loaded loaded = {NULL, skips_chains, NULL};
    if (glr_tables_load(words, count, NULL, NULL, &loaded.tables) == GLR_OK &&
        heap_run(loaded.tables->heap, add_steps, &loaded) == GLR_OK) {
        return loaded.result;
    }
    glr_tables_free(loaded.tables);
    return NULL;
}

void yacc_tables_free(YaccTables *tables) {
    heap_free(tables->steps.heap);
}

/* To Yacc, accepting is shifting the end of input, so it is no rival of that. */
static YaccAction action_on_token(Steps *steps, StateId state, SymbolId token) {
    Choices choices = steps_choices(steps, state, token);
    bool accepts = choices.count > 0 && choices.reductions[0] == ACCEPT_RULE;
    YaccAction action = {YACC_ERROR, state, 0, NO_ROW};
    if (choices.count + (choices.shift != NO_STATE && !accepts) > 1) {
        action.verb = YACC_CONFLICT;
    } else if (choices.count > 0) {
        action.verb = accepts ? YACC_ACCEPT : YACC_REDUCE;
        action.target = choices.reductions[0];
    } else if (choices.shift != NO_STATE) {
        action.verb = YACC_SHIFT;
        action.target = choices.shift;
    }
    return action;
}

typedef struct Query {
    YaccTables *tables;
    SymbolId symbol;
    YaccAction action;
    const StateId *states;
    size_t height;
} Query;

static void find_action(void *context) {
    Query *query = (Query *)context;
    Steps *steps = &query->tables->steps;
    const glr_tables *tables = steps->tables;
    YaccAction *action = &query->action;
    SymbolId symbol = query->symbol;
    bool is_any = symbol == steps_any_token(steps);
    if (!is_any && symbol != ACCEPT_SYMBOL && !tables_symbol_is(tables, symbol, SYMBOL_TOKEN)) {
        action->verb = YACC_SHIFT;
        action->target = steps_target(steps, action->state, symbol);
        action->row = steps_goto(steps, action->state, symbol);
        return;
    }
    Row row = action->row != NO_ROW ? action->row : steps_plain_row(steps, action->state);
    StateId state = row == NO_ROW ? action->state : steps_cell(steps, row, symbol).state;
    DefaultReduction entry = tables->defaults.items[state];
    if (is_any) {
        YaccVerb verb = entry.reduction == ACCEPT_RULE ? YACC_ERROR : YACC_REDUCE;
        *action = (YaccAction){entry.is_immediate ? verb : YACC_READ, state, entry.reduction, row};
        return;
    }
    *action = action_on_token(steps, state, symbol);
    if (action->verb == YACC_SHIFT) {
        action->row = steps_plain_row(steps, action->target);
    }
}

YaccAction yacc_action(YaccTables *tables, Row row, StateId state, SymbolId symbol) {
    state = row == NO_ROW ? state : steps_row_state(&tables->steps, row);
    Query query = {tables, symbol, {YACC_ERROR, state, 0, row}, NULL, 0};
    if (heap_run(tables->steps.heap, find_action, &query) != GLR_OK) {
        query.action.verb = YACC_NO_MEMORY;
    }
    return query.action;
}

bool yacc_expects(const YaccTables *tables, StateId state, SymbolId token) {
    const glr_tables *plain = tables->steps.tables;
    StateEntry entry = plain->states.items[state];
    bool expects = tables_target(plain, entry, token) != NO_STATE;
    for (uint32_t i = 0; i < entry.reduce_actions.count; i++) {
        ReduceAction action = plain->reduce_actions.items[entry.reduce_actions.first + i];
        expects |= tables_reduces_on(plain, action, token) &&
                   (action.reduction == ACCEPT_RULE ||
                    action.reduction != plain->defaults.items[state].reduction);
    }
    return expects;
}

/* The stack is the caller's states up to `height`, and then those in `tried`. */
static void try_token(void *context) {
    Query *query = (Query *)context;
    YaccTables *own = query->tables;
    const glr_tables *tables = own->steps.tables;
    own->tried.count = 0;
    query->action = action_on_token(&own->steps, query->states[query->height - 1], query->symbol);
    while (query->action.verb == YACC_REDUCE) {
        /* Empty rules that pile up past this would do so for ever. */
        heap_check(own->steps.heap,
                   own->tried.count > tables->states.count ? GLR_NO_MEMORY : GLR_OK);
        const RuleEntry *rule = &tables->rules.items[query->action.target];
        uint32_t popped =
            rule->right.count < own->tried.count ? rule->right.count : own->tried.count;
        own->tried.count -= popped;
        query->height -= rule->right.count - popped;
        StateId below =
            own->tried.count ? array_last(&own->tried) : query->states[query->height - 1];
        StateId state = steps_target(&own->steps, below, rule->left);
        array_push(own->steps.heap, &own->tried, state);
        query->action = action_on_token(&own->steps, state, query->symbol);
    }
}

YaccVerb yacc_try(YaccTables *tables, const StateId *states, size_t height, SymbolId token) {
    Query query = {tables, token, {YACC_ERROR, 0, 0, NO_ROW}, states, height};
    if (token != ACCEPT_SYMBOL && heap_run(tables->steps.heap, try_token, &query) != GLR_OK) {
        return YACC_NO_MEMORY;
    }
    return query.action.verb == YACC_ERROR ? YACC_ERROR : YACC_SHIFT;
}
