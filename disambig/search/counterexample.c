/* Take the conflict on the second "+" of   e : e "+" e | "n"   with a state for each symbol shown.
 *
 *     first parser   second parser   beneath both
 *     e              e               a set of states   the conflict: one reduces, one will shift
 *     e + e          e + e           a set             the reduction needs two states from beneath
 *     e              e + e           the same
 *     e + e          e + e + e       the same          both shift "+", and then the nonterminal e
 *     e              e               the same          they reduce, and the stacks are equal again
 *
 * The symbols taken from beneath, and those shifted, spell the example   e "+" e "+" e. */
#include "disambig/search/counterexample.h"

#define NO_ITEM (SHIFT_ACTION - 1)
#define ACTION_TAKEN (SHIFT_ACTION - 2)

enum {
    COST_OF_A_SYMBOL = 2
};

typedef struct Configuration {
    uint32_t side;  /* whose turn it is */
    ItemId pending; /* a reduction of that parser that is still to pop, or NO_ITEM */
    /* Until the conflict's token is shifted, the second parser's action there; then NO_ITEM. A
     * reduction gives way to ACTION_TAKEN. */
    ItemId opening;
    SetId tokens;           /* that can come next */
    PredecessorSetId below; /* the states that can lie beneath both stacks */
} Configuration;

/* How a configuration was first reached. */
typedef struct Arrival {
    InternId from;    /* NOT_INTERNED at the conflict itself */
    SymbolId before;  /* a symbol put before the text, or GLR_NO_SYMBOL */
    SymbolId shifted; /* one put after it, likewise */
    Cost spent;       /* on the symbols made up, and on detours */
} Arrival;

struct CounterexampleSearch {
    ParserPair pair;
    InternId current;
    Array(Arrival) arrivals;   /* by configuration */
    Array(ActionPair) actions; /* by configuration, for those at the conflict */
    Counterexample example;
};

/* ---- Situations ---- */

static uint32_t common_height(const StateList stacks[2]) {
    uint32_t height = 0;
    while (height < stacks[0].count && height < stacks[1].count &&
           stacks[0].items[height] == stacks[1].items[height]) {
        height++;
    }
    return height;
}

/* A guess at the work that is left: the states that differ, and the rules that they have open. */
static Cost difference(const AutomatonIndex *index, const StateList stacks[2]) {
    uint32_t common = common_height(stacks);
    Cost cost = 0;
    for (size_t side = 0; side < 2; side++) {
        if (stacks[side].count > common) {
            cost +=
                (stacks[side].count - common) + index->states[array_last(&stacks[side])].closing;
        }
    }
    return cost;
}

/* Most conflicts are ambiguous in their nearest context if they are in any. The more other contexts
 * there are, the longer each waits. */
static Cost detour(bool is_nearest, uint32_t choices) {
    Cost cost = 0;
    for (; !is_nearest && choices > 2; choices /= 2) {
        cost++;
    }
    return cost;
}

static Arrival silent_arrival(const CounterexampleSearch *search) {
    return (Arrival){search->current, GLR_NO_SYMBOL, GLR_NO_SYMBOL,
                     search->arrivals.items[search->current].spent};
}

static void add_configuration(CounterexampleSearch *search, Configuration config,
                              const StackChange changes[2], Arrival arrival) {
    ParserPair *pair = &search->pair;
    StateList stacks[2];
    InternId id = pair_add(pair, &config, changes, stacks);
    if (id != NOT_INTERNED) {
        ASSERT(id == search->arrivals.count);
        array_push(pair->heap, &search->arrivals, arrival);
        Cost depth =
            pair->index->states[predecessors_nearest(&search->pair.predecessors, config.below)]
                .distance;
        agenda_add(pair->heap, &pair->agenda,
                   arrival.spent + depth + difference(pair->index, stacks), id);
    }
}

/* ---- Reducing ---- */

/* The second parser's reduction at the conflict comes right after the first's, and then the first
 * has its turn again. */
static void take_goto(CounterexampleSearch *search, Configuration config, uint32_t popped,
                      Goto move, uint32_t choices) {
    Arrival arrival = silent_arrival(search);
    arrival.spent += detour(predecessors_nearest(&search->pair.predecessors, move.below) ==
                                predecessors_nearest(&search->pair.predecessors, config.below),
                            choices);
    StackChange changes[2] = {UNCHANGED, UNCHANGED};
    changes[config.side] = (StackChange){popped, move.target, NO_STATE};
    config.below = move.below;
    config.pending = NO_ITEM;
    if (config.opening < ACTION_TAKEN && config.side == 0) {
        config.side = 1;
        config.pending = config.opening;
    } else if (config.opening < ACTION_TAKEN) {
        config.side = 0;
        config.opening = ACTION_TAKEN;
    }
    add_configuration(search, config, changes, arrival);
}

