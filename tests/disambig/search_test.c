/* The ambiguity search and the classifier. Every search here is bounded by steps. */
#include "tests/generator/automata.h"
#include "tests/oracles/derivations.h"
#include "tests/oracles/item_sets.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>
#include <string.h>

enum {
    FEW_STEPS = 20000,
    LONGEST_SHORT_SENTENCE = 5
};

static glr_survey *survey_of(const glr_grammar *grammar, glr_method method, uint64_t steps) {
    glr_tables_options tables = {.size = sizeof tables, .method = method};
    glr_search_options search = {.size = sizeof search, .max_steps = steps, .flags = GLR_NO_FIXES};
    glr_survey *survey = NULL;
    cr_assert_eq(glr_survey_new(grammar, &tables, &search, NULL, &survey), GLR_OK);
    return survey;
}

static size_t count_verdicts(const glr_survey *survey, glr_verdict verdict) {
    size_t count = 0;
    const glr_conflict *conflict = NULL;
    for (size_t i = 0; (conflict = glr_survey_conflict(survey, i)); i++) {
        count += conflict->verdict == verdict;
        cr_assert_eq(conflict->example != NULL, conflict->verdict == GLR_AMBIGUOUS);
    }
    return count;
}

/* By brute force. One too long for that counts as having two trees. */
static bool has_two_trees(const ToyGrammar *grammar, const char *example) {
    ToyInput form = {{0}};
    size_t length = 0;
    for (; *example; example++) {
        if (!strchr(" \"'", *example)) {
            if (length == TOY_LONGEST_INPUT) {
                return true;
            }
            form.text[length++] = *example;
        }
    }
    Chart chart;
    chart_fill(&chart, grammar, form.text);
    return chart_count(&chart) > 1;
}

/* Counts through all the strings of tokens, the shorter first. */
static bool next_sentence(const ToyGrammar *grammar, ToyInput *input) {
    size_t i = 0;
    for (; input->text[i] == (char)('a' + grammar->token_count - 1); i++) {
        input->text[i] = 'a';
    }
    input->text[i] = (char)(input->text[i] ? input->text[i] + 1 : 'a');
    return i < LONGEST_SHORT_SENTENCE;
}

static bool has_short_ambiguous_sentence(const ToyGrammar *grammar, const char *text) {
    glr_tables *tables = build_tables(text, GLR_METHOD_LR1, 0);
    glr_parser *parser = build_parser(tables, 0);
    ToyInput input = {{0}};
    bool is_found = false;
    do {
        glr_forest *forest = parse_forest(parser, input.text);
        is_found = forest && glr_node_has_ambiguity(forest, glr_forest_root(forest));
        glr_forest_free(forest);
    } while (!is_found && next_sentence(grammar, &input));
    glr_parser_free(parser);
    glr_tables_free(tables);
    return is_found;
}

Test(ambiguity_search, examples_have_two_trees_and_no_ambiguity_is_called_harmless) {
    Random random = {47};
    uint32_t ambiguous = 0;
    uint32_t missed = 0;
    uint32_t harmless = 0;
    for (uint32_t round = 0; round < 250; round++) {
        Heap *heap = heap_child(test_heap());
        ToyGrammar grammar = grammar_with_contexts(&random);
        const char *text = yacc_text(&grammar, &random, round % 2);
        glr_method method = round % 4 == 0 ? GLR_METHOD_SLR : GLR_METHOD_LR1;
        glr_survey *survey = survey_of(analysis_of_text(heap, text)->original, method, FEW_STEPS);
        const glr_conflict *conflict = NULL;
        for (size_t i = 0; i < 8 && (conflict = glr_survey_conflict(survey, i)); i++) {
            cr_assert(!conflict->example || has_two_trees(&grammar, conflict->example), "%s%s",
                      text, conflict->example);
        }
        size_t proven = count_verdicts(survey, GLR_AMBIGUOUS);
        if (has_short_ambiguous_sentence(&grammar, text)) {
            cr_assert_gt(proven + count_verdicts(survey, GLR_UNDECIDED), 0, "%s", text);
            ambiguous++;
            missed += proven == 0;
        }
        harmless += count_verdicts(survey, GLR_HARMLESS) > 0;
        glr_survey_free(survey);
        heap_free(heap);
    }
    cr_expect(ambiguous > 60 && missed <= ambiguous / 50 && harmless > 12, "%u %u %u", ambiguous,
              missed, harmless);
}

static glr_grammar_class class_of(const char *text, bool *is_ll1) {
    Heap *heap = heap_child(test_heap());
    glr_search_options search = {.size = sizeof search, .max_steps = FEW_STEPS};
    glr_grammar_class result = GLR_CLASS_UNKNOWN;
    cr_assert_eq(glr_grammar_classify(analysis_of_text(heap, text)->original, NULL, &search, NULL,
                                      &result, is_ll1),
                 GLR_OK);
    heap_free(heap);
    return result;
}

