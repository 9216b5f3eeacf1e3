/* Writes a finished automaton, with its grammar, in the table format. */
#include "engine/graph/priority_filter.h"
#include "generator/automata/first.h"
#include "generator/automata/lookaheads.h"
#include "generator/tables/build.h"

void fill_symbol(glr_tables *tables, const Symbol *symbol, SymbolId partner) {
    SymbolEntry entry = {.flags = symbol->flags, .partner = partner};
    entry.name = tables_add_string(tables, symbol_node_name(symbol));
    entry.literal = tables_add_string(tables, symbol->literal);
    array_push(tables->heap, &tables->symbols, entry);
}

void fill_rule(glr_tables *tables, const Rule *rule, StringId label) {
    RuleEntry entry = {.left = rule->left,
                       .right = {tables->right_sides.count, rule->right.count},
                       .number = rule->number,
                       .label = label,
                       .flags = rule->flags,
                       .dprec = rule->dprec,
                       .host = rule->host,
                       .host_position = rule->host_position};
    array_push(tables->heap, &tables->reductions,
               (Reduction){tables->rules.count, rule->right.count});
    array_push(tables->heap, &tables->rules, entry);
    array_append(tables->heap, &tables->right_sides, rule->right.items, rule->right.count);
}

static void fill_grammar(glr_tables *tables, const Analysis *analysis, const ItemTable *table) {
    const glr_grammar *grammar = &analysis->grammar;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        fill_symbol(tables, &grammar->symbols.items[id], analysis->partners[id]);
        if (id < table->is_in_variant.count && table->is_in_variant.items[id]) {
            tables->symbols.items[id].flags |= SYMBOL_IN_VARIANT;
        }
    }
    for (const Rule *rule = grammar->rules.items; rule <= &array_last(&grammar->rules); rule++) {
        fill_rule(tables, rule, tables_add_string(tables, rule->label));
    }
    fill_fields(tables, grammar);
    array_append(tables->heap, &tables->reductions, table->variants.items, table->variants.count);
}

static void fill_priorities(glr_tables *tables, const PriorityTables *source) {
    Heap *heap = tables->heap;
    PriorityTables *copy = &tables->priorities;
    array_append(heap, &copy->rules, source->rules.items, source->rules.count);
    array_append(heap, &copy->levels, source->levels.items, source->levels.count);
    array_append(heap, &copy->level_words, source->level_words.items, source->level_words.count);
    array_append(heap, &copy->bans, source->bans.items, source->bans.count);
    array_append(heap, &copy->operands, source->operands.items, source->operands.count);
}

typedef struct Filler {
    Heap *heap;
    glr_tables *tables;
    const Automaton *automaton;
    SetStore lookaheads;
    Interner transition_lists;
    Array(Range) stored_lists;
} Filler;

static Range store_reduces(Filler *filler, StateId state) {
    glr_tables *tables = filler->tables;
    Range stored = {tables->reduce_actions.count, 0};
    FOR_EACH_REDUCE (reduce, filler->automaton, state) {
        if (reduce->lookaheads != EMPTY_SET) {
            ReduceAction action = {filler->automaton->table->items.items[reduce->item].reduction,
                                   set_store(&filler->lookaheads, reduce->lookaheads)};
            array_push(tables->heap, &tables->reduce_actions, action);
            stored.count++;
        }
    }
    return stored;
}

static Range store_transitions(Filler *filler, Range range) {
    glr_tables *tables = filler->tables;
    if (range.count == 0) {
        return (Range){0, 0};
    }
    const Transition *transitions = filler->automaton->transitions.items + range.first;
    bool added = false;
    InternId list = intern(filler->heap, &filler->transition_lists, transitions,
                           range.count * sizeof *transitions, &added);
    if (added) {
        array_push(filler->heap, &filler->stored_lists,
                   (Range){tables->transitions.count, range.count});
        array_append(tables->heap, &tables->transitions, transitions, range.count);
    }
    return filler->stored_lists.items[list];
}

static bool lost_lookaheads(const Automaton *automaton, StateId state) {
    FOR_EACH_REDUCE (reduce, automaton, state) {
        if (reduce->lookaheads != lookaheads_of_item(automaton, state, reduce->item)) {
            return true;
        }
    }
    return false;
}

static bool may_object(const PriorityTables *priorities, const Item *item) {
    const RulePriority *rule = &priorities->rules.items[item->rule];
    bool has_first_operand =
        (rule->roles & ROLE_LEFT_OPEN) ||
        (priorities->operands.count > 0 && priorities->operands.items[item->rule].left);
    return item->consumed > 0 && !item_is_complete(item) &&
           ((rule->roles & ROLE_BANS) ||
            (has_first_operand && rule->level != 0 && item->consumed <= DEEPEST_SHIFT_CHECK));
}

static void store_kernels(Filler *filler) {
    const Automaton *automaton = filler->automaton;
    const Item *items = automaton->table->items.items;
    Heap *heap = filler->tables->heap;
    PriorityTables *stored = &filler->tables->priorities;
    /* The automaton may be shared, so its own sets are left alone. */
    SetPool *sets = sets_new(filler->heap);
    FirstSets first = first_sets(filler->heap, automaton->table, sets);
    SetStore store = {.heap = filler->heap, .pool = sets};
    for (StateId state = 0; state < automaton->states.count; state++) {
        Kernel kernel = automaton_kernel(automaton, state);
        bool is_watched = false;
        for (uint32_t i = 0; i < kernel.count; i++) {
            is_watched |= may_object(automaton->unenforced, &items[kernel.items[i]]);
        }
        array_push(heap, &stored->kernels,
                   (Range){stored->kernel_items.count, is_watched ? kernel.count : 0});
        for (uint32_t i = 0; i < kernel.count && is_watched; i++) {
            const Item *item = &items[kernel.items[i]];
            Range tokens = set_store(&store, first.of_item[kernel.items[i]]);
            tokens.first += filler->tables->lookahead_words.count;
            array_push(heap, &stored->kernel_items,
                       (KernelItem){item->rule, item->consumed, tokens});
        }
    }
    array_append(heap, &filler->tables->lookahead_words, store.words.items, store.words.count);
}

static void fill_states(Heap *heap, glr_tables *tables, const Automaton *automaton) {
    Filler filler = {.heap = heap_child(heap), .tables = tables, .automaton = automaton};
    filler.lookaheads = (SetStore){.heap = filler.heap, .pool = automaton->sets};
    for (StateId state = 0; state < automaton->states.count; state++) {
        StateEntry entry = {store_transitions(&filler, automaton->states.items[state].transitions),
                            store_reduces(&filler, state), lost_lookaheads(automaton, state)};
        array_push(tables->heap, &tables->states, entry);
    }
    array_append(tables->heap, &tables->lookahead_words, filler.lookaheads.words.items,
                 filler.lookaheads.words.count);
    if (automaton->unenforced && automaton->table->variants.count == 0) {
        store_kernels(&filler);
    }
    heap_free(filler.heap);
}

glr_tables *pipeline_tables(Heap *heap, const Analysis *analysis, const Automaton *automaton) {
    glr_tables *tables = tables_new(heap);
    tables->start = analysis->grammar.start;
    tables->settles_by_state = automaton->is_settled || automaton->allowed_lookaheads;
    fill_grammar(tables, analysis, automaton->table);
    fill_states(heap, tables, automaton);
    if (automaton->unenforced) {
        fill_priorities(tables, automaton->unenforced);
    }
    return tables;
}
