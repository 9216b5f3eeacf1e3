#include "disambig/search/automaton_index.h"

/* An example with Bison's `error` in it is one that no user can type. */
enum {
    LENGTH_OF_ERROR = 4
};

StateId atlas_target(const Atlas *atlas, StateId state, SymbolId symbol) {
    if (state == atlas->accepted) {
        return symbol == END_SYMBOL ? state : NO_STATE;
    }
    if (symbol == ACCEPT_SYMBOL) {
        return state == START_STATE ? atlas->accepted : NO_STATE;
    }
    return automaton_target(atlas->automaton, state, symbol);
}

Range atlas_reduces(const Atlas *atlas, StateId state) {
    return state == atlas->accepted ? (Range){0, 0} : atlas->automaton->states.items[state].reduces;
}

SetId atlas_only(const Atlas *atlas, SymbolId token) {
    set_draft_add(atlas->sets, token);
    return set_draft_finish(atlas->sets);
}

/* ---- Lengths ---- */

static void measure_helper(Atlas *atlas, SymbolId helper) {
    const glr_grammar *grammar = atlas->table->grammar;
    const RuleList *rules = &grammar->symbols.items[helper].rules;
    for (uint32_t i = 0; i < rules->count; i++) {
        const SymbolList *right = &grammar->rules.items[rules->items[i]].right;
        uint64_t length = 0;
        for (uint32_t j = 0; j < right->count; j++) {
            length += atlas->symbol_lengths[right->items[j]];
        }
        if (length < atlas->symbol_lengths[helper]) {
            atlas->symbol_lengths[helper] = (Cost)length;
            atlas->shortest_rules[helper] = rules->items[i];
        }
    }
}

/* Helpers nest, and only a repetition uses itself, so each is measured after those inside it. */
static void measure_symbols(Atlas *atlas) {
    const glr_grammar *grammar = atlas->table->grammar;
    Digraph uses = {.heap = atlas->heap, .node_count = grammar->symbols.count};
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count; id++) {
        atlas->symbol_lengths[id] = grammar_symbol_is(grammar, id, SYMBOL_HELPER) ? NO_COST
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
            measure_helper(atlas, components.nodes[i]);
        }
    }
    components_release(atlas->heap, &components);
    digraph_release(&uses);
}

static ItemId shortest_successor(const Atlas *atlas, const Item *item) {
    ItemId best = atlas->table->successors.items[item->successors.first];
    FOR_EACH_IN (const ItemId, successor, atlas->table->successors, item->successors) {
        best = atlas->rest_lengths[*successor] < atlas->rest_lengths[best] ? *successor : best;
    }
    return best;
}

/* Successors have higher ids. */
static void measure_items(Atlas *atlas) {
    for (ItemId id = atlas->table->items.count; id-- > 0;) {
        const Item *item = &atlas->table->items.items[id];
        if (!item_is_complete(item)) {
            atlas->rest_lengths[id] = atlas->symbol_lengths[item->next] +
                                      atlas->rest_lengths[shortest_successor(atlas, item)];
        }
    }
}

