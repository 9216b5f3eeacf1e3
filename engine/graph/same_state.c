#include "engine/graph/same_state.h"

/* An open vertex has OPEN_VERTEX in its id and an open node OPEN_BITS, so one list holds both. */
static void reach(Frontier *frontier, uint32_t id) {
    intern(frontier->heap, &frontier->reached, &id, sizeof id, NULL);
}

/* Counts an edge, or an alternative of a node. Of the node's context it leaves out the reading. */
static void count_part(Frontier *frontier, NodeRef node, uint32_t from, Suffix suffix,
                       ReductionId reduction, int32_t weight) {
    NodeKey key = open_node(&frontier->open, node)->key;
    uint32_t part[] = {key.start, key.owner, key.position, key.tag, (StateId)key.context,
                       from,      suffix,    reduction};
    InternId id = intern(frontier->heap, &frontier->parts, part, sizeof part, NULL);
    array_fill_to(frontier->heap, &frontier->balances, id + 1);
    frontier->balances.items[id] += weight;
}

static void count_alternatives(Frontier *frontier, NodeRef ref, int32_t weight) {
    const OpenNodes *open = &frontier->open;
    for (uint32_t at = open_node(open, ref)->first_alternative; at != END_OF_LIST;) {
        OpenAlternative alternative = open->alternatives.items[at];
        count_part(frontier, ref, alternative.pivot, alternative.suffix, alternative.cut.reduction,
                   weight);
        if (ref_is_open(alternative.cut.left)) {
            reach(frontier, alternative.cut.left);
        }
        if (ref_is_open(alternative.cut.right)) {
            reach(frontier, alternative.cut.right);
        }
        at = alternative.next;
    }
}

static void count_edges(Frontier *frontier, VertexId id, int32_t weight) {
    const OpenVertex *vertex = &frontier->vertices.items[id & ~OPEN_VERTEX];
    for (uint32_t at = vertex->first_edge; at != END_OF_LIST; at = frontier->edges.items[at].next) {
        Edge edge = frontier->edges.items[at].edge;
        reach(frontier, edge.node);
        if (edge.below & OPEN_VERTEX) {
            reach(frontier, edge.below);
        }
        VertexId below = edge.below & OPEN_VERTEX ? OPEN_VERTEX : edge.below;
        count_part(frontier, edge.node, below, EMPTY_SUFFIX, GLR_NO_RULE, weight);
    }
}

/* Takes all that is open beneath the vertex as a multiset, so that neither order nor cycles matter.
 */
static void count_beneath(Frontier *frontier, uint32_t vertex, int32_t weight) {
    interner_clear(&frontier->reached);
    reach(frontier, OPEN_VERTEX | vertex);
    for (InternId next = 0; next < interner_count(&frontier->reached); next++) {
        uint32_t id = *(const uint32_t *)interner_key(&frontier->reached, next);
        (ref_is_open(id) ? count_alternatives : count_edges)(frontier, id, weight);
    }
}

static bool differ(Frontier *frontier, uint32_t vertex, uint32_t other) {
    interner_clear(&frontier->parts);
    frontier->balances.count = 0;
    count_beneath(frontier, vertex, 1);
    count_beneath(frontier, other, -1);
    while (frontier->balances.count > 0 && array_last(&frontier->balances) == 0) {
        frontier->balances.count--;
    }
    return frontier->balances.count > 0;
}

bool same_state_vertices_differ(Frontier *frontier) {
    const OpenVertex *vertices = frontier->vertices.items;
    for (uint32_t i = 0; frontier->tables->settles_by_state && i < frontier->survivors.count; i++) {
        uint32_t id = frontier->survivors.items[i];
        uint32_t other = vertices[id].next_in_state;
        while (other != END_OF_LIST && vertices[other].place == NO_VERTEX) {
            other = vertices[other].next_in_state;
        }
        if (other != END_OF_LIST && differ(frontier, id, other)) {
            return true;
        }
    }
    return false;
}
