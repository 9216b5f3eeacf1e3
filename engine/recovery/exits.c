#include "engine/recovery/exits.h"

enum {
    MOST_CELLS_GROWN = 1 << 18
};

#define NO_ENTRANCE UINT32_MAX

/* A transition, as its target sees it. */
typedef struct Entrance {
    StateId from;
    uint32_t next;
} Entrance;

typedef struct Finder {
    Heap *heap;
    Heap *scratch;
    const glr_tables *tables;
    Exits *exits;
    Array(uint32_t) first_entrances;
    Array(Entrance) entrances;
    Array(StateId) reached;
    Interner keys;
    Agenda unspread; /* those that pop most come first, so each is final when its turn comes */
} Finder;

static void offer(Finder *finder, Exit exit) {
    if (exit.cost == NO_COST || (exit.popped == 0 && exit.left != ACCEPT_SYMBOL)) {
        return;
    }
    Exits *exits = finder->exits;
    uint32_t key[] = {exit.state, exit.left, exit.popped};
    bool added;
    ExitId id = intern(finder->scratch, &finder->keys, key, sizeof key, &added);
    if (added) {
        exit.next_in_state = exits->first_in_state.items[exit.state];
        exits->first_in_state.items[exit.state] = id;
        array_push(finder->heap, &exits->all, exit);
        agenda_add(finder->scratch, &finder->unspread, NO_COST - 1 - exit.popped, id);
    } else if (exit.cost < exits->all.items[id].cost) {
        exit.next_in_state = exits->all.items[id].next_in_state;
        exits->all.items[id] = exit;
    }
}

static void reach(Finder *finder, StateId state, SymbolId symbol) {
    Exits *exits = finder->exits;
    while (exits->entered_by.count <= state) {
        array_push(finder->heap, &exits->entered_by, GLR_NO_SYMBOL);
        array_push(finder->heap, &exits->first_in_state, NO_EXIT);
        array_push(finder->scratch, &finder->first_entrances, NO_ENTRANCE);
    }
    if (exits->entered_by.items[state] == GLR_NO_SYMBOL) {
        exits->entered_by.items[state] = symbol;
        array_push(finder->scratch, &finder->reached, state);
    }
}

static void note_actions(Finder *finder, StateId state, StateEntry entry) {
    const glr_tables *tables = finder->tables;
    for (uint32_t i = 0; i < entry.transitions.count; i++) {
        Transition transition = tables->transitions.items[entry.transitions.first + i];
        reach(finder, transition.target, transition.symbol);
        uint32_t *first = &finder->first_entrances.items[transition.target];
        array_push(finder->scratch, &finder->entrances, (Entrance){state, *first});
        *first = finder->entrances.count - 1;
    }
    for (uint32_t i = 0; i < entry.reduce_actions.count; i++) {
        ReductionId reduction =
            tables->reduce_actions.items[entry.reduce_actions.first + i].reduction;
        offer(finder, (Exit){.state = state,
                             .left = tables_rule_of(tables, reduction)->left,
                             .popped = tables->reductions.items[reduction].length,
                             .symbol = GLR_NO_SYMBOL,
                             .rest = NO_EXIT});
    }
}

/* Returns false if the tables would have to grow too far. */
static bool visit_states(Finder *finder) {
    const glr_tables *tables = finder->tables;
    bool grows = tables->growth.find_actions != NULL;
    uint32_t questions = grows ? tables->symbols.count : 1;
    /* An automaton has about a state for each symbol at the least. */
    uint64_t fewest_states = questions;
    reach(finder, START_STATE, ACCEPT_SYMBOL);
    for (uint32_t i = 0; i < finder->reached.count; i++) {
        if (grows && (fewest_states + i) * questions > MOST_CELLS_GROWN) {
            return false;
        }
        StateId state = finder->reached.items[i];
        for (SymbolId symbol = 0; symbol < questions; symbol++) {
            if (symbol != ACCEPT_SYMBOL) {
                note_actions(finder, state, tables_actions(finder->scratch, tables, state, symbol));
            }
        }
    }
    return true;
}

static void spread(Finder *finder, ExitId id) {
    const Exits *exits = finder->exits;
    Exit exit = exits->all.items[id];
    if (exit.popped <= (exit.left != ACCEPT_SYMBOL)) {
        return;
    }
    SymbolId symbol = exits->entered_by.items[exit.state];
    Cost cost = yields_join(exits->yields.of[symbol].length, exit.cost);
    for (uint32_t at = finder->first_entrances.items[exit.state]; at != NO_ENTRANCE;) {
        Entrance entrance = finder->entrances.items[at];
        offer(finder, (Exit){entrance.from, exit.left, exit.popped - 1, cost, symbol, id, NO_EXIT});
        at = entrance.next;
    }
}

const Exits *exits_of(glr_parser *parser) {
    if (parser->exits) {
        return parser->exits;
    }
    Heap *heap = parser->derived;
    Finder finder = {.heap = heap,
                     .scratch = heap_child(heap),
                     .tables = parser->tables,
                     .exits = NEW(heap, Exits)};
    finder.exits->yields = yields_find(heap, parser->tables);
    if (visit_states(&finder)) {
        while (finder.unspread.count > 0) {
            spread(&finder, agenda_take(&finder.unspread).id);
        }
    } else {
        finder.exits->first_in_state.count = 0;
    }
    heap_free(finder.scratch);
    return parser->exits = finder.exits;
}
