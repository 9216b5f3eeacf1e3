/* FIRST sets: the tokens that a symbol, or what is left of an item, can begin with. */
#ifndef GLR_AUTOMATA_FIRST_H
#define GLR_AUTOMATA_FIRST_H

#include "generator/analysis/sets.h"
#include "generator/automata/items.h"

typedef struct FirstSets {
    SetId *of_item;
    SetId *of_symbol;
    bool *is_nullable_item;
} FirstSets;

FirstSets first_sets(Heap *heap, const ItemTable *table, SetPool *pool);

#endif
