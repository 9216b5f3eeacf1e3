/* Bypass sets, against Tokuda's paper and against splicing plain trees. */
#include "tests/generator/automata.h"
#include "tests/oracles/item_sets.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TREES = 80
};

#define RULE(number) (1U << ((number)-1))

/* His S, A and B are A, B and C here. In G2 S, T, y and z are A, B, a and b. */
static const ToyGrammar G1 = {
    3, 3, 5, {{'A', "BB"}, {'B', "aC"}, {'B', "b"}, {'C', "cC"}, {'C', "c"}}};
static const uint32_t U1 = RULE(2) | RULE(3) | RULE(5);
static const ToyGrammar G2 = {
    2, 2, 6, {{'A', "ab"}, {'A', "bb"}, {'A', "b"}, {'A', "B"}, {'B', "Ba"}, {'B', "a"}}};
static const uint32_t U2 = RULE(3) | RULE(4) | RULE(6);

static const char *bypassed_text(const ToyGrammar *grammar, uint32_t set) {
    const char *declaration = set ? "%bypass" : "";
    for (uint32_t number = 1; number <= grammar->rule_count; number++) {
        declaration = set & RULE(number) ? formatted("%s r%u", declaration, number) : declaration;
    }
    return toy_text(grammar, declaration);
}

static uint32_t canonical_states(const ToyGrammar *grammar, uint32_t set) {
    Heap *heap = heap_child(test_heap());
    uint32_t states =
        automaton_of_text(heap, bypassed_text(grammar, set), GLR_METHOD_CANONICAL, SETTLE_NOTHING)
            ->states.count;
    heap_free(heap);
    return states;
}

static uint32_t states_by_algorithm_a(const ToyGrammar *grammar, uint32_t set) {
    return item_sets((ItemSetsRequest){grammar, 1, set, true}).states;
}

Test(bypass, has_the_state_counts_of_tokuda) {
    cr_expect_eq(canonical_states(&G1, 0), 14);
    cr_expect_eq(states_by_algorithm_a(&G1, U1), 22);
    cr_expect_eq(canonical_states(&G1, U1), 17);
    cr_expect_eq(canonical_states(&G2, 0), 8);
    cr_expect_eq(states_by_algorithm_a(&G2, U2), 9);
    cr_expect_eq(canonical_states(&G2, U2), 8);
    scratch_file("g1.glr", bypassed_text(&G1, U1));
    expect_output("glrgen --method canonical g1.glr | grep rows", "rows: 12\n");
}

static glr_status count_step(void *steps, const glr_step *step) {
    (void)step;
    ++*(uint32_t *)steps;
    return GLR_OK;
}

static uint32_t steps_for_bacc(uint32_t set) {
    uint32_t steps = 0;
    glr_tables *tables = build_tables(bypassed_text(&G1, set), GLR_METHOD_CANONICAL, 0);
    glr_parser_options options = {
        .size = sizeof options, .trace = count_step, .trace_context = &steps};
    glr_parser *parser = NULL;
    cr_assert_eq(glr_parser_new(tables, &options, &parser), GLR_OK);
    cr_expect(accepts(parser, "bacc"));
    glr_parser_free(parser);
    glr_tables_free(tables);
    return steps;
}

Test(bypass, parses_bacc_in_seven_steps_against_ten) {
    cr_expect_eq(steps_for_bacc(U1), 7);
    cr_expect_eq(steps_for_bacc(0), 10);
}

/* A nonterminal comes to an end once all that its bypassed rules use do. */
static bool is_finite(const ToyGrammar *grammar, uint32_t set) {
    uint32_t endless = UINT32_MAX;
    for (uint32_t round = 0; round <= grammar->nonterminal_count; round++) {
        uint32_t still = 0;
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            for (const char *at = grammar->rules[i].right; *at && (set & RULE(i + 1)); at++) {
                bool goes_on = toy_is_nonterminal(*at) && (endless >> (*at - 'A') & 1U);
                still |= (uint32_t)goes_on << (grammar->rules[i].left - 'A');
            }
        }
        endless = still;
    }
    return endless == 0;
}

static uint32_t random_finite_set(const ToyGrammar *grammar, Random *random) {
    uint32_t set = 0;
    for (uint32_t tries = 0; tries < grammar->rule_count; tries++) {
        uint32_t more = set | RULE(1 + random_below(random, grammar->rule_count));
        set = is_finite(grammar, more) ? more : set;
    }
    return set;
}

Test(bypass, canonical_tables_are_those_of_algorithm_b) {
    Random random = {45};
    uint32_t compared = 0;
    for (uint32_t round = 0; round < 250; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        uint32_t set = random_finite_set(&grammar, &random);
        ItemSets wanted = item_sets((ItemSetsRequest){&grammar, 1, set, false});
        if (!wanted.is_too_large && set) {
            cr_assert_eq(canonical_states(&grammar, set), wanted.states, "%s",
                         bypassed_text(&grammar, set));
            compared++;
        }
    }
    cr_expect_gt(compared, 150);
}

