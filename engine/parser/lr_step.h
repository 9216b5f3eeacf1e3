/* One token on a plain stack, for a caller who must be able to go on after a refusal.
 *
 * An action cannot be taken back, so the token's reductions first move the states alone, and their
 * actions run once its shift is sure. A step allocates nothing and returns an action's failure. So
 * it needs no heap_run, which would cost as much again. */
#ifndef GLR_PARSER_LR_STEP_H
#define GLR_PARSER_LR_STEP_H

#include "engine/parser/parser.h"

enum {
    MOST_HELD_BACK = 64,
    MOST_EMPTY_RULES = 8
};

/* Where a token's reductions lead. The vertex at `top` is not written yet. */
typedef struct Reduced {
    Vertex *top;
    Cell cell;
    uint32_t count;
} Reduced;

/* Makes the room and fills the cells that a step on this token needs. */
void lr_step_prepare(glr_parser *parser, SymbolId token);
/* Goes on with the actions that need no lookahead, from where a step found an unfilled cell. */
void lr_step_finish(glr_parser *parser);

static inline bool lr_step_applies(const glr_parser *parser) {
    return parser->takes_steps && stack_is_single(&parser->stack);
}

ALWAYS_INLINE Cell step_cell(Steps *steps, Row row, SymbolId token, bool fills) {
    return fills ? steps_cell(steps, row, token) : steps->cells.items[row + token];
}

ALWAYS_INLINE Row step_goto(Steps *steps, StateId state, SymbolId left, bool fills) {
    return fills ? steps_goto(steps, state, left) : steps_known_goto(steps, state, left);
}

/* Finds the reductions before the token. Only an empty one writes to the stack, as it alone needs
 * the state of the top. That is undone unless a shift follows and no cells were to be filled. */
ALWAYS_INLINE Reduced step_reduce(glr_parser *parser, SymbolId token, ReductionId *reductions,
                                  bool fills) {
    Steps *steps = &parser->steps;
    Overwritten log[MOST_EMPTY_RULES];
    uint32_t logged = 0;
    Reduced at = {&array_last(&parser->stack.vertices), {0, MOVE_UNFILLED}, 0};
    Level level = at.top->level;
    at.cell = step_cell(steps, steps->plain_rows.items[at.top->state], token, fills);
    while ((at.cell.move & MOVE_REDUCE) && LIKELY(at.count < MOST_HELD_BACK)) {
        reductions[at.count] = at.cell.move >> MOVE_KIND_BITS;
        ReduceStep reduce = steps->reduce_steps.items[reductions[at.count++]];
        if (!LIKELY(reduce.length > 0)) {
            if (logged == MOST_EMPTY_RULES) {
                break;
            }
            log[logged++] =
                (Overwritten){(VertexId)(at.top - parser->stack.vertices.items), *at.top};
            *at.top = (Vertex){at.cell.state, level, 0, NO_TAG};
        }
        at.top += 1 - (ptrdiff_t)reduce.length;
        Row row = step_goto(steps, at.top[-1].state, reduce.left, fills);
        at.cell = step_cell(steps, row, token, fills && row != NO_ROW);
    }
    while (!LIKELY((at.cell.move & MOVE_SHIFT) && !fills) && logged > 0) {
        logged--;
        parser->stack.vertices.items[log[logged].id] = log[logged].vertex;
    }
    return at;
}

/* Runs the actions that need no lookahead. If it must leave some, it sets `unfinished_row`. */
ALWAYS_INLINE glr_status step_early(glr_parser *parser, Row row, bool fills) {
    Steps *steps = &parser->steps;
    Stack *stack = &parser->stack;
    for (;;) {
        Vertex *top = &array_last(&stack->vertices);
        Cell cell = step_cell(steps, row, steps_any_token(steps), fills);
        if (LIKELY(cell.move == MOVE_NONE)) {
            top->state = cell.state;
            return GLR_OK;
        }
        Row next = NO_ROW;
        ReduceStep reduce = {0, 0};
        if (cell.move & MOVE_REDUCE) {
            top->state = cell.state;
            reduce = steps->reduce_steps.items[cell.move >> MOVE_KIND_BITS];
            next = step_goto(steps, (top - reduce.length)->state, reduce.left, fills);
        }
        if (!LIKELY(next != NO_ROW && stack->vertices.count < parser->step_height)) {
            top->state = steps_row_state(steps, row);
            parser->unfinished_row = row;
            return GLR_OK;
        }
        stack->vertices.count += 1 - reduce.length;
        array_last(&stack->vertices) = (Vertex){NO_STATE, top->level, 0, NO_TAG};
        glr_status status = values_reduce_rule(&parser->values, cell.move >> MOVE_KIND_BITS,
                                               reduce.left, reduce.length, parser->end);
        if (!LIKELY(status == GLR_OK)) {
            return status;
        }
        row = next;
    }
}

/* `value` is destroyed if an action fails before its turn. */
ALWAYS_INLINE glr_status step_act(glr_parser *parser, const ReductionId *reductions, uint32_t count,
                                  Token token, const void *value) {
    Values *values = &parser->values;
    for (uint32_t i = 0; i < count; i++) {
        ReduceStep reduce = parser->steps.reduce_steps.items[reductions[i]];
        glr_status status =
            values_reduce_rule(values, reductions[i], reduce.left, reduce.length, parser->end);
        if (!LIKELY(status == GLR_OK)) {
            values_discard(values, token.symbol, value);
            return status;
        }
    }
    if (!value) {
        return values_shift(values, token.symbol, token_span(token));
    }
    values_push(values, token.symbol, token_span(token), value);
    return GLR_OK;
}

/* Where lr_step_applies. Returns false, having done nothing, if the token cannot come next or needs
 * the stack graph or lr_step_prepare. Otherwise `*status` is that of the actions, and if
 * `unfinished_row` is set, lr_step_finish must follow. A NULL `value` is made by the token's
 * action.
 */
ALWAYS_INLINE bool lr_step(glr_parser *parser, Token token, const void *value, glr_status *status) {
    ReductionId reductions[MOST_HELD_BACK];
    if (!LIKELY(parser->stack.vertices.count < parser->step_height)) {
        return false;
    }
    Level level = array_last(&parser->stack.vertices).level;
    Reduced at = step_reduce(parser, token.symbol, reductions, false);
    if (!LIKELY(at.cell.move & MOVE_SHIFT)) {
        return false;
    }
    Row row = at.cell.move >> MOVE_KIND_BITS;
    at.top[0] = (Vertex){at.cell.state, level, 0, NO_TAG};
    at.top[1] = (Vertex){steps_row_state(&parser->steps, row), level + 1, 0, NO_TAG};
    parser->stack.vertices.count = (uint32_t)(at.top + 2 - parser->stack.vertices.items);
    parser->rewind.top = NO_VERTEX;
    parser->counters.tokens++;
    bool acts = parser->goal == GLR_GOAL_VALUE;
    *status = acts ? step_act(parser, reductions, at.count, token, value) : GLR_OK;
    parser->end = token.end;
    if (acts && LIKELY(*status == GLR_OK)) {
        *status = step_early(parser, row, false);
    }
    return true;
}

#endif
