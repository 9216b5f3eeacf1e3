#include "disambig/search/predecessor_sets.h"

#include <stdlib.h>

static void draft_predecessors(PredecessorSets *predecessors, StateId state) {
    uint64_t count = 0;
    FOR_EACH_TARGET (predecessor, &predecessors->index->predecessors, state) {
        set_draft_add(predecessors->sets, *predecessor);
        count++;
    }
    budget_spend(predecessors->budget, count / WORD_BITS);
}

PredecessorSetId predecessors_of(PredecessorSets *predecessors, StateId state) {
    draft_predecessors(predecessors, state);
    return set_draft_finish(predecessors->sets);
}

PredecessorSetId predecessors_of_set(PredecessorSets *predecessors, PredecessorSetId set) {
    FOR_EACH_MEMBER (state, predecessors->sets, set) {
        draft_predecessors(predecessors, state);
    }
    return set_draft_finish(predecessors->sets);
}

StateId predecessors_nearest(PredecessorSets *predecessors, PredecessorSetId below) {
    const StateInfo *states = predecessors->index->states;
    array_fill_to(predecessors->heap, &predecessors->nearest, below + 1);
    if (!predecessors->nearest.items[below]) {
        StateId best = below == EMPTY_SET ? START_STATE : set_next(predecessors->sets, below, 0);
        FOR_EACH_MEMBER (state, predecessors->sets, below) {
            best = states[state].distance < states[best].distance ? state : best;
        }
        predecessors->nearest.items[below] = best + 1;
    }
    return predecessors->nearest.items[below] - 1;
}

Gotos predecessors_split(PredecessorSets *predecessors, PredecessorSetId below, SymbolId symbol) {
    Heap *heap = predecessors->heap;
    uint32_t key[] = {below, symbol};
    bool added = false;
    InternId id = intern(heap, &predecessors->splits, key, sizeof key, &added);
    if (!added) {
        return predecessors->gotos.items[id];
    }
    predecessors->unsorted.count = 0;
    FOR_EACH_MEMBER (state, predecessors->sets, below) {
        StateId target = index_target(predecessors->index, state, symbol);
        if (target != NO_STATE) {
            array_push(heap, &predecessors->unsorted, (Goto){target, state});
        }
    }
    const Goto *each = predecessors->unsorted.items;
    uint32_t count = predecessors->unsorted.count;
    if (count > 1) {
        qsort(predecessors->unsorted.items, count, sizeof(Goto), compare_ids);
    }
    budget_spend(predecessors->budget, count / 4);
    Gotos gotos = {0};
    for (uint32_t i = 0; i < count; i++) {
        set_draft_add(predecessors->sets, each[i].below);
        if (i + 1 == count || each[i + 1].target != each[i].target) {
            array_push(heap, &gotos, (Goto){each[i].target, set_draft_finish(predecessors->sets)});
        }
    }
    array_push(heap, &predecessors->gotos, gotos);
    return gotos;
}
