#include "engine/graph/open_nodes.h"

#include "engine/base/assertion.h"

#include <string.h>

enum {
    FEWEST_BUCKETS = 256
};

static void grow_buckets(OpenNodes *open) {
    uint32_t count = open->buckets.count ? 4 * open->buckets.count : FEWEST_BUCKETS;
    array_fill_to(open->heap, &open->buckets, count);
    memset(open->buckets.items, 0xFF, count * sizeof *open->buckets.items);
    for (uint32_t id = 0; id < open->nodes.count; id++) {
        uint32_t *bucket = open_nodes_bucket(open, open->nodes.items[id].key);
        open->nodes.items[id].next_in_bucket = *bucket;
        *bucket = id;
    }
}

void open_nodes_start(OpenNodes *open, Offset end, Offset empty_start) {
    for (uint32_t id = 0; id < open->nodes.count; id++) {
        *open_nodes_bucket(open, open->nodes.items[id].key) = END_OF_LIST;
    }
    open->nodes.count = open->alternatives.count = open->arrivals.count = 0;
    open->unfilled.count = 0;
    open->end = end;
    open->empty_start = empty_start;
    if (open->buckets.count == 0) {
        grow_buckets(open);
    }
}

NodeRef open_nodes_create(OpenNodes *open, NodeKey key) {
    if (open->nodes.count >= open->buckets.count / 2) {
        grow_buckets(open);
    }
    uint32_t *bucket = open_nodes_bucket(open, key);
    OpenNode node = {.key = key,
                     .next_in_bucket = *bucket,
                     .first_alternative = END_OF_LIST,
                     .written = NO_NODE,
                     .arrival = {.vertex = NO_VERTEX}};
    array_push(open->heap, &open->nodes, node);
    *bucket = open->nodes.count - 1;
    open->symbol_nodes_made += key.position == 0;
    return OPEN_BITS | *bucket;
}

bool open_nodes_arrive_again(OpenNodes *open, NodeRef ref, VertexId vertex, SymbolId reading) {
    Arrival *first = &open_node(open, ref)->arrival;
    for (uint32_t id = first->next; id != END_OF_LIST; id = open->arrivals.items[id].next) {
        const Arrival *known = &open->arrivals.items[id];
        if (known->vertex == vertex && known->reading == reading) {
            return false;
        }
    }
    array_push(open->heap, &open->arrivals, (Arrival){vertex, reading, first->next});
    first->next = open->arrivals.count - 1;
    return true;
}

static int compare(const OpenAlternative *a, const OpenAlternative *b) {
    if (a->pivot != b->pivot) {
        return a->pivot < b->pivot ? -1 : 1;
    }
    if (a->cut.reduction != b->cut.reduction) {
        return a->cut.reduction > b->cut.reduction ? -1 : 1;
    }
    return (a->suffix < b->suffix) - (a->suffix > b->suffix);
}

static bool is_lent_value(const OpenNodes *open, NodeRef ref) {
    return ref != NO_NODE && !ref_is_open(ref) &&
           node_shape(tapes_node(open->tapes, ref)) == SHAPE_VALUE;
}

void open_nodes_insert(OpenNodes *open, NodeRef ref, OpenAlternative alternative) {
    array_reserve(open->heap, &open->alternatives, (size_t)open->alternatives.count + 1);
    OpenNode *node = open_node(open, ref);
    uint32_t *link = &node->first_alternative;
    while (*link != END_OF_LIST && compare(&open->alternatives.items[*link], &alternative) < 0) {
        link = &open->alternatives.items[*link].next;
    }
    if (*link != END_OF_LIST && compare(&open->alternatives.items[*link], &alternative) == 0) {
        /* An empty child can exist twice, from before and after the split. A value that an action
         * made before it can serve one place only, so a shared node takes the other. */
        Alternative *known = &open->alternatives.items[*link].cut;
        if (known->left != alternative.cut.left && is_lent_value(open, known->left)) {
            *known = alternative.cut;
        }
        return;
    }
    alternative.next = *link;
    *link = open->alternatives.count;
    node->alternative_count++;
    open->alternatives.items[open->alternatives.count++] = alternative;
}

