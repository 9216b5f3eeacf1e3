/* The cursor over a node's children. */
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

Test(cursor, gives_the_children_of_stored_and_skipped_nodes) {
    glr_parser *parser = test_parser(test_tables("%% s : a '+' a ; a : b ; b : 'x' ;"));
    glr_forest *forest = parse_forest(parser, "x+x");
    glr_nodes nodes = {0};
    glr_node root = glr_forest_root(forest);
    cr_assert_eq(glr_node_children(forest, root, 0, &nodes), GLR_OK);
    glr_cursor cursor = glr_node_cursor(forest, root, 0);
    glr_node child = 0;
    for (size_t i = 0; i < 3; i++) {
        cr_expect(glr_cursor_next(&cursor, &child) && child == nodes.items[i]);
    }
    cr_expect(!glr_cursor_next(&cursor, &child) && child == nodes.items[2]);
    cr_assert_eq(glr_node_children(forest, child, 0, &nodes), GLR_OK);
    cursor = glr_node_cursor(forest, child, 0);
    cr_expect(glr_cursor_next(&cursor, &child) && child == nodes.items[3]);
    cr_expect_not(glr_cursor_next(&cursor, &child));
    cursor = glr_node_cursor(forest, root, 1);
    cr_expect_not(glr_cursor_next(&cursor, &child));
    glr_nodes_free(forest, &nodes);
    glr_forest_free(forest);
}
