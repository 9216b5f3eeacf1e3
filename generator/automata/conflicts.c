#include "generator/automata/conflicts.h"

#include <string.h>

static void note_reduce(ConflictWalk *walk, SetId lookaheads) {
    SetWords set = set_words(walk->automaton->sets, lookaheads);
    for (uint32_t i = set.first; i < set.end; i++) {
        walk->contested[i] |= walk->reduced[i] & set.words[i - set.first];
        walk->reduced[i] |= set.words[i - set.first];
    }
    walk->word_count = set.end > walk->word_count ? set.end : walk->word_count;
}

static void clear_tokens(ConflictWalk *walk) {
    if (!walk->reduced) {
        uint32_t words = bitset_words(walk->automaton->grammar->symbols.count);
        walk->reduced = NEW_ARRAY(walk->heap, BitWord, words);
        walk->contested = NEW_ARRAY(walk->heap, BitWord, words);
    }
    memset(walk->reduced, 0, walk->word_count * sizeof(BitWord));
    memset(walk->contested, 0, walk->word_count * sizeof(BitWord));
    walk->word_count = 0;
}

static void find_contested(ConflictWalk *walk, StateId state) {
    const Automaton *automaton = walk->automaton;
    const State *entry = &automaton->states.items[state];
    clear_tokens(walk);
    if (entry->reduces.count == 0 || entry->reduces.count + entry->transitions.count == 1) {
        return;
    }
    FOR_EACH_REDUCE (reduce, automaton, state) {
        note_reduce(walk, reduce->lookaheads);
    }
    FOR_EACH_TRANSITION (transition, automaton, state) {
        if (bitset_has(walk->reduced, transition->symbol)) {
            bitset_add(walk->contested, transition->symbol);
        }
    }
}

bool conflicts_next(ConflictWalk *walk) {
    const Automaton *automaton = walk->automaton;
    Conflict *conflict = &walk->conflict;
    SymbolId token = bitset_next(walk->contested, walk->word_count, conflict->token + 1);
    while (token == NO_BIT) {
        if (walk->next_state == automaton->states.count) {
            return false;
        }
        conflict->state = walk->next_state++;
        find_contested(walk, conflict->state);
        token = bitset_next(walk->contested, walk->word_count, 0);
    }
    conflict->token = token;
    conflict->shifts = automaton_target(automaton, conflict->state, token) != NO_STATE;
    conflict->reductions.count = 0;
    FOR_EACH_REDUCE (reduce, automaton, conflict->state) {
        if (set_has(automaton->sets, reduce->lookaheads, token)) {
            array_push(walk->heap, &conflict->reductions, reduce->item);
        }
    }
    return true;
}

bool conflicts_exist(const Automaton *automaton) {
    ConflictWalk walk = {.heap = heap_child(automaton->heap), .automaton = automaton};
    bool exist = conflicts_next(&walk);
    heap_free(walk.heap);
    return exist;
}

ConflictCounts conflict_weight(const ItemTable *table, const Conflict *conflict) {
    uint32_t reductions = 0;
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        reductions += table->items.items[conflict->reductions.items[i]].rule != ACCEPT_RULE;
    }
    bool shifts = conflict->shifts || reductions < conflict->reductions.count;
    return (ConflictCounts){.shift_reduce = shifts && reductions > 0,
                            .reduce_reduce = reductions > 0 ? reductions - 1 : 0};
}

ConflictCounts conflicts_count(const Automaton *automaton) {
    ConflictCounts counts = {0};
    ConflictWalk walk = {.heap = heap_child(automaton->heap), .automaton = automaton};
    while (conflicts_next(&walk)) {
        ConflictCounts weight = conflict_weight(automaton->table, &walk.conflict);
        counts.shift_reduce += weight.shift_reduce;
        counts.reduce_reduce += weight.reduce_reduce;
    }
    heap_free(walk.heap);
    return counts;
}
