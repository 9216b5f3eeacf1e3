/* The two parsers made from the third normal form, against canonical LR(1). */
#include "generator/tables/build.h"
#include "tests/generator/automata.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    INPUTS = 5,
    MOST_TREES = 40
};

/* The trees, if they are few enough to be listed whole, else their number. */
static const char *summary_of(glr_forest *forest) {
    uint64_t count = count_trees(forest, 0);
    const char *summary = count > MOST_TREES
                              ? formatted("%zu", (size_t)count)
                              : sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, MOST_TREES));
    if (forest) {
        glr_span span = glr_node_span(forest, glr_forest_root(forest));
        summary = formatted("%s at %zu-%zu", summary, span.start, span.end);
    }
    glr_forest_free(forest);
    return summary;
}

/* Some have B and C begin alike and stand between the same tokens crosswise, which is what
 * LALR gets wrong. */
static ToyGrammar random_grammar(Random *random) {
    static const ToyRule CROSSING[] = {{'A', "aBa"}, {'A', "aCb"}, {'A', "bBb"},
                                       {'A', "bCa"}, {'B', "c"},   {'C', "c"}};
    ToyGrammar grammar = grammar_with_contexts(random);
    if (random_one_in(random, 3) && grammar.nonterminal_count >= 3 &&
        grammar.rule_count + COUNT_OF(CROSSING) <= TOY_MOST_RULES) {
        grammar.token_count = 3;
        memcpy(grammar.rules + grammar.rule_count, CROSSING, sizeof CROSSING);
        grammar.rule_count += COUNT_OF(CROSSING);
    }
    return grammar;
}

Test(third_form_tables, give_the_forests_of_canonical_tables) {
    Random random = {42};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 400; round++) {
        ToyGrammar grammar = random_grammar(&random);
        const char *text = yacc_text(&grammar, &random, round % 2);
        glr_tables *tables[] = {build_tables(text, GLR_METHOD_3NF, 0),
                                build_tables(text, GLR_METHOD_CANONICAL, 0)};
        glr_parser *parsers[] = {build_parser(tables[0], 0), build_parser(tables[1], 0)};
        for (uint32_t i = 0; i < INPUTS; i++) {
            ToyInput input = toy_input(&grammar, &random);
            const char *found = summary_of(parse_forest(parsers[0], input.text));
            const char *wanted = summary_of(parse_forest(parsers[1], input.text));
            if (strcmp(found, wanted) != 0) {
                cr_assert_fail("%s'%s' gives\n%s\nnot\n%s", text, input.text, found, wanted);
            }
            accepted += strstr(wanted, " at ") != NULL;
        }
        for (size_t i = 0; i < 2; i++) {
            glr_parser_free(parsers[i]);
            glr_tables_free(tables[i]);
        }
    }
    cr_expect_gt(accepted, 850);
}

/* Adds each conflict as its token, its actions and its state's kernel. Returns how many were new.
 */
static uint32_t add_conflicts(Heap *heap, const Automaton *automaton, Interner *conflicts) {
    uint32_t before = interner_count(conflicts);
    ConflictWalk walk = {.heap = heap, .automaton = automaton};
    while (conflicts_next(&walk)) {
        Kernel kernel = automaton_kernel(automaton, walk.conflict.state);
        ItemList key = walk.conflict.reductions;
        key.items = heap_copy(heap, key.items, key.capacity = key.count, sizeof *key.items);
        array_push(heap, &key, walk.conflict.token);
        array_push(heap, &key, walk.conflict.shifts);
        array_append(heap, &key, kernel.items, kernel.count);
        intern(heap, conflicts, key.items, key.count * sizeof *key.items, NULL);
    }
    return interner_count(conflicts) - before;
}

Test(third_form_tables, have_no_conflict_that_canonical_tables_lack) {
    Random random = {43};
    uint32_t lalr_has_more = 0;
    for (uint32_t round = 0; round < 400; round++) {
        Heap *heap = heap_child(test_heap());
        ToyGrammar grammar = random_grammar(&random);
        const char *text = yacc_text(&grammar, &random, round % 2);
        Interner conflicts = {0};
        static const glr_method methods[] = {GLR_METHOD_CANONICAL, GLR_METHOD_3NF, GLR_METHOD_LALR};
        uint32_t added[COUNT_OF(methods)];
        for (size_t i = 0; i < COUNT_OF(methods); i++) {
            added[i] = add_conflicts(
                heap, automaton_of_text(heap, text, methods[i], SETTLE_BY_PRECEDENCE), &conflicts);
        }
        cr_assert_eq(added[1], 0, "%s", text);
        lalr_has_more += added[2] > 0;
        heap_free(heap);
    }
    cr_expect_gt(lalr_has_more, 20, "%u", lalr_has_more);
}

