#include "engine/recovery/trials.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

/* Here each reduction has an edge to cross for nearly every token before it. */
Test(trials, fuel_bounds_the_work_on_a_dense_stack_graph) {
    const Fuel fuel = 20000;
    const glr_tables *tables = test_tables("%%\ns : s s s | s s | 'a' ;");
    glr_parser *parser = test_parser(tables);
    glr_token letter = {glr_symbol_find(tables, "a"), {0, 0}};
    cr_assert_eq(glr_parser_start(parser, GLR_GOAL_CHECK, NULL, NULL), GLR_OK);
    for (uint32_t i = 0; i < 100; i++) {
        cr_assert_eq(glr_parser_push(parser, &letter, NULL), GLR_OK);
    }
    uint64_t before = parser->frontier.edges_crossed;
    Trials trials;
    Trial trial = trials_begin(&trials, test_heap(), parser, fuel);
    uint32_t shifted = 0;
    while (trials_insert(&trials, &trial, letter.symbol) == VERDICT_SHIFTED) {
        shifted++;
    }
    trials_end(&trials);
    cr_expect_gt(shifted, 0);
    cr_expect_leq(parser->frontier.edges_crossed - before, 8 * (uint64_t)fuel);
}
