/* Imports, rules with parameters, and fields. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>

Test(modules, a_file_is_read_once_and_gives_the_start_symbol) {
    expect_output("mkdir lib && printf '%%left \"+\"\\n%%%%\\ne : e \"+\" e | \"n\" ;' >lib/e.glr "
                  "&& printf '%%import \"e.glr\"\\n%%%%\\ns : e \";\" ;' >lib/s.glr && printf "
                  "'%%import \"lib/s.glr\"\\n%%import \"lib/../lib/e.glr\"' >g.glr && glrparse "
                  "g.glr --trees all -e 'n;'",
                  "(s (e \"n\") \";\")\n");
}

Test(modules, faulty_imports_have_their_places) {
    scratch_file("a.glr", "%import \"b.glr\"\n%%\ns : 'a' ;");
    scratch_file("b.glr", "\n%import \"a.glr\"");
    scratch_file("c.glr", "%import \"none.glr\"\n%%\ns : t ;");
    expect_message("glrgen a.glr", 2, "b.glr:2:9: error: this import makes a cycle");
    expect_lacks(expect_message("glrgen c.glr", 2, "c.glr:1:9: error: cannot read 'none.glr'").err,
                 "'t'");
}

Test(modules, an_import_is_never_written_over) {
    scratch_file("lib.dot", "%%\ns : 'a' ;");
    scratch_file("g.glr", "%import \"lib.dot\"");
    cr_expect_eq(run_command("glrparse g.glr -e a --forest lib.dot").status, 2);
    cr_expect_str_eq(file_source("lib.dot").text, "%%\ns : 'a' ;");
}

static glr_status refuse_import(void *context, glr_import *request) {
    (void)context;
    request->refusal = "not here";
    return GLR_OK;
}

Test(modules, a_caller_can_refuse_imports) {
    glr_source source = source_of(formatted("%%import \"%s\"", scratch_file("a.glr", "%%\ns : ;")));
    glr_read_options options = {.size = sizeof options, .import = refuse_import};
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_grammar *grammar = NULL;
    cr_expect_eq(glr_grammar_read_with(&source, &options, diagnostics, &grammar), GLR_BAD_GRAMMAR);
    expect_contains(messages_of(diagnostics), "not here");
}

Test(modules, instances_share_their_number_label_and_declarations) {
    scratch_file("g.glr", "%priority left(add)\n%%\nsum(X) : sum(X) '+' sum(X) -> add | X ;\ns : "
                          "sum('a') ';' sum(maybe(%none, 'b')) ;\nmaybe(X, Y) : X | Y ;");
    expect_output("glrparse g.glr --postfix --trees all -e 'a+a+a;b+b+b'",
                  "\"a\" 2 \"+\" \"a\" 2 1 \"+\" \"a\" 2 1 \";\" \"b\" 5 2 \"+\" \"b\" 5 2 1 \"+\" "
                  "\"b\" 5 2 1 3\n");
}

Test(modules, faulty_uses_have_their_places) {
    static const char *const cases[][2] = {
        {"s : p('a') ;\np(X, Y) : X Y ;", "2:5: error: 'p' takes 2 arguments, and has 1 here"},
        {"s : p ;\np(X) : X ;", "2:5: error: 'p' takes 1 argument, and has 0 here"},
        {"s : p('a'*) ;\np(X) : X ;", "2:10: error: expected a symbol as an argument"},
        {"s : p('a') ;\np(X) : X ;\np : 'b' ;", "4:1: error: 'p' has 1 parameter in another place"},
        {"s : p('a') ;\np(X) : X | p(p(X)) ;", "error: 'p' expands without end"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_file("g.glr", formatted("%%%%\n%s", cases[i][0]));
        expect_message("glrgen g.glr", 2, cases[i][1]);
    }
}

static const char *field_text(const glr_forest *forest, const char *name) {
    glr_nodes nodes = {0};
    Text text = {.heap = test_heap()};
    cr_assert_eq(glr_node_field(forest, glr_forest_root(forest), 0, name, &nodes), GLR_OK);
    for (size_t i = 0; i < nodes.count; i++) {
        text_add_bytes(
            &text, glr_forest_source(forest)->text + glr_node_span(forest, nodes.items[i]).start,
            1);
    }
    glr_nodes_free(forest, &nodes);
    return text_string(&text);
}

Test(modules, fields_are_found_through_ebnf) {
    const glr_tables *tables =
        test_tables("%token N /[a-z]/\n%%\ns : N[head] ('+' | '-')[sign] (',' N[rest])* (',' N)* "
                    "';' N[last]? ('<' '>')[pair] ;");
    glr_forest *forest = parse_forest(test_parser(tables), "a-;<>");
    cr_expect_str_eq(formatted("%s|%s|%s|%s", field_text(forest, "head"),
                               field_text(forest, "sign"), field_text(forest, "last"),
                               field_text(forest, "pair")),
                     "a|-||<>");
    glr_forest_free(forest);
    Text names = {.heap = test_heap()};
    bool is_list = false;
    const char *name = NULL;
    for (size_t i = 0; (name = glr_rule_field(tables, glr_rule_find(tables, "s"), i, &is_list));
         i++) {
        text_format(&names, "%s%s ", name, is_list ? "*" : "");
    }
    cr_expect_str_eq(text_string(&names), "head sign rest* last pair* ");
}
