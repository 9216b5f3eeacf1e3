#include "engine/parser/lr_step.h"

#include "engine/parser/driver.h"

enum {
    SPARE_HEIGHT = 64
};

void lr_step_prepare(glr_parser *parser, SymbolId token) {
    size_t height = (size_t)parser->stack.vertices.count + SPARE_HEIGHT;
    array_reserve(parser->heap, &parser->stack.vertices, height + MOST_EMPTY_RULES + 1);
    if (parser->goal == GLR_GOAL_VALUE) {
        values_reserve(&parser->values, height + MOST_EMPTY_RULES + 1);
    }
    parser->step_height = height > parser->step_height ? (uint32_t)height : parser->step_height;
    ReductionId reductions[MOST_HELD_BACK];
    if (steps_plain_row(&parser->steps, array_last(&parser->stack.vertices).state) != NO_ROW) {
        step_reduce(parser, token, reductions, true);
    }
}

void lr_step_finish(glr_parser *parser) {
    Row row = parser->unfinished_row;
    heap_check(parser->heap, step_early(parser, row, true));
    parser->unfinished_row = NO_ROW;
    driver_reduce_early(parser);
}
