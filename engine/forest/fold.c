/* Computes a value for each node, children first. */
#include "engine/base/interner.h"
#include "engine/base/options.h"
#include "engine/forest/forest.h"

typedef struct Memo {
    glr_value value;
    bool is_done;
} Memo;

/* A node that waits for its children: those of all its alternatives, which end `children`. */
typedef struct Frame {
    glr_node node;
    InternId memo;
    uint32_t first_child;
    uint32_t next_child;
    uint32_t first_size; /* in `sizes`, which has the number of children of each alternative */
    bool children_are_shared;
} Frame;

typedef struct Folder {
    Heap *heap;
    const glr_forest *forest;
    glr_fold fold;
    glr_node root;
    glr_value *result;
    Array(Frame) frames;
    NodeList children;
    NodeList pending;
    Array(glr_value) values; /* beside `children` */
    Array(uint32_t) sizes;
    Interner seen;
    Array(Memo) memos;
} Folder;

static void deliver(Folder *folder, InternId memo, glr_value value) {
    if (memo != NOT_INTERNED) {
        folder->memos.items[memo] = (Memo){value, true};
    }
    if (folder->frames.count == 0) {
        *folder->result = value;
    } else {
        folder->values.items[array_last(&folder->frames).next_child++] = value;
    }
}

static void open_frame(Folder *folder, glr_node node, InternId memo, bool is_shared) {
    size_t alternatives = glr_node_alternative_count(folder->forest, node);
    uint32_t first = folder->children.count;
    Frame frame = {node, memo, first, first, folder->sizes.count, is_shared || alternatives > 1};
    array_push(folder->heap, &folder->frames, frame);
    for (uint32_t i = 0; i < alternatives; i++) {
        uint32_t before = folder->children.count;
        forest_add_children(folder->heap, folder->forest, node, i, &folder->children,
                            &folder->pending);
        array_push(folder->heap, &folder->sizes, folder->children.count - before);
    }
    array_reserve(folder->heap, &folder->values, folder->children.count);
}

static void close_frame(Folder *folder) {
    Frame frame = array_pop(&folder->frames);
    glr_value value = {0};
    uint32_t first = frame.first_child;
    for (uint32_t i = 0; frame.first_size + i < folder->sizes.count; i++) {
        glr_derivation derivation = {frame.node,
                                     i,
                                     glr_node_rule(folder->forest, frame.node, i),
                                     folder->sizes.items[frame.first_size + i],
                                     folder->children.items + first,
                                     folder->values.items + first};
        heap_check(folder->heap, folder->fold.derive(folder->fold.context, &derivation, &value));
        first += (uint32_t)derivation.count;
    }
    folder->children.count = frame.first_child;
    folder->sizes.count = frame.first_size;
    deliver(folder, frame.memo, value);
}

static glr_value recall(Folder *folder, glr_node node, Memo memo) {
    if (!memo.is_done && folder->fold.cycle) {
        heap_check(folder->heap, folder->fold.cycle(folder->fold.context, node, &memo.value));
    }
    return memo.value;
}

/* Only an empty node, or one beneath an ambiguity, can be met twice. So a tree needs no memo. */
static void meet(Folder *folder, glr_node node, bool is_shared) {
    const glr_forest *forest = folder->forest;
    const Node *stored = forest_stored(forest, node);
    InternId memo = NOT_INTERNED;
    if (is_shared || stored->start >= node_end(stored) || (stored->header & NODE_AMBIGUOUS)) {
        bool added;
        memo = intern(folder->heap, &folder->seen, &node, sizeof node, &added);
        if (!added) {
            deliver(folder, NOT_INTERNED, recall(folder, node, folder->memos.items[memo]));
            return;
        }
        array_push(folder->heap, &folder->memos, (Memo){0});
    }
    bool collapses =
        (folder->fold.flags & GLR_FOLD_COLLAPSED) && !(stored->header & NODE_AMBIGUOUS);
    if (collapses || glr_node_kind_of(forest, node) == GLR_NODE_TOKEN) {
        glr_value value = {0};
        heap_check(folder->heap, folder->fold.leaf(folder->fold.context, node, &value));
        deliver(folder, memo, value);
    } else {
        open_frame(folder, node, memo, is_shared);
    }
}

static void run_fold(Heap *scratch, void *context) {
    Folder *folder = (Folder *)context;
    folder->heap = scratch;
    array_reserve(scratch, &folder->children, 1);
    array_reserve(scratch, &folder->values, 1);
    meet(folder, folder->root, false);
    while (folder->frames.count > 0) {
        Frame frame = array_last(&folder->frames);
        if (frame.next_child < folder->children.count) {
            meet(folder, folder->children.items[frame.next_child], frame.children_are_shared);
        } else {
            close_frame(folder);
        }
    }
}

glr_status glr_forest_fold(const glr_forest *forest, glr_node root, const glr_fold *fold,
                           glr_value *result) {
    glr_value ignored;
    Folder folder = {.forest = forest, .root = root, .result = result ? result : &ignored};
    if (!options_read(&folder.fold, sizeof folder.fold, fold) || !folder.fold.leaf ||
        !folder.fold.derive) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(forest->heap), run_fold, &folder);
}
