/* Closure and goto on one set of items. It knows nothing of states, so it serves automata that
 * are built at once and those built on demand. Each call costs by the items that it touches. */
#ifndef GLR_AUTOMATA_CLOSURE_H
#define GLR_AUTOMATA_CLOSURE_H

#include "generator/automata/items.h"

/* The kernel that one symbol leads to. */
typedef struct Move {
    SymbolId symbol;
    Range kernel; /* in `moved`, by rising item */
} Move;

/* Start one as `{.heap = heap, .table = table}`. The table may grow between calls. */
typedef struct Closure {
    Heap *heap;
    const ItemTable *table;
    ItemList items;    /* the kernel, then what it predicts, in the order found */
    Array(Move) moves; /* in the order in which `items` name their symbols */
    ItemList moved;
    Array(bool) has_item;
    Array(bool) has_symbol;
    Array(bool) has_narrowing;
    Array(uint32_t) move_of_symbol; /* counted from 1 */
} Closure;

/* Fills `items`. */
void closure_of(Closure *closure, const ItemId *kernel, uint32_t count);
/* Fills `moves` from `items`. */
void closure_find_moves(Closure *closure);

/* Sorts by symbol, as states keep them. */
void transitions_sort(Heap *heap, Transition *transitions, uint32_t count);

#endif
