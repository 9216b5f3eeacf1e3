#include "engine/graph/stack.h"

#include "engine/base/assertion.h"

void stack_reset(Stack *stack) {
    stack->vertices.count = stack->edges.count = stack->runs.count = stack->spare_levels.count = 0;
    array_push(stack->heap, &stack->vertices, (Vertex){START_STATE, 0, NO_NODE, NO_TAG});
    array_push(stack->heap, &stack->runs, (Run){0, 1, 0});
    stack->top_count = 1;
    stack->is_linear = true;
}

uint32_t stack_tokens_before(const Stack *stack, Level level) {
    uint32_t spare = stack->spare_levels.count;
    while (spare > 0 && stack->spare_levels.items[spare - 1] > level) {
        spare--;
    }
    return level - spare;
}

void stack_split(Stack *stack) {
    if (stack->is_linear) {
        array_last(&stack->runs).height = stack->vertices.count;
        stack->is_linear = false;
    }
}

/* Empty rules can make a fork depend on later vertices of its level, so those are kept too. */
static void start_run_on(Stack *stack, VertexId fork) {
    Vertex floor = stack->vertices.items[fork];
    VertexId end = fork + 1;
    while (end < stack->vertices.count && stack->vertices.items[end].level == floor.level) {
        end++;
    }
    stack->vertices.count = end;
    if (end > fork + 1) {
        array_push(stack->heap, &stack->vertices, floor);
    }
    Run run = {stack->vertices.count - 1, stack->vertices.count, stack->edges.count};
    array_push(stack->heap, &stack->runs, run);
}

/* Follows single edges from the top, noting the vertices, until it is in a run or at a fork. */
static void descend(Stack *stack) {
    stack->path.count = 0;
    for (VertexId id = stack->vertices.count - 1;;) {
        while (array_last(&stack->runs).floor > id) {
            stack->runs.count--;
        }
        if (id < array_last(&stack->runs).height) {
            stack->vertices.count = id + 1;
            stack->edges.count = array_last(&stack->runs).edge_count;
            return;
        }
        Edge room[2];
        const Edge *edge = stack_edges(stack, id, room);
        if (edge[1].below != NO_VERTEX) {
            start_run_on(stack, id);
            return;
        }
        Vertex vertex = stack->vertices.items[id];
        array_push(stack->heap, &stack->path,
                   (Vertex){vertex.state, vertex.level, edge->node, edge->tag});
        id = edge->below;
    }
}

VertexId stack_straighten(Stack *stack) {
    ASSERT(stack->top_count == 1);
    descend(stack);
    VertexId first_moved = stack->vertices.count;
    while (stack->path.count > 0) {
        Vertex vertex = array_pop(&stack->path);
        array_push(stack->heap, &stack->vertices, vertex);
    }
    stack->is_linear = true;
    return first_moved;
}

/* A vertex's oldest edge leads to one that is older still, so it is on no cycle of empty rules. */
void stack_keep_one(Stack *stack) {
    stack_split(stack);
    stack->top_count = stack->runs.count = 1;
    for (VertexId id = stack->vertices.count - 1; id >= stack->runs.items[0].height;) {
        Vertex *vertex = &stack->vertices.items[id];
        while (vertex->tag == FORK_TAG && stack->edges.items[vertex->node + 1].below != NO_VERTEX) {
            vertex->node++;
        }
        id = vertex->tag == FORK_TAG ? stack->edges.items[vertex->node].below : id - 1;
    }
}
