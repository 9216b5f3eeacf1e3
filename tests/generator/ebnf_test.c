#include "engine/lexer/patterns.h"
#include "tests/generator/reading.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

static uint64_t conflicts_of(const char *text) {
    glr_automaton *automaton = NULL;
    cr_assert_eq(glr_automaton_build(read_as("g.glr", text), NULL, NULL, &automaton), GLR_OK);
    uint64_t total = 0;
    uint64_t value = 0;
    const char *name = NULL;
    for (size_t i = 0; (name = glr_automaton_counter(automaton, i, &value)); i++) {
        total += strstr(name, "/reduce") ? value : 0;
    }
    glr_automaton_free(automaton);
    return total;
}

Test(ebnf, helpers_are_left_recursive_and_named_by_what_they_spell) {
    const glr_grammar *grammar = read_as("g.glr", "%%\ns : ('a' | 'b' s)* 'c'? ;");
    cr_expect_str_eq(rules_of(grammar), "('a' | 'b' s)+ : 'a'\n"
                                        "('a' | 'b' s)+ : 'b' s\n"
                                        "('a' | 'b' s)+ : ('a' | 'b' s)+ 'a'\n"
                                        "('a' | 'b' s)+ : ('a' | 'b' s)+ 'b' s\n"
                                        "('a' | 'b' s)* :\n"
                                        "('a' | 'b' s)* : ('a' | 'b' s)+\n"
                                        "'c'? :\n"
                                        "'c'? : 'c'\n"
                                        "s : ('a' | 'b' s)* 'c'?\n");
    for (RuleId rule = 1; rule < grammar->rules.count; rule++) {
        cr_expect_eq(grammar->rules.items[rule].host, grammar->rules.count - 1);
    }
}

Test(ebnf, rules_that_start_alike_do_not_conflict) {
    cr_expect_eq(conflicts_of("%%\ns : 'w'* 'x' | 'w'* 'y' | 'w'+ 'z' | 'w' 'q' | 'w'* ;"), 0);
    cr_expect_eq(conflicts_of("%%\ns : a | b ; a : 'm'? 'k' 'x' ; b : 'm'? 'k' 'y' ;"), 0);
}

Test(ebnf, a_star_does_not_conflict_with_what_follows_it) {
    const char *list = "%%\ns : 'x' (',' 'x')* ','? ;";
    cr_expect_eq(conflicts_of(list), 0);
    cr_expect_str_eq(trees_by(read_as("g.glr", list), "x,x,"), "(s \"x\" \",\" \"x\" \",\")\n");
    cr_expect_eq(conflicts_of("%%\ns : ('x' ',')* 'x' | '(' ('a' ('b' 'a')* ('b' 'c')?)? ')' ;"),
                 0);
}

Test(ebnf, nesting_alone_adds_no_ambiguity) {
    const char *const bodies[] = {
        "'a'**",        "('a'?)*",          "('a'+ | 'b')*",    "('a'? 'b'?)+",
        "('a'* 'b'*)?", "('a'+ | 'b'? | )", "(('a'+)? | 'b'*)", "(('a' | 'b'+)? 'c'*)*"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        const glr_grammar *grammar = read_as("g.glr", formatted("%%%%\ns : %s ;", bodies[i]));
        cr_expect_str_eq(trees_by(grammar, ""), "(s)\n", "%s", bodies[i]);
        cr_expect_str_eq(trees_by(grammar, "aa"), "(s \"a\" \"a\")\n", "%s", bodies[i]);
    }
}

Test(ebnf, precedence_acts_as_if_the_rule_were_written_out) {
    const char *sums = "%left '+' '-'\n%left '*'\n%%\ne : e ('+' | '-') e | e '*' e | 'n' ;";
    cr_expect_eq(conflicts_of(sums), 0);
    cr_expect_str_eq(trees_by(read_as("g.glr", sums), "n-n*n+n"),
                     "(e (e (e \"n\") \"-\" (e (e \"n\") \"*\" (e \"n\"))) \"+\" (e \"n\"))\n");
    const char *const elses[] = {"%precedence 'i'\n%precedence 'e'\n%%\ns : 'i' s ('e' s)? | 'a' ;",
                                 "%right T 'e'\n%%\ns : 'i' s ('e' s)? %prec T | 'a' ;"};
    for (size_t i = 0; i < COUNT_OF(elses); i++) {
        cr_expect_str_eq(trees_by(read_as("g.glr", elses[i]), "iiaea"),
                         "(s \"i\" (s \"i\" (s \"a\") \"e\" (s \"a\")))\n");
    }
}