SymbolId open_nodes_symbol(const OpenNodes *open, NodeRef ref) {
    return ref_is_open(ref) ? open_node(open, ref)->key.owner
                            : node_symbol(open->tapes->tables, tapes_node(open->tapes, ref));
}

Offset open_nodes_start_of(const OpenNodes *open, NodeRef first_child) {
    if (first_child == NO_NODE) {
        return open->empty_start;
    }
    return ref_is_open(first_child) ? open_node(open, first_child)->start
                                    : tapes_node(open->tapes, first_child)->start;
}

static Alternative only_cut(const OpenNodes *open, const OpenNode *node) {
    return open->alternatives.items[node->first_alternative].cut;
}

static bool is_open_tail(const OpenNodes *open, NodeRef ref) {
    return ref_is_open(ref) && open_node(open, ref)->key.position > 0;
}

/* Whether the node has one derivation, tails included, and so collapses to a branch. */
static bool is_flat(const OpenNodes *open, const OpenNode *node) {
    for (; node->alternative_count == 1; node = open_node(open, only_cut(open, node).right)) {
        if (!is_open_tail(open, only_cut(open, node).right)) {
            return true;
        }
    }
    return false;
}

static void reserve_in_draft(OpenNodes *open, NodeRef ref) {
    OpenNode *node = open_node(open, ref);
    ASSERT(node->alternative_count > 0);
    uint32_t header = node_header(SHAPE_TAIL, node->key.position);
    uint32_t words = 1 + node->alternative_count * ALTERNATIVE_WORDS;
    glr_type type = 0;
    if (node->key.position == 0) {
        header = node_header(SHAPE_PACKED, node->key.owner) | NODE_CONTESTED;
        type = tags_type(open->tagger, node->key.tag);
        if (is_flat(open, node)) {
            ReductionId reduction = only_cut(open, node).reduction;
            header = node_header(SHAPE_BRANCH, reduction) | NODE_CONTESTED;
            words = open->tapes->tables->reductions.items[reduction].length;
        }
    }
    node->written = tape_add(&open->tapes->draft, header, node->start, open->end, type, words);
    array_push(open->heap, &open->unfilled, ref);
}

static inline NodeRef place_of(OpenNodes *open, NodeRef ref) {
    if (!ref_is_open(ref)) {
        return ref;
    }
    if (open_node(open, ref)->written == NO_NODE) {
        reserve_in_draft(open, ref);
    }
    return open_node(open, ref)->written;
}

static void fill_branch(OpenNodes *open, const OpenNode *node) {
    Alternative cut = only_cut(open, node);
    for (uint32_t i = 0; cut.left != NO_NODE; i++) {
        NodeRef child = place_of(open, cut.left);
        tapes_node(open->tapes, node->written)->body[i] = child;
        cut = is_open_tail(open, cut.right) ? only_cut(open, open_node(open, cut.right))
                                            : (Alternative){cut.reduction, cut.right, NO_NODE};
    }
}

/* The list is reversed, so that the first alternative is the one with the longest first child. */
static void fill_packed(OpenNodes *open, const OpenNode *node) {
    uint32_t index = node->alternative_count;
    tapes_node(open->tapes, node->written)->body[0] = index;
    for (uint32_t id = node->first_alternative; id != END_OF_LIST;) {
        Alternative cut = open->alternatives.items[id].cut;
        id = open->alternatives.items[id].next;
        cut.left = place_of(open, cut.left);
        cut.right = place_of(open, cut.right);
        node_alternatives(tapes_node(open->tapes, node->written))[--index] = cut;
    }
}

NodeRef open_nodes_write(OpenNodes *open, NodeRef ref) {
    NodeRef place = place_of(open, ref);
    while (open->unfilled.count > 0) {
        const OpenNode *node = open_node(open, array_pop(&open->unfilled));
        if (node_is_packed(tapes_node(open->tapes, node->written))) {
            fill_packed(open, node);
        } else {
            fill_branch(open, node);
        }
    }
    return place;
}
