#include "disambig/search/ll1.h"

#include "generator/analysis/digraph.h"
#include "generator/automata/first.h"

typedef struct Predictor {
    const ItemTable *table;
    SetPool *sets;
    FirstSets first;
    SetId *follows; /* by symbol */
    SetId *exits;   /* by symbol: what follows it, apart from more rounds of its own loop */
} Predictor;

/* Whether the item begins a rule `H : H more` of a helper. */
static bool repeats(const ItemTable *table, ItemId id) {
    const Item *item = &table->items.items[id];
    return item->consumed == 0 && item->next == item_left(table, id) &&
           grammar_symbol_is(table->grammar, item->next, SYMBOL_HELPER);
}

/* In the graph the exits are numbered after the follows. A plain item's successor is the next. */
static void find_follows(Heap *heap, Predictor *predictor) {
    const ItemTable *table = predictor->table;
    uint32_t count = table->grammar->symbols.count;
    Digraph includes = {.heap = heap, .node_count = 2 * count};
    SetId *sets = NEW_ARRAY(heap, SetId, includes.node_count);
    set_draft_add(predictor->sets, END_SYMBOL);
    sets[ACCEPT_SYMBOL] = set_draft_finish(predictor->sets);
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        digraph_add(&includes, symbol, count + symbol);
    }
    for (ItemId id = 0; id < table->items.count; id++) {
        const Item *item = &table->items.items[id];
        if (item_is_complete(item) || symbol_is_token(table->grammar, item->next)) {
            continue;
        }
        DigraphNode node = repeats(table, id) ? item->next : count + item->next;
        sets[node] = set_union(predictor->sets, sets[node], predictor->first.of_item[id + 1]);
        if (predictor->first.is_nullable_item[id + 1]) {
            digraph_add(&includes, node, item_left(table, id));
        }
    }
    digraph_index(&includes);
    digraph_gather(&includes, predictor->sets, sets);
    predictor->follows = sets;
    predictor->exits = sets + count;
}

/* Marks the tokens as taken. False if one was already. */
static bool take_tokens(const Predictor *predictor, SetId tokens, bool *is_taken,
                        SymbolList *taken) {
    FOR_EACH_MEMBER (token, predictor->sets, tokens) {
        if (is_taken[token]) {
            return false;
        }
        is_taken[token] = true;
        taken->items[taken->count++] = token;
    }
    return true;
}

static SetId predicting(const Predictor *predictor, ItemId item) {
    SetId follows = predictor->first.is_nullable_item[item]
                        ? predictor->follows[item_left(predictor->table, item)]
                        : EMPTY_SET;
    return set_union(predictor->sets, predictor->first.of_item[item], follows);
}

/* The choice among a nonterminal's rules, or with `in_loop` that between its repetitions and its
 * exit. `taken` has room for every token. */
static bool is_clear_choice(const Predictor *predictor, SymbolId symbol, bool in_loop,
                            bool *is_taken, SymbolList *taken) {
    const ItemList *starts = &predictor->table->starts.items[symbol];
    bool is_clear = !in_loop || take_tokens(predictor, predictor->exits[symbol], is_taken, taken);
    for (uint32_t i = 0; is_clear && i < starts->count; i++) {
        if (repeats(predictor->table, starts->items[i]) == in_loop) {
            SetId tokens = predicting(predictor, starts->items[i] + in_loop);
            is_clear = take_tokens(predictor, tokens, is_taken, taken);
        }
    }
    while (taken->count > 0) {
        is_taken[array_pop(taken)] = false;
    }
    return is_clear;
}

bool is_ll1_grammar(Heap *heap, const ItemTable *table) {
    Heap *scratch = heap_child(heap);
    const glr_grammar *grammar = table->grammar;
    Predictor predictor = {.table = table, .sets = sets_new(scratch)};
    predictor.first = first_sets(scratch, table, predictor.sets);
    find_follows(scratch, &predictor);
    bool *is_taken = NEW_ARRAY(scratch, bool, grammar->symbols.count);
    SymbolList taken = {0};
    array_reserve(scratch, &taken, grammar->symbols.count);
    bool is_ll1 = true;
    for (SymbolId symbol = 0; is_ll1 && symbol < grammar->symbols.count; symbol++) {
        is_ll1 = is_clear_choice(&predictor, symbol, false, is_taken, &taken) &&
                 (!grammar_symbol_is(grammar, symbol, SYMBOL_HELPER) ||
                  is_clear_choice(&predictor, symbol, true, is_taken, &taken));
    }
    heap_free(scratch);
    return is_ll1;
}
