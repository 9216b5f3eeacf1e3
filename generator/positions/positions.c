#include "generator/positions/positions.h"

#include "generator/automata/pipeline.h"

static glr_grammar *without_markers(Heap *heap, const glr_grammar *grammar) {
    glr_grammar *copy = grammar_copy(heap, grammar);
    for (RuleId rule = 0; rule < copy->rules.count; rule++) {
        SymbolList *right = &copy->rules.items[rule].right;
        uint32_t kept = 0;
        for (uint32_t i = 0; i < right->count; i++) {
            if (!grammar_is_marker(copy, right->items[i])) {
                right->items[kept++] = right->items[i];
            }
        }
        right->count = kept;
    }
    return copy;
}

Positions *positions_new(Heap *heap, const glr_grammar *grammar, SymbolId start, StateLimit limit) {
    Positions *positions = NEW(heap, Positions);
    positions->grammar = without_markers(heap, grammar);
    Recipe recipe = {.method = GLR_METHOD_LALR,
                     .settling = SETTLE_NOTHING,
                     .ignores_priorities = true,
                     .ignores_bypass = true,
                     .limit = limit};
    const Automaton *automaton =
        pipeline_automaton(heap, analysis_new(heap, positions->grammar, start, false), recipe);
    const ItemTable *table = automaton->table;
    FirstSets *first = NEW(heap, FirstSets);
    *first = first_sets(heap, table, automaton->sets);
    positions->end_items = NEW_ARRAY(heap, ItemId, grammar->rules.count);
    for (ItemId item = 0; item < table->items.count; item++) {
        positions->end_items[table->items.items[item].rule] = item;
    }
    positions->suspicions = position_graphs_inspect(heap, automaton, first);
    positions->is_settled = NEW_ARRAY(heap, bool, table->items.count);
    positions->rivals = rivals_new(heap, automaton, first);
    return positions;
}

static ItemId item_of(const Positions *positions, RuleId rule, uint32_t position) {
    return positions->end_items[rule] - positions->grammar->rules.items[rule].right.count +
           position;
}

bool positions_is_free(Positions *positions, RuleId rule, uint32_t position) {
    if (positions->end_items[rule] == 0) {
        return true;
    }
    ItemId item = item_of(positions, rule, position);
    StateId *forbidding = &positions->suspicions.forbidding[item];
    if (!positions->is_settled[item]) {
        positions->is_settled[item] = true;
        FOR_EACH_TARGET (state, &positions->suspicions.doubting, item) {
            if (*forbidding == NO_STATE &&
                rivals_find(positions->rivals, *state, item, &(Rival){0})) {
                *forbidding = *state;
            }
        }
    }
    return *forbidding == NO_STATE;
}

Rival positions_rival(Positions *positions, RuleId rule, uint32_t position) {
    ItemId item = item_of(positions, rule, position);
    Rival rival = {rule, END_SYMBOL};
    rivals_find(positions->rivals, positions->suspicions.forbidding[item], item, &rival);
    return rival;
}
