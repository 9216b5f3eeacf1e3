#include "generator/automata/pipeline.h"

#include "generator/automata/lookaheads.h"
#include "generator/automata/split/split.h"

static void add_lookaheads(Automaton *automaton, Recipe recipe) {
    switch (recipe.method) {
    case GLR_METHOD_LR0:
        lookaheads_lr0(automaton);
        break;
    case GLR_METHOD_SLR:
        lookaheads_slr(automaton);
        break;
    case GLR_METHOD_LALR:
        lookaheads_lalr(automaton);
        break;
    case GLR_METHOD_CANONICAL:
        lookaheads_lalr(automaton);
        split_fully(automaton);
        break;
    case GLR_METHOD_LR1:
    case GLR_METHOD_3NF:
        lookaheads_lalr(automaton);
        split_where_needed(automaton, recipe.settling);
        break;
    }
}

Automaton *pipeline_automaton(Heap *heap, const Analysis *analysis, Recipe recipe) {
    ItemTable *table = items_of_rules(heap, analysis);
    Automaton *automaton = automaton_new(heap, table, sets_new(heap), recipe.limit);
    automaton_build_lr0(automaton);
    add_lookaheads(automaton, recipe);
    precedence_apply(automaton, recipe.settling);
    return automaton;
}