/* Makes each state beneath the stacks part of both stacks. */
static void extend_stacks_down(CounterexampleSearch *search, Configuration config) {
    const AutomatonIndex *index = search->pair.index;
    PredecessorSetId below = config.below;
    StateId nearest = predecessors_nearest(&search->pair.predecessors, below);
    uint32_t count = 0;
    FOR_EACH_MEMBER (state, search->pair.predecessors.sets, below) {
        count++;
    }
    FOR_EACH_MEMBER (state, search->pair.predecessors.sets, below) {
        StackChange change = {0, NO_STATE, state};
        Arrival arrival = silent_arrival(search);
        arrival.before = index->states[state].symbol;
        arrival.spent += COST_OF_A_SYMBOL * index->symbol_lengths[arrival.before] +
                         detour(state == nearest, count);
        config.below = predecessors_of(&search->pair.predecessors, state);
        add_configuration(search, config, (StackChange[]){change, change}, arrival);
    }
}

static void reduce_pending(CounterexampleSearch *search, Configuration config) {
    const AutomatonIndex *index = search->pair.index;
    const StateList *stack = &search->pair.stacks[config.side];
    uint32_t length = index->table->items.items[config.pending].consumed;
    SymbolId left = item_left(index->table, config.pending);
    if (length > stack->count) {
        extend_stacks_down(search, config);
        return;
    }
    Gotos gotos = pair_gotos(&search->pair, config.side, length, config.below, left);
    for (uint32_t i = 0; i < gotos.count; i++) {
        take_goto(search, config, length, gotos.items[i], gotos.count);
    }
}

static void try_reductions(CounterexampleSearch *search, Configuration config) {
    const AutomatonIndex *index = search->pair.index;
    SetId tokens = config.tokens;
    Range reduces = index_reduces(index, pair_top(&search->pair, config.side));
    FOR_EACH_IN (const Reduce, action, index->automaton->reduces, reduces) {
        config.tokens = set_intersection(index->sets, tokens, action->lookaheads);
        config.pending = action->item;
        if (config.tokens != EMPTY_SET) {
            reduce_pending(search, config);
        }
    }
}

/* ---- Shifting ---- */

static void try_shift(CounterexampleSearch *search, Configuration config, SymbolId symbol) {
    const AutomatonIndex *index = search->pair.index;
    StateId first = index_target(index, pair_top(&search->pair, 0), symbol);
    StateId second = index_target(index, pair_top(&search->pair, 1), symbol);
    if (first == NO_STATE || second == NO_STATE) {
        return;
    }
    /* Both would only open the same phrase, and can as well shift that phrase whole. */
    if (config.opening == NO_ITEM && first == second && index->states[first].only_opens) {
        return;
    }
    Arrival arrival = silent_arrival(search);
    arrival.shifted = symbol;
    arrival.spent += COST_OF_A_SYMBOL * index->symbol_lengths[symbol];
    SetId tokens = symbol == END_SYMBOL ? index_token_set(index, END_SYMBOL) : index->all_tokens;
    add_configuration(search, (Configuration){0, NO_ITEM, NO_ITEM, tokens, config.below},
                      (StackChange[]){{0, first, NO_STATE}, {0, second, NO_STATE}}, arrival);
}

/* The conflict's token stands in the example as itself. After it any symbol will do that can begin
 * with a token that the reductions have left possible. */
static void try_shifts(CounterexampleSearch *search, Configuration config) {
    const AutomatonIndex *index = search->pair.index;
    SetId tokens = set_intersection(index->sets, config.tokens,
                                    index->states[pair_top(&search->pair, 1)].shiftable);
    if (tokens == EMPTY_SET) {
        return;
    }
    FOR_EACH_MEMBER (token, index->sets, tokens) {
        try_shift(search, config, token);
    }
    if (config.opening != NO_ITEM || pair_top(&search->pair, 0) == index->accepted) {
        return;
    }
    Range transitions = index->automaton->states.items[pair_top(&search->pair, 0)].transitions;
    budget_spend(search->pair.budget, transitions.count / 16);
    FOR_EACH_IN (const Transition, transition, index->automaton->transitions, transitions) {
        if (!symbol_is_token(index->table->grammar, transition->symbol) &&
            set_intersection(index->sets, tokens, index->first.of_symbol[transition->symbol])) {
            try_shift(search, config, transition->symbol);
        }
    }
}

static void advance(CounterexampleSearch *search, Configuration config) {
    const AutomatonIndex *index = search->pair.index;
    if (config.pending != NO_ITEM) {
        reduce_pending(search, config);
        return;
    }
    if (config.side == 0) {
        try_reductions(search, config);
        config.side = 1;
        config.tokens = set_intersection(index->sets, config.tokens,
                                         index->states[pair_top(&search->pair, 0)].shiftable);
    }
    if (config.opening != SHIFT_ACTION) {
        try_reductions(search, config);
    }
    try_shifts(search, config);
}