static uint32_t states_of(const char *text, glr_method method) {
    return automaton_of_text(test_heap(), text, method, SETTLE_BY_PRECEDENCE)->states.count;
}

Test(third_form_tables, have_the_seven_states_of_table_7_8_of_pepper) {
    const char *text = "%%\nS : C C ; C : \"a\" C | \"b\" ;";
    cr_expect_eq(states_of(text, GLR_METHOD_3NF), 7);
    cr_expect_eq(states_of(text, GLR_METHOD_CANONICAL), 10);
}

/* After "c" the trailers differ, though nothing conflicts, so no refinement would split there. */
Test(third_form_tables, keep_apart_what_is_not_1_equivalent) {
    const char *text = "%%\nS : \"a\" X \"d\" | \"a\" Y \"e\" | \"b\" X \"f\" | \"b\" Y \"g\" ;"
                       "X : \"c\" ; Y : \"c\" ;";
    cr_expect_eq(states_of(text, GLR_METHOD_3NF), states_of(text, GLR_METHOD_LR1) + 1);
}

Test(third_form_tables, have_at_most_a_third_of_the_canonical_states) {
    static const char *const names[] = {"roskind-c.y", "robbins-pascal.y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = file_source(real_grammar_path(names[i])).text;
        cr_expect_leq(3 * states_of(text, GLR_METHOD_3NF), states_of(text, GLR_METHOD_CANONICAL));
    }
}

Test(third_form_tables, take_sentential_forms) {
    scratch_file("g.glr", "%%\ns : l \"=\" r | r ;\nl : \"*\" r | \"i\" ;\nr : l ;\n");
    expect_output("for how in '--method 3nf' --top-down; do "
                  "glrparse $how --tokens --postfix g.glr -e '* r = l'; done | uniq",
                  expect_message("glrparse --tokens --postfix g.glr -e '* r = l'", 0, "").out);
}

/* Returns how many inputs were accepted. */
static uint32_t compare_top_down(glr_top_down *top_down, const ToyGrammar *grammar,
                                 const char *text, Random *random) {
    glr_tables *tables = build_tables(text, GLR_METHOD_CANONICAL, 0);
    glr_parser *parser = build_parser(tables, 0);
    uint32_t accepted = 0;
    for (uint32_t i = 0; i < INPUTS; i++) {
        ToyInput input = toy_input(grammar, random);
        glr_source source = source_of(input.text);
        glr_forest *forest = NULL;
        glr_status status = glr_top_down_parse(top_down, &source, NULL, &forest);
        if ((status != GLR_OK && status != GLR_REJECTED) ||
            glr_top_down_parse(top_down, &source, NULL, NULL) != status ||
            strcmp(summary_of(forest), summary_of(parse_forest(parser, input.text))) != 0) {
            cr_assert_fail("%s'%s': %s", text, input.text, glr_status_text(status));
        }
        accepted += status == GLR_OK;
    }
    glr_parser_free(parser);
    glr_tables_free(tables);
    return accepted;
}

typedef struct Tally {
    uint32_t accepted; /* inputs */
    uint32_t refused;  /* grammars */
} Tally;

static Tally check_top_down(const ToyGrammar *grammar, const char *text, Random *random) {
    Heap *heap = heap_child(test_heap());
    glr_automaton *automaton = NULL;
    glr_top_down *top_down = NULL;
    cr_assert_eq(
        glr_automaton_build(analysis_of_text(heap, text)->original, NULL, NULL, &automaton),
        GLR_OK);
    glr_status status = glr_top_down_new(automaton, NULL, NULL, &top_down);
    bool has_conflict = add_conflicts(heap, automaton->automaton, &(Interner){0}) > 0;
    cr_assert_eq(status, has_conflict ? GLR_BAD_GRAMMAR : GLR_OK);
    Tally seen = {top_down ? compare_top_down(top_down, grammar, text, random) : 0, has_conflict};
    glr_top_down_free(top_down);
    glr_automaton_free(automaton);
    heap_free(heap);
    return seen;
}

Test(top_down, agrees_with_the_engine_and_refuses_just_the_grammars_with_conflicts) {
    Random random = {44};
    Tally all = {0};
    for (uint32_t round = 0; round < 900; round++) {
        ToyGrammar grammar = random_grammar(&random);
        Tally seen = check_top_down(&grammar, yacc_text(&grammar, &random, round % 2), &random);
        all.accepted += seen.accepted;
        all.refused += seen.refused;
    }
    cr_expect(all.accepted > 600 && all.refused > 180, "%u %u", all.accepted, all.refused);
}

