/* Grown tables against tables built afresh, and what a change does and does not touch. */
#include "generator/growth/growing.h"
#include "tests/support/command.h"
#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    GRAMMARS = 100,
    INPUTS = 6,
    MOST_TREES = 200
};

/* Criterion's assertions are slow even when they pass. */
static void require_success(glr_status status) {
    if (status != GLR_OK) {
        cr_assert_fail("%s", glr_status_text(status));
    }
}

static glr_growing *growing_of(const char *text, uint64_t flags) {
    glr_source source = source_of(text);
    glr_grammar *grammar = NULL;
    glr_growing *growing = NULL;
    require_success(glr_grammar_read(&source, NULL, NULL, &grammar));
    glr_tables_options options = {.size = sizeof options, .flags = flags};
    require_success(glr_growing_new(grammar, &options, NULL, &growing));
    glr_grammar_free(grammar);
    return growing;
}

/* Capitals are nonterminals, and other characters are literals. */
static glr_rule add_rule(glr_growing *growing, const char *left, const char *right,
                         const char *label) {
    glr_symbol symbols[1 + TOY_LONGEST_RULE] = {0};
    const char *all = formatted("%c%s", *left, right);
    for (size_t i = 0; all[i]; i++) {
        require_success(
            (toy_is_nonterminal(all[i]) ? glr_growing_add_nonterminal : glr_growing_add_literal)(
                growing, (char[]){all[i], '\0'}, &symbols[i]));
    }
    glr_rule rule = GLR_NO_RULE;
    require_success(
        glr_growing_add_rule(growing, symbols[0], symbols + 1, strlen(right), label, &rule));
    return rule;
}

/* The count, and the trees themselves if they are few. */
static const char *outcome_of(glr_parser *parser, const char *input) {
    glr_forest *forest = parse_forest(parser, input);
    uint64_t count = count_trees(forest, 0);
    StringList trees =
        list_trees(count <= MOST_TREES ? forest : NULL, GLR_TREE_ONE_LINE, MOST_TREES);
    glr_forest_free(forest);
    return formatted("%llu\n%s", (unsigned long long)count, sorted_lines(trees));
}

typedef struct Comparison {
    Random random;
    size_t sentences;
} Comparison;

static void compare(Comparison *comparison, glr_parser *grown, const ToyGrammar *toy,
                    const char *text, uint64_t flags) {
    glr_tables *tables = build_tables(text, GLR_METHOD_SLR, flags);
    glr_parser *fresh = build_parser(tables, 0);
    for (size_t i = 0; i < INPUTS; i++) {
        ToyInput input = toy_input(toy, &comparison->random);
        const char *wanted = outcome_of(fresh, input.text);
        const char *found = outcome_of(grown, input.text);
        if (strcmp(found, wanted) != 0) {
            cr_assert_fail("%son \"%s\" gave %sand not %s", text, input.text, found, wanted);
        }
        comparison->sentences += *wanted != '0';
    }
    glr_parser_free(fresh);
    glr_tables_free(tables);
}

/* The toy's first rules, and one that no input uses for each nonterminal. */
static const char *text_of_first(ToyGrammar toy, uint32_t count) {
    toy.rule_count = count;
    return formatted("%sA : \"z\" ; B : \"z\" ; C : \"z\" ; D : \"z\" ; E : \"z\" ;\n",
                     toy_text(&toy, "%start A"));
}

Test(growing, agrees_with_fresh_tables_as_rules_come_and_go) {
    Comparison comparison = {{1}, 0};
    glr_growing *growing = growing_of(text_of_first((ToyGrammar){0}, 0), 0);
    glr_parser *parser = build_parser(glr_growing_tables(growing), 0);
    for (size_t i = 0; i < GRAMMARS; i++) {
        ToyGrammar toy = toy_grammar(&comparison.random);
        uint32_t ends[] = {random_below(&comparison.random, toy.rule_count + 1), toy.rule_count};
        for (uint32_t scope = 0, rule = 0; scope < COUNT_OF(ends); scope++) {
            require_success(glr_growing_open_scope(growing));
            for (; rule < ends[scope]; rule++) {
                add_rule(growing, &toy.rules[rule].left, toy.rules[rule].right,
                         formatted("r%u", rule + 1));
            }
            compare(&comparison, parser, &toy, text_of_first(toy, rule), 0);
        }
        require_success(glr_growing_close_scope(growing));
        compare(&comparison, parser, &toy, text_of_first(toy, ends[0]), 0);
        require_success(glr_growing_close_scope(growing));
    }
    cr_expect_gt(comparison.sentences, (size_t)GRAMMARS * INPUTS);
    glr_parser_free(parser);
    glr_growing_free(growing);
}