Test(ebnf, tokens_of_different_levels_in_one_group_act_as_if_written_out) {
    const char *levels = "%left '+' 'o'\n%left '*'\n";
    const char *plain = formatted("%s%%%%\ne : e '+' e | e '*' e | e '!' 'o' e | 'n' ;", levels);
    const char *const others[] = {"%%\ne : e ('+' | '*' | '!' 'o') e | 'n' ;",
                                  "%bypass op\n%%\ne : e op e | 'n' ;\nop : '+' | '*' | '!' 'o' ;"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const char *text = formatted("%s%s", levels, others[i]);
        cr_expect_str_eq(trees_by(read_as("g.glr", text), "n*n+n*n!on*n"),
                         trees_by(read_as("g.glr", plain), "n*n+n*n!on*n"));
    }
}

Test(ebnf, deep_nesting_takes_linear_room) {
    const size_t depth = 20000;
    const char *const shapes[][2] = {{"('a' ", ")*"}, {"('a' | ", ")+"}, {"(", ")?"}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const glr_grammar *grammar =
            read_as("g.glr", formatted("%%%%\ns : %s'b'%s ;", repeated(shapes[i][0], depth),
                                       repeated(shapes[i][1], depth)));
        cr_expect_leq(grammar->rules.count, 4 * depth + 2);
        cr_expect_leq(strlen(grammar->symbols.items[grammar->symbols.count - 1].name), 80);
    }
}

/* The same expression as EBNF and for PCRE2, which would read stacked operators differently. */
static void random_expression(Random *random, Text *ebnf, Text *pattern) {
    uint32_t depth = 0;
    for (uint32_t left = 2 + random_below(random, 12); left > 0 || depth > 0; left -= left > 0) {
        char piece = "ab(|)"[left > 0 ? random_below(random, depth > 0 ? 5 : 3) : 4];
        depth = depth + (piece == '(') - (piece == ')');
        text_format(ebnf, piece >= 'a' && piece <= 'b' ? " '%c'" : " %c", piece);
        text_format(pattern, piece == '(' ? "%c?:" : "%c", piece);
        if (piece != '(' && piece != '|' && !random_one_in(random, 3)) {
            char repetition = "?*+"[random_below(random, 3)];
            text_format(ebnf, "%c", repetition);
            text_format(pattern, "%c", repetition);
        }
    }
}

static void compare_with_pcre2(const char *ebnf, const char *pattern) {
    int error = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED,
                                     PCRE2_ANCHORED | PCRE2_ENDANCHORED, &error, &offset, NULL);
    cr_assert_not_null(code, "%s", pattern);
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    glr_tables *tables = build_tables(formatted("%%%%\ns : %s ;", ebnf), GLR_METHOD_LALR, 0);
    glr_parser *parser = build_parser(tables, 0);
    for (uint32_t bits = 1; bits < 32; bits++) { /* each string of up to four letters */
        char input[5] = {0};
        for (uint32_t i = 0; bits >> (i + 1); i++) {
            input[i] = bits >> i & 1 ? 'b' : 'a';
        }
        int found = pcre2_match(code, (PCRE2_SPTR)input, strlen(input), 0, 0, data, NULL);
        if (accepts(parser, input) != (found >= 0)) {
            cr_assert_fail("%s on '%s'", ebnf, input);
        }
    }
    glr_parser_free(parser);
    glr_tables_free(tables);
    pcre2_match_data_free(data);
    pcre2_code_free(code);
}

Test(ebnf, accepts_what_the_same_regular_expression_matches) {
    Random random = {21};
    for (int round = 0; round < 300; round++) {
        Text ebnf = {.heap = test_heap()};
        Text pattern = {.heap = test_heap()};
        random_expression(&random, &ebnf, &pattern);
        compare_with_pcre2(text_string(&ebnf), text_string(&pattern));
    }
}
