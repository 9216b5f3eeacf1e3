#include "engine/tables/tables.h"

#include <string.h>

glr_tables *tables_new(Heap *parent) {
    Heap *heap = heap_child(parent);
    glr_tables *tables = NEW(heap, glr_tables);
    tables->heap = heap;
    return tables;
}

StringId tables_add_string(glr_tables *tables, const char *string) {
    if (!string) {
        return NO_STRING;
    }
    StringId id = tables->strings.count;
    array_append(tables->heap, &tables->strings, string, strlen(string) + 1);
    return id;
}

void glr_tables_free(glr_tables *tables) {
    if (tables) {
        heap_free(tables->heap);
    }
}

const char *tables_string(const glr_tables *tables, StringId string) {
    return string == NO_STRING ? NULL : tables->strings.items + string;
}

StateEntry tables_actions(Heap *heap, const glr_tables *tables, StateId state, SymbolId symbol) {
    if (!tables->growth.find_actions) {
        return tables->states.items[state];
    }
    StateEntry entry;
    heap_check(heap, tables->growth.find_actions(tables->growth.context, state, symbol, &entry));
    return entry;
}

StateId transitions_target(const Transition *transitions, Range range, SymbolId symbol) {
    uint32_t low = range.first;
    uint32_t high = low + range.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        Transition transition = transitions[middle];
        if (transition.symbol == symbol) {
            return transition.target;
        }
        if (transition.symbol < symbol) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return NO_STATE;
}

SymbolId tables_symbol_between(Heap *heap, const glr_tables *tables, StateId below, StateId above) {
    /* Finished tables give all transitions for any symbol. */
    uint32_t questions = tables->growth.find_actions ? tables->symbols.count : 1;
    for (SymbolId symbol = 0; symbol < questions; symbol++) {
        Range range = tables_actions(heap, tables, below, symbol).transitions;
        for (uint32_t i = range.first; i < range.first + range.count; i++) {
            if (tables->transitions.items[i].target == above) {
                return tables->transitions.items[i].symbol;
            }
        }
    }
    return GLR_NO_SYMBOL;
}