void atlas_spell(const Atlas *atlas, SymbolId symbol, Text *text) {
    const glr_grammar *grammar = atlas->table->grammar;
    SymbolList pending = {0};
    array_push(text->heap, &pending, symbol);
    while (pending.count > 0) {
        symbol = array_pop(&pending);
        if (grammar_symbol_is(grammar, symbol, SYMBOL_HELPER)) {
            const SymbolList *right = &grammar->rules.items[atlas->shortest_rules[symbol]].right;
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

static void describe_state(Atlas *atlas, StateId state) {
    Landmark *landmark = &atlas->states[state];
    FOR_EACH_TRANSITION (transition, atlas->automaton, state) {
        atlas->states[transition->target].symbol = transition->symbol;
        digraph_add(&atlas->predecessors, transition->target, state);
        if (symbol_is_token(atlas->table->grammar, transition->symbol)) {
            set_draft_add(atlas->sets, transition->symbol);
        }
    }
    landmark->shiftable = set_draft_finish(atlas->sets);
    landmark->distance = state == START_STATE ? 0 : NO_COST;
    landmark->closing = NO_COST;
    landmark->only_opens = true;
    Kernel kernel = automaton_kernel(atlas->automaton, state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        const Item *item = &atlas->table->items.items[kernel.items[i]];
        Cost length = atlas->rest_lengths[kernel.items[i]];
        landmark->closing = length < landmark->closing ? length : landmark->closing;
        landmark->only_opens &= item->consumed == 1 && item->rule != ACCEPT_RULE;
    }
}

static void find_distances(Atlas *atlas) {
    Agenda agenda = {0};
    agenda_add(atlas->heap, &agenda, 0, START_STATE);
    while (agenda.count > 0) {
        Appointment turn = agenda_take(&agenda);
        if (turn.cost > atlas->states[turn.id].distance) {
            continue;
        }
        FOR_EACH_TRANSITION (transition, atlas->automaton, turn.id) {
            Landmark *target = &atlas->states[transition->target];
            Cost distance = turn.cost + atlas->symbol_lengths[transition->symbol];
            if (distance < target->distance) {
                target->distance = distance;
                target->previous = turn.id;
                agenda_add(atlas->heap, &agenda, distance, transition->target);
            }
        }
    }
    array_release(atlas->heap, &agenda);
}

Atlas *atlas_new(Heap *heap, const Automaton *automaton) {
    const glr_grammar *grammar = automaton->grammar;
    StateId accepted = automaton->states.count;
    Atlas *atlas = NEW(heap, Atlas);
    *atlas = (Atlas){.heap = heap,
                     .automaton = automaton,
                     .table = automaton->table,
                     .sets = automaton->sets,
                     .first = first_sets(heap, automaton->table, automaton->sets),
                     .accepted = accepted,
                     .states = NEW_ARRAY(heap, Landmark, (size_t)accepted + 1),
                     .predecessors = {.heap = heap, .node_count = accepted + 1},
                     .symbol_lengths = NEW_ARRAY(heap, Cost, grammar->symbols.count),
                     .shortest_rules = NEW_ARRAY(heap, RuleId, grammar->symbols.count),
                     .rest_lengths = NEW_ARRAY(heap, Cost, automaton->table->items.count)};
    for (SymbolId symbol = 0; symbol < grammar->symbols.count; symbol++) {
        if (symbol_is_token(grammar, symbol)) {
            set_draft_add(atlas->sets, symbol);
        }
    }
    atlas->all_tokens = set_draft_finish(atlas->sets);
    measure_symbols(atlas);
    measure_items(atlas);
    for (StateId state = 0; state < accepted; state++) {
        describe_state(atlas, state);
    }
    atlas->states[accepted].shiftable = atlas_only(atlas, END_SYMBOL);
    digraph_index(&atlas->predecessors);
    find_distances(atlas);
    return atlas;
}

void atlas_add_way_to(const Atlas *atlas, Heap *heap, StateId state, StateList *stack) {
    uint32_t length = 1;
    for (StateId at = state; at != START_STATE; at = atlas->states[at].previous) {
        length++;
    }
    array_append(heap, stack, NULL, length);
    for (uint32_t i = 1; i <= length; i++, state = atlas->states[state].previous) {
        stack->items[stack->count - i] = state;
    }
}

/* ---- Endings ---- */

/* The stack up to `height`, with another state on top. */
typedef struct Summit {
    uint32_t height;
    StateId state;
} Summit;

/* How a summit is reached: by finishing an item of an earlier one. */
typedef struct Descent {
    Cost length;
    InternId from;
    ItemId item;
} Descent;

typedef struct EndingSearch {
    Heap *heap;
    const Atlas *atlas;
    const StateList *stack;
    Interner summits;
    Array(Descent) descents; /* by summit */
    Agenda agenda;
} EndingSearch;

static void reach_summit(EndingSearch *search, Summit summit, Descent descent) {
    bool added = false;
    InternId id = intern(search->heap, &search->summits, &summit, sizeof summit, &added);
    array_fill_to(search->heap, &search->descents, id + 1);
    if (added || descent.length < search->descents.items[id].length) {
        search->descents.items[id] = descent;
        agenda_add(search->heap, &search->agenda, descent.length, id);
    }
}

static void finish_each_item(EndingSearch *search, Appointment turn, Summit summit) {
    const Atlas *atlas = search->atlas;
    Kernel kernel = automaton_kernel(atlas->automaton, summit.state);
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemId item = kernel.items[i];
        uint32_t height = summit.height + 1 - atlas->table->items.items[item].consumed;
        StateId target =
            atlas_target(atlas, search->stack->items[height - 1], item_left(atlas->table, item));
        if (target != NO_STATE) {
            reach_summit(search, (Summit){height, target},
                         (Descent){turn.cost + atlas->rest_lengths[item], turn.id, item});
        }
    }
}

static void add_rests(const EndingSearch *search, InternId last, Heap *heap, SymbolList *symbols) {
    const Item *items = search->atlas->table->items.items;
    ItemList finished = {0};
    for (InternId id = last; id != 0; id = search->descents.items[id].from) {
        array_push(search->heap, &finished, search->descents.items[id].item);
    }
    while (finished.count > 0) {
        for (const Item *item = &items[array_pop(&finished)]; !item_is_complete(item);
             item = &items[shortest_successor(search->atlas, item)]) {
            array_push(heap, symbols, item->next);
        }
    }
}

bool atlas_add_ending(const Atlas *atlas, Heap *heap, const StateList *stack, SymbolList *symbols) {
    EndingSearch search = {.heap = heap_child(heap), .atlas = atlas, .stack = stack};
    reach_summit(&search, (Summit){stack->count - 1, array_last(stack)}, (Descent){0});
    bool is_found = false;
    while (search.agenda.count > 0 && !is_found) {
        Appointment turn = agenda_take(&search.agenda);
        Summit summit = *(const Summit *)interner_key(&search.summits, turn.id);
        is_found = summit.state == atlas->accepted;
        if (is_found) {
            add_rests(&search, turn.id, heap, symbols);
        } else if (turn.cost == search.descents.items[turn.id].length) {
            finish_each_item(&search, turn, summit);
        }
    }
    heap_free(search.heap);
    return is_found;
}
