#include "engine/graph/same_state.h"

/* An open vertex has OPEN_VERTEX in its id and an open node OPEN_BITS, so one list holds both. */
static void reach(Frontier *frontier, uint32_t id) {
    intern(frontier->heap, &frontier->reached, &id, sizeof id, NULL);
}

/* Of the context it takes the state, and leaves the reading. */
static uint64_t hash_of_node(const OpenNodes *open, NodeRef ref) {
    NodeKey key = open_node(open, ref)->key;
    const uint32_t fields[] = {key.start, key.owner, key.position, key.tag, (StateId)key.context};
    uint64_t hash = 1;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        hash = hash_mix(hash, fields[i]);
    }
    return hash;
}

static uint64_t sum_of_alternatives(Frontier *frontier, NodeRef ref) {
    const OpenNodes *open = &frontier->open;
    uint64_t node = hash_of_node(open, ref);
    uint64_t sum = 0;
    for (uint32_t at = open_node(open, ref)->first_alternative; at != END_OF_LIST;) {
        OpenAlternative alternative = open->alternatives.items[at];
        sum += hash_mix(hash_mix(hash_mix(node, alternative.pivot), alternative.suffix),
                        alternative.cut.reduction);
        if (ref_is_open(alternative.cut.left)) {
            reach(frontier, alternative.cut.left);
        }
        if (ref_is_open(alternative.cut.right)) {
            reach(frontier, alternative.cut.right);
        }
        at = alternative.next;
    }
    return sum;
}

static uint64_t sum_of_edges(Frontier *frontier, VertexId id) {
    const OpenVertex *vertex = &frontier->vertices.items[id & ~OPEN_VERTEX];
    uint64_t sum = 0;
    for (uint32_t at = vertex->first_edge; at != END_OF_LIST; at = frontier->edges.items[at].next) {
        Edge edge = frontier->edges.items[at].edge;
        reach(frontier, edge.node);
        if (edge.below & OPEN_VERTEX) {
            reach(frontier, edge.below);
        }
        VertexId below = edge.below & OPEN_VERTEX ? OPEN_VERTEX : edge.below;
        sum += hash_mix(hash_of_node(&frontier->open, edge.node), below);
    }
    return sum;
}

/* A sum over all that is open beneath the vertex, so that neither order nor cycles matter. */
static uint64_t fingerprint(Frontier *frontier, uint32_t vertex) {
    uint64_t sum = 0;
    interner_clear(&frontier->reached);
    reach(frontier, OPEN_VERTEX | vertex);
    for (InternId next = 0; next < interner_count(&frontier->reached); next++) {
        uint32_t id = *(const uint32_t *)interner_key(&frontier->reached, next);
        sum += ref_is_open(id) ? sum_of_alternatives(frontier, id) : sum_of_edges(frontier, id);
    }
    return sum;
}

bool twins_differ(Frontier *frontier) {
    const OpenVertex *vertices = frontier->vertices.items;
    for (uint32_t i = 0; frontier->tables->settles_by_state && i < frontier->survivors.count; i++) {
        uint32_t id = frontier->survivors.items[i];
        uint32_t twin = vertices[id].next_in_state;
        while (twin != END_OF_LIST && vertices[twin].place == NO_VERTEX) {
            twin = vertices[twin].next_in_state;
        }
        if (twin != END_OF_LIST && fingerprint(frontier, id) != fingerprint(frontier, twin)) {
            return true;
        }
    }
    return false;
}