static ToyGrammar operator_grammar(Random *random) {
    static const char *const shapes[] = {"AbA", "AcA",  "bA",    "cA", "Ab",
                                         "AA",  "bAcA", "AbAcA", "bAc"};
    ToyGrammar toy = {1, TOY_MOST_TOKENS, 1, {{'A', "a"}}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        if (random_one_in(random, 3) || i + 1 == COUNT_OF(shapes)) {
            toy.rules[toy.rule_count].left = 'A';
            memcpy(toy.rules[toy.rule_count++].right, shapes[i], strlen(shapes[i]));
        }
    }
    return toy;
}

static const char *random_declarations(Random *random, const ToyGrammar *toy) {
    static const char *const groups[] = {"", "left", "right", "nonassoc"};
    static const char *const precedences[] = {"%left", "%right", "%nonassoc", "%precedence"};
    if (random_one_in(random, 3)) {
        return formatted("%s \"b\"\n%s \"c\"", RANDOM_ITEM(random, precedences),
                         RANDOM_ITEM(random, precedences));
    }
    Text text = {.heap = test_heap()};
    uint32_t offset = random_below(random, toy->rule_count);
    for (uint32_t i = 0; i < toy->rule_count; i++) {
        const char *joint = i == 0 || random_one_in(random, 4) ? "\n%priority" : " >";
        text_format(&text, "%s %s(r%u", joint, RANDOM_ITEM(random, groups),
                    1 + (offset + i) % toy->rule_count);
        if (i + 1 < toy->rule_count && random_one_in(random, 3)) {
            text_format(&text, " r%u", 1 + (offset + ++i) % toy->rule_count);
        }
        text_add(&text, ")");
    }
    return text_string(&text);
}

Test(growing, agrees_with_fresh_tables_on_priorities_and_precedence) {
    Comparison comparison = {{2}, 0};
    for (size_t i = 0; i < GRAMMARS; i++) {
        ToyGrammar toy = operator_grammar(&comparison.random);
        const char *text = toy_text(&toy, random_declarations(&comparison.random, &toy));
        uint64_t flags = *text == '%' && random_one_in(&comparison.random, 3) ? GLR_YACC : 0;
        glr_growing *growing = growing_of(text, flags);
        glr_parser *parser = build_parser(glr_growing_tables(growing), 0);
        compare(&comparison, parser, &toy, text, flags);
        glr_parser_free(parser);
        glr_growing_free(growing);
    }
    cr_expect_gt(comparison.sentences, (size_t)GRAMMARS * INPUTS / 2);
}

typedef struct Fixture {
    glr_growing *growing;
    glr_parser *parser;
} Fixture;

static void end_fixture(void *resource) {
    Fixture *fixture = resource;
    glr_parser_free(fixture->parser);
    glr_growing_free(fixture->growing);
}

static Fixture start_fixture(const char *grammar) {
    Fixture *fixture = NEW(test_heap(), Fixture);
    fixture->growing = growing_of(grammar, 0);
    fixture->parser = build_parser(glr_growing_tables(fixture->growing), 0);
    heap_defer(test_heap(), end_fixture, fixture);
    return *fixture;
}

Test(growing, precedence_holds_where_stacks_share_a_span) {
    static const char grammar[] = "%left \"b\"\n%%\nA : \"a\" | A \"b\" A | A \"b\" | A A ;";
    cr_expect_str_eq(outcome_of(start_fixture(grammar).parser, "abaab"),
                     outcome_of(test_parser(test_tables(grammar)), "abaab"));
}

Test(growing, fixities_and_bans_end_with_their_scope) {
    Fixture fixture = start_fixture("%%\nE : \"n\" ;");
    glr_rule add = add_rule(fixture.growing, "E", "E+E", "add");
    glr_rule times = add_rule(fixture.growing, "E", "E*E", "times");
    require_success(glr_growing_open_scope(fixture.growing));
    require_success(glr_growing_set_fixity(fixture.growing, add, GLR_LEFT, 6));
    require_success(glr_growing_set_fixity(fixture.growing, times, GLR_LEFT, 7));
    cr_expect_eq(glr_growing_add_priority(fixture.growing, add, times), GLR_BAD_GRAMMAR);
    cr_expect_str_eq(outcome_of(fixture.parser, "n+n*n"),
                     "1\n(E:add (E \"n\") \"+\" (E:times (E \"n\") \"*\" (E \"n\")))");
    require_success(glr_growing_forbid(fixture.growing, add, 3, times));
    cr_expect_not(accepts(fixture.parser, "n+n*n"));
    require_success(glr_growing_close_scope(fixture.growing));
    cr_expect_eq(*outcome_of(fixture.parser, "n+n*n"), '2');
    cr_expect_eq(glr_growing_close_scope(fixture.growing), GLR_BAD_ARGUMENT);
}

static void add_keyword_rule(glr_growing *growing, const char *keyword) {
    glr_symbol symbols[2];
    require_success(glr_growing_add_nonterminal(growing, "s", &symbols[1]));
    require_success(glr_growing_add_literal(growing, keyword, &symbols[0]));
    require_success(glr_growing_add_rule(growing, symbols[1], symbols, 2, NULL, NULL));
}