/* The least k from 1 for which the grammar is LR(k); 0 if there is none, or -1 if that is too much
 * for the oracle. */
static int least_lookahead(const ToyGrammar *grammar) {
    for (uint32_t k = 1; k <= ORACLE_MOST_LOOKAHEAD; k++) {
        ItemSets sets = item_sets((ItemSetsRequest){.grammar = grammar, .lookahead = k});
        if (sets.is_too_large || !sets.has_conflict) {
            return sets.is_too_large ? -1 : (int)k;
        }
    }
    return 0;
}

Test(classify, agrees_with_the_canonical_lr_k_automata) {
    static const int LOOKAHEADS[GLR_CLASS_AMBIGUOUS + 1] = {
        [GLR_CLASS_LR0] = 1, [GLR_CLASS_SLR1] = 1, [GLR_CLASS_LALR1] = 1,
        [GLR_CLASS_LR1] = 1, [GLR_CLASS_LR2] = 2,  [GLR_CLASS_LR3] = 3};
    Random random = {48};
    uint32_t seen[GLR_CLASS_AMBIGUOUS + 1] = {0};
    uint32_t ll1 = 0;
    for (uint32_t round = 0; round < 1000; round++) {
        ToyGrammar grammar = grammar_with_contexts(&random);
        const char *text = yacc_text(&grammar, &random, round % 2);
        bool is_ll1 = false;
        glr_grammar_class found = class_of(text, &is_ll1);
        cr_assert_eq(is_ll1, toy_is_ll1(&grammar), "%s", text);
        int wanted = found == GLR_CLASS_AMBIGUOUS ? -1 : least_lookahead(&grammar);
        cr_assert(wanted < 0 || wanted == LOOKAHEADS[found], "%s is LR(%d), not %s", text, wanted,
                  glr_grammar_class_name(found));
        seen[found] += wanted >= 0;
        ll1 += is_ll1;
    }
    cr_expect(seen[GLR_CLASS_LR2] > 10 && seen[GLR_CLASS_LR3] > 0 && seen[GLR_CLASS_UNKNOWN] > 5 &&
                  ll1 > 100,
              "%u %u %u %u", seen[GLR_CLASS_LR2], seen[GLR_CLASS_LR3], seen[GLR_CLASS_UNKNOWN],
              ll1);
}

Test(classify, names_each_class) {
    static const struct {
        const char *text;
        const char *name;
        bool is_ll1;
    } CASES[] = {
        {"%% s : '(' s ')' | 'x' ;", "LR(0)", true},
        {"%% e : e '+' t | t ; t : t '*' 'i' | 'i' ;", "SLR(1)", false},
        {"%% s : a 'a' a 'b' | b 'b' b 'a' ; a : %empty ; b : %empty ;", "LALR(1)", true},
        {"%% s : 'a' x 'd' | 'a' y 'e' | 'b' x 'e' | 'b' y 'd' ; x : 'c' ; y : 'c' ;", "LR(1)",
         false},
        {"%% s : x 'a' 'b' | y 'a' 'c' ; x : 'x' ; y : 'x' ;", "LR(2)", false},
        /* Only the left context tells which reduction goes with which third token. */
        {"%% s : 'a' x m 'd' | 'a' y m 'e' | 'b' x m 'e' | 'b' y m 'd' ;"
         "x : 'c' ; y : 'c' ; m : 'm' 'm' ;",
         "LR(3)", false},
        {"%% s : x 'a' 'a' 'a' 'b' | y 'a' 'a' 'a' 'c' ; x : 'x' ; y : 'x' ;", "unknown", false},
        {"%% s : 'a' s 'a' | 'a' ;", "unknown", false},
        {"%left '+' %% e : e '+' e | 'n' ;", "ambiguous", false},
        {"%prefer s#1 %bypass x %% s : x | 'a' ; x : 'a' ;", "ambiguous", false},
        {"%% s : s | 'a' ;", "ambiguous", false},
        {"%% s : 'x' (',' 'x')* ';'+ ;", "SLR(1)", true},
        {"%% s : 'x'+ 'x' 'y' ;", "SLR(1)", false},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        bool is_ll1 = false;
        const char *name = glr_grammar_class_name(class_of(CASES[i].text, &is_ll1));
        cr_expect(strcmp(name, CASES[i].name) == 0 && is_ll1 == CASES[i].is_ll1, "%s: %s %d",
                  CASES[i].text, name, is_ll1);
    }
}

