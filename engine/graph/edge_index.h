/* The edges of a vertex by the classes of their types, and the walks that wait there for one. With
 * k overloads of both `z` and `_+_`, each of k walks then crosses one edge, and not k. It lasts for
 * one level. */
#ifndef GLR_GRAPH_EDGE_INDEX_H
#define GLR_GRAPH_EDGE_INDEX_H

#include "engine/base/interner.h"

#define NO_ENTRY UINT32_MAX

enum {
    ANY_CLASS = 0 /* every walk waits for this too */
};

typedef enum IndexList {
    INDEXED_EDGES,
    WAITING_WALKS,
    INDEXED_VERTEX
} IndexList;

typedef struct IndexEntry {
    uint32_t item;
    uint32_t next;
} IndexEntry;

/* Start one as `{.heap = heap}`. */
typedef struct EdgeIndex {
    Heap *heap;
    Interner lists;
    Array(uint32_t) firsts; /* beside `lists` */
    Array(IndexEntry) entries;
} EdgeIndex;

static inline void edge_index_clear(EdgeIndex *index) {
    if (index->entries.count > 0) {
        interner_clear(&index->lists);
        index->firsts.count = index->entries.count = 0;
    }
}

static inline uint32_t edge_index_first(const EdgeIndex *index, IndexList list, uint32_t vertex,
                                        glr_type type) {
    const uint32_t key[] = {list, vertex, type};
    InternId id = interner_find(&index->lists, key, sizeof key);
    return id == NOT_INTERNED ? NO_ENTRY : index->firsts.items[id];
}

static inline void edge_index_add(EdgeIndex *index, IndexList list, uint32_t vertex, glr_type type,
                                  uint32_t item) {
    const uint32_t key[] = {list, vertex, type};
    InternId id = intern(index->heap, &index->lists, key, sizeof key, NULL);
    if (id == index->firsts.count) {
        array_push(index->heap, &index->firsts, NO_ENTRY);
    }
    array_push(index->heap, &index->entries, (IndexEntry){item, index->firsts.items[id]});
    index->firsts.items[id] = index->entries.count - 1;
}

static inline bool edge_index_has(const EdgeIndex *index, uint32_t vertex) {
    return index->entries.count > 0 &&
           edge_index_first(index, INDEXED_VERTEX, vertex, 0) != NO_ENTRY;
}

#define FOR_EACH_INDEXED(at, index, list, vertex, type)                                            \
    for (uint32_t at = edge_index_first(index, list, vertex, type); (at) != NO_ENTRY;              \
         (at) = (index)->entries.items[at].next)

#define FOR_EACH_FITTING_EDGE(at, index, vertex, type)                                             \
    for (int pass = 0; pass < 2; pass++)                                                           \
    FOR_EACH_INDEXED(at, index, INDEXED_EDGES, vertex, pass == 0 ? (type) : (glr_type)ANY_CLASS)

#endif
