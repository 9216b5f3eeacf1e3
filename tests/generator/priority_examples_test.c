/* The usual kinds of priorities: their trees, their speed, and their mistakes. */
#include "engine/tables/tables.h"
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

static const char FUNCTIONAL[] =
    "%priority fact > left(app) > right(pow) > neg > left(mul) > left(add sub) > nonassoc(eq)\n"
    "%priority eq > right(cond) > where > else > (if fn)\n"
    "%forbid app 2 neg\n"
    "%%\n"
    "e : e '!' -> fact | e e -> app | e '^' e -> pow | '-' e -> neg | e '*' e -> mul\n"
    "  | e '+' e -> add | e '-' e -> sub | e '=' e -> eq | e '?' e ':' e -> cond\n"
    "  | e 'w' -> where | 'i' e 't' e 'e' e -> else | 'i' e 't' e -> if | 'f' e -> fn\n"
    "  | 'n' | '(' e ')' ;\n";

static const char STATEMENTS[] = "%%\n"
                                 "stmt : choice | loop | 'a' | '{' stmt* '}' ;\n"
                                 "choice : 'i' stmt -> short | 'i' stmt 'e' stmt -> long ;\n"
                                 "loop : 'w' stmt | 'd' stmt 'w' ';' ;\n";

typedef struct Bracketing {
    Text text;
    const glr_forest *forest;
} Bracketing;

static bool needs_brackets(const Bracketing *bracketing, glr_rule rule) {
    return rule != GLR_NO_RULE && glr_rule_length(glr_forest_tables(bracketing->forest), rule) > 1;
}

static glr_status open_bracket(void *context, glr_node node, glr_rule rule) {
    (void)node;
    text_add(&((Bracketing *)context)->text, needs_brackets(context, rule) ? "[" : "");
    return GLR_OK;
}

static glr_status close_bracket(void *context, glr_node node, glr_rule rule) {
    (void)node;
    text_add(&((Bracketing *)context)->text, needs_brackets(context, rule) ? "]" : "");
    return GLR_OK;
}

static glr_status add_token(void *context, glr_node node) {
    Bracketing *bracketing = context;
    size_t start = glr_node_span(bracketing->forest, node).start;
    text_add_bytes(&bracketing->text, glr_forest_source(bracketing->forest)->text + start, 1);
    return GLR_OK;
}

/* Parses `wanted` without its square brackets, and expects just the tree that they show. */
static void expect_tree(glr_parser *parser, const char *wanted) {
    Text input = {.heap = test_heap()};
    for (const char *letter = wanted; *letter; letter++) {
        text_add_bytes(&input, letter, *letter != '[' && *letter != ']');
    }
    glr_forest *forest = parse_forest(parser, text_string(&input));
    cr_assert_eq(count_trees(forest, 0), 1, "%s", wanted);
    Bracketing bracketing = {{.heap = test_heap()}, forest};
    glr_visitor visitor = {sizeof visitor, &bracketing, open_bracket, add_token, close_bracket};
    glr_trees *trees = NULL;
    cr_assert_eq(glr_trees_new(forest, glr_forest_root(forest), &trees), GLR_OK);
    cr_assert_eq(glr_trees_visit(trees, &visitor), GLR_OK);
    cr_expect_str_eq(text_string(&bracketing.text), wanted);
    glr_trees_free(trees);
    glr_forest_free(forest);
}

static void expect_trees_with_one_stack(const char *grammar, const char *const *trees,
                                        size_t count) {
    const glr_tables *tables = test_tables(grammar);
    glr_parser *parser = test_parser(tables);
    cr_expect_eq(tables->priorities.rules.count, 0, "the tables need a filter");
    for (size_t i = 0; i < count; i++) {
        expect_tree(parser, trees[i]);
        cr_expect_eq(parser_counter(parser, "splits"), 0, "%s", trees[i]);
    }
}

Test(priorities, operators_of_every_kind_need_neither_a_split_nor_a_filter) {
    const char *const trees[] = {"[[n+[n*n]]-n]",         "[n^[n^[-n]]]",   "[n*[f[n+n]]]",
                                 "[[[n+n]w]*n]",          "[[[nn][n!]]-n]", "[[n-[-n]]=n]",
                                 "[n?[n=n]:[n?n:n]]",     "[int[intnen]]",  "[int[f[intnen]]]",
                                 "[n^[-[n^[f[[n+n]w]]]]]"};
    expect_trees_with_one_stack(FUNCTIONAL, trees, COUNT_OF(trees));
    cr_expect_not(accepts(test_parser(test_tables(FUNCTIONAL)), "n=n=n"));
}

Test(priorities, an_else_finds_its_if_through_other_statements) {
    const char *const trees[] = {"[i[iaea]]", "[i[w[iaea]]]", "[i[iae[iaea]]]", "[i[{[ia]}]ea]",
                                 "[i[d[ia]w;]ea]"};
    expect_trees_with_one_stack(formatted("%%priority long > short\n%s", STATEMENTS), trees,
                                COUNT_OF(trees));
}

Test(priorities, the_shorter_rule_may_be_the_higher) {
    glr_parser *parser =
        test_parser(test_tables(formatted("%%priority short > long\n%s", STATEMENTS)));
    expect_tree(parser, "[i[ia]ea]");
    expect_tree(parser, "[i[iaea]ea]");
}