static void expect_proofs(const char *name, size_t least_causes) {
    glr_source source = file_source(real_grammar_path(name));
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    glr_tables_options options = {.size = sizeof options,
                                  .flags = GLR_SENTENTIAL_FORMS | GLR_NO_LEXER};
    cr_assert_eq(glr_grammar_read(&source, NULL, NULL, &grammar), GLR_OK);
    cr_assert_eq(glr_tables_build(grammar, &options, NULL, &tables), GLR_OK);
    glr_parser *parser = build_parser(tables, GLR_TOKEN_NAMES);
    glr_survey *survey = survey_of(grammar, GLR_METHOD_LR1, 200000);
    size_t causes = 0;
    const glr_conflict *conflict = NULL;
    for (size_t i = 0; (conflict = glr_survey_conflict(survey, i)); i++) {
        if (conflict->example) {
            glr_forest *forest = parse_forest(parser, conflict->example);
            cr_expect_gt(count_trees(forest, 0), 1, "%s", conflict->example);
            glr_forest_free(forest);
            causes = conflict->cause < causes ? causes : conflict->cause + 1;
        }
    }
    cr_expect_geq(causes, least_causes);
    glr_survey_free(survey);
    glr_parser_free(parser);
    glr_tables_free(tables);
    glr_grammar_free(grammar);
}

Test(ambiguity_search, proves_as_much_as_bison_on_real_grammars) {
    expect_proofs("onetrue-awk.y", 7);
    expect_proofs("roskind-cpp.y", 6);
}

Test(ambiguity_search, leaves_undecided_what_it_has_no_steps_for) {
    const glr_grammar *grammar =
        analysis_of_text(test_heap(), "%% e : e '+' e | e '*' e | 'n' ;")->original;
    glr_survey *survey = survey_of(grammar, GLR_METHOD_LR1, 1);
    cr_expect_geq(count_verdicts(survey, GLR_UNDECIDED), 3);
    glr_survey_free(survey);
}

static Outcome report_on(const char *grammar, const char *options, int status) {
    scratch_file("g.glr", grammar);
    Outcome outcome =
        run_command(formatted("glrgen --ambiguities --time-limit 600 %s g.glr", options));
    cr_expect_eq(outcome.status, status, "%s%s", outcome.out, outcome.err);
    return outcome;
}

Test(ambiguities_command, groups_conflicts_by_the_rules_at_odds) {
    const char *out = report_on("%%\ne : e \"+\" e\n  | e \"*\" e\n  | \"n\" ;\n", "", 1).out;
    cr_expect_eq(occurrences(out, "\nexample: "), 3);
    expect_contains(out, "g.glr:2:5: ambiguous: 2 conflicts\n");
    expect_contains(out, "\nexample: e \"+\" e \"+\" e\n");
    expect_contains(out, "\n4 conflicts: 4 ambiguous, 0 harmless, 0 undecided\n");
}

Test(ambiguities_command, gives_the_readings_of_an_example_and_fixes_that_work) {
    const char *out = report_on("%%\ns : \"i\" s | \"i\" s \"e\" s | \"a\" ;\n", "", 1).out;
    cr_expect_eq(occurrences(out, "\nreading "), 2);
    cr_expect_eq(occurrences(out, "\nfix: "), 2);
    scratch_file("report", out);
    expect_output(
        "sed -n 's/^example: //p' report > example; glrparse --tokens --count g.glr example;"
        "sed -n 's/^fix: //p' report | while read -r fix; do"
        "  { echo \"$fix\"; cat g.glr; } > fixed.glr;"
        "  glrparse --tokens --count fixed.glr example; "
        "done",
        "2\n1\n1\n");
}

Test(ambiguities_command, names_the_option_when_time_runs_out) {
    Outcome outcome =
        report_on("%%\ne : e \"+\" e | e \"*\" e | \"n\" ;\n", "--time-limit 1e-9", 1);
    expect_contains(outcome.out, "undecided: ");
    expect_contains(outcome.err, "--time-limit raises");
}

Test(ambiguities_command, says_what_settles_a_harmless_conflict) {
    const char *two = "%%\ns : x \"a\" \"b\" | y \"a\" \"c\" ;\nx : \"x\" ;\ny : \"x\" ;\n";
    expect_contains(report_on(two, "", 0).out, "harmless: 1 conflict that 2 tokens of lookahead");
    const char *lalr = "%%\ns : l \"=\" r | r ;\nl : \"*\" r | \"i\" ;\nr : l ;\n";
    expect_contains(report_on(lalr, "--method slr", 0).out, "a stronger method");
    expect_contains(report_on(lalr, "", 0).out, "no conflicts");
}

Test(ambiguities_command, believes_the_engine_about_declarations) {
    const char *out = report_on("%prefer x\n%%\ns : \"a\" -> x | y ;\ny : \"a\" ;\n", "", 0).out;
    expect_contains(out, "settled: 1 conflict; the declarations leave one tree");
    expect_lacks(out, "example:");
}

Test(ambiguities_command, shows_no_helper_and_handles_the_empty_example) {
    expect_contains(report_on("%%\ns : \"[\" { a(); } run+ \"]\" ;\nrun : \"w\"+ ;\n", "", 1).out,
                    "\nexample: \"[\" \"w\" \"w\" \"]\"\n");
    expect_contains(report_on("%%\ns : a | b ;\na : %empty ;\nb : %empty ;\n", "", 1).out,
                    "\nexample: \n");
}
