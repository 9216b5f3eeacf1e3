#include "engine/forest/forest.h"

glr_forest *forest_adopt(const Tapes *tapes, const glr_source *source, NodeRef root) {
    Heap *heap = tapes->final.heap;
    glr_forest *forest = NEW(heap, glr_forest);
    *forest = (glr_forest){heap, *tapes, *source, node_id(root, ACCEPT_SYMBOL)};
    forest->tapes.draft = (Tape){0};
    if (glr_node_alternative_count(forest, forest->root) == 1) {
        NodeList children = {0};
        NodeList pending = {0};
        forest_add_children(heap, forest, forest->root, 0, &children, &pending);
        forest->root = children.items[0];
    }
    heap_detach(heap);
    return forest;
}

void glr_forest_free(glr_forest *forest) {
    if (forest) {
        heap_free(forest->heap);
    }
}

const glr_tables *glr_forest_tables(const glr_forest *forest) {
    return forest->tapes.tables;
}

const glr_source *glr_forest_source(const glr_forest *forest) {
    return &forest->source;
}

glr_node glr_forest_root(const glr_forest *forest) {
    return forest->root;
}

const char *glr_forest_counter(const glr_forest *forest, size_t index, uint64_t *value) {
    const Tapes *tapes = &forest->tapes;
    const struct {
        const char *name;
        uint64_t value;
    } counters[] = {
        {"stored nodes", tapes->final.node_count},
        {"ambiguous nodes", tapes->ambiguous_nodes},
        {"alternatives", tapes->packed_alternatives},
        {"ambiguities left", tapes->innermost_ambiguities},
        {"forest bytes", (uint64_t)tapes->final.words.count * sizeof(uint32_t)},
    };
    if (index >= COUNT_OF(counters)) {
        return NULL;
    }
    *value = counters[index].value;
    return counters[index].name;
}
