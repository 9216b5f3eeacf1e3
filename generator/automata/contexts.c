#include "generator/automata/contexts.h"

#define UNREACHED UINT32_MAX /* in place of the set of all tokens */

Contexts contexts_new(Heap *heap, const Automaton *automaton) {
    Contexts contexts = {heap, automaton, NEW_ARRAY(heap, SetId, automaton->phrases.count),
                         NEW_ARRAY(heap, SetId, automaton->phrases.count)};
    Digraph includes = phrases_includes(heap, automaton, contexts.given);
    for (StateId state = 0; state < automaton->states.count; state++) {
        Range kernel = automaton->states.items[state].kernel_phrases;
        for (uint32_t place = 0; place < kernel.count; place++) {
            set_draft_add(automaton->sets, place);
            contexts.inherited[kernel.first + place] = set_draft_finish(automaton->sets);
        }
    }
    PhraseId accepting = automaton->states.items[START_STATE].kernel_phrases.first;
    contexts.given[accepting] = automaton->follows.items[accepting];
    digraph_index(&includes);
    digraph_gather(&includes, automaton->sets, contexts.given);
    digraph_gather(&includes, automaton->sets, contexts.inherited);
    digraph_release(&includes);
    return contexts;
}

void contexts_apply(const Contexts *contexts, StateId state, const SetId *context,
                    SetList *follows) {
    SetPool *sets = contexts->automaton->sets;
    Range phrases = contexts->automaton->states.items[state].phrases;
    SetId places = EMPTY_SET;
    SetId brought = EMPTY_SET;
    follows->count = 0;
    array_append(contexts->heap, follows, NULL, phrases.count);
    for (PhraseId phrase = phrases.first; phrase < phrases.first + phrases.count; phrase++) {
        if (contexts->inherited[phrase] != places) {
            places = contexts->inherited[phrase];
            FOR_EACH_MEMBER (place, sets, places) {
                set_draft_unite(sets, context[place]);
            }
            brought = set_draft_finish(sets);
        }
        follows->items[phrase - phrases.first] = set_union(sets, contexts->given[phrase], brought);
    }
}

/* Cuts the context of `target` down to what `state` brings. Returns whether it shrank. */
static bool meet(const Automaton *automaton, StateId state, const SetList *follows, StateId target,
                 SetId *certain, RecentPhrases *recent) {
    PhraseId first = automaton->states.items[state].phrases.first;
    Range kernel = automaton->states.items[target].kernel_phrases;
    bool shrank = false;
    for (PhraseId phrase = kernel.first; phrase < kernel.first + kernel.count; phrase++) {
        SetId common = follows->items[phrase_before(automaton, state, phrase, recent) - first];
        if (certain[phrase] != UNREACHED) {
            common = set_intersection(automaton->sets, certain[phrase], common);
        }
        shrank |= common != certain[phrase];
        certain[phrase] = common;
    }
    return shrank;
}

/* For each kernel phrase, what it has in common over all paths: a greatest fixed point. */
static SetId *find_common_contexts(const Contexts *contexts, SetList *follows) {
    const Automaton *automaton = contexts->automaton;
    SetId *certain = NEW_ARRAY(contexts->heap, SetId, automaton->phrases.count);
    bool *is_queued = NEW_ARRAY(contexts->heap, bool, automaton->states.count);
    Array(StateId) queue = {0};
    RecentPhrases recent = {0};
    for (PhraseId phrase = 0; phrase < automaton->phrases.count; phrase++) {
        certain[phrase] = automaton->phrases.items[phrase].consumed > 0 ? UNREACHED : EMPTY_SET;
    }
    array_push(contexts->heap, &queue, START_STATE);
    for (uint32_t i = 0; i < queue.count; i++) {
        StateId state = queue.items[i];
        is_queued[state] = false;
        contexts_apply(contexts, state, certain + automaton->states.items[state].phrases.first,
                       follows);
        FOR_EACH_TRANSITION (transition, automaton, state) {
            if (meet(automaton, state, follows, transition->target, certain, &recent) &&
                !is_queued[transition->target]) {
                is_queued[transition->target] = true;
                array_push(contexts->heap, &queue, transition->target);
            }
        }
    }
    return certain;
}

void contexts_find_certain(Contexts *contexts) {
    const Automaton *automaton = contexts->automaton;
    SetList follows = {0};
    const SetId *certain = find_common_contexts(contexts, &follows);
    for (StateId state = 0; state < automaton->states.count; state++) {
        PhraseId first = automaton->states.items[state].phrases.first;
        contexts_apply(contexts, state, certain + first, &follows);
        for (uint32_t i = 0; i < follows.count; i++) {
            contexts->given[first + i] = follows.items[i];
        }
    }
}
