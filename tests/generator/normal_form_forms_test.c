/* Normal forms as grammar files. */
#include "tests/generator/automata.h"
#include "tests/oracles/derivations.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <string.h>

static const char RUNNING_EXAMPLE[] = "%%\n"
                                      "S : L \"=\" R | R ;\n"
                                      "L : \"*\" R | \"i\" ;\n"
                                      "R : L ;\n";

static const char *form_of(const char *text, glr_normal_form form, uint64_t flags) {
    Heap *heap = heap_child(test_heap());
    Text result = {.heap = test_heap()};
    glr_writer writer = writer_to(&result);
    glr_tables_options options = {.size = sizeof options, .flags = flags};
    cr_assert_eq(glr_grammar_write_normal_form(analysis_of_text(heap, text)->original, form,
                                               &options, NULL, &writer),
                 GLR_OK, "%s", text);
    heap_free(heap);
    return text_string(&result);
}

/* The rules of a file, with single spaces for all its white space. */
static const char *rules_of(const char *file) {
    Text text = {.heap = test_heap()};
    for (const char *at = strstr(file, "%%\n\n") + 4; at[1]; at++) {
        if (!strchr(" \n", *at) || !strchr(" \n", at[1])) {
            text_add_bytes(&text, *at == '\n' ? " " : at, 1);
        }
    }
    return text_string(&text);
}

Test(normal_forms, the_first_is_table_3_1_of_pepper) {
    cr_expect_str_eq(rules_of(form_of(RUNNING_EXAMPLE, GLR_FIRST_NORMAL_FORM, 0)),
                     "Z0 : S /*0*/ ; S : L Z1 | R /*2*/ ; Z1 : \"=\" Z2 ; Z2 : R /*1*/ ; "
                     "L : \"*\" Z3 | \"i\" /*4*/ ; Z3 : R /*3*/ ; R : L /*5*/ ;");
}

/* Our Z1, Z2 and Z3 are his Z4, Z3 and Z2. */
Test(normal_forms, the_second_is_table_3_2_of_pepper) {
    cr_expect_str_eq(rules_of(form_of(RUNNING_EXAMPLE, GLR_SECOND_NORMAL_FORM, 0)),
                     "Z0 : \"*\" Z1 Z2 /*0*/ | \"i\" /*4*/ Z2 /*0*/ ; "
                     "Z1 : \"*\" Z1 /*5*/ /*3*/ | \"i\" /*4*/ /*5*/ /*3*/ ; "
                     "Z2 : \"=\" Z3 | /*5*/ /*2*/ %empty ; "
                     "Z3 : \"*\" Z1 /*5*/ /*1*/ | \"i\" /*4*/ /*5*/ /*1*/ ;");
}

/* Our Z1, Z2 and Z3 are his Z4, Z3 and Z2. */
Test(normal_forms, the_third_with_sentential_forms_is_table_3_3_of_pepper) {
    cr_expect_str_eq(
        rules_of(form_of(RUNNING_EXAMPLE, GLR_THIRD_NORMAL_FORM, GLR_SENTENTIAL_FORMS)),
        "Z0 : S /*0*/ | R /*2*/ /*0*/ | L Z1 /*0*/ | \"*\" Z2 Z1 /*0*/ | \"i\" /*4*/ Z1 /*0*/ ; "
        "Z1 : \"=\" Z3 | /*5*/ /*2*/ %empty ; "
        "Z2 : R /*3*/ | L /*5*/ /*3*/ | \"*\" Z2 /*5*/ /*3*/ | \"i\" /*4*/ /*5*/ /*3*/ ; "
        "Z3 : R /*1*/ | L /*5*/ /*1*/ | \"*\" Z2 /*5*/ /*1*/ | \"i\" /*4*/ /*5*/ /*1*/ ;");
}

/* His section 9.2.3: the plain way would leave an empty production that competes with "b". */
Test(normal_forms, left_recursion_is_removed_where_the_symbol_is_used) {
    cr_expect_str_eq(
        rules_of(form_of("%%\nS : A \"b\" ; A : A \"b\" | \"a\" ;", GLR_THIRD_NORMAL_FORM, 0)),
        "Z0 : \"a\" /*3*/ Z1 /*0*/ ; Z1 : \"b\" Z2 ; Z2 : /*1*/ %empty | /*2*/ Z1 ;");
}

/* Whether every production begins with a token or an action, and with `uniquely` whether no two of
 * one nonterminal begin alike. */
