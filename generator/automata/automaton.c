#include "generator/automata/automaton.h"

#include "generator/automata/closure.h"

#include <stdlib.h>

enum {
    DEFAULT_MAX_STATES = 1000000,
    STEPS_BETWEEN_REPORTS = 1024
};

Automaton *automaton_new(Heap *heap, const ItemTable *table, SetPool *sets, StateLimit limit) {
    Automaton *automaton = NEW(heap, Automaton);
    const bool *is_nullable = items_find_nullable(heap, table);
    limit.max_states = state_limit_most(&limit);
    *automaton = (Automaton){.heap = heap,
                             .grammar = table->grammar,
                             .table = table,
                             .sets = sets,
                             .limit = limit,
                             .is_nullable_item = is_nullable,
                             .is_nullable_symbol = is_nullable + table->items.count};
    return automaton;
}

size_t state_limit_most(const StateLimit *limit) {
    return limit->max_states ? limit->max_states : DEFAULT_MAX_STATES;
}

void state_limit_note_work(Heap *heap, const StateLimit *limit, size_t steps, size_t state_count) {
    if (limit->progress && steps % STEPS_BETWEEN_REPORTS == 0) {
        heap_check(heap, limit->progress(limit->progress_context, state_count));
    }
}

void state_limit_check(Heap *heap, const StateLimit *limit, size_t count) {
    if (count > state_limit_most(limit)) {
        if (limit->reporter) {
            report(limit->reporter, GLR_ERROR, "max-states", NO_SPAN,
                   "the automaton needs more than %zu states", state_limit_most(limit));
        }
        heap_fail(heap, GLR_LIMIT);
    }
    state_limit_note_work(heap, limit, count, count);
}

StateId automaton_add_state(Automaton *automaton, Kernel kernel) {
    state_limit_check(automaton->heap, &automaton->limit, (size_t)automaton->states.count + 1);
    CoreId core = intern(automaton->heap, &automaton->cores, kernel.items,
                         kernel.count * sizeof *kernel.items, NULL);
    array_push(automaton->heap, &automaton->states, (State){.core = core});
    return automaton->states.count - 1;
}

/* While they are sorted, reductions hold their rules in place of lookaheads. */
static int compare_reduces(const void *left, const void *right) {
    const Reduce *a = left;
    const Reduce *b = right;
    if (a->lookaheads != b->lookaheads) {
        return a->lookaheads < b->lookaheads ? -1 : 1;
    }
    return (a->item > b->item) - (a->item < b->item);
}

static Range add_reduces(Automaton *automaton, const ItemList *items) {
    Range range = {automaton->reduces.count, 0};
    for (uint32_t i = 0; i < items->count; i++) {
        const Item *item = &automaton->table->items.items[items->items[i]];
        if (item_is_complete(item)) {
            array_push(automaton->heap, &automaton->reduces, (Reduce){items->items[i], item->rule});
            range.count++;
        }
    }
    if (range.count > 1) {
        qsort(automaton->reduces.items + range.first, range.count, sizeof(Reduce), compare_reduces);
    }
    FOR_EACH_IN (Reduce, reduce, automaton->reduces, range) {
        reduce->lookaheads = EMPTY_SET;
    }
    return range;
}

void automaton_set_actions(Automaton *automaton, StateId state, const Transition *transitions,
                           uint32_t transition_count, const ItemList *items) {
    Range range = {automaton->transitions.count, transition_count};
    if (transition_count > 0) {
        array_append(automaton->heap, &automaton->transitions, transitions, transition_count);
        transitions_sort(automaton->heap, automaton->transitions.items + range.first, range.count);
    }
    automaton->states.items[state].transitions = range;
    automaton->states.items[state].reduces = add_reduces(automaton, items);
}

/* In the LR(0) automaton a state is its core. */
static StateId lr0_state(Automaton *automaton, Kernel kernel) {
    CoreId core = interner_find(&automaton->cores, kernel.items, kernel.count * sizeof(ItemId));
    return core == NOT_INTERNED ? automaton_add_state(automaton, kernel) : core;
}

void automaton_build_lr0(Automaton *automaton) {
    Heap *scratch = heap_child(automaton->heap);
    Closure closure = {.heap = scratch, .table = automaton->table};
    Array(Transition) transitions = {0};
    const ItemList *starts = &automaton->table->starts.items[ACCEPT_SYMBOL];
    automaton_add_state(automaton, (Kernel){starts->items, starts->count});
    for (StateId state = 0; state < automaton->states.count; state++) {
        Kernel kernel = automaton_kernel(automaton, state);
        closure_of(&closure, kernel.items, kernel.count);
        closure_find_moves(&closure);
        transitions.count = 0;
        for (uint32_t i = 0; i < closure.moves.count; i++) {
            Move move = closure.moves.items[i];
            StateId target = lr0_state(
                automaton, (Kernel){closure.moved.items + move.kernel.first, move.kernel.count});
            array_push(scratch, &transitions, (Transition){move.symbol, target});
        }
        automaton_set_actions(automaton, state, transitions.items, transitions.count,
                              &closure.items);
    }
    heap_free(scratch);
}

static bool *find_reachable(Heap *heap, const Automaton *automaton) {
    bool *is_reached = NEW_ARRAY(heap, bool, automaton->states.count);
    Array(StateId) fresh = {0};
    is_reached[START_STATE] = true;
    array_push(heap, &fresh, START_STATE);
    while (fresh.count > 0) {
        StateId state = array_pop(&fresh);
        FOR_EACH_TRANSITION (transition, automaton, state) {
            if (!is_reached[transition->target]) {
                is_reached[transition->target] = true;
                array_push(heap, &fresh, transition->target);
            }
        }
    }
    return is_reached;
}

void automaton_drop_unreachable(Automaton *automaton) {
    Heap *scratch = heap_child(automaton->heap);
    const bool *is_reached = find_reachable(scratch, automaton);
    StateId *new_ids = NEW_ARRAY(scratch, StateId, automaton->states.count);
    uint32_t kept = 0;
    for (StateId state = 0; state < automaton->states.count; state++) {
        if (is_reached[state]) {
            new_ids[state] = kept;
            automaton->states.items[kept++] = automaton->states.items[state];
        }
    }
    for (StateId state = 0; kept < automaton->states.count && state < kept; state++) {
        FOR_EACH_TRANSITION (transition, automaton, state) {
            transition->target = new_ids[transition->target];
        }
    }
    automaton->states.count = kept;
    heap_free(scratch);
}

Kernel automaton_kernel(const Automaton *automaton, StateId state) {
    CoreId core = automaton->states.items[state].core;
    return (Kernel){interner_key(&automaton->cores, core),
                    (uint32_t)(interner_key_size(&automaton->cores, core) / sizeof(ItemId))};
}

StateId automaton_target(const Automaton *automaton, StateId state, SymbolId symbol) {
    return transitions_target(automaton->transitions.items,
                              automaton->states.items[state].transitions, symbol);
}
