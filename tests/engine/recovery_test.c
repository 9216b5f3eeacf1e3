/* --recover and GLR_RECOVER. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const char *const statements =
    "%token N /[a-z0-9]+/\n%%\ns : (N \"=\" e \";\" | \"{\" s \"}\")* ;\n"
    "e : N | \"(\" e \")\" | e \"+\" N ;";

static Outcome recover_with(const char *options, const char *grammar, const char *input) {
    scratch_file("g.glr", grammar);
    scratch_file("in", input);
    Outcome outcome = run_command(formatted("glrparse --recover %s g.glr in", options));
    cr_assert_eq(outcome.status, 1, "%s", outcome.err);
    return outcome;
}

static size_t errors_of(Outcome outcome) {
    return occurrences(outcome.err, "error:");
}

Test(recovery, reports_each_error_once_and_marks_its_repair) {
    Outcome outcome = recover_with("", statements, "a = b\nc = d;\ne = = f;\ng = ;\nh = i)");
    cr_expect_str_eq(outcome.out,
                     "(s \"a\" \"=\" (e \"b\") (<inserted> \";\") \"c\" \"=\" (e \"d\") \";\" "
                     "\"e\" \"=\" (<deleted> \"=\") (e \"f\") \";\" \"g\" \"=\" (e (<inserted> N)) "
                     "\";\" \"h\" \"=\" (e \"i\") (<deleted> \")\") (<inserted> \";\"))\n");
    cr_expect_eq(errors_of(outcome), 4);
    expect_contains(outcome.err, "in:1:6: note: repaired by inserting \";\"\n");
    expect_contains(outcome.err, "in:3:5: note: repaired by deleting \"=\"\n");
    expect_contains(outcome.err, "in:5:6: note: repaired by deleting \")\" and inserting \";\"\n");
}

Test(recovery, changes_nothing_on_correct_input) {
    scratch_file("g.glr", statements);
    scratch_file("in", repeated("a = (b + c);\n", 1000));
    Outcome outcome =
        expect_output("glrparse --recover --tree --stats g.glr in | grep -v ' ms$'",
                      run_command("glrparse --tree --stats g.glr in | grep -v ' ms$'").out);
    cr_expect_str_empty(outcome.err);
}

Test(recovery, prefers_the_repair_that_parses_furthest) {
    static const char *const grammar = "%%\ns : '(' 'x'* ')' | '[' 'x'* ']' ;";
    expect_contains(recover_with("", grammar, formatted("%s]", repeated("x", 500))).out,
                    "(s (<inserted> '[') \"x\"");
    expect_contains(recover_with("", grammar, formatted("%s)", repeated("x", 500))).out,
                    "(s (<inserted> '(') \"x\"");
}

Test(recovery, pays_one_more_to_avoid_a_second_error) {
    Outcome outcome = recover_with("", "%%\ns : 'a' 'x'* 'y' | 'b' 'c' 'x'* 'z' ;", "xxxxxz");
    expect_contains(outcome.err, "repaired by inserting 'b' 'c'\n");
    cr_expect_eq(errors_of(outcome), 1);
}

Test(recovery, supplies_a_separator_that_is_missing_throughout) {
    Outcome outcome = recover_with("", "%%\ns : 'x' (',' 'x')* ;", repeated("x\n", 50));
    cr_expect_eq(occurrences(outcome.out, "(<inserted> ',')"), 49);
    expect_lacks(outcome.out, "deleted");
}

Test(recovery, drops_each_run_of_unmatched_characters_with_one_message) {
    Outcome outcome = recover_with("", statements, "a = §§$ b; c @ d;\n€");
    cr_expect_eq(errors_of(outcome), 3);
    expect_contains(outcome.out, "(<deleted> \"§§$\") (e \"b\")");
    expect_contains(outcome.out, "\"c\" (<deleted> \"@\") (<inserted> \"=\")");
    expect_contains(outcome.out, "\";\" (<deleted> \"€\"))\n");
    expect_contains(recover_with("--postfix", statements, "$").out, "1 (<deleted> \"$\")");
}

Test(recovery, skips_to_a_stop_set_and_closes_what_is_open) {
    Outcome outcome = recover_with(
        "", statements, formatted("{ a = ((((((((((b %s; c = d; } e = f;", repeated("= ", 50)));
    cr_expect_eq(errors_of(outcome), 1);
    expect_contains(outcome.err, "no small repair was found");
    cr_expect_eq(occurrences(outcome.out, "(<inserted> \")\")"), 10);
    expect_contains(outcome.out, "\";\" \"c\" \"=\" (e \"d\") \";\") \"}\" \"e\"");
}

Test(recovery, closes_any_depth_at_the_end) {
    Outcome outcome = recover_with("", statements, formatted("{a=%s", repeated("(", 50000)));
    cr_expect_eq(errors_of(outcome), 1);
    cr_expect_eq(occurrences(outcome.out, "<inserted>"), 50003);
    cr_expect_lt(strlen(outcome.err), 1000);
}

Test(recovery, works_while_the_stack_is_split) {
    static const char *const sums = "%%\ne : e '+' e | 'n' ;";
    cr_expect_str_eq(recover_with("--count", sums, "n+n+n n+n+n").out, "42\n");
    static const char *const late = "%%\ns : a ('x' ',')* 'y' | b ('x' ',')* 'z' ; a : ; b : ;";
    expect_contains(recover_with("", late, "x, x, x x, x, z").out, "(s (b) ");
}

Test(recovery, follows_every_reading_of_a_fuzzy_token) {
    static const char *const grammar =
        "%token N /[a-z]+/\n%fuzzy N\n%%\ns : (\"if\" N \"?\" | N \"=\" N \";\")* ;";
    expect_contains(recover_with("", grammar, "a = b if = if; if if ?").out,
                    "\"b\" (<inserted> \";\") \"if\" \"=\" \"if\" \";\" \"if\" \"if\" \"?\")");
}

Test(recovery, respects_priorities) {
    static const char *const grammar =
        "%priority left(add) > nonassoc(eq)\n%%\ne : e '=' e -> eq | e '+' e -> add | 'n' ;";
    expect_contains(recover_with("", grammar, "n=n n+n").out, "(<inserted> '+')");
    cr_expect_str_eq(recover_with("--count", grammar, "n=n=n+n+n").out, "1\n");
}

Test(recovery, repairs_token_names_and_sentential_forms) {
    Outcome outcome = recover_with("--tokens", statements, "N = e N '=' nonsense e ;");
    cr_expect_eq(errors_of(outcome), 1 + occurrences(outcome.err, "no symbol is called"));
    expect_contains(outcome.out, "(<deleted> \"nonsense\") e \";\")");
}

Test(recovery, finishes_rules_that_are_bypassed_or_name_the_end) {
    expect_contains(recover_with("", "%bypass t\n%%\ns : t ; t : 'x' | u ; u : '(' s s ')' ;",
                                 repeated("(", 40))
                        .out,
                    "(<inserted> ')')))\n");
    cr_expect_str_eq(recover_with("--count", "%token END 0\n%%\ns : e END ; e : 'x' | '(' e ')' ;",
                                  repeated("(", 40))
                         .out,
                     "1\n");
}

Test(recovery, says_so_where_nothing_can_finish_the_text) {
    Outcome outcome = recover_with("", "%%\ns : 'a' YYUNDEF | 'b' ;", "a");
    expect_contains(outcome.err, "no repair was found");
    cr_expect_str_empty(outcome.out);
}

/* Each "c" that is meant to go on with the third rule is shifted to begin the fourth. */
Test(recovery, stops_where_precedence_turns_each_closing_into_an_opening) {
    const char *grammar = "%left 'd'\n%right 'c'\n%%\ne : 'd' | 'b' e 'b' | 'd' e 'c' e | 'c' e ;";
    expect_contains(recover_with("--max-memory 256M", grammar, "cddcdcdcd").err,
                    "no repair was found");
}

