/* Disambiguation filters: they drop alternatives of the draft's nodes, but never a node's last
 * finite tree, and order the rest so that alternative 0 at every node gives a finite tree. */
#ifndef GLR_FOREST_FILTERS_H
#define GLR_FOREST_FILTERS_H

#include "engine/forest/cycles.h"

typedef struct Filters {
    bool are_declared; /* as filters_are_declared says */
    /* The caller's own, or NULL. It clears `keep` for the alternatives that it does not want. */
    glr_status (*callback)(void *context, const glr_forest *forest, glr_node node, size_t count,
                           bool *keep);
    void *context;
    uint64_t dropped; /* alternatives */
} Filters;

/* Whether the grammar has %prefer, %avoid, %dprec or a cycle. */
bool filters_are_declared(const glr_tables *tables);
/* Applies those to the nodes from word `first` of the draft on. It can do so only once for each. */
void filters_apply_declared(Filters *filters, Heap *heap, const Tapes *tapes, uint32_t first);
/* Applies the callback, if there is one, to the nodes that the roots reach. */
void filters_apply_callback(Filters *filters, Heap *heap, const Tapes *tapes,
                            const glr_source *source, const NodeRef *roots, uint32_t count);

/* In its place where there are costs: keeps the cheapest alternatives of the nodes that the roots
 * reach, and lets the declarations choose among those. */
void filters_apply_costs(Filters *filters, Heap *heap, const Tapes *tapes, const NodeRef *roots,
                         uint32_t count);

#endif
