#include "disambig/search/predecessor_sets.h"

#include <stdlib.h>

FloorId floor_beneath(Floors *floors, StateId state) {
    uint64_t count = 0;
    FOR_EACH_TARGET (predecessor, &floors->atlas->predecessors, state) {
        set_draft_add(floors->sets, *predecessor);
        count++;
    }
    allowance_spend(floors->allowance, count / WORD_BITS);
    return set_draft_finish(floors->sets);
}

StateId floor_nearest(Floors *floors, FloorId floor) {
    const Landmark *states = floors->atlas->states;
    array_fill_to(floors->heap, &floors->nearest, floor + 1);
    if (!floors->nearest.items[floor]) {
        StateId best = floor == EMPTY_SET ? START_STATE : set_next(floors->sets, floor, 0);
        FOR_EACH_MEMBER (state, floors->sets, floor) {
            best = states[state].distance < states[best].distance ? state : best;
        }
        floors->nearest.items[floor] = best + 1;
    }
    return floors->nearest.items[floor] - 1;
}

static int compare_landings(const void *left, const void *right) {
    const Landing *first = left;
    const Landing *second = right;
    return (first->target > second->target) - (first->target < second->target);
}

Range floor_split(Floors *floors, FloorId floor, SymbolId symbol) {
    Heap *heap = floors->heap;
    uint32_t key[] = {floor, symbol};
    bool added = false;
    InternId id = intern(heap, &floors->splits, key, sizeof key, &added);
    if (!added) {
        return floors->landings_of_split.items[id];
    }
    floors->unsorted.count = 0;
    FOR_EACH_MEMBER (state, floors->sets, floor) {
        StateId target = atlas_target(floors->atlas, state, symbol);
        if (target != NO_STATE) {
            array_push(heap, &floors->unsorted, (Landing){target, state});
        }
    }
    const Landing *each = floors->unsorted.items;
    uint32_t count = floors->unsorted.count;
    if (count > 1) {
        qsort(floors->unsorted.items, count, sizeof(Landing), compare_landings);
    }
    allowance_spend(floors->allowance, count / 4);
    uint32_t first = floors->landings.count;
    for (uint32_t i = 0; i < count; i++) {
        set_draft_add(floors->sets, each[i].floor);
        if (i + 1 == count || each[i + 1].target != each[i].target) {
            array_push(heap, &floors->landings,
                       (Landing){each[i].target, set_draft_finish(floors->sets)});
        }
    }
    array_push(heap, &floors->landings_of_split, (Range){first, floors->landings.count - first});
    return array_last(&floors->landings_of_split);
}
