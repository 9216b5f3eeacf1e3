#include "disambig/search/automaton_index.h"

/* An example with Bison's `error` in it is one that no user can type. */
enum {
    LENGTH_OF_ERROR = 4
};

StateId index_target(const AutomatonIndex *index, StateId state, SymbolId symbol) {
    if (state == index->accepted) {
        return symbol == END_SYMBOL ? state : NO_STATE;
    }
    if (symbol == ACCEPT_SYMBOL) {
        return state == START_STATE ? index->accepted : NO_STATE;
    }
    return automaton_target(index->automaton, state, symbol);
}

Range index_reduces(const AutomatonIndex *index, StateId state) {
    return state == index->accepted ? (Range){0, 0} : index->automaton->states.items[state].reduces;
}

SetId index_token_set(const AutomatonIndex *index, SymbolId token) {
    set_draft_add(index->sets, token);
    return set_draft_finish(index->sets);
}

/* ---- Lengths ---- */

static void measure_helper(AutomatonIndex *index, SymbolId helper) {
    const glr_grammar *grammar = index->table->grammar;
    const RuleList *rules = &grammar->symbols.items[helper].rules;
    for (uint32_t i = 0; i < rules->count; i++) {
        const SymbolList *right = &grammar->rules.items[rules->items[i]].right;
        uint64_t length = 0;
        for (uint32_t j = 0; j < right->count; j++) {
            length += index->symbol_lengths[right->items[j]];
        }
        if (length < index->symbol_lengths[helper]) {
            index->symbol_lengths[helper] = (Cost)length;
            index->shortest_rules[helper] = rules->items[i];
        }
    }
}

/* Helpers nest, and only a repetition uses itself, so each is measured after those inside it. */
static void measure_symbols(AutomatonIndex *index) {
    const glr_grammar *grammar = index->table->grammar;
    Digraph uses = {.heap = index->heap, .node_count = grammar->symbols.count};
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count; id++) {
        index->symbol_lengths[id] = grammar_symbol_is(grammar, id, SYMBOL_HELPER) ? NO_COST
                                    : grammar_symbol_is(grammar, id, SYMBOL_UNLISTED)
                                        ? LENGTH_OF_ERROR
                                        : id != ACCEPT_SYMBOL;
    }
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        bool is_helper = grammar_symbol_is(grammar, rule->left, SYMBOL_HELPER);
        for (uint32_t i = 0; is_helper && i < rule->right.count; i++) {
            digraph_add(&uses, rule->left, rule->right.items[i]);
        }
    }
    digraph_index(&uses);
    Components components = digraph_components(&uses);
    for (uint32_t i = 0; i < uses.node_count; i++) {
        if (grammar_symbol_is(grammar, components.nodes[i], SYMBOL_HELPER)) {
            measure_helper(index, components.nodes[i]);
        }
    }
    components_release(index->heap, &components);
    digraph_release(&uses);
}

static ItemId shortest_successor(const AutomatonIndex *index, const Item *item) {
    ItemId best = index->table->successors.items[item->successors.first];
    FOR_EACH_IN (const ItemId, successor, index->table->successors, item->successors) {
        best = index->rest_lengths[*successor] < index->rest_lengths[best] ? *successor : best;
    }
    return best;
}

static void measure_items(AutomatonIndex *index) {
    for (ItemId id = index->table->items.count; id-- > 0;) {
        const Item *item = &index->table->items.items[id];
        if (!item_is_complete(item)) {
            ASSERT(shortest_successor(index, item) > id);
            index->rest_lengths[id] = index->symbol_lengths[item->next] +
                                      index->rest_lengths[shortest_successor(index, item)];
        }
    }
}

void index_spell(const AutomatonIndex *index, SymbolId symbol, Text *text) {
    const glr_grammar *grammar = index->table->grammar;
    SymbolList pending = {0};
    array_push(text->heap, &pending, symbol);
    while (pending.count > 0) {
        symbol = array_pop(&pending);
        if (grammar_symbol_is(grammar, symbol, SYMBOL_HELPER)) {
            const SymbolList *right = &grammar->rules.items[index->shortest_rules[symbol]].right;
            for (uint32_t i = right->count; i-- > 0;) {
                array_push(text->heap, &pending, right->items[i]);
            }
        } else if (symbol != END_SYMBOL) {
            text_format(text, " %s", grammar->symbols.items[symbol].name);
        }
    }
    array_release(text->heap, &pending);
}

/* ---- States ---- */

static void describe_state(AutomatonIndex *index, StateId state) {
    StateInfo *info = &index->states[state];
    FOR_EACH_TRANSITION (transition, index->automaton, state) {
        index->states[transition->target].symbol = transition->symbol;
        digraph_add(&index->predecessors, transition->target, state);
        if (symbol_is_token(index->table->grammar, transition->symbol)) {
            set_draft_add(index->sets, transition->symbol);
        }
    }
    info->shiftable = set_draft_finish(index->sets);
    info->distance = state == START_STATE ? 0 : NO_COST;
    info->closing = NO_COST;
    info->only_opens = true;
    Kernel kernel = automaton_kernel(index->automaton, state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        const Item *item = &index->table->items.items[kernel.items[i]];
        Cost length = index->rest_lengths[kernel.items[i]];
        info->closing = length < info->closing ? length : info->closing;
        info->only_opens &= item->consumed == 1 && item->rule != ACCEPT_RULE;
    }
}

