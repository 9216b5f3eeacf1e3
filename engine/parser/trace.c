#include "engine/parser/trace.h"

/* A top has just gained its newest edge. Further down the oldest is taken, as it cannot loop. */
static VertexId vertex_beneath(const Frontier *frontier, VertexId id, bool newest) {
    if (id & OPEN_VERTEX) {
        const OpenEdge *edge =
            &frontier->edges.items[frontier->vertices.items[id & ~OPEN_VERTEX].first_edge];
        while (!newest && edge->next != END_OF_LIST) {
            edge = &frontier->edges.items[edge->next];
        }
        return edge->edge.below;
    }
    Edge room[2];
    const Edge *edge = stack_edges(frontier->stack, id, room);
    while (edge[1].below != NO_VERTEX) {
        edge++;
    }
    return edge->below;
}

static SymbolId symbol_between(glr_parser *parser, StateId below, StateId above) {
    const glr_tables *tables = parser->tables;
    SymbolId symbol = tables_symbol_between(parser->heap, tables, below, above);
    return symbol != GLR_NO_SYMBOL && tables_symbol_is(tables, symbol, SYMBOL_STAND_IN)
               ? tables->symbols.items[symbol].partner
               : symbol;
}

/* Only what has changed since the last step is listed anew. */
static void list_one_stack(glr_parser *parser, const Frontier *frontier, VertexId top) {
    const Stack *stack = frontier->stack;
    VertexId id = top;
    parser->traced_path.count = 0;
    for (; id != 0 && id >= parser->traced_floor;
         id = vertex_beneath(frontier, id, parser->traced_path.count == 1)) {
        array_push(parser->heap, &parser->traced_path, id);
    }
    array_fill_to(parser->heap, &parser->traced_states, 1);
    parser->traced_states.count = parser->traced_floor = id + 1;
    parser->traced_symbols.count = id;
    VertexId plain_end =
        stack_is_single(stack) ? stack->vertices.count : stack->runs.items[0].height;
    while (parser->traced_path.count > 0) {
        id = array_pop(&parser->traced_path);
        StateId state = frontier_state(frontier, id);
        parser->traced_floor +=
            id == parser->traced_floor && id == parser->traced_states.count && id < plain_end;
        array_push(parser->heap, &parser->traced_symbols,
                   symbol_between(parser, array_last(&parser->traced_states), state));
        array_push(parser->heap, &parser->traced_states, state);
    }
}

static void tell(const glr_parser *parser, glr_step step, glr_step_kind kind, StateId target) {
    step.kind = kind;
    step.target = target;
    heap_check(parser->heap, parser->options.trace(parser->options.trace_context, &step));
}

static void tell_of_reduction(glr_parser *parser, glr_step step, ReductionId id) {
    const glr_tables *tables = parser->tables;
    Reduction reduction = tables->reductions.items[id];
    step.rule = reduction.rule;
    if (reduction.rule == ACCEPT_RULE) {
        tell(parser, step, GLR_STEP_ACCEPT, NO_STATE);
        return;
    }
    SymbolId left = tables->rules.items[reduction.rule].left;
    StateId beneath = step.states[step.depth - reduction.length];
    tell(parser, step, GLR_STEP_REDUCE,
         tables_target(tables, tables_actions(parser->heap, tables, beneath, left), left));
}

void trace_top(void *context, const Frontier *frontier, VertexId top, SymbolId reading,
               Choices choices) {
    glr_parser *parser = (glr_parser *)context;
    list_one_stack(parser, frontier, top);
    uint32_t actions = choices.count + (choices.shift != NO_STATE);
    glr_step step = {.states = parser->traced_states.items,
                     .symbols = parser->traced_symbols.items,
                     .depth = parser->traced_symbols.count,
                     .lookahead = reading,
                     .lookahead_span = parser->traced_span,
                     .rule = GLR_NO_RULE,
                     .split = actions > 1 || frontier->shifts.count > 0 ||
                              frontier->near_tasks.count + frontier->agenda.count > 0 ||
                              !stack_is_single(frontier->stack)};
    if (actions == 0) {
        tell(parser, step, GLR_STEP_FAIL, NO_STATE);
    }
    if (choices.shift != NO_STATE) {
        tell(parser, step, GLR_STEP_SHIFT, choices.shift);
    }
    for (uint32_t i = 0; i < choices.count; i++) {
        tell_of_reduction(parser, step, choices.reductions[i]);
    }
}
