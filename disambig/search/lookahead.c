#include "disambig/search/lookahead.h"

typedef struct Progress {
    uint32_t shifted; /* how many of the tokens */
    SymbolId symbol;  /* the symbol of an action that it has begun, or GLR_NO_SYMBOL */
    uint32_t owed;    /* the states which that has still to pop */
} Progress;

typedef struct Configuration {
    PredecessorSetId below;
    Progress parsers[2];
    SetId tokens[MOST_LOOKAHEAD]; /* what each can still be */
} Configuration;

typedef struct Search {
    ParserPair pair;
    uint32_t length;
} Search;

/* Those that have shifted most go first, as a conflict that stays is then soon found out. */
static void add(Search *search, const Configuration *next, const StackChange changes[2]) {
    StateList stacks[2];
    InternId id = pair_add(&search->pair, next, changes, stacks);
    if (id != NOT_INTERNED) {
        uint32_t to_go = 2 * search->length - next->parsers[0].shifted - next->parsers[1].shifted;
        agenda_add(search->pair.heap, &search->pair.agenda,
                   4 * to_go + stacks[0].count + stacks[1].count, id);
    }
}

/* Pops `popped` states and goes to `symbol`, or pops the whole stack if that is not enough. So a
 * parser has an empty stack while it waits for the states beneath, and once it is done. */
static void move(Search *search, Configuration next, size_t side, uint32_t popped,
                 SymbolId symbol) {
    Progress *parser = &next.parsers[side];
    uint32_t height = search->pair.stacks[side].count;
    StackChange changes[2] = {UNCHANGED, UNCHANGED};
    bool waits = popped > height;
    parser->symbol = waits ? symbol : GLR_NO_SYMBOL;
    parser->owed = waits ? popped - height : 0;
    if (waits || parser->shifted == search->length) {
        changes[side].popped = height;
        add(search, &next, changes);
        return;
    }
    Gotos gotos = pair_gotos(&search->pair, side, popped, next.below, symbol);
    for (uint32_t i = 0; i < gotos.count; i++) {
        next.below = gotos.items[i].below;
        changes[side] = (StackChange){popped, gotos.items[i].target, NO_STATE};
        add(search, &next, changes);
    }
}

static void try_actions(Search *search, Configuration next, size_t side) {
    const AutomatonIndex *index = search->pair.index;
    StateId top = pair_top(&search->pair, side);
    SetId *lookahead = &next.tokens[next.parsers[side].shifted];
    SetId possible = *lookahead;
    Range reduces = index_reduces(index, top);
    FOR_EACH_IN (const Reduce, action, index->automaton->reduces, reduces) {
        *lookahead = set_intersection(index->sets, possible, action->lookaheads);
        if (*lookahead != EMPTY_SET) {
            move(search, next, side, index->table->items.items[action->item].consumed,
                 item_left(index->table, action->item));
        }
    }
    possible = set_intersection(index->sets, possible, index->states[top].shiftable);
    bool is_last = ++next.parsers[side].shifted == search->length;
    FOR_EACH_MEMBER (token, index->sets, possible) {
        /* After the last token the stack is not needed, so that token can stay a set. */
        *lookahead = is_last ? possible : index_token_set(index, token);
        move(search, next, side, 0, token);
        if (is_last) {
            break;
        }
    }
}

/* The parser that is behind runs first, so that it narrows the tokens before the other lists them.
 */
static void advance(Search *search, Configuration next) {
    size_t behind = next.parsers[1].shifted < next.parsers[0].shifted;
    for (size_t i = 0; i < 2; i++) {
        size_t side = behind ^ i;
        Progress parser = next.parsers[side];
        if (parser.symbol != GLR_NO_SYMBOL && parser.owed == 0) {
            move(search, next, side, 0, parser.symbol);
            return;
        }
        if (search->pair.stacks[side].count > 0) {
            try_actions(search, next, side);
            return;
        }
    }
    next.below = predecessors_of_set(&search->pair.predecessors, next.below);
    for (size_t side = 0; side < 2; side++) {
        next.parsers[side].owed -= next.parsers[side].owed > 0;
    }
    if (next.below != EMPTY_SET) {
        add(search, &next, (StackChange[]){UNCHANGED, UNCHANGED});
    }
}

/* Both stacks start empty, above the conflict's state, and each parser has begun its action. */
static void start(Search *search, const Conflict *conflict, ActionPair actions) {
    const AutomatonIndex *index = search->pair.index;
    set_draft_add(search->pair.predecessors.sets, conflict->state);
    Configuration first = {.below = set_draft_finish(search->pair.predecessors.sets),
                           .tokens = {index_token_set(index, conflict->token)}};
    for (uint32_t i = 1; i < search->length; i++) {
        first.tokens[i] = index->all_tokens;
    }
    for (size_t side = 0; side < 2; side++) {
        ItemId item = actions.items[side];
        first.parsers[side] = item == SHIFT_ACTION
                                  ? (Progress){1, conflict->token, 0}
                                  : (Progress){0, item_left(index->table, item),
                                               index->table->items.items[item].consumed};
    }
    add(search, &first, (StackChange[]){UNCHANGED, UNCHANGED});
}

LookaheadResult lookahead_try(Heap *heap, const AutomatonIndex *index, const Conflict *conflict,
                              uint32_t tokens, Budget *budget) {
    ASSERT(tokens > 0 && tokens <= MOST_LOOKAHEAD);
    Search search = {pair_make(heap_child(heap), index, budget, sizeof(Configuration)), tokens};
    for (ActionPair actions; pair_next_actions(&search.pair, conflict, &actions);) {
        start(&search, conflict, actions);
    }
    bool fails = false;
    while (!fails && pair_can_go_on(&search.pair)) {
        Configuration next;
        pair_load(&search.pair, agenda_take(&search.pair.agenda).id, &next);
        fails = next.parsers[0].shifted + next.parsers[1].shifted == 2 * tokens;
        if (!fails) {
            advance(&search, next);
        }
    }
    heap_free(search.pair.heap);
    return fails ? LOOKAHEAD_FAILS : budget->steps > 0 ? LOOKAHEAD_SETTLES : LOOKAHEAD_UNKNOWN;
}