/* ---- Examples ---- */

/* Adds the symbols that the search has made up, and returns the configuration that it started from.
 * Going back through the arrivals meets the first symbol first, and the last symbol too. */
static InternId add_middle(CounterexampleSearch *search, SymbolList *symbols) {
    Heap *heap = search->pair.heap;
    SymbolList shifted = {0};
    InternId origin = search->current;
    for (InternId id = origin; id != NOT_INTERNED; id = search->arrivals.items[id].from) {
        Arrival arrival = search->arrivals.items[id];
        if (arrival.before != GLR_NO_SYMBOL) {
            array_push(heap, symbols, arrival.before);
        } else if (arrival.shifted != GLR_NO_SYMBOL) {
            array_push(heap, &shifted, arrival.shifted);
        }
        origin = id;
    }
    while (shifted.count > 0) {
        array_push(heap, symbols, array_pop(&shifted));
    }
    array_release(heap, &shifted);
    return origin;
}

/* Drops the symbols from `first` on that can be empty. */
static void drop_nullable(const AutomatonIndex *index, SymbolList *symbols, uint32_t first) {
    uint32_t kept = first;
    for (uint32_t i = first; i < symbols->count; i++) {
        if (!index->automaton->is_nullable_symbol[symbols->items[i]]) {
            symbols->items[kept++] = symbols->items[i];
        }
    }
    symbols->count = kept;
}

/* Puts the shortest beginning before the parsers' text, and the shortest ending after it. */
static bool make_example(CounterexampleSearch *search, PredecessorSetId below) {
    Heap *heap = search->pair.heap;
    const AutomatonIndex *index = search->pair.index;
    Counterexample *example = &search->example;
    StateList stack = {0};
    if (below != EMPTY_SET) {
        index_add_way_to(index, heap, predecessors_nearest(&search->pair.predecessors, below),
                         &stack);
    }
    example->symbols.count = 0;
    for (uint32_t i = 1; i < stack.count; i++) {
        array_push(heap, &example->symbols, index->states[stack.items[i]].symbol);
    }
    drop_nullable(index, &example->symbols, 0);
    InternId origin = add_middle(search, &example->symbols);
    ASSERT(origin < search->actions.count);
    example->actions = search->actions.items[origin];
    array_append(heap, &stack, search->pair.stacks[0].items, search->pair.stacks[0].count);
    uint32_t ending = example->symbols.count;
    bool has_ending = index_add_ending(index, heap, &stack, &example->symbols);
    drop_nullable(index, &example->symbols, ending);
    budget_spend(search->pair.budget, 8 * (uint64_t)stack.count);
    array_release(heap, &stack);
    example->length = 0;
    for (uint32_t i = 0; i < example->symbols.count; i++) {
        example->length += index->symbol_lengths[example->symbols.items[i]];
    }
    return has_ending;
}

static bool are_unified(const CounterexampleSearch *search, Configuration config) {
    const StateList *stacks = search->pair.stacks;
    return config.opening == NO_ITEM && stacks[0].count == stacks[1].count &&
           common_height(stacks) == stacks[0].count;
}

/* Precedence may refuse the ending, so parsers that meet in reducing go on to one more shift. */
const Counterexample *counterexample_next(CounterexampleSearch *search) {
    ParserPair *pair = &search->pair;
    while (pair_can_go_on(pair)) {
        Configuration config;
        search->current = agenda_take(&pair->agenda).id;
        pair_load(pair, search->current, &config);
        bool has_met = are_unified(search, config);
        if (!has_met || search->arrivals.items[search->current].shifted == GLR_NO_SYMBOL) {
            advance(search, config);
        }
        if (has_met && make_example(search, config.below)) {
            return &search->example;
        }
    }
    return NULL;
}

CounterexampleSearch *counterexample_search_new(Heap *heap, const AutomatonIndex *index,
                                                const Conflict *conflict, Budget *budget) {
    CounterexampleSearch *search = NEW(heap, CounterexampleSearch);
    search->pair = pair_make(heap, index, budget, sizeof(Configuration));
    StateId state = conflict->state;
    Configuration config = {.tokens = index_token_set(index, conflict->token),
                            .below = predecessors_of(&search->pair.predecessors, state)};
    StackChange change = {0, state, NO_STATE};
    Arrival arrival = {NOT_INTERNED,
                       state == START_STATE ? GLR_NO_SYMBOL : index->states[state].symbol,
                       GLR_NO_SYMBOL, 0};
    for (ActionPair actions; pair_next_actions(&search->pair, conflict, &actions);) {
        config.pending = actions.items[0];
        config.opening = actions.items[1];
        array_push(heap, &search->actions, actions);
        add_configuration(search, config, (StackChange[]){change, change}, arrival);
    }
    return search;
}