/* A one-line tree without its bypassed nodes. The root stays, and loses only its label. */
static const char *spliced(const char *tree, uint32_t set) {
    Text text = {.heap = test_heap()};
    bool *is_kept = NEW_ARRAY(test_heap(), bool, strlen(tree));
    size_t depth = 0;
    for (const char *at = tree; *at; at++) {
        if (*at == '(') {
            char *end = NULL;
            bool is_bypassed = set & RULE(strtoul(at + strlen("(A:r"), &end, 10));
            is_kept[depth] = !is_bypassed || depth == 0;
            if (is_kept[depth++]) {
                text_add_bytes(&text, at, is_bypassed ? strlen("(A") : (size_t)(end - at));
            } else {
                text.bytes.count--;
            }
            at = end - 1;
        } else if (*at != ')' || is_kept[--depth]) {
            text_add_bytes(&text, at, 1);
        }
    }
    return text_string(&text);
}

static StringList distinct_spliced(StringList trees, uint32_t set) {
    StringList distinct = {0};
    Interner seen = {0};
    for (uint32_t i = 0; i < trees.count; i++) {
        const char *tree = spliced(trees.items[i], set);
        bool added = false;
        intern(test_heap(), &seen, tree, strlen(tree), &added);
        if (added) {
            array_push(test_heap(), &distinct, tree);
        }
    }
    return distinct;
}

typedef struct Tally {
    uint32_t ambiguous;
    uint32_t merged;
    uint32_t countless;
} Tally;

static void compare_with_plain(glr_parser *parsers[2], const char *text, uint32_t set,
                               const char *input, Tally *seen) {
    glr_forest *plain = parse_forest(parsers[0], input);
    glr_forest *bypassed = parse_forest(parsers[1], input);
    uint64_t count = count_trees(plain, 0);
    if (count <= MOST_TREES) {
        StringList wanted = distinct_spliced(list_trees(plain, GLR_TREE_ONE_LINE, MOST_TREES), set);
        const char *found = sorted_lines(list_trees(bypassed, GLR_TREE_ONE_LINE, MOST_TREES + 1));
        if (strcmp(found, sorted_lines(wanted)) != 0 || count_trees(bypassed, 0) != wanted.count) {
            cr_assert_fail("%s'%s' has\n%s\nnot\n%s", text, input, found, sorted_lines(wanted));
        }
        seen->ambiguous += wanted.count > 1;
        seen->merged += wanted.count < count;
    } else if (count == COUNTLESS && strlen(input) < 4) {
        cr_assert_eq(count_trees(bypassed, 0), COUNTLESS, "%s'%s'", text, input);
        cr_assert_geq(list_trees(bypassed, GLR_TREE_ONE_LINE, 3).count, 1);
        seen->countless++;
    }
    glr_forest_free(plain);
    glr_forest_free(bypassed);
}

Test(bypass, a_parse_is_the_plain_one_with_the_bypassed_nodes_spliced_out) {
    Random random = {46};
    Tally seen = {0};
    for (uint32_t round = 0; round < 600; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        uint32_t set = random_finite_set(&grammar, &random);
        const char *text = bypassed_text(&grammar, set);
        glr_tables *tables[] = {build_tables(toy_text(&grammar, ""), GLR_METHOD_LALR, 0),
                                build_tables(text, (glr_method)(round % (GLR_METHOD_3NF + 1)), 0)};
        glr_parser *parsers[] = {build_parser(tables[0], 0), build_parser(tables[1], 0)};
        for (uint32_t i = 0; i < 4; i++) {
            compare_with_plain(parsers, text, set, toy_input(&grammar, &random).text, &seen);
        }
        for (size_t i = 0; i < 2; i++) {
            glr_parser_free(parsers[i]);
            glr_tables_free(tables[i]);
        }
    }
    cr_expect(seen.ambiguous > 80 && seen.merged > 40 && seen.countless > 20, "%u %u %u",
              seen.ambiguous, seen.merged, seen.countless);
}

static void expect_tree(const char *grammar, const char *arguments, const char *tree) {
    scratch_file("g.glr", grammar);
    Outcome outcome = expect_output(formatted("glrparse --trees all g.glr %s", arguments),
                                    formatted("%s\n", tree));
    cr_expect_str_empty(outcome.err);
}

Test(bypass, a_variant_keeps_the_precedence_of_its_rule) {
    expect_tree("%left \"+\"\n%left \"n\"\n%bypass e#3 atom\n%%\n"
                "e : e \"+\" e | e e %prec \"n\" | atom ;\natom : \"n\" ;\n",
                "-e 'n + n n + n'", "(e (e \"n\" \"+\" (e \"n\" \"n\")) \"+\" \"n\")");
}