Test(recovery, stops_at_a_bad_encoding) {
    Outcome outcome = recover_with("", statements, "a = b; \xE9 = c;");
    expect_contains(outcome.err, "--encoding");
    cr_expect_eq(errors_of(outcome), 1);
}

Test(recovery, keeps_thousands_of_errors_apart_in_a_deep_stack_too) {
    const char *text = repeated("a = b c = d; e = f;\n", 2000);
    Outcome outcome = recover_with("--check", statements, text);
    cr_expect_eq(errors_of(outcome), 2000);
    cr_expect_eq(occurrences(outcome.err, "repaired by inserting \";\"\n"), 2000);
    outcome = recover_with("--check", "%token N /\\w/\n%%\ns : N '=' N ';' s | ;", text);
    cr_expect_eq(occurrences(outcome.err, "repaired by inserting ';'\n"), 2000);
}

Test(recovery, gets_through_garbage_with_few_messages) {
    static const char *const pieces[] = {"x", "1",  "(", ")", "{", "}",
                                         ";", "if", "*", "@", ",", "="};
    Random random = {8};
    Text text = {.heap = test_heap()};
    for (size_t i = 0; i < 10000; i++) {
        text_format(&text, "%s ", RANDOM_ITEM(&random, pieces));
    }
    Outcome outcome = recover_with("--count", file_source(project_path("docs/examples/c.glr")).text,
                                   text_string(&text));
    cr_expect_lt(errors_of(outcome), 500);
    cr_expect_neq(strtod(outcome.out, NULL), 0);
}