Test(growing, a_keyword_is_reserved_only_in_its_scope) {
    static const char *const heads[] = {"", "%case-insensitive\n"};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        Fixture fixture =
            start_fixture(formatted("%s%%token NAME /[a-z]+/\n%%%%\ns : NAME ;", heads[i]));
        require_success(glr_growing_open_scope(fixture.growing));
        add_keyword_rule(fixture.growing, "not");
        cr_expect(accepts(fixture.parser, "not note"));
        cr_expect_eq(accepts(fixture.parser, "NOT note"), i == 1);
        cr_expect_not(accepts(fixture.parser, "not"));
        require_success(glr_growing_close_scope(fixture.growing));
        cr_expect(accepts(fixture.parser, "not"));
    }
}

Test(growing, patterns_come_and_go) {
    Fixture fixture = start_fixture("%token N /[0-9]+/\n%%\ns : N ;");
    glr_symbol number;
    require_success(glr_growing_add_token(fixture.growing, "N", &number));
    require_success(glr_growing_open_scope(fixture.growing));
    require_success(glr_growing_add_pattern(fixture.growing, number, "([a-f])\\1", "i", NULL));
    cr_expect(accepts(fixture.parser, "Aa"));
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_expect_eq(glr_growing_add_pattern(fixture.growing, number, "(", NULL, diagnostics),
                 GLR_BAD_GRAMMAR);
    expect_contains(messages_of(diagnostics), "bad pattern");
    require_success(glr_growing_close_scope(fixture.growing));
    cr_expect_not(accepts(fixture.parser, "Aa"));
    cr_expect(accepts(fixture.parser, "12"));
}

Test(growing, states_are_made_for_the_operators_in_use_and_survive_others) {
    Fixture fixture = start_fixture("%%\ns : \"x\" ;");
    for (int i = 0; i < 1000; i++) {
        add_keyword_rule(fixture.growing, formatted("op%d", i));
    }
    cr_assert(accepts(fixture.parser, "op7 op500 x"));
    const Cells *cells = &fixture.growing->cells;
    cr_expect_leq(cells->states.count, 7);
    Generation as_of = cells->states.items[START_STATE].as_of;
    add_keyword_rule(fixture.growing, "more");
    cr_assert(accepts(fixture.parser, "more op7 x"));
    cr_expect_leq(cells->states.count, 9);
    cr_expect_eq(cells->states.items[START_STATE].as_of, as_of);
}

Test(growing, refuses_what_finished_tables_refuse) {
    static const char *const texts[] = {
        "%%\ns : { } \"a\" \"b\" | \"a\" \"c\" ;",
        "%priority left(a b)\n%priority right(a b)\n%%\ne : e '+' e -> a | e '-' e -> b | 'n' ;",
        "%priority a > b > a\n%%\ne : e '+' e -> a | e '-' e -> b | 'n' ;", "%%\ns : s ;"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        glr_source source = source_of(texts[i]);
        glr_grammar *grammar = NULL;
        glr_diagnostics *finished = test_diagnostics();
        glr_diagnostics *grown = test_diagnostics();
        require_success(glr_grammar_read(&source, NULL, NULL, &grammar));
        cr_expect_eq(glr_tables_build(grammar, NULL, finished, &(glr_tables *){0}),
                     GLR_BAD_GRAMMAR);
        cr_expect_eq(glr_growing_new(grammar, NULL, grown, &(glr_growing *){0}), GLR_BAD_GRAMMAR);
        cr_expect_str_eq(messages_of(grown), messages_of(finished));
        glr_grammar_free(grammar);
    }
    Fixture fixture = start_fixture("%priority left(add)\n%%\ne : e '+' e -> add | 'n' ;");
    cr_expect_eq(glr_growing_set_fixity(fixture.growing, 1, GLR_RIGHT, 1), GLR_BAD_GRAMMAR);
    cr_expect(accepts(fixture.parser, "n+n+n"));
}

Test(growing, bad_calls_are_refused) {
    Fixture fixture = start_fixture("%token T /t/\n%%\ns : T -> only ;");
    glr_growing *growing = fixture.growing;
    glr_symbol symbol = glr_symbol_find(glr_growing_tables(growing), "T");
    cr_expect_eq(glr_growing_add_rule(growing, symbol, NULL, 0, NULL, NULL), GLR_BAD_ARGUMENT);
    cr_expect_eq(glr_growing_add_nonterminal(growing, "T", &symbol), GLR_BAD_ARGUMENT);
    cr_expect_eq(glr_growing_add_token(growing, "only", &symbol), GLR_BAD_ARGUMENT);
    cr_expect_eq(glr_growing_add_literal(growing, "", &symbol), GLR_BAD_ARGUMENT);
    cr_expect_eq(glr_growing_forbid(growing, 1, 0, 1), GLR_BAD_ARGUMENT);
    cr_expect_eq(glr_growing_add_priority(growing, 1, 2), GLR_BAD_ARGUMENT);
    cr_expect(accepts(fixture.parser, "t"));
}