Test(bypass, a_variant_takes_the_precedence_that_a_bypassed_rule_needed) {
    expect_tree("%left \"+\"\n%left \"*\"\n%bypass sum product\n%%\n"
                "e : sum | product | \"n\" ;\nsum : e \"+\" e ;\nproduct : e \"*\" e ;\n",
                "-e 'n*n+n+n'",
                "(e (e (e (e \"n\") \"*\" (e \"n\")) \"+\" (e \"n\")) \"+\" (e \"n\"))");
    expect_tree("%right \"i\" \"e\"\n%bypass if\n%%\n"
                "s : if | \"a\" ;\nif : \"i\" s | \"i\" s \"e\" s ;\n",
                "-e iiaea", "(s \"i\" (s \"i\" (s \"a\") \"e\" (s \"a\")))");
}

Test(bypass, precedence_that_no_reduction_can_take_over_gets_a_warning) {
    scratch_file("g.glr",
                 "%left \"a\" \"b\"\n%bypass x\n%%\ns : x \"b\"+ ;\nx : \"a\" | \"a\" \"b\" ;\n");
    expect_message("glrgen g.glr", 0, "g.glr:5:5: warning: the precedence of `x : \"a\"`");
}

Test(bypass, priorities_hold_among_the_rules_that_are_left) {
    const char *grammar = "%priority left(mul) > neg > left(add)\n%bypass e#4 atom#1 plus\n%%\n"
                          "e : e plus e -> add | e \"*\" e -> mul | \"-\" e -> neg | atom ;\n"
                          "atom : \"n\" | \"(\" e \")\" ;\nplus : \"+\" | \"o\" \"r\" ;\n";
    expect_tree(grammar, "-e 'n or n * - n * n + n'",
                "(e:add (e:add \"n\" \"o\" \"r\" (e:mul \"n\" \"*\" (e:neg \"-\" "
                "(e:mul \"n\" \"*\" \"n\")))) \"+\" \"n\")");
}

Test(bypass, a_prohibition_counts_the_symbols_as_written) {
    expect_tree("%forbid pair 2 long\n%bypass mark\n%%\n"
                "s : mark x \"a\"? -> pair ;\nx : \"a\" | \"a\" \"a\" -> long ;\n"
                "mark : %empty | \"!\" \"!\" ;\n",
                "-e '!!aa'", "(s:pair \"!\" \"!\" (x \"a\") \"a\")");
}

Test(bypass, a_declaration_about_a_bypassed_node_gets_a_warning) {
    scratch_file("g.glr", "%prefer x#1\n%bypass x\n%%\ns : x ;\nx : \"a\" | \"b\" ;\n");
    expect_message("glrgen g.glr", 0, "%prefer does nothing for `x : \"a\"`");
}

Test(bypass, a_black_nonterminal_still_stands_in_a_sentential_form) {
    const char *grammar = "%bypass s x\n%%\ns : x x ;\nx : \"a\" \"b\" | %empty ;\n";
    expect_tree(grammar, "--tokens -e 'x a b'", "(s x \"a\" \"b\")");
    expect_tree(grammar, "--tokens -e 'a b'", "(s \"a\" \"b\")");
    expect_tree(grammar, "--start x -e ''", "(x)");
}

Test(bypass, works_inside_and_around_ebnf) {
    expect_tree("%bypass item group\n%%\nlist : \"[\" item* \"]\" ;\n"
                "item : \"a\" | \"a\" | group ;\ngroup : \"<\" (list | \"b\")+ \">\" ;\n",
                "-e '[a <b [a]> a]'",
                "(list \"[\" \"a\" \"<\" \"b\" (list \"[\" \"a\" \"]\") \">\" \"a\" \"]\")");
}

Test(bypass, an_endless_set_is_refused_with_its_cycle) {
    scratch_file("g.glr",
                 "%bypass a b#1 c\n%%\ns : a ;\na : \"x\" b ;\nb : c \"y\" | \"z\" ;\nc : a ;\n");
    Outcome outcome = expect_message("glrgen g.glr", 2, "for ever: a -> b -> c -> a");
    expect_contains(outcome.err, "g.glr:5:5: note: leave b#1");
    scratch_file("g.glr", "%bypass a\n%%\na : \"x\" { act(); } \"y\" ;\n");
    expect_message("glrgen g.glr", 2, "has an action");
}

Test(bypass, unfolding_is_lazy_and_has_a_limit) {
    scratch_file("wide.glr", formatted("%%bypass o\n%%%%\ns : %s;\no : %%empty | \"a\" | \"b\" ;\n",
                                       repeated("o ", 30)));
    expect_output("glrparse wide.glr -e abba", "(s \"a\" \"b\" \"b\" \"a\")\n");
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\n");
    for (uint32_t i = 0; i < 40; i++) {
        text_format(&text, "%%bypass n%u ;\nn%u : n%u n%u ;\n", i, i, i + 1, i + 1);
    }
    scratch_file("deep.glr", formatted("%sn40 : \"x\" ;\n", text_string(&text)));
    Outcome outcome = expect_message("glrgen --max-states 1000 deep.glr", 3, "too many variants");
    expect_contains(outcome.err, "--max-states");
}
