#include "engine/graph/pruning.h"

/* These too bound the work for each edge. */
enum {
    MOST_STEPS = 64,
    MOST_RIVALS = 4
};

/* Two paths down from one vertex, as far as they differ. They grow from the end of each array. */
typedef struct PathPair {
    const Stack *stack;
    PathOrder *order;
    void *context;
    uint32_t low;
    StateId states[DEEPEST_PATH + 1];
    NodeRef nodes[2][DEEPEST_PATH];
    VertexId below[2][DEEPEST_PATH];
    uint32_t edges_tried[DEEPEST_PATH]; /* of the first path's vertex */
} PathPair;

static StateId state_of(const Stack *stack, VertexId id) {
    return stack->vertices.items[id].state;
}

static bool are_alike(const Stack *stack, Edge edge, Edge other) {
    return edge.tag == other.tag && state_of(stack, edge.below) == state_of(stack, other.below);
}

static void extend(PathPair *paths, Edge edge, Edge partner) {
    uint32_t at = --paths->low;
    paths->states[at] = state_of(paths->stack, edge.below);
    paths->nodes[0][at] = edge.node;
    paths->nodes[1][at] = partner.node;
    paths->below[0][at] = edge.below;
    paths->below[1][at] = partner.below;
    paths->edges_tried[at] = 0;
}

/* The vertex's edge that is most like `edge`, or one to NO_VERTEX. */
static Edge find_partner(const Stack *stack, VertexId vertex, Edge edge) {
    Edge partner = {NO_VERTEX, NO_NODE, NO_TAG};
    Edge room[2];
    const Edge *edges = stack_edges(stack, vertex, room);
    for (uint32_t i = 0; i < MOST_STEPS && edges[i].below != NO_VERTEX; i++) {
        if (are_alike(stack, edge, edges[i]) &&
            (partner.below == NO_VERTEX || edges[i].below == edge.below)) {
            partner = edges[i];
        }
    }
    return partner;
}

static bool second_wins(const PathPair *paths) {
    uint32_t low = paths->low;
    ParallelPaths parallel = {
        DEEPEST_PATH - low, paths->states + low, {paths->nodes[0] + low, paths->nodes[1] + low}};
    return !paths->order || paths->order(paths->context, parallel);
}

/* Only the bottom has the start state, so the paths meet before either runs out of edges. */
static bool always_loses(PathPair *paths, Edge edge, Edge rival) {
    paths->low = DEEPEST_PATH;
    extend(paths, edge, rival);
    for (uint32_t steps = 0; paths->low < DEEPEST_PATH; steps++) {
        VertexId own = paths->below[0][paths->low];
        VertexId other = paths->below[1][paths->low];
        if (own == other) {
            if (!second_wins(paths)) {
                return false;
            }
            paths->low++;
            continue;
        }
        Edge room[2];
        Edge next = stack_edges(paths->stack, own, room)[paths->edges_tried[paths->low]++];
        if (next.below == NO_VERTEX) {
            paths->low++;
            continue;
        }
        Edge partner = find_partner(paths->stack, other, next);
        if (partner.below == NO_VERTEX || paths->low == 0 || steps > MOST_STEPS) {
            return false;
        }
        extend(paths, next, partner);
    }
    return true;
}

static void remove_edge(Edge *edge) {
    for (; edge->below != NO_VERTEX; edge++) {
        edge[0] = edge[1];
    }
}

uint32_t stack_prune(Stack *stack, VertexId vertex, PathOrder *order, void *context) {
    if (stack->vertices.items[vertex].tag != FORK_TAG) {
        return 0;
    }
    PathPair paths;
    paths.stack = stack;
    paths.order = order;
    paths.context = context;
    paths.states[DEEPEST_PATH] = state_of(stack, vertex);
    uint32_t dropped = 0;
    for (Edge *edge = stack->edges.items + stack->vertices.items[vertex].node;
         edge->below != NO_VERTEX; edge++) {
        uint32_t rivals = 0;
        for (Edge *rival = edge + 1; rival->below != NO_VERTEX && rivals < MOST_RIVALS;) {
            bool is_alike = are_alike(stack, *edge, *rival);
            if (is_alike && always_loses(&paths, *edge, *rival)) {
                *edge = *rival;
            } else if (!is_alike || !always_loses(&paths, *rival, *edge)) {
                rivals += is_alike;
                rival++;
                continue;
            }
            remove_edge(rival);
            dropped++;
        }
    }
    return dropped;
}
