#include "disambig/search/counterexample.h"

#include "disambig/search/predecessor_sets.h"

#define NO_ITEM (SHIFT_ACTION - 1)
#define ACTION_TAKEN (SHIFT_ACTION - 2)

enum {
    COST_OF_A_SYMBOL = 2
};

typedef struct Situation {
    uint32_t twin;  /* whose turn it is */
    ItemId pending; /* a reduction of that twin that is still to pop, or NO_ITEM */
    /* Until the conflict's token is shifted, the second twin's action there; then NO_ITEM. A
     * reduction gives way to ACTION_TAKEN. */
    ItemId opening;
    SetId tokens;  /* that can come next */
    FloorId floor; /* the states that can lie beneath both stacks */
} Situation;

/* How a situation was first reached. */
typedef struct Arrival {
    InternId from;    /* NOT_INTERNED at the conflict itself */
    SymbolId before;  /* a symbol put before the text, or GLR_NO_SYMBOL */
    SymbolId shifted; /* one put after it, likewise */
    Cost spent;       /* on the symbols made up, and on detours */
} Arrival;

struct Reunion {
    Twins twins;
    InternId current;
    Array(Arrival) arrivals; /* by situation */
    Array(Rivals) rivals;    /* by situation, for those at the conflict */
    Floors floors;
    Example example;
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
static Cost difference(const Atlas *atlas, const StateList stacks[2]) {
    uint32_t common = common_height(stacks);
    Cost cost = 0;
    for (size_t twin = 0; twin < 2; twin++) {
        if (stacks[twin].count > common) {
            cost +=
                (stacks[twin].count - common) + atlas->states[array_last(&stacks[twin])].closing;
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

static Arrival silent_arrival(const Reunion *reunion) {
    return (Arrival){reunion->current, GLR_NO_SYMBOL, GLR_NO_SYMBOL,
                     reunion->arrivals.items[reunion->current].spent};
}

static void add_situation(Reunion *reunion, Situation situation, const StackChange changes[2],
                          Arrival arrival) {
    Twins *twins = &reunion->twins;
    StateList stacks[2];
    InternId id = twins_add(twins, &situation, changes, stacks);
    if (id != NOT_INTERNED) {
        array_push(twins->heap, &reunion->arrivals, arrival);
        Cost depth =
            twins->atlas->states[floor_nearest(&reunion->floors, situation.floor)].distance;
        agenda_add(twins->heap, &twins->agenda,
                   arrival.spent + depth + difference(twins->atlas, stacks), id);
    }
}

/* ---- Reducing ---- */

/* The second twin's reduction at the conflict comes right after the first's, and then the first
 * has its turn again. */
static void land(Reunion *reunion, Situation situation, uint32_t popped, Landing landing,
                 uint32_t choices) {
    Arrival arrival = silent_arrival(reunion);
    arrival.spent += detour(floor_nearest(&reunion->floors, landing.floor) ==
                                floor_nearest(&reunion->floors, situation.floor),
                            choices);
    StackChange changes[2] = {UNCHANGED, UNCHANGED};
    changes[situation.twin] = (StackChange){popped, landing.target, NO_STATE};
    situation.floor = landing.floor;
    situation.pending = NO_ITEM;
    if (situation.opening < ACTION_TAKEN && situation.twin == 0) {
        situation.twin = 1;
        situation.pending = situation.opening;
    } else if (situation.opening < ACTION_TAKEN) {
        situation.twin = 0;
        situation.opening = ACTION_TAKEN;
    }
    add_situation(reunion, situation, changes, arrival);
}

/* Makes each state of the floor part of both stacks. */
static void dig(Reunion *reunion, Situation situation) {
    const Atlas *atlas = reunion->twins.atlas;
    FloorId floor = situation.floor;
    StateId nearest = floor_nearest(&reunion->floors, floor);
    uint32_t count = 0;
    FOR_EACH_MEMBER (state, reunion->floors.sets, floor) {
        count++;
    }
    FOR_EACH_MEMBER (state, reunion->floors.sets, floor) {
        StackChange change = {0, NO_STATE, state};
        Arrival arrival = silent_arrival(reunion);
        arrival.before = atlas->states[state].symbol;
        arrival.spent += COST_OF_A_SYMBOL * atlas->symbol_lengths[arrival.before] +
                         detour(state == nearest, count);
        situation.floor = floor_beneath(&reunion->floors, state);
        add_situation(reunion, situation, (StackChange[]){change, change}, arrival);
    }
}

static void reduce_pending(Reunion *reunion, Situation situation) {
    const Atlas *atlas = reunion->twins.atlas;
    const StateList *stack = &reunion->twins.stacks[situation.twin];
    uint32_t length = atlas->table->items.items[situation.pending].consumed;
    SymbolId left = item_left(atlas->table, situation.pending);
    if (length > stack->count) {
        dig(reunion, situation);
    } else if (length == stack->count) {
        Range landings = floor_split(&reunion->floors, situation.floor, left);
        for (uint32_t i = 0; i < landings.count; i++) {
            land(reunion, situation, length, reunion->floors.landings.items[landings.first + i],
                 landings.count);
        }
    } else {
        StateId target = atlas_target(atlas, stack->items[stack->count - 1 - length], left);
        if (target != NO_STATE) {
            land(reunion, situation, length, (Landing){target, situation.floor}, 1);
        }
    }
}

static StateId top_of(const Reunion *reunion, size_t twin) {
    return array_last(&reunion->twins.stacks[twin]);
}

static void try_reductions(Reunion *reunion, Situation situation) {
    const Atlas *atlas = reunion->twins.atlas;
    SetId tokens = situation.tokens;
    Range reduces = atlas_reduces(atlas, top_of(reunion, situation.twin));
    FOR_EACH_IN (const Reduce, action, atlas->automaton->reduces, reduces) {
        situation.tokens = set_intersection(atlas->sets, tokens, action->lookaheads);
        situation.pending = action->item;
        if (situation.tokens != EMPTY_SET) {
            reduce_pending(reunion, situation);
        }
    }
}

/* ---- Shifting ---- */

static void try_shift(Reunion *reunion, Situation situation, SymbolId symbol) {
    const Atlas *atlas = reunion->twins.atlas;
    StateId first = atlas_target(atlas, top_of(reunion, 0), symbol);
    StateId second = atlas_target(atlas, top_of(reunion, 1), symbol);
    if (first == NO_STATE || second == NO_STATE) {
        return;
    }
    /* Both would only open the same phrase, and can as well shift that phrase whole. */
    if (situation.opening == NO_ITEM && first == second && atlas->states[first].only_opens) {
        return;
    }
    Arrival arrival = silent_arrival(reunion);
    arrival.shifted = symbol;
    arrival.spent += COST_OF_A_SYMBOL * atlas->symbol_lengths[symbol];
    SetId tokens = symbol == END_SYMBOL ? atlas_only(atlas, END_SYMBOL) : atlas->all_tokens;
    add_situation(reunion, (Situation){0, NO_ITEM, NO_ITEM, tokens, situation.floor},
                  (StackChange[]){{0, first, NO_STATE}, {0, second, NO_STATE}}, arrival);
}

/* The conflict's token stands in the example as itself. After it any symbol will do that can begin
 * with a token that the reductions have left possible. */
static void try_shifts(Reunion *reunion, Situation situation) {
    const Atlas *atlas = reunion->twins.atlas;
    SetId tokens = set_intersection(atlas->sets, situation.tokens,
                                    atlas->states[top_of(reunion, 1)].shiftable);
    if (tokens == EMPTY_SET) {
        return;
    }
    FOR_EACH_MEMBER (token, atlas->sets, tokens) {
        try_shift(reunion, situation, token);
    }
    if (situation.opening != NO_ITEM || top_of(reunion, 0) == atlas->accepted) {
        return;
    }
    Range transitions = atlas->automaton->states.items[top_of(reunion, 0)].transitions;
    allowance_spend(reunion->twins.allowance, transitions.count / 16);
    FOR_EACH_IN (const Transition, transition, atlas->automaton->transitions, transitions) {
        if (!symbol_is_token(atlas->table->grammar, transition->symbol) &&
            set_intersection(atlas->sets, tokens, atlas->first.of_symbol[transition->symbol])) {
            try_shift(reunion, situation, transition->symbol);
        }
    }
}

static void advance(Reunion *reunion, Situation situation) {
    const Atlas *atlas = reunion->twins.atlas;
    if (situation.pending != NO_ITEM) {
        reduce_pending(reunion, situation);
        return;
    }
    if (situation.twin == 0) {
        try_reductions(reunion, situation);
        situation.twin = 1;
        situation.tokens = set_intersection(atlas->sets, situation.tokens,
                                            atlas->states[top_of(reunion, 0)].shiftable);
    }
    if (situation.opening != SHIFT_ACTION) {
        try_reductions(reunion, situation);
    }
    try_shifts(reunion, situation);
}

/* ---- Examples ---- */

/* Adds the symbols that the search has made up, and returns the situation that it started from.
 * Going back through the arrivals meets the first symbol first, and the last symbol too. */
static InternId add_middle(Reunion *reunion, SymbolList *symbols) {
    Heap *heap = reunion->twins.heap;
    SymbolList shifted = {0};
    InternId origin = reunion->current;
    for (InternId id = origin; id != NOT_INTERNED; id = reunion->arrivals.items[id].from) {
        Arrival arrival = reunion->arrivals.items[id];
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
static void drop_nullable(const Atlas *atlas, SymbolList *symbols, uint32_t first) {
    uint32_t kept = first;
    for (uint32_t i = first; i < symbols->count; i++) {
        if (!atlas->automaton->is_nullable_symbol[symbols->items[i]]) {
            symbols->items[kept++] = symbols->items[i];
        }
    }
    symbols->count = kept;
}

/* Puts the shortest beginning before the twins' text, and the shortest ending after it. */
static bool make_example(Reunion *reunion, FloorId floor) {
    Heap *heap = reunion->twins.heap;
    const Atlas *atlas = reunion->twins.atlas;
    Example *example = &reunion->example;
    StateList stack = {0};
    if (floor != EMPTY_SET) {
        atlas_add_way_to(atlas, heap, floor_nearest(&reunion->floors, floor), &stack);
    }
    example->symbols.count = 0;
    for (uint32_t i = 1; i < stack.count; i++) {
        array_push(heap, &example->symbols, atlas->states[stack.items[i]].symbol);
    }
    drop_nullable(atlas, &example->symbols, 0);
    example->rivals = reunion->rivals.items[add_middle(reunion, &example->symbols)];
    array_append(heap, &stack, reunion->twins.stacks[0].items, reunion->twins.stacks[0].count);
    uint32_t ending = example->symbols.count;
    bool has_ending = atlas_add_ending(atlas, heap, &stack, &example->symbols);
    drop_nullable(atlas, &example->symbols, ending);
    allowance_spend(reunion->twins.allowance, 8 * (uint64_t)stack.count);
    array_release(heap, &stack);
    example->length = 0;
    for (uint32_t i = 0; i < example->symbols.count; i++) {
        example->length += atlas->symbol_lengths[example->symbols.items[i]];
    }
    return has_ending;
}

static bool are_reunited(const Reunion *reunion, Situation situation) {
    const StateList *stacks = reunion->twins.stacks;
    return situation.opening == NO_ITEM && stacks[0].count == stacks[1].count &&
           common_height(stacks) == stacks[0].count;
}

/* Precedence may refuse the ending, so twins that meet while they reduce go on to one more shift.
 */
const Example *reunion_next(Reunion *reunion) {
    Twins *twins = &reunion->twins;
    while (twins_can_go_on(twins)) {
        Situation situation;
        reunion->current = agenda_take(&twins->agenda).id;
        twins_load(twins, reunion->current, &situation);
        bool has_met = are_reunited(reunion, situation);
        if (!has_met || reunion->arrivals.items[reunion->current].shifted == GLR_NO_SYMBOL) {
            advance(reunion, situation);
        }
        if (has_met && make_example(reunion, situation.floor)) {
            return &reunion->example;
        }
    }
    return NULL;
}

Reunion *reunion_new(Heap *heap, const Atlas *atlas, const Conflict *conflict,
                     Allowance *allowance) {
    Reunion *reunion = NEW(heap, Reunion);
    reunion->twins = (Twins){
        .heap = heap, .atlas = atlas, .allowance = allowance, .header_size = sizeof(Situation)};
    reunion->floors =
        (Floors){.heap = heap, .atlas = atlas, .allowance = allowance, .sets = sets_new(heap)};
    StateId state = conflict->state;
    Situation situation = {.tokens = atlas_only(atlas, conflict->token),
                           .floor = floor_beneath(&reunion->floors, state)};
    StackChange change = {0, state, NO_STATE};
    Arrival arrival = {NOT_INTERNED,
                       state == START_STATE ? GLR_NO_SYMBOL : atlas->states[state].symbol,
                       GLR_NO_SYMBOL, 0};
    for (Rivals rivals; twins_next_rivals(&reunion->twins, conflict, &rivals);) {
        situation.pending = rivals.actions[0];
        situation.opening = rivals.actions[1];
        array_push(heap, &reunion->rivals, rivals);
        add_situation(reunion, situation, (StackChange[]){change, change}, arrival);
    }
    return reunion;
}