Test(priorities, the_two_ifs_may_have_nonterminals_of_their_own) {
    const char *const trees[] = {"[i[iaea]]"};
    expect_trees_with_one_stack("%priority long > short\n%%\ns : short | long | 'a' ;\nshort : 'i' "
                                "s ;\nlong : 'i' s 'e' s ;",
                                trees, 1);
}

Test(priorities, the_order_overrides_a_group) {
    const char *const trees[] = {"[[n+[n*n]]+n]"};
    expect_trees_with_one_stack("%priority left(e)\n%priority mul > add\n%%\n"
                                "e : e '+' e -> add | e '*' e -> mul | 'n' ;",
                                trees, 1);
}

Test(priorities, the_filter_decides_where_a_token_serves_another_rule_too) {
    const glr_tables *tables = test_tables("%priority right(set) > nonassoc(less)\n%%\n"
                                           "s : e '=' '?' | e '<' '>' ;\n"
                                           "e : e '=' e -> set | e '<' e -> less | 'n' ;");
    glr_parser *parser = test_parser(tables);
    cr_expect_gt(tables->priorities.rules.count, 0);
    expect_tree(parser, "[[[n=[n=n]]<n]=?]");
    cr_expect_not(accepts(parser, "n<n<n<>"));
    glr_forest *forest = parse_forest(parser, formatted("%s?", repeated("n=", 100)));
    cr_expect_eq(count_trees(forest, 0), 1);
    glr_forest_free(forest);
}

Test(priorities, unrelated_operators_need_no_filter) {
    Text declarations = {.heap = test_heap()};
    Text rules = {.heap = test_heap()};
    Text input = {.heap = test_heap()};
    for (int letter = 'A'; letter < 'A' + 12; letter++) {
        text_format(&declarations, "%%priority left(%c)\n", letter);
        text_format(&rules, " | e '%c' e -> %c", letter, letter);
        text_format(&input, "n%c", letter);
    }
    const glr_tables *tables = test_tables(
        formatted("%s%%%%\ne : 'n'%s ;", text_string(&declarations), text_string(&rules)));
    cr_expect_eq(tables->priorities.rules.count, 0);
    glr_forest *forest = parse_forest(test_parser(tables), formatted("%sn", text_string(&input)));
    cr_expect_eq(count_trees(forest, 0), 208012, "the twelfth Catalan number");
    glr_forest_free(forest);
}

Test(priorities, a_word_with_two_readings_cannot_smuggle_a_node_in) {
    const char *grammar = "%token NAME /[a-z]/\n%fuzzy NAME\n%priority neg > left(add)\n%%\n"
                          "e : 'm' e -> neg | e '+' e -> add | '1' | NAME e '.' ;";
    glr_forest *forest = parse_forest(test_parser(test_tables(grammar)), "m1+1");
    cr_expect_eq(count_trees(forest, 0), 1);
    glr_forest_free(forest);
}

Test(priorities, hold_among_bypassed_rules) {
    scratch_file("g.glr", "%priority left(mul) > left(add)\n%bypass paren atom\n%%\n"
                          "e : e '+' e -> add | e '*' e -> mul | '(' e ')' -> nest | p -> atom ;\n"
                          "p : 'n' | '[' ']' -> paren ;");
    expect_output("glrparse --postfix --trees all g.glr -e '[]+n*[]+n'",
                  "\"[\" \"]\" \"+\" \"n\" 5 \"*\" \"[\" \"]\" 2 1 \"+\" \"n\" 5 1\n");
    scratch_file("g.glr", "%priority long > short\n%bypass test\n%%\n"
                          "s : 'i' test s -> short | 'i' test s 'e' s -> long | 'a' ;\n"
                          "test : '(' ')' | 'c' ;");
    expect_output("glrparse --count g.glr -e 'i()ici()aeaea'", "1\n");
    scratch_file("g.glr", "%priority long > short\n%bypass block\n%%\n"
                          "s : 'i' s -> short | 'i' s 'e' s -> long | '{' '}' -> block ;");
    expect_message("glrgen g.glr", 2, "needs to know where s ends");
}

#define THREE_RULES "%%\ne : e '+' e -> a | e '*' e -> b | e '-' e -> c | 'n' ;"

Test(priorities, a_cycle_is_shown_with_its_lines) {
    scratch_file("g.glr", "%priority a > b\n%priority b > c\n%priority c > a\n" THREE_RULES);
    Outcome outcome = expect_message(
        "glrgen g.glr", 2, "g.glr:3:15: error: the priorities run in a cycle: a > b > c > a");
    expect_contains(outcome.err, "g.glr:2:15: note: c is put below b here");
    scratch_file("g.glr", "%priority left(a b) > b\n" THREE_RULES);
    expect_message("glrgen g.glr", 2, "cycle: b > b");
}

Test(priorities, left_and_right_at_once_is_an_error) {
    scratch_file("g.glr", "%priority left(a)\n%priority right(a b)\n" THREE_RULES);
    expect_message("glrgen g.glr", 2, "2:11: error: a cannot be in both a left and a right group");
}
