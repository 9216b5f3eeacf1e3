/* Inputs with one tree, on which the work must grow as the input does. */
#include "engine/parser/parser.h"
#include "tests/support/command.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

static uint64_t work_on(glr_parser *parser, const char *const *shape, size_t count) {
    uint64_t before = parser->frontier.edges_crossed;
    glr_forest *forest =
        parse_forest(parser, formatted("%s%s%s", shape[1], repeated(shape[2], count), shape[3]));
    cr_assert(forest && !glr_node_has_ambiguity(forest, glr_forest_root(forest)), "%s", shape[0]);
    glr_forest_free(forest);
    return parser->frontier.edges_crossed - before + parser->counters.probe_steps +
           parser->counters.tokens;
}

Test(cliffs, lists_and_operators_are_linear) {
    static const char *const shapes[][4] = {
        {"%%\ns : r 'a' 'b' ;\nr : 'a' r | ;", "", "a", "b"},
        {"%%\ns : r 'a' 'a' 'b' ;\nr : 'a' r | 'a' ;", "", "a", "b"},
        {"%%\ns : r ',' 'z' ;\nr : i ',' r | i ;\ni : 'x' | 'y' ;", "", "x,y,y,", "z"},
        {"%priority right(seq)\n%%\nb : '{' e ';'? '}' ;\ne : e ';' e -> seq | 'x' ;", "{", "x;",
         "}"},
        {"%priority right(set)\n%%\ns : e '=' '?' ;\ne : e '=' e -> set | 'x' ;", "", "x=", "?"},
        {"%priority right(pow) > left(add)\n%%\ne : b | 'n' ;\nb : e '^' e -> pow | e '+' e -> add "
         ";",
         "n", "^n^n+n", ""},
        {"%longest b\n%%\nf : b* ;\nb : 'x'+ 'go'? ;", "", "x", ""}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        glr_parser *parser = test_parser(test_tables(shapes[i][0]));
        uint64_t small = work_on(parser, shapes[i], 3000);
        cr_expect_lt(work_on(parser, shapes[i], 12000), 5 * small, "%s", shapes[i][0]);
    }
}

/* Each part has its declarations, its rules and its text. */
Test(cliffs, random_mixes_of_lists_items_and_features_are_linear) {
    static const char *const lists[][3] = {
        {"", "l : l i ',' | ;"},
        {"", "l : i ',' l | ;"},
        {"", "l : (i ',')* ;"},
        {"", "l : i m | ; m : ',' l ;"},
        {"", "l : o i ',' l | ; o : ;"},
        {"%longest g", "l : g* ; g : (i ',')+ ;"},
        {"%priority right(cat)", "l : l ',' l -> cat | i ;", "x"}};
    static const char *const items[][3] = {
        {"", "i : 'x' ;", "x"},
        {"%bypass j", "i : j ; j : 'x' | '(' i ')' ;", "((x))"},
        {"%priority right(pow) > left(add)", "i : i '^' i -> pow | i '+' i -> add | 'x' ;",
         "x^x^x+x"},
        {"%left '+'", "i : i '+' i | 'x' ;", "x+x+x"},
        {"%avoid other", "i : p | q -> other ; p : 'x' ; q : 'x' ;", "x"},
        {"", "i : p 'y' 'p' | q 'y' 'q' | 'x' ; p : 'x' ; q : 'x' ;", "xyq"},
        {"%forbid neg 2 neg", "i : '-' i -> neg | 'x' ;", "-x"},
        {"%token W /[a-w]/ %fuzzy W", "i : 'k' W | W | 'x' ;", "kk"}};
    static const char *const endings[][3] = {{"", "s : l ;", ""},
                                             {"", "s : l 'x' '!' ;", "x!"},
                                             {"%ordered", "s : l ',' '!' | l ;", ""},
                                             {"", "s : l ('x' ',')? '!' '!' | l '?' ;", "?"}};
    Random random = {13};
    for (uint32_t round = 0; round < 60; round++) {
        const char *const *list = RANDOM_ITEM(&random, lists);
        const char *const *item = RANDOM_ITEM(&random, items);
        const char *const *ending = RANDOM_ITEM(&random, endings);
        const char *shape[] = {formatted("%s %s %s %%%% %s %s %s", list[0], item[0], ending[0],
                                         ending[1], list[1], item[1]),
                               "", formatted("%s,", item[2]),
                               formatted("%s%s", list[2] ? list[2] : "", ending[2])};
        glr_parser *parser = test_parser(test_tables(shape[0]));
        uint64_t small = work_on(parser, shape, 100);
        cr_expect_lt(work_on(parser, shape, 400), 6 * small, "%s", shape[0]);
    }
}

Test(cliffs, a_forbidden_child_is_an_error_at_the_next_token) {
    scratch_file(
        "g.glr",
        "%forbid set 1 call\n%%\np : (e ';')* ;\ne : e '=' e -> set | e '(' ')' -> call | 'v' ;");
    Outcome outcome =
        expect_message("glrparse g.glr --recover -e 'v() = v; v = ;'", 1,
                       "1:5: error: syntax error, unexpected '='; expected ';' or '('");
    expect_contains(outcome.err, "1:14: error");
}

Test(cliffs, a_trace_ends_and_takes_linear_time) {
    scratch_file("hidden.glr", "%%\ns : 'a' | o s 'b' ;\no : ;");
    scratch_file("right.glr", "%%\ns : 'x' s | 'x' ;");
    scratch_file("in", repeated("x", 50000));
    expect_output("glrparse hidden.glr --trace -e 'a b' | grep -c accept", "1\n");
    expect_output("glrparse right.glr --trace in | wc -l", "100002\n");
}

Test(cliffs, keywords_that_fare_alike_are_traced_once) {
    Text keywords = {.heap = test_heap()};
    Text commands = {.heap = test_heap()};
    for (int i = 0; i < 400; i++) {
        text_format(&keywords, "%s'k%d'", i ? " | " : "", i);
        text_add(&commands, i % 2 ? "" : formatted("%s'c%d' v", i ? " | " : "", i));
    }
    scratch_file("g.glr",
                 formatted("%%%%\ns : c ';' | '(' c n ')' | '[' n ']' | '[' f ']' ;\nc : %s ;\nv : "
                           "n | f ;\nn : %s ;\nf : %s ;",
                           text_string(&commands), text_string(&keywords), text_string(&keywords)));
    expect_output("glrparse g.glr --max-memory 100M --count -e '(c2 k1 k2)'", "2\n");
    expect_output("glrparse g.glr --max-memory 100M --yacc --count -e '(c2 k1 k2)'", "1\n");
}

Test(cliffs, declarations_that_can_never_act_are_reported) {
    scratch_file("g.glr", "%token ID /[a-z]+/\n%token IF /if/\n%priority left(less)\n%forbid less "
                          "1 less\n%%\nt : n '<' n -> less ;\nn : ID | IF ;");
    Outcome outcome = expect_message("glrgen g.glr", 0, "IF can never win");
    expect_contains(outcome.err, "%priority can never act on less");
    expect_contains(outcome.err, "%forbid can never act");
}

Test(cliffs, a_repair_checks_priorities_down_to_the_bottom_of_its_stacks) {
    scratch_file("g.glr",
                 "%token W /[a-c]/ %priority nonassoc(r5) %% A : '(' 'b' '(' | D D D ; C : D 'a' ;"
                 "D : | D D D -> r5 | D D D | '(' A '(' ;");
    expect_message("glrparse g.glr --recover --check -e 'baba?cbbbb'", 1, "syntax error");
}
