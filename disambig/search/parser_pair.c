#include "disambig/search/parser_pair.h"

#include <string.h>

enum {
    STEPS_FOR_A_PAIR = 32,
    WORDS_IN_A_STEP = 24
};

ParserPair pair_make(Heap *heap, const AutomatonIndex *index, Budget *budget, size_t header_size) {
    ASSERT(header_size % sizeof(uint32_t) == 0);
    PredecessorSets predecessors = {heap, index, budget, .sets = sets_new(heap)};
    return (ParserPair){heap, index, budget, predecessors, .header_size = header_size};
}

static uint32_t *add_changed_stack(uint32_t *end, const StateList *stack, StackChange change) {
    ASSERT(change.popped <= stack->count);
    if (change.beneath != NO_STATE) {
        *end++ = change.beneath;
    }
    for (uint32_t i = 0; i + change.popped < stack->count; i++) {
        *end++ = stack->items[i];
    }
    if (change.pushed != NO_STATE) {
        *end++ = change.pushed;
    }
    return end;
}

/* A key is the header, the height of the first stack, and the stacks. */
InternId pair_add(ParserPair *pair, const void *header, const StackChange changes[2],
                  StateList stacks[2]) {
    size_t header_words = pair->header_size / sizeof(uint32_t);
    array_reserve(pair->heap, &pair->key,
                  header_words + 1 + pair->stacks[0].count + 2 + pair->stacks[1].count + 2);
    uint32_t *key = pair->key.items;
    memcpy(key, header, pair->header_size);
    uint32_t *end = key + header_words + 1;
    for (size_t side = 0; side < 2; side++) {
        uint32_t *start = end;
        end = add_changed_stack(start, &pair->stacks[side], changes[side]);
        stacks[side] = (StateList){start, (uint32_t)(end - start), 0};
    }
    key[header_words] = stacks[0].count;
    size_t words = (size_t)(end - key);
    budget_spend(pair->budget, 1 + words / WORDS_IN_A_STEP);
    bool added = false;
    InternId id = intern(pair->heap, &pair->configurations, key, words * sizeof *key, &added);
    return added ? id : NOT_INTERNED;
}

void pair_load(ParserPair *pair, InternId configuration, void *header) {
    const uint32_t *key = interner_key(&pair->configurations, configuration);
    const uint32_t *end =
        key + interner_key_size(&pair->configurations, configuration) / sizeof *key;
    memcpy(header, key, pair->header_size);
    const uint32_t *first = key + pair->header_size / sizeof *key + 1;
    const uint32_t *second = first + first[-1];
    pair->stacks[0].count = pair->stacks[1].count = 0;
    array_append(pair->heap, &pair->stacks[0], first, (size_t)(second - first));
    array_append(pair->heap, &pair->stacks[1], second, (size_t)(end - second));
}

Gotos pair_gotos(ParserPair *pair, size_t side, uint32_t popped, PredecessorSetId below,
                 SymbolId symbol) {
    const StateList *stack = &pair->stacks[side];
    ASSERT(popped <= stack->count);
    if (popped == stack->count) {
        return predecessors_split(&pair->predecessors, below, symbol);
    }
    StateId target = index_target(pair->index, stack->items[stack->count - 1 - popped], symbol);
    pair->sole_goto = (Goto){target, below};
    return (Gotos){&pair->sole_goto, target != NO_STATE, 0};
}

bool pair_next_actions(ParserPair *pair, const Conflict *conflict, ActionPair *actions) {
    uint32_t *last = pair->last_actions;
    if (++last[0] >= last[1]) {
        last[0] = 0;
        last[1]++;
    }
    if (last[1] >= conflict->reductions.count + conflict->shifts) {
        return false;
    }
    *actions =
        (ActionPair){{conflict_action(conflict, last[0]), conflict_action(conflict, last[1])}};
    pair->has_left_out_actions =
        (uint64_t)last[1] * last[1] / 2 * STEPS_FOR_A_PAIR > pair->budget->steps;
    return !pair->has_left_out_actions;
}

bool pair_can_go_on(ParserPair *pair) {
    if (pair->agenda.count == 0 && pair->has_left_out_actions) {
        pair->budget->steps = 0;
    }
    return pair->agenda.count > 0 && pair->budget->steps > 0;
}
