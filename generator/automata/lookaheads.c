#include "generator/automata/lookaheads.h"

#include "generator/automata/phrases.h"

static SetId shifted_tokens(const Automaton *automaton, StateId state) {
    FOR_EACH_TRANSITION (transition, automaton, state) {
        if (symbol_is_token(automaton->grammar, transition->symbol)) {
            set_draft_add(automaton->sets, transition->symbol);
        }
    }
    return set_draft_finish(automaton->sets);
}

/* A state reads the tokens that it shifts, at once or after nullable nonterminals. */
static void find_reads(Automaton *automaton) {
    Heap *scratch = heap_child(automaton->heap);
    Digraph graph = {.heap = scratch, .node_count = automaton->states.count};
    SetId *reads = NEW_ARRAY(scratch, SetId, graph.node_count);
    bool *is_known = NEW_ARRAY(scratch, bool, graph.node_count);
    for (StateId state = 0; state < graph.node_count; state++) {
        FOR_EACH_TRANSITION (transition, automaton, state) {
            if (automaton->is_nullable_symbol[transition->symbol]) {
                digraph_add(&graph, state, transition->target);
            }
            if (!symbol_is_token(automaton->grammar, transition->symbol) &&
                !is_known[transition->target]) {
                is_known[transition->target] = true;
                reads[transition->target] = shifted_tokens(automaton, transition->target);
            }
        }
    }
    digraph_index(&graph);
    digraph_gather(&graph, automaton->sets, reads);
    for (StateId state = 0; state < graph.node_count; state++) {
        automaton->states.items[state].reads = reads[state];
    }
    heap_free(scratch);
}

static SetId end_of_input(SetPool *sets) {
    set_draft_add(sets, END_SYMBOL);
    return set_draft_finish(sets);
}

static void add_lookbacks(Digraph *graph, const Automaton *automaton, StateId state) {
    RecentPhrases recent = {0};
    FOR_EACH_TRANSITION (transition, automaton, state) {
        Range after = automaton->states.items[transition->target].kernel_phrases;
        for (PhraseId phrase = after.first; phrase < after.first + after.count; phrase++) {
            digraph_add(graph, phrase, phrase_before(automaton, state, phrase, &recent));
        }
    }
}

static void find_follows(Automaton *automaton) {
    phrases_list(automaton);
    SetId *follows = automaton->follows.items;
    Digraph graph = phrases_includes(automaton->heap, automaton, follows);
    follows[phrase_find(automaton, START_STATE, 0, ACCEPT_SYMBOL)] = end_of_input(automaton->sets);
    for (StateId state = 0; state < automaton->states.count; state++) {
        add_lookbacks(&graph, automaton, state);
    }
    digraph_index(&graph);
    digraph_gather(&graph, automaton->sets, follows);
    digraph_release(&graph);
}

static void assign_follows(Automaton *automaton) {
    for (StateId state = 0; state < automaton->states.count; state++) {
        FOR_EACH_REDUCE (reduce, automaton, state) {
            reduce->lookaheads = lookaheads_of_item(automaton, state, reduce->item);
            if (automaton->allowed_lookaheads) {
                RuleId rule = automaton->table->items.items[reduce->item].rule;
                reduce->lookaheads = set_intersection(automaton->sets, reduce->lookaheads,
                                                      automaton->allowed_lookaheads[rule]);
            }
        }
    }
}

void lookaheads_lalr(Automaton *automaton) {
    find_reads(automaton);
    find_follows(automaton);
    assign_follows(automaton);
}

void lookaheads_tighten(Automaton *automaton) {
    find_follows(automaton);
    for (StateId state = 0; state < automaton->states.count; state++) {
        FOR_EACH_REDUCE (reduce, automaton, state) {
            SetId follow = lookaheads_of_item(automaton, state, reduce->item);
            reduce->lookaheads = set_intersection(automaton->sets, reduce->lookaheads, follow);
        }
    }
}

void lookaheads_slr(Automaton *automaton) {
    find_reads(automaton);
    find_follows(automaton);
    SetId *anywhere = NEW_ARRAY(automaton->heap, SetId, automaton->grammar->symbols.count);
    for (PhraseId phrase = 0; phrase < automaton->phrases.count; phrase++) {
        SetId *follow = &anywhere[automaton->phrases.items[phrase].left];
        *follow = set_union(automaton->sets, *follow, automaton->follows.items[phrase]);
    }
    for (PhraseId phrase = 0; phrase < automaton->phrases.count; phrase++) {
        automaton->follows.items[phrase] = anywhere[automaton->phrases.items[phrase].left];
    }
    heap_release(automaton->heap, anywhere);
    assign_follows(automaton);
}

void lookaheads_lr0(Automaton *automaton) {
    SetId end = end_of_input(automaton->sets);
    set_draft_unite(automaton->sets, end);
    for (ItemId id = 0; id < automaton->table->items.count; id++) {
        const Item *item = &automaton->table->items.items[id];
        if (!item_is_complete(item) && symbol_is_token(automaton->grammar, item->next)) {
            set_draft_add(automaton->sets, item->next);
        }
    }
    SetId all = set_draft_finish(automaton->sets);
    phrases_list(automaton);
    for (PhraseId phrase = 0; phrase < automaton->phrases.count; phrase++) {
        bool accepts = automaton->phrases.items[phrase].left == ACCEPT_SYMBOL;
        automaton->follows.items[phrase] = accepts ? end : all;
    }
    assign_follows(automaton);
}

SetId lookaheads_of_item(const Automaton *automaton, StateId state, ItemId item) {
    return automaton->follows.items[phrase_of_item(automaton, state, item)];
}
