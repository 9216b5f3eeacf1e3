/* The forest as its public interface shows it. */
#include "engine/base/interner.h"
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>

typedef struct Census {
    const glr_forest *forest;
    Interner places; /* symbol and span */
    uint32_t faults;
} Census;

static glr_status count_in(Census *census, glr_node node) {
    glr_span span = glr_node_span(census->forest, node);
    size_t key[] = {glr_node_symbol(census->forest, node), span.start, span.end};
    bool added = true;
    if (span.start < span.end && glr_node_kind_of(census->forest, node) != GLR_NODE_PART) {
        intern(test_heap(), &census->places, key, sizeof key, &added);
    }
    census->faults += !added;
    return GLR_OK;
}

static glr_status meet_leaf(void *context, glr_node node, glr_value *value) {
    (void)value;
    return count_in(context, node);
}

/* The children must tile the parent, as no text is skipped, and spell its rule. */
static glr_status meet_derivation(void *context, const glr_derivation *derivation,
                                  glr_value *value) {
    Census *census = context;
    const glr_forest *forest = census->forest;
    glr_span whole = glr_node_span(forest, derivation->node);
    bool is_whole = glr_node_kind_of(forest, derivation->node) == GLR_NODE_SYMBOL;
    for (size_t i = 0; i < derivation->count; i++) {
        glr_node child = derivation->children[i];
        census->faults += glr_node_span(forest, child).start != whole.start;
        whole.start = glr_node_span(forest, child).end;
        census->faults += is_whole && glr_node_kind_of(forest, child) != GLR_NODE_PART &&
                          glr_node_symbol(forest, child) !=
                              glr_rule_symbol(glr_forest_tables(forest), derivation->rule, i);
    }
    census->faults += whole.start != whole.end || value->number++ != derivation->alternative;
    return derivation->alternative == 0 ? count_in(census, derivation->node) : GLR_OK;
}

Test(nodes, there_is_one_for_each_symbol_and_span_and_its_children_tile_it) {
    Random random = {51};
    Census census = {0};
    for (uint32_t round = 0; round < 1500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        ToyInput input = toy_input(&grammar, &random);
        glr_tables *tables = build_tables(toy_text(&grammar, ""), GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, 0);
        glr_forest *forest = parse_forest(parser, input.text);
        glr_fold fold = {sizeof fold, &census, 0, meet_leaf, meet_derivation, NULL};
        census.forest = forest;
        interner_clear(&census.places);
        if (forest && (glr_forest_fold(forest, glr_forest_root(forest), &fold, NULL) != GLR_OK ||
                       census.faults > 0)) {
            cr_assert_fail("%s'%s'", toy_text(&grammar, ""), input.text);
        }
        glr_forest_free(forest);
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
}

Test(nodes, only_an_ambiguous_part_is_seen) {
    const glr_tables *tables = test_tables("%%\ns : \"<\" run+ \">\" -> all ;\nrun : \"w\"+ ;");
    glr_parser *parser = test_parser(tables);
    glr_forest *forest = parse_forest(parser, " < w w > ");
    glr_node root = glr_forest_root(forest);
    glr_nodes children = {0};
    cr_expect_eq(glr_node_span(forest, root).start, 1);
    cr_expect_eq(glr_node_span(forest, root).end, 8);
    cr_expect_eq(glr_node_children(forest, root, 1, &children), GLR_BAD_ARGUMENT);
    cr_assert_eq(glr_node_children(forest, root, 0, &children), GLR_OK);
    cr_assert_eq(children.count, 3);
    glr_node part = children.items[1];
    cr_expect_eq(glr_node_kind_of(forest, part), GLR_NODE_PART);
    cr_expect_eq(glr_node_symbol(forest, part), glr_symbol_find(tables, "s"));
    cr_expect_eq(glr_node_rule(forest, part, 1), glr_rule_find(tables, "all"));
    cr_assert_eq(glr_node_alternative_count(forest, part), 2);
    cr_assert_eq(glr_node_children(forest, part, 0, &children), GLR_OK);
    cr_assert_eq(glr_node_children(forest, part, 1, &children), GLR_OK);
    cr_expect_eq(children.count, 3 + 1 + 2);
    glr_nodes_free(forest, &children);
    glr_forest_free(forest);
}

Test(nodes, a_forest_outlives_its_parser_and_a_long_rule_stays_cubic) {
    const glr_tables *tables = test_tables("%%\ns : s s s s | s s | \"a\" ;");
    uint64_t sizes[2];
    for (size_t i = 0; i < 2; i++) {
        glr_parser *parser = build_parser(tables, 0);
        glr_forest *forest = parse_forest(parser, repeated("a", (size_t)30 << i));
        glr_parser_free(parser);
        sizes[i] = forest_counter(forest, "forest bytes");
        cr_expect_eq(list_trees(forest, GLR_TREE_POSTFIX, 3).count, 3);
        glr_forest_free(forest);
    }
    cr_expect_lt(sizes[1], 9 * sizes[0]);
}

Test(nodes, a_chain_too_long_to_skip_whole_is_restored_whole) {
    Text grammar = {.heap = test_heap()};
    text_add(&grammar, "%%\n");
    for (uint32_t i = 0; i < 2000; i++) {
        text_format(&grammar, "n%u : n%u ;\n", i, i + 1);
    }
    glr_parser *parser =
        test_parser(test_tables(formatted("%sn2000 : \"x\" ;", text_string(&grammar))));
    glr_forest *forest = parse_forest(parser, "x");
    cr_expect_eq(occurrences(sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 2)), "(n"), 2001);
    cr_expect_lt(forest_counter(forest, "stored nodes"), 2001);
    glr_forest_free(forest);
}

Test(nodes, precedence_does_not_split_a_node_that_every_stack_reads_alike) {
    const char *rules = "%%\ne : e \"+\" e | \"-\" t | t ;\nt : t \"*\" t | \"n\" ;";
    uint64_t sizes[2];
    for (size_t i = 0; i < 2; i++) {
        const char *grammar = formatted("%s\n%s", i ? "%left \"*\"" : "", rules);
        glr_forest *forest = parse_forest(test_parser(test_tables(grammar)), "n+n+n+n+n+n");
        cr_expect_eq(count_trees(forest, 0), 42);
        sizes[i] = forest_counter(forest, "ambiguous nodes");
        glr_forest_free(forest);
    }
    cr_expect_eq(sizes[0], 10);
    cr_expect_eq(sizes[1], 10);
}
