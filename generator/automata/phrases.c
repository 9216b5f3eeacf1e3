#include "generator/automata/phrases.h"

#include "engine/base/assertion.h"

#include <stdlib.h>

static uint64_t sort_key(const Phrase *phrase) {
    return (uint64_t)~phrase->consumed << 32 | phrase->left;
}

static int compare_phrases(const void *left, const void *right) {
    return (sort_key(left) > sort_key(right)) - (sort_key(left) < sort_key(right));
}

/* Adds the phrase after the last one, from `first` on, unless it is that one again. */
static void add_phrase(Automaton *automaton, PhraseId first, Phrase phrase) {
    if (automaton->phrases.count > first &&
        compare_phrases(&array_last(&automaton->phrases), &phrase) == 0) {
        array_last(&automaton->phrases).can_end |= phrase.can_end;
    } else {
        array_push(automaton->heap, &automaton->phrases, phrase);
    }
}

static void list_kernel_phrases(Automaton *automaton, StateId state) {
    const ItemTable *table = automaton->table;
    Kernel kernel = automaton_kernel(automaton, state);
    PhraseId first = automaton->phrases.count;
    for (const ItemId *item = kernel.items; item != kernel.items + kernel.count; item++) {
        add_phrase(automaton, first,
                   (Phrase){table->items.items[*item].consumed, item_left(table, *item),
                            automaton->is_nullable_item[*item]});
    }
    PhraseId end = automaton->phrases.count;
    if (end - first > 1) {
        qsort(automaton->phrases.items + first, end - first, sizeof(Phrase), compare_phrases);
    }
    automaton->phrases.count = first;
    for (PhraseId phrase = first; phrase < end; phrase++) {
        add_phrase(automaton, first, automaton->phrases.items[phrase]);
    }
}

void phrases_list(Automaton *automaton) {
    automaton->phrases.count = 0;
    for (StateId id = 0; id < automaton->states.count; id++) {
        State *state = &automaton->states.items[id];
        PhraseId first = automaton->phrases.count;
        list_kernel_phrases(automaton, id);
        state->kernel_phrases = (Range){first, automaton->phrases.count - first};
        FOR_EACH_TRANSITION (transition, automaton, id) {
            if (!symbol_is_token(automaton->grammar, transition->symbol)) {
                array_push(automaton->heap, &automaton->phrases,
                           (Phrase){.left = transition->symbol});
            }
        }
        state->phrases = (Range){first, automaton->phrases.count - first};
    }
    automaton->follows.count = 0;
    array_fill_to(automaton->heap, &automaton->follows, automaton->phrases.count);
}

PhraseId phrase_find(const Automaton *automaton, StateId state, uint32_t consumed, SymbolId left) {
    const Phrase wanted = {.consumed = consumed, .left = left};
    Range range = automaton->states.items[state].phrases;
    while (range.count > 1) {
        uint32_t half = range.count / 2;
        range.first +=
            sort_key(&automaton->phrases.items[range.first + half]) <= sort_key(&wanted) ? half : 0;
        range.count -= half;
    }
    ASSERT(compare_phrases(&automaton->phrases.items[range.first], &wanted) == 0);
    return range.first;
}

PhraseId phrase_of_item(const Automaton *automaton, StateId state, ItemId item) {
    return phrase_find(automaton, state, automaton->table->items.items[item].consumed,
                       item_left(automaton->table, item));
}

static void add_includes(Digraph *graph, const Automaton *automaton, StateId state,
                         PhraseId predicted, const State *target, RecentPhrases *recent) {
    for (uint32_t i = 0; i < target->kernel_phrases.count; i++) {
        PhraseId after = target->kernel_phrases.first + i;
        if (automaton->phrases.items[after].can_end) {
            digraph_add(graph, predicted, phrase_before(automaton, state, after, recent));
        }
    }
}

Digraph phrases_includes(Heap *heap, const Automaton *automaton, SetId *reads) {
    Digraph graph = {.heap = heap, .node_count = automaton->phrases.count};
    RecentPhrases recent = {0};
    for (StateId state = 0; state < automaton->states.count; state++) {
        Range kernel = automaton->states.items[state].kernel_phrases;
        PhraseId predicted = kernel.first + kernel.count;
        FOR_EACH_TRANSITION (transition, automaton, state) {
            if (!symbol_is_token(automaton->grammar, transition->symbol)) {
                const State *target = &automaton->states.items[transition->target];
                reads[predicted] = target->reads;
                add_includes(&graph, automaton, state, predicted++, target, &recent);
            }
        }
    }
    return graph;
}
