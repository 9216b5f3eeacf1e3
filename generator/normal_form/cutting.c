#include "generator/normal_form/cutting.h"

#include "generator/normal_form/factoring.h"

typedef struct Cutter {
    Heap *heap;
    Automaton *automaton;
    Factoring *factoring;
    Interner classes;                   /* numbered as their states are */
    Array(AuxiliaryId) representatives; /* by state */
    Array(StateId) known_states;        /* by auxiliary, counted from 1 */
    Array(uint32_t) key;
    ItemList core;
    Array(Transition) transitions;
} Cutter;

static StateId class_of(Cutter *cutter, AuxiliaryId auxiliary) {
    const Factoring *factoring = cutter->factoring;
    cutter->key.count = 0;
    for (uint32_t i = 0; i < factoring_alternative_count(factoring, auxiliary); i++) {
        TrailedItem alternative = factoring_alternative(factoring, auxiliary, i);
        array_push(cutter->heap, &cutter->key, alternative.item);
        array_push(cutter->heap, &cutter->key, first_set_of_alternative(factoring, alternative));
    }
    bool added = false;
    StateId state = intern(cutter->heap, &cutter->classes, cutter->key.items,
                           cutter->key.count * sizeof *cutter->key.items, &added);
    if (added) {
        factoring_core(factoring, auxiliary, &cutter->core);
        automaton_add_state(cutter->automaton, (Kernel){cutter->core.items, cutter->core.count});
        array_push(cutter->heap, &cutter->representatives, auxiliary);
    }
    return state;
}

static StateId state_of(Cutter *cutter, AuxiliaryId auxiliary) {
    array_fill_to(cutter->heap, &cutter->known_states, auxiliary + 1);
    if (!cutter->known_states.items[auxiliary]) {
        cutter->known_states.items[auxiliary] = class_of(cutter, auxiliary) + 1;
    }
    return cutter->known_states.items[auxiliary] - 1;
}

static void cut_productions(Cutter *cutter, StateId state) {
    Factoring *factoring = cutter->factoring;
    factoring_expand(factoring, cutter->representatives.items[state], TOKENS_FACTORED);
    cutter->transitions.count = 0;
    for (uint32_t i = 0; i < factoring->productions.count; i++) {
        Production production = factoring->productions.items[i];
        if (production.symbol != GLR_NO_SYMBOL) {
            StateId target =
                state_of(cutter, factoring_string(factoring, production.rest).items[0]);
            array_push(cutter->heap, &cutter->transitions, (Transition){production.symbol, target});
        }
    }
    automaton_set_actions(cutter->automaton, state, cutter->transitions.items,
                          cutter->transitions.count, &factoring->closure.items);
}

void automaton_build_third_form(Automaton *automaton) {
    Heap *scratch = heap_child(automaton->heap);
    Cutter cutter = {.heap = scratch,
                     .automaton = automaton,
                     .factoring = factoring_new(scratch, automaton->table, sets_new(scratch))};
    state_of(&cutter, START_AUXILIARY);
    for (StateId state = 0; state < cutter.representatives.count; state++) {
        cut_productions(&cutter, state);
    }
    heap_free(scratch);
}