static bool has_leaders(const char *file, bool uniquely) {
    const char *leaders = "";
    for (const char *line = strstr(file, "\n    :"); line; line = strstr(line + 1, "\n    ")) {
        const char *leader = line + strlen("\n    : ");
        if (leader[-2] == ';') {
            leaders = "";
            continue;
        }
        const char *word = formatted("%.*s ", (int)strcspn(leader, " \n"), leader);
        if (!strchr("\"/", *leader) || (uniquely && strstr(leaders, word))) {
            return false;
        }
        leaders = formatted("%s%s", leaders, word);
    }
    return true;
}

static void expect_same_counts(const ToyGrammar *grammar, const char *file, Random *random) {
    glr_tables *tables = build_tables(file, GLR_METHOD_LALR, 0);
    glr_parser *parser = build_parser(tables, 0);
    for (uint32_t i = 0; i < 4; i++) {
        ToyInput input = toy_input(grammar, random);
        input.text[7] = '\0';
        Chart chart;
        chart_fill(&chart, grammar, input.text);
        glr_forest *forest = parse_forest(parser, input.text);
        cr_assert_eq(count_trees(forest, 0), chart_count(&chart), "%s\n%s\n'%s'",
                     toy_text(grammar, ""), file, input.text);
        glr_forest_free(forest);
    }
    glr_parser_free(parser);
    glr_tables_free(tables);
}

Test(normal_forms, each_has_its_shape_and_as_many_trees_as_the_original) {
    Random random = {41};
    uint32_t exact = 0;
    uint32_t almost = 0;
    for (uint32_t round = 0; round < 300; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *text = toy_text(&grammar, "");
        const char *second = form_of(text, GLR_SECOND_NORMAL_FORM, 0);
        const char *third = form_of(text, GLR_THIRD_NORMAL_FORM, 0);
        bool is_almost = strstr(third, "almost") != NULL;
        expect_same_counts(&grammar, form_of(text, GLR_FIRST_NORMAL_FORM, 0), &random);
        expect_same_counts(&grammar, second, &random);
        cr_assert(has_leaders(second, false), "%s", second);
        if (strlen(third) < 5000) {
            expect_same_counts(&grammar, third, &random);
            cr_assert(has_leaders(third, false), "%s", third);
            cr_assert_eq(has_leaders(third, true), !is_almost, "%s", third);
            ++*(is_almost ? &almost : &exact);
        }
    }
    cr_expect(exact > 100 && almost > 15, "%u %u", exact, almost);
}

Test(normal_forms, endless_factoring_is_stopped_with_a_warning) {
    scratch_file("g.glr", "%%\ns : a | b ;\na : \"*\" b ;\nb : \"*\" a | \"i\" ;\n");
    expect_message("glrgen --normal-form 3 g.glr > 3.glr", 0, "almost in third normal form");
    expect_output("head -1 3.glr | grep -c almost; glrparse --count 3.glr -e '*********i'",
                  "1\n1\n");
    expect_message("glrgen --normal-form 4 g.glr", 2, "1, 2 or 3");
}

Test(normal_forms, the_lexer_stays_the_same) {
    scratch_file("g.glr", "%case-insensitive\n"
                          "%token END 0 Z1 /z[0-9]\\/?/ WORD /\\w+/u PLUS \"+\\\"\\n\"\n"
                          "%skip /\\{.*?\\}/s /[ ]+/\n"
                          "%fuzzy WORD\n"
                          "%%\n"
                          "Z0 : (\"say\" WORD | Z1 { act(); } PLUS? | error)+ END ;\n"
                          "unused : \"say it\" ;\n");
    for (int form = 1; form <= 3; form++) {
        expect_output(formatted("glrgen --normal-form %d g.glr > f.glr && "
                                "glrparse --count f.glr -e 'SAY say {\n} z1/ +\"\n say \303\251'",
                                form),
                      "1\n");
        expect_message("glrparse f.glr -e 'say it'", 1, "syntax error");
    }
}

Test(normal_forms, a_long_chain_is_no_trouble) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\n");
    for (uint32_t i = 0; i < 5000; i++) {
        text_format(&text, "n%u : n%u ;\n", i, i + 1);
    }
    text_add(&text, "n5000 : \"x\" ;\n");
    const char *third = form_of(text_string(&text), GLR_THIRD_NORMAL_FORM, 0);
    cr_expect_eq(occurrences(third, "/*"), 5002);
    cr_expect(accepts(test_parser(test_tables(third)), "x"));
}

Test(normal_forms, real_grammars_stay_in_proportion_and_load) {
    static const char *const names[] = {"roskind-c.y", "robbins-pascal.y", "jq.y", "yara.y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = file_source(real_grammar_path(names[i])).text;
        for (glr_normal_form form = 1; form <= GLR_THIRD_NORMAL_FORM; form++) {
            const char *file = form_of(text, form, 0);
            cr_expect_lt(strlen(file), 100 * strlen(text), "%s", names[i]);
            analysis_of_text(test_heap(), file);
        }
    }
}
