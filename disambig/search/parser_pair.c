#include "disambig/search/parser_pair.h"

#include <string.h>

enum {
    STEPS_BETWEEN_LOOKS = 4096,
    STEPS_FOR_A_PAIR = 32,
    WORDS_IN_A_STEP = 24
};

void allowance_spend(Allowance *allowance, uint64_t steps) {
    allowance->steps -= steps < allowance->steps ? steps : allowance->steps;
    allowance->unreported += steps;
    if (allowance->unreported >= STEPS_BETWEEN_LOOKS) {
        allowance->look_up(allowance);
    }
}

static uint32_t *add_changed_stack(uint32_t *end, const StateList *stack, StackChange change) {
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
InternId twins_add(Twins *twins, const void *header, const StackChange changes[2],
                   StateList stacks[2]) {
    size_t header_words = twins->header_size / sizeof(uint32_t);
    array_reserve(twins->heap, &twins->key,
                  header_words + 1 + twins->stacks[0].count + 2 + twins->stacks[1].count + 2);
    uint32_t *key = twins->key.items;
    memcpy(key, header, twins->header_size);
    uint32_t *end = key + header_words + 1;
    for (size_t twin = 0; twin < 2; twin++) {
        uint32_t *start = end;
        end = add_changed_stack(start, &twins->stacks[twin], changes[twin]);
        stacks[twin] = (StateList){start, (uint32_t)(end - start), 0};
    }
    key[header_words] = stacks[0].count;
    size_t words = (size_t)(end - key);
    allowance_spend(twins->allowance, 1 + words / WORDS_IN_A_STEP);
    bool added = false;
    InternId id = intern(twins->heap, &twins->situations, key, words * sizeof *key, &added);
    return added ? id : NOT_INTERNED;
}

void twins_load(Twins *twins, InternId situation, void *header) {
    const uint32_t *key = interner_key(&twins->situations, situation);
    const uint32_t *end = key + interner_key_size(&twins->situations, situation) / sizeof *key;
    memcpy(header, key, twins->header_size);
    const uint32_t *first = key + twins->header_size / sizeof *key + 1;
    const uint32_t *second = first + first[-1];
    twins->stacks[0].count = twins->stacks[1].count = 0;
    array_append(twins->heap, &twins->stacks[0], first, (size_t)(second - first));
    array_append(twins->heap, &twins->stacks[1], second, (size_t)(end - second));
}

bool twins_next_rivals(Twins *twins, const Conflict *conflict, Rivals *rivals) {
    uint32_t *pair = twins->pair;
    if (++pair[0] >= pair[1]) {
        pair[0] = 0;
        pair[1]++;
    }
    if (pair[1] >= conflict->reductions.count + conflict->shifts) {
        return false;
    }
    *rivals = (Rivals){{conflict_action(conflict, pair[0]), conflict_action(conflict, pair[1])}};
    twins->has_left_out_rivals =
        (uint64_t)pair[1] * pair[1] / 2 * STEPS_FOR_A_PAIR > twins->allowance->steps;
    return !twins->has_left_out_rivals;
}

bool twins_can_go_on(Twins *twins) {
    if (twins->agenda.count == 0 && twins->has_left_out_rivals) {
        twins->allowance->steps = 0;
    }
    return twins->agenda.count > 0 && twins->allowance->steps > 0;
}
