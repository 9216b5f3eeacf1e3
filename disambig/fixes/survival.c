#include "disambig/fixes/survival.h"

#include "engine/base/interner.h"

/* Something that a reading has, in terms that hold in any forest of the input: a token, an empty
 * rule, or a child at a position of a rule. A tail does not know where its rule starts. */
typedef struct Edge {
    RuleId rule;   /* GLR_NO_RULE for a token */
    uint32_t what; /* the position, or the token's symbol */
    Offset end;
    Offset child_start;
    Offset child_end;
} Edge;

typedef struct EdgeState {
    uint32_t readings; /* a bit for each that has it */
    bool is_found;
} EdgeState;

typedef struct Search {
    Heap *heap;
    Interner edges;
    Array(EdgeState) states;
} Search;

static Edge edge_of(const glr_forest *forest, glr_node node, RuleId rule, uint32_t what,
                    glr_node child) {
    glr_span span = glr_node_span(forest, child);
    return (Edge){rule, what, node_end(forest_stored(forest, node)), (Offset)span.start,
                  (Offset)span.end};
}

static Edge childless_edge(const glr_forest *forest, glr_node node, RuleId rule) {
    return edge_of(forest, node, rule, node_id_symbol(node), node);
}

static void add_edge(Search *search, ReadingId reading, Edge edge) {
    InternId id = intern(search->heap, &search->edges, &edge, sizeof edge, NULL);
    array_fill_to(search->heap, &search->states, id + 1);
    search->states.items[id].readings |= 1U << reading;
}

/* The accepting node has none, as it is kept only while it has several alternatives. */
static void list_edges(Search *search, const Contrast *contrast, ReadingId reading) {
    const glr_forest *forest = contrast->forest;
    FOR_EACH_PIECE (piece, contrast, reading) {
        if (glr_node_kind_of(forest, piece->node) == GLR_NODE_TOKEN ||
            (piece->rule != GLR_NO_RULE && piece->child_count == 0)) {
            add_edge(search, reading, childless_edge(forest, piece->node, piece->rule));
        }
        const Piece *child = piece + 1;
        for (uint32_t i = 0; piece->rule != ACCEPT_RULE && i < piece->child_count; i++) {
            add_edge(search, reading, edge_of(forest, piece->node, piece->rule, i, child->node));
            child = contrast->pieces.items + child->end;
        }
    }
}

static void note(Search *search, Edge edge) {
    InternId id = interner_find(&search->edges, &edge, sizeof edge);
    if (id < search->states.count) {
        search->states.items[id].is_found = true;
    }
}

/* Skipped nodes are not marked, as each is met no more often than its parent is opened. */
static bool is_first_visit(const glr_forest *forest, BitWord *visited, glr_node node) {
    if (node != forest_node_at(forest, node_id_ref(node))) {
        return true;
    }
    bool is_first = !bitset_has(visited, node_id_ref(node));
    bitset_add(visited, node_id_ref(node));
    return is_first;
}

/* Notes the edges of a node, and appends its children to `pending`. */
static void open_node(Search *search, const glr_forest *forest, glr_node node, NodeList *pending) {
    const Node *stored = forest_stored(forest, node);
    uint32_t position = node_shape(stored) == SHAPE_TAIL ? node_payload(stored) : 0;
    uint32_t count = (uint32_t)glr_node_alternative_count(forest, node);
    if (count == 0) {
        note(search, childless_edge(forest, node, GLR_NO_RULE));
    }
    for (uint32_t alternative = 0; alternative < count; alternative++) {
        ReductionId reduction = forest_reduction(forest, node, alternative);
        RuleId rule = forest->tapes.tables->reductions.items[reduction].rule;
        uint32_t first = pending->count;
        forest_add_raw_children(search->heap, forest, node, alternative, pending);
        if (pending->count == first) {
            note(search, childless_edge(forest, node, rule));
        }
        for (uint32_t i = first; i < pending->count; i++) {
            if (node_shape(forest_stored(forest, pending->items[i])) != SHAPE_TAIL) {
                note(search, edge_of(forest, node, rule, position + i - first, pending->items[i]));
            }
        }
    }
}

/* An empty node lies at the end of the token before it, and so outside a node that it starts. */
static bool may_touch(glr_span span, glr_span place) {
    return span.start == span.end || place.start == place.end ||
           (span.start <= place.end && span.end >= place.start);
}

static void find_edges(Search *search, const glr_forest *forest, glr_span place) {
    BitWord *visited =
        NEW_ARRAY(search->heap, BitWord, bitset_words(forest->tapes.final.words.count));
    NodeList pending = {0};
    array_push(search->heap, &pending, forest->root);
    while (pending.count > 0) {
        glr_node node = array_pop(&pending);
        if (may_touch(glr_node_span(forest, node), place) &&
            is_first_visit(forest, visited, node)) {
            open_node(search, forest, node, &pending);
        }
    }
}

Survival survival_in(Heap *heap, const Contrast *contrast, ReadingId reading,
                     const glr_forest *other) {
    Search search = {.heap = heap_child(heap)};
    for (ReadingId each = 0; each < contrast->readings.count; each++) {
        list_edges(&search, contrast, each);
    }
    find_edges(&search, other, contrast_root(contrast, 0)->span);
    uint32_t own = 1U << reading;
    uint32_t gone = 0;
    uint32_t recognizable = 0; /* the rivals with an edge that the reading lacks */
    for (InternId id = 0; id < search.states.count; id++) {
        EdgeState state = search.states.items[id];
        gone |= state.is_found ? 0 : state.readings;
        recognizable |= state.readings & own ? 0 : state.readings;
    }
    heap_free(search.heap);
    return (Survival){!(gone & own), (recognizable & ~gone) != 0};
}
