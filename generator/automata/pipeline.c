#include "generator/automata/pipeline.h"

#include "generator/automata/lookaheads.h"
#include "generator/automata/split.h"
#include "generator/normal_form/cutting.h"
#include "generator/priority/priorities.h"
#include "generator/tables/bypass.h"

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

/* `priorities` may be NULL. */
static Automaton *automaton_of_items(Heap *heap, ItemTable *table, Priorities *priorities,
                                     Recipe recipe) {
    Automaton *automaton = automaton_new(heap, table, sets_new(heap), recipe.limit);
    if (priorities) {
        priorities_narrow(priorities, table);
        priorities_limit_lookaheads(priorities, automaton);
    }
    if (recipe.method == GLR_METHOD_3NF) {
        automaton_build_third_form(automaton);
    } else {
        automaton_build_lr0(automaton);
    }
    add_lookaheads(automaton, recipe);
    if (priorities) {
        priorities_settle_operands(priorities, automaton);
    }
    /* Splitting anew would bring back the lookaheads that have just been taken away. */
    bool may_split = !priorities || priorities->tables.operands.count == 0;
    if (precedence_apply(automaton, recipe.settling) && may_split &&
        (recipe.method == GLR_METHOD_LR1 || recipe.method == GLR_METHOD_3NF)) {
        split_after_precedence(automaton);
    }
    if (priorities) {
        priorities_find_unenforced(priorities, automaton);
    }
    return automaton;
}

/* Which bypassed rules need their precedence shows only in an automaton that reduces them. */
static ItemTable *bypassed_items(Heap *heap, const Analysis *analysis, Recipe recipe) {
    Heap *scratch = heap_child(heap);
    Reporter unheard = {.heap = scratch};
    recipe.limit.reporter = recipe.limit.reporter ? recipe.limit.reporter : &unheard;
    bypass_check(scratch, &analysis->grammar, recipe.limit.reporter);
    const bool *is_contested = NULL;
    if (recipe.settling != SETTLE_NOTHING && bypass_meets_precedence(&analysis->grammar)) {
        Recipe plain = {
            .method = GLR_METHOD_LALR, .settling = SETTLE_NOTHING, .limit = recipe.limit};
        is_contested = bypass_find_contested(
            scratch, automaton_of_items(scratch, items_of_rules(scratch, analysis), NULL, plain));
    }
    ItemTable *table = bypass_unfold(heap, analysis, is_contested, recipe.limit);
    heap_free(scratch);
    return table;
}

Automaton *pipeline_automaton(Heap *heap, const Analysis *analysis, Recipe recipe) {
    ItemTable *table = !recipe.ignores_bypass && bypass_is_declared(&analysis->grammar)
                           ? bypassed_items(heap, analysis, recipe)
                           : items_of_rules(heap, analysis);
    Priorities *priorities =
        recipe.ignores_priorities ? NULL : priorities_new(heap, analysis, recipe.limit.reporter);
    return automaton_of_items(heap, table, priorities, recipe);
}