Test(recovery, shows_repairs_to_the_caller_and_forgets_them_for_the_next_text) {
    const glr_tables *tables = test_tables(statements);
    glr_parser *parser = build_parser(tables, GLR_RECOVER);
    glr_source source = source_of("a ) ) b;");
    glr_forest *forest = NULL;
    cr_assert_eq(glr_parse(parser, &source, NULL, &forest), GLR_REPAIRED);
    glr_forest *clean = parse_forest(parser, "a = b;");
    glr_parser_free(parser);
    const glr_repair *deleted = glr_forest_repair(forest, 0);
    const glr_repair *inserted = glr_forest_repair(forest, 1);
    cr_expect(deleted->kind == GLR_DELETED && deleted->span.start == 2 && deleted->span.end == 5);
    cr_expect(inserted->kind == GLR_INSERTED && inserted->span.start == 5 &&
              inserted->symbol == glr_symbol_find(tables, "="));
    cr_expect(!glr_forest_repair(forest, 2) && !glr_forest_repair(clean, 0));
    glr_nodes children = {0};
    cr_assert_eq(glr_node_children(forest, glr_forest_root(forest), 0, &children), GLR_OK);
    for (size_t i = 0; i < children.count; i++) {
        cr_expect_eq(glr_node_is_inserted(forest, children.items[i]), i == 1);
    }
    glr_nodes_free(forest, &children);
    glr_forest_free(forest);
    glr_forest_free(clean);
}

static glr_status log_call(const glr_call *call) {
    text_format(call->context, "%u ", call->rule);
    return GLR_OK;
}

static const char *actions_on(const glr_tables *tables, const char *input, glr_status wanted) {
    Text log = {.heap = test_heap()};
    glr_parser *parser = build_parser(tables, GLR_RECOVER);
    glr_actions actions = {.size = sizeof actions, .context = &log, .value_size = sizeof(int)};
    cr_assert_eq(glr_parser_set_actions(parser, &actions), GLR_OK);
    for (glr_rule rule = 1; rule < glr_rule_count(tables); rule++) {
        cr_assert_eq(glr_parser_on_rule(parser, rule, log_call), GLR_OK);
    }
    glr_source source = source_of(input);
    cr_expect_eq(glr_evaluate(parser, &source, NULL, NULL), wanted);
    glr_parser_free(parser);
    return text_string(&log);
}

/* LALR tables reduce "n" before they refuse the ")". */
Test(recovery, runs_each_action_of_the_repaired_text_once) {
    glr_tables *tables =
        build_tables("%%\ne : e '+' t | t ; t : 'n' | '(' e ')' ;", GLR_METHOD_LALR, 0);
    cr_expect_str_eq(actions_on(tables, "n+n)+n+(n n)+(n", GLR_REPAIRED),
                     actions_on(tables, "n+n+n+(n+n)+(n)", GLR_OK));
    glr_tables_free(tables);
}

Test(recovery, falls_back_sooner_on_a_small_budget) {
    glr_parser_options options = {.size = sizeof options, .flags = GLR_RECOVER, .repair_steps = 1};
    glr_parser *parser = NULL;
    cr_assert_eq(glr_parser_new(test_tables(statements), &options, &parser), GLR_OK);
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of("a = b c = d;");
    cr_expect_eq(glr_parse(parser, &source, diagnostics, NULL), GLR_REPAIRED);
    expect_contains(messages_of(diagnostics), "no small repair was found; resumed by inserting");
    glr_parser_free(parser);
}
