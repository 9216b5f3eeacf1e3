/* Ends a level: the frontier's vertices that lead to a shift join the stack, and the rest die. */
#include "engine/base/assertion.h"
#include "engine/graph/same_state.h"

/* The place of a vertex that is known to survive, but is not yet placed. */
#define UNPLACED (NO_VERTEX - 1)

static void visit(Frontier *frontier, VertexId id) {
    OpenVertex *vertex = id & OPEN_VERTEX ? &frontier->vertices.items[id & ~OPEN_VERTEX] : NULL;
    if (vertex && vertex->place == NO_VERTEX) {
        vertex->place = UNPLACED;
        /* Walks are over, so their list head can serve as the cursor through the edges. */
        vertex->first_passed = vertex->first_edge;
        array_push(frontier->heap, &frontier->visits, id & ~OPEN_VERTEX);
    }
}

/* Places each vertex after those beneath it, so that a chain of them comes out plain. */
static void place_from(Frontier *frontier, VertexId start) {
    frontier->visits.count = 0;
    visit(frontier, start);
    while (frontier->visits.count > 0) {
        OpenVertex *vertex = &frontier->vertices.items[array_last(&frontier->visits)];
        if (vertex->first_passed == END_OF_LIST) {
            vertex->place = frontier->stack->vertices.count + frontier->survivors.count;
            array_push(frontier->heap, &frontier->survivors, array_pop(&frontier->visits));
        } else {
            const OpenEdge *edge = &frontier->edges.items[vertex->first_passed];
            vertex->first_passed = edge->next;
            visit(frontier, edge->edge.below);
        }
    }
}

static Edge stored_edge(Frontier *frontier, Edge edge) {
    if (edge.below & OPEN_VERTEX) {
        edge.below = frontier->vertices.items[edge.below & ~OPEN_VERTEX].place;
        ASSERT(edge.below < UNPLACED);
    }
    edge.node = frontier->builds_nodes ? open_nodes_write(&frontier->open, edge.node) : 0;
    return edge;
}

static void store_vertex(Frontier *frontier, const OpenVertex *vertex, Level level) {
    Stack *stack = frontier->stack;
    uint32_t first = stack->edges.count;
    for (uint32_t at = vertex->first_edge; at != END_OF_LIST; at = frontier->edges.items[at].next) {
        Edge edge = stored_edge(frontier, frontier->edges.items[at].edge);
        array_push(stack->heap, &stack->edges, edge);
    }
    Edge last = array_last(&stack->edges);
    if (stack->edges.count == first + 1 && last.below + 1 == stack->vertices.count) {
        stack->edges.count = first;
        array_push(stack->heap, &stack->vertices,
                   (Vertex){vertex->state, level, last.node, last.tag});
    } else {
        array_push(stack->heap, &stack->edges, (Edge){.below = NO_VERTEX});
        array_push(stack->heap, &stack->vertices, (Vertex){vertex->state, level, first, FORK_TAG});
    }
}

static Edge token_edge(Frontier *frontier, SymbolId reading, Token token, ValueId pushed) {
    Edge edge = {NO_VERTEX, 0, tags_of_token(frontier->tagger, reading, token_span(token))};
    if (frontier->builds_nodes) {
        bool has_value = pushed != NO_VALUE;
        Tapes *tapes = frontier->open.tapes;
        edge.node = tape_add(
            &tapes->draft, node_header(has_value ? SHAPE_VALUE : SHAPE_TOKEN, reading), token.start,
            token.end, tags_type(frontier->tagger, edge.tag), has_value * VALUE_WORDS);
        if (has_value) {
            tapes_node(tapes, edge.node)->body[0] = pushed;
            tapes_node(tapes, edge.node)->body[1] = NO_NODE;
        }
    }
    return edge;
}

/* Shifts on one reading share a node. Readings are few, so each takes one pass. */
static void add_tops(Frontier *frontier, Token token, ValueId pushed) {
    Shift *shifts = frontier->shifts.items;
    for (uint32_t first = 0; first < frontier->shifts.count; first++) {
        SymbolId reading = shifts[first].reading;
        if (reading == GLR_NO_SYMBOL) {
            continue;
        }
        Edge edge = token_edge(frontier, reading, token, pushed);
        for (uint32_t i = first; i < frontier->shifts.count; i++) {
            if (shifts[i].reading == reading) {
                edge.below = shifts[i].from;
                frontier_add_edge(frontier, shifts[i].target, GLR_NO_SYMBOL, edge);
                shifts[i].reading = GLR_NO_SYMBOL;
            }
        }
    }
}

/* A spare level for one reading; same_state.h says why. */
static Level level_apart(Frontier *frontier, SymbolId reading) {
    uint32_t index = 0;
    while (index < frontier->parted.count && frontier->parted.items[index] != reading) {
        index++;
    }
    if (index == frontier->parted.count) {
        array_push(frontier->heap, &frontier->parted, reading);
        array_push(frontier->heap, &frontier->stack->spare_levels, frontier->level + 1 + index);
    }
    return frontier->level + 1 + index;
}

void frontier_shift(Frontier *frontier, Token token, ValueId pushed) {
    ASSERT(frontier->shifts.count > 0);
    stack_split(frontier->stack);
    frontier->survivors.count = 0;
    for (uint32_t i = 0; i < frontier->shifts.count; i++) {
        place_from(frontier, frontier->shifts.items[i].from);
    }
    bool are_apart = same_state_vertices_differ(frontier);
    frontier->parted.count = 0;
    for (uint32_t i = 0; i < frontier->survivors.count; i++) {
        const OpenVertex *vertex = &frontier->vertices.items[frontier->survivors.items[i]];
        store_vertex(frontier, vertex,
                     are_apart ? level_apart(frontier, vertex->reading) : frontier->level);
    }
    uint32_t first_top = frontier->vertices.count;
    add_tops(frontier, token, pushed);
    for (uint32_t id = first_top; id < frontier->vertices.count; id++) {
        store_vertex(frontier, &frontier->vertices.items[id],
                     frontier->level + frontier->parted.count + 1);
    }
    frontier->stack->top_count = frontier->vertices.count - first_top;
}