static void find_distances(AutomatonIndex *index) {
    Agenda agenda = {0};
    agenda_add(index->heap, &agenda, 0, START_STATE);
    while (agenda.count > 0) {
        AgendaItem turn = agenda_take(&agenda);
        if (turn.cost > index->states[turn.id].distance) {
            continue;
        }
        FOR_EACH_TRANSITION (transition, index->automaton, turn.id) {
            StateInfo *target = &index->states[transition->target];
            Cost distance = turn.cost + index->symbol_lengths[transition->symbol];
            if (distance < target->distance) {
                target->distance = distance;
                target->previous = turn.id;
                agenda_add(index->heap, &agenda, distance, transition->target);
            }
        }
    }
    array_release(index->heap, &agenda);
}

AutomatonIndex *automaton_index_new(Heap *heap, const Automaton *automaton) {
    const glr_grammar *grammar = automaton->grammar;
    StateId accepted = automaton->states.count;
    AutomatonIndex *index = NEW(heap, AutomatonIndex);
    *index = (AutomatonIndex){.heap = heap,
                              .automaton = automaton,
                              .table = automaton->table,
                              .sets = automaton->sets,
                              .first = first_sets(heap, automaton->table, automaton->sets),
                              .accepted = accepted,
                              .states = NEW_ARRAY(heap, StateInfo, (size_t)accepted + 1),
                              .predecessors = {.heap = heap, .node_count = accepted + 1},
                              .symbol_lengths = NEW_ARRAY(heap, Cost, grammar->symbols.count),
                              .shortest_rules = NEW_ARRAY(heap, RuleId, grammar->symbols.count),
                              .rest_lengths = NEW_ARRAY(heap, Cost, automaton->table->items.count)};
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (symbol_is_token(grammar, symbol)) {
            set_draft_add(index->sets, symbol);
        }
    }
    index->all_tokens = set_draft_finish(index->sets);
    measure_symbols(index);
    measure_items(index);
    for (StateId state = 0; state < accepted; state++) {
        describe_state(index, state);
    }
    index->states[accepted].shiftable = index_token_set(index, END_SYMBOL);
    digraph_index(&index->predecessors);
    find_distances(index);
    return index;
}

void index_add_way_to(const AutomatonIndex *index, Heap *heap, StateId state, StateList *stack) {
    uint32_t length = 1;
    for (StateId at = state; at != START_STATE; at = index->states[at].previous) {
        length++;
    }
    array_append(heap, stack, NULL, length);
    for (uint32_t i = 1; i <= length; i++, state = index->states[state].previous) {
        stack->items[stack->count - i] = state;
    }
}

/* ---- Endings ---- */

/* The stack up to `height`, with another state on top. */
typedef struct StackTop {
    uint32_t height;
    StateId state;
} StackTop;

/* How a stack top is reached: by finishing an item of an earlier one. */
typedef struct Completion {
    Cost length;
    InternId from;
    ItemId item;
} Completion;

typedef struct EndingSearch {
    Heap *heap;
    const AutomatonIndex *index;
    const StateList *stack;
    Interner tops;
    Array(Completion) completions; /* by top */
    Agenda agenda;
} EndingSearch;

static void reach_top(EndingSearch *search, StackTop top, Completion completion) {
    bool added = false;
    InternId id = intern(search->heap, &search->tops, &top, sizeof top, &added);
    array_fill_to(search->heap, &search->completions, id + 1);
    if (added || completion.length < search->completions.items[id].length) {
        search->completions.items[id] = completion;
        agenda_add(search->heap, &search->agenda, completion.length, id);
    }
}

static void finish_each_item(EndingSearch *search, AgendaItem turn, StackTop top) {
    const AutomatonIndex *index = search->index;
    Kernel kernel = automaton_kernel(index->automaton, top.state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemId item = kernel.items[i];
        ASSERT(index->table->items.items[item].consumed <= top.height);
        uint32_t height = top.height + 1 - index->table->items.items[item].consumed;
        StateId target =
            index_target(index, search->stack->items[height - 1], item_left(index->table, item));
        if (target != NO_STATE) {
            reach_top(search, (StackTop){height, target},
                      (Completion){turn.cost + index->rest_lengths[item], turn.id, item});
        }
    }
}

static void add_rests(const EndingSearch *search, InternId last, Heap *heap, SymbolList *symbols) {
    const Item *items = search->index->table->items.items;
    ItemList finished = {0};
    for (InternId id = last; id != 0; id = search->completions.items[id].from) {
        array_push(search->heap, &finished, search->completions.items[id].item);
    }
    while (finished.count > 0) {
        for (const Item *item = &items[array_pop(&finished)]; !item_is_complete(item);
             item = &items[shortest_successor(search->index, item)]) {
            array_push(heap, symbols, item->next);
        }
    }
}

bool index_add_ending(const AutomatonIndex *index, Heap *heap, const StateList *stack,
                      SymbolList *symbols) {
    EndingSearch search = {.heap = heap_child(heap), .index = index, .stack = stack};
    reach_top(&search, (StackTop){stack->count - 1, array_last(stack)}, (Completion){0});
    bool is_found = false;
    while (search.agenda.count > 0 && !is_found) {
        AgendaItem turn = agenda_take(&search.agenda);
        StackTop top = *(const StackTop *)interner_key(&search.tops, turn.id);
        is_found = top.state == index->accepted;
        if (is_found) {
            add_rests(&search, turn.id, heap, symbols);
        } else if (turn.cost == search.completions.items[turn.id].length) {
            finish_each_item(&search, turn, top);
        }
    }
    heap_free(search.heap);
    return is_found;
}
