#include "tests/generator/reading.h"

#include <criterion/criterion.h>

static const char *messages_of_building(const glr_grammar *grammar, glr_status wanted) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_tables *tables = NULL;
    cr_expect_eq(glr_tables_build(grammar, NULL, diagnostics, &tables), wanted);
    glr_tables_free(tables);
    return brief_messages(diagnostics);
}

static const char early_action[] = "%%\ns : 'k' { } x 'p' 'r'\n  | 'k' x 'q' ;\nx : 'i' ;";

Test(forbidden_actions, are_refused_with_the_rival_the_lookahead_and_the_nearest_places) {
    cr_expect_str_eq(
        messages_of_building(read_as("g.glr", early_action), GLR_BAD_GRAMMAR),
        "2:9: this action is at a forbidden position: with 'i' next, the parser cannot "
        "yet tell this rule from 's : 'k' x 'q''\n"
        "3:5: the rival rule is here\n"
        "0:0: the nearest free position is marked [.] in: s : 'k' x [.] 'p' 'r'\n");
}

Test(forbidden_actions, only_warn_in_a_bison_file) {
    const glr_grammar *grammar = read_as("real.y", early_action);
    expect_contains(messages_of_building(grammar, GLR_OK), "forbidden position");
    cr_expect_str_eq(trees_by(grammar, "kipr"), "(s \"k\" (x \"i\") \"p\" \"r\")\n");
}

Test(forbidden_actions, have_a_reason_where_the_rule_derives_itself) {
    const char *text = "%%\ns : 'k' a ;\na : { } b 'x' ;\nb : a 'y' | 'z' ;";
    expect_contains(messages_of_building(read_as("g.glr", text), GLR_BAD_GRAMMAR),
                    "with 'z' next, the parser cannot yet tell this");
}

Test(forbidden_actions, are_found_inside_groups_and_name_no_helper) {
    const char *text = "%%\ns : ('a' { } 'b' 'c' | 'a' 'b' 'd')+ ;";
    const char *messages = messages_of_building(read_as("g.glr", text), GLR_BAD_GRAMMAR);
    expect_contains(messages, "in: ( 'a' 'b' [.] 'c' )");
    expect_lacks(messages, "{...}");
}

Test(forbidden_actions, are_refused_through_the_library_too) {
    glr_grammar *grammar = read_as("real.y", "%%\ne : e '+' 'n' | 'n' ;");
    cr_assert_eq(glr_grammar_add_marker(grammar, glr_grammar_find_rule(grammar, "e#1"), 0, NULL),
                 GLR_OK);
    expect_contains(messages_of_building(grammar, GLR_BAD_GRAMMAR),
                    "position 0 of 'e : e '+' 'n'' is forbidden: with 'n' next, the parser cannot "
                    "yet tell this rule from 'e : 'n''");
}

static glr_status note_count(const glr_call *call) {
    text_format(call->context, "%zu ", call->count);
    return GLR_OK;
}

Test(markers, take_callbacks_at_free_positions_in_any_order_of_adding) {
    glr_grammar *grammar = read_as("g.glr", "%forbid p 2 p\n%%\ne : '(' e ')' -> p | 'n' ;");
    const size_t positions[] = {2, 3, 0, 1};
    glr_rule markers[COUNT_OF(positions)];
    for (size_t i = 0; i < COUNT_OF(positions); i++) {
        cr_assert_eq(glr_grammar_add_marker(grammar, 1, positions[i], &markers[i]), GLR_OK);
    }
    cr_expect_str_eq(trees_by(grammar, "((n))"), "");
    glr_tables *tables = NULL;
    cr_assert_eq(glr_tables_build(grammar, NULL, NULL, &tables), GLR_OK);
    glr_parser *parser = build_parser(tables, 0);
    Text calls = {.heap = test_heap()};
    glr_actions actions = {.size = sizeof actions, .context = &calls, .value_size = 1};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    for (size_t i = 0; i < COUNT_OF(markers); i++) {
        cr_assert_eq(glr_parser_on_rule(parser, markers[i], note_count), GLR_OK);
    }
    glr_source source = source_of("(n)");
    cr_expect_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_OK);
    cr_expect_str_eq(text_string(&calls), "0 2 4 6 ");
    glr_parser_free(parser);
    glr_tables_free(tables);
}