/* Operators of every shape, with random priorities between neighbours in a random order. */
Test(top_down, agrees_with_the_engine_under_priorities_and_bypass) {
    static const ToyGrammar OPERATORS = {
        2, 3, 6, {{'A', "AaA"}, {'A', "AbA"}, {'A', "aA"}, {'A', "B"}, {'B', "c"}, {'B', "bAc"}}};
    static const char *const KINDS[] = {"left", "right", "nonassoc"};
    Random random = {49};
    uint32_t accepted = 0;
    for (uint32_t round = 0; round < 150; round++) {
        uint32_t first = random_below(&random, 3);
        uint32_t second = (first + 1 + random_below(&random, 2)) % 3;
        const char *kinds[3];
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            kinds[i] = RANDOM_ITEM(&random, KINDS);
        }
        const char *declarations =
            formatted("%%priority %s(r%u) > %s(r%u) > %s(r%u)\n%s", kinds[0], first + 1, kinds[1],
                      second + 1, kinds[2], 4 - first - second, round % 2 ? "%bypass r5" : "");
        accepted +=
            check_top_down(&OPERATORS, toy_text(&OPERATORS, declarations), &random).accepted;
    }
    cr_expect_gt(accepted, 200, "%u", accepted);
}

/* Expects the same output, messages and status with and without --top-down. */
static void expect_as_engine(const char *arguments, int status) {
    Outcome wanted = run_command(formatted("glrparse %s", arguments));
    Outcome found = run_command(formatted("glrparse --top-down %s", arguments));
    cr_expect(wanted.status == status && found.status == status, "%s: %s", arguments, found.err);
    cr_expect(strcmp(found.out, wanted.out) == 0, "%s: %.300s", arguments, found.out);
    cr_expect_str_eq(found.err, wanted.err);
}

Test(top_down, factors_an_endless_form_as_far_as_the_input_goes) {
    scratch_file("g.glr", "%%\ns : a | b ;\na : \"*\" b ;\nb : \"*\" a | \"i\" ;\n");
    scratch_file("in", formatted("%si", repeated("*", 20001)));
    expect_as_engine("--postfix g.glr in", 0);
}

Test(top_down, serves_every_output_and_reports_errors_alike) {
    scratch_file("g.glr", "%token N /[0-9]+/\n%priority nonassoc(eq)\n%bypass all item#2\n%%\n"
                          "all : item (\",\" item)* nothing | %empty ;\n"
                          "item : \"[\" e \"]\" | N ;\n"
                          "e : e \"=\" e -> eq | N ;\n"
                          "nothing : %empty ;\n");
    expect_as_engine("g.glr -e ' 1, [2 = 3] ,4 '", 0);
    expect_as_engine("g.glr -e ''", 0);
    expect_as_engine("--count --forest - g.glr -e '1, [2]'", 0);
    expect_as_engine("--check g.glr -e '1, [2]'", 0);
    expect_as_engine("g.glr -e '[1 = 2 = 3]'", 1);
    expect_as_engine("g.glr -e '1, ?'", 1);
    expect_as_engine("g.glr -e '1,'", 1);
}

Test(top_down, points_to_the_default_engine_at_a_conflict) {
    scratch_file("g.glr", "%%\ne : e \"+\" e | \"n\" ;\n");
    Outcome outcome = expect_message("glrparse --top-down g.glr -e n", 2, "g.glr:2:5: error: ");
    expect_contains(outcome.err, "conflicts");
    expect_contains(outcome.err, "default engine");
    expect_as_engine("--yacc g.glr -e n+n+n", 0);
    expect_message("glrparse --top-down --trace g.glr -e n", 2, "--trace");
}

Test(top_down, follows_a_fuzzy_token_while_one_reading_fits) {
    scratch_file("g.glr", "%token NAME /[a-z]+/\n%fuzzy NAME\n%%\n"
                          "s : \"show\" NAME | NAME \"=\" NAME ;\n");
    expect_as_engine("g.glr -e 'x = show'", 0);
    expect_message("glrparse --top-down g.glr -e 'show x'", 2, "several tokens");
}

Test(top_down, stops_where_precedence_has_chosen_a_loop) {
    scratch_file("g.glr",
                 "%left \"a\"\n%%\ns : pad s \"b\" | \"a\" ;\npad : %empty %prec \"a\" ;\n");
    expect_as_engine("--check g.glr -e ab", 1);
}
