#include "tests/oracles/derivations.h"
#include "tests/oracles/settled.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>

enum {
    INPUTS = 6,
    MOST_TREES = 60
};

static const char *residue_of_forest(const glr_forest *forest) {
    const glr_tables *tables = glr_forest_tables(forest);
    glr_nodes nodes = {0};
    cr_assert_eq(glr_forest_residue(forest, &nodes), GLR_OK);
    Text text = {.heap = test_heap()};
    for (size_t i = 0; i < nodes.count; i++) {
        glr_symbol symbol = glr_node_symbol(forest, nodes.items[i]);
        const char *literal = glr_symbol_literal(tables, symbol);
        glr_span span = glr_node_span(forest, nodes.items[i]);
        text_format(&text, "%s%s%zu-%zu", i ? " " : "",
                    literal ? literal : glr_symbol_name(tables, symbol), span.start, span.end);
    }
    glr_nodes_free(forest, &nodes);
    return text_string(&text);
}

Test(residue, equals_the_one_computed_from_all_trees) {
    Random random = {61};
    uint32_t ambiguous = 0;
    for (uint32_t round = 0; round < 700; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = toy_text(&grammar, "");
        glr_tables *tables = build_tables(text, GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, round % 4 ? 0 : GLR_NO_CHAIN_SKIPPING);
        for (uint32_t i = 0; i < INPUTS; i++) {
            ToyInput input = toy_input(&grammar, &random);
            Chart chart;
            chart_fill(&chart, &grammar, input.text);
            StringList trees = {0};
            uint64_t count = chart_count(&chart);
            if (!*input.text || count == 0 || count > MOST_TREES ||
                !chart_trees(&chart, MOST_TREES, &trees)) {
                continue;
            }
            glr_forest *forest = parse_forest(parser, input.text);
            const char *found = residue_of_forest(forest);
            const char *wanted = residue_of_trees(&grammar, trees);
            cr_assert_str_eq(found, wanted, "%s'%s': %s, not %s", text, input.text, found, wanted);
            ambiguous += count > 1;
            glr_forest_free(forest);
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect_gt(ambiguous, 280);
}

static void expect_residue(const char *grammar, const char *arguments, const char *wanted) {
    scratch_file("g.glr", grammar);
    expect_output(formatted("glrparse --residue g.glr %s", arguments), formatted("%s\n", wanted));
}

Test(residue, helpers_give_way_to_their_children) {
    const char *grammar = "%% doc : item* (\".\" \".\")? ; item : sum \";\" ;"
                          "sum : sum \"-\" sum | \"1\" ;";
    expect_residue(grammar, "-e '1; 1-1; 1-1-1; 1; ..'",
                   "item item sum \"-\" sum \"-\" sum \";\" item \".\" \".\"");
    expect_residue("%% s : \"a\"* \"a\"* ;", "-e 'a a'", "\"a\" \"a\"");
}

Test(residue, of_an_unambiguous_input_is_the_start_symbol) {
    expect_residue("%% s : t ; t : \"a\"* ;", "-e ''", "s");
    expect_residue("%% s : t ; t : \"a\"* ;", "-e 'a a'", "s");
    expect_residue("%% s : t ; t : \"a\"* ;", "--start t -e 'a a'", "t");
    expect_residue("%priority left(e#1) %% e : e \"-\" e | \"1\" ;", "-e 1-1-1", "e");
}

Test(residue, of_a_sentential_form_parses_again) {
    expect_residue("%% e : e \"-\" e | \"(\" e \")\" | \"1\" ;", "--tokens -e 'e - ( 1 - e ) - 1'",
                   "e \"-\" e \"-\" e");
}

Test(residue, joins_the_tokens_that_a_word_can_be) {
    expect_residue("%token WORD /[a-z]+/ %fuzzy WORD %% s : \"go\" t | WORD t ; t : WORD \"!\" ;",
                   "-e 'go on!'", "WORD|\"go\" t");
}

Test(residue, keeps_the_tokens_that_a_repair_inserted) {
    scratch_file("g.glr", "%% e : e \"+\" e | \"(\" e \")\" | \"n\" ;");
    static const char *const inputs[] = {"n+n n", "n+n+", "n+n+((n"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        Outcome outcome =
            run_command(formatted("glrparse --recover --residue g.glr -e '%s'", inputs[i]));
        expect_contains(outcome.out, "e \"+\" e \"+\" e\n");
    }
}

Test(residue, stops_below_a_cycle) {
    expect_residue("%% s : a \"!\" ; a : a | b ; b : \"x\" \"y\" ;", "-e 'x y !'", "b \"!\"");
}

Test(residue, reaches_any_depth) {
    const char *grammar = "%% e : e \"-\" e | \"(\" e \")\" | \"1\" ;";
    const char *open = repeated("(", 60000);
    const char *close = repeated(")", 60000);
    scratch_file("operand", formatted("1-%s1%s-1", open, close));
    expect_residue(grammar, "operand", "e \"-\" e \"-\" e");
    scratch_file("inside", formatted("%s1-1-1%s", open, close));
    expect_output("glrparse --residue g.glr inside | wc -w", "120005\n");
}

Test(stats, show_what_each_pass_did) {
    scratch_file("g.glr",
                 "%prefer one %% list : item+ ; item : sum \";\" | a \"!\" -> one | b \"!\" ;"
                 "sum : sum \"-\" sum | \"1\" ; a : \"x\" ; b : \"x\" ;");
    const char *out = run_command("glrparse --stats g.glr -e '1-1-1-1; x! 1-1-1; 1;'").out;
    expect_contains(out, "\ntokens: 18\n");
    expect_contains(out, "\nalternatives filtered: 1\n");
    expect_contains(out, "\nambiguities left: 3\n");
    expect_lacks(out, "100.0%");
    out = run_command("glrparse --stats g.glr -e '1; 1-1;'").out;
    expect_contains(out, "\nshare in the fast loop: 100.0%\n");
    expect_contains(out, "\nambiguities left: 0\n");
}

Test(stats, name_the_causes_of_slow_work) {
    scratch_file(
        "g.glr",
        "%token QUOTED /(['`]).*?\\1/\n%priority left(range) > left(both)\n%%\n"
        "list : (e \";\")+ ;\ne : e \"-\" e -> minus | e \"and\" e -> both | QUOTED | \"1\"\n"
        "  | e \"in\" e \"and\" e -> range | a \"!\" \"?\" | b \"!\" \"!\" ;\n"
        "a : \"x\" ;\nb : \"x\" ;");
    const char *out =
        run_command("glrparse --stats g.glr -e '1-1-1; `a`; `b`; x!!; x!?; 1 in 1 and 1;'").out;
    expect_contains(out, ", shift or reduce minus: 2\n");
    expect_contains(out, ", reduce a#1 or reduce b#1: 2\n");
    expect_contains(out, "\nchecks of priorities or types for range: 1\n");
    expect_contains(out, "\ncalls of PCRE2 for QUOTED: 2\n");
    out = run_command("glrparse --stats g.glr -e '1;'").out;
    expect_contains(out, "\ntokens in the stack graph: 0\nchoices made by looking ahead: 0\n");
    expect_contains(out, "\ncalls of PCRE2: 0\n");
}

Test(stats, do_not_depend_on_earlier_inputs) {
    scratch_file("g.glr", "%priority left(range) > left(both)\n%%\ns : e '-' '?' ;\n"
                          "e : e '&' e -> both | e '@' e '&' e -> range | e '-' e | '1' ;");
    scratch_file("in", "1&1-?");
    const char *alone = run_command("glrparse --stats -H g.glr in").out;
    expect_contains(alone, "\nchecks of priorities or types for both: 1\n");
    expect_output("glrparse --stats g.glr in in", formatted("%s%s", alone, alone));
}
