/* Priorities in the tables and the filter, beside a direct filter over all trees. */
#include "engine/tables/tables.h"
#include "tests/oracles/derivations.h"
#include "tests/oracles/priorities.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    ROUNDS = 600,
    INPUTS_FOR_A_GRAMMAR = 8,
    MOST_TREES = 300
};

/* What the random cases have covered. */
typedef struct Coverage {
    uint32_t with_filter;
    uint32_t without_filter; /* inputs of which the tables alone dropped some trees */
    uint32_t emptied;
} Coverage;

/* A shape's t is a token: mostly a new one, so that operators seldom clash. */
static void add_shape(ToyGrammar *grammar, Random *random, char left, const char *shape) {
    ToyRule *rule = &grammar->rules[grammar->rule_count++];
    rule->left = left;
    for (size_t i = 0; shape[i]; i++) {
        uint32_t token = random_one_in(random, 5) ? random_below(random, grammar->token_count)
                                                  : grammar->token_count++;
        rule->right[i] = (char)(shape[i] == 't' ? 'a' + (int)token : shape[i]);
    }
}

/* Another rule that goes on where the last one ends. */
static void add_longer(ToyGrammar *grammar, Random *random, const char *tail) {
    const ToyRule *shorter = &grammar->rules[grammar->rule_count - 1];
    add_shape(grammar, random, shorter->left, formatted("%s%s", shorter->right, tail));
}

static ToyGrammar operator_grammar(Random *random) {
    static const char *const shapes[] = {"AtA", "AtA", "AtA",   "tA",   "tA", "At",
                                         "AA",  "tAt", "AtAtA", "tAtA", "AAt"};
    static const char *const others[] = {"tA", "At", "BtB", "", "tB", "AtA", "tAt"};
    static const char *const tails[] = {"tA", "tA", "t"};
    ToyGrammar grammar = {.nonterminal_count = 1, .token_count = 1};
    add_shape(&grammar, random, 'A', "a");
    for (uint32_t count = 2 + random_below(random, 3); count > 0; count--) {
        add_shape(&grammar, random, 'A', RANDOM_ITEM(random, shapes));
    }
    if (random_one_in(random, 3)) {
        add_shape(&grammar, random, 'A', "tA");
        add_longer(&grammar, random, RANDOM_ITEM(random, tails));
    }
    if (random_one_in(random, 3)) {
        grammar.nonterminal_count++;
        add_shape(&grammar, random, 'A', RANDOM_ITEM(random, ((const char *[]){"B", "AB", "tB"})));
        add_shape(&grammar, random, 'B', RANDOM_ITEM(random, others));
        add_shape(&grammar, random, 'B', "tA");
        add_longer(&grammar, random, RANDOM_ITEM(random, tails));
    }
    return grammar;
}

typedef struct Trial {
    ToyGrammar grammar;
    ToyPriorities priorities;
    const char *text;
    glr_method method;
    glr_tables *tables;
    glr_parser *parser;
} Trial;

static void try_input(const Trial *trial, const char *input, Coverage *coverage) {
    Chart chart;
    StringList trees = {0};
    chart_fill(&chart, &trial->grammar, input);
    uint64_t count = chart_count(&chart);
    if (count > MOST_TREES || (count > 0 && !chart_trees(&chart, MOST_TREES, &trees))) {
        return;
    }
    StringList kept = {0};
    for (uint32_t i = 0; i < trees.count; i++) {
        if (toy_priorities_keep(&trial->grammar, &trial->priorities, trees.items[i])) {
            array_push(test_heap(), &kept, trees.items[i]);
        }
    }
    glr_forest *forest = parse_forest(trial->parser, input);
    const char *found = sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, MOST_TREES));
    if (strcmp(found, sorted_lines(kept)) != 0 || count_trees(forest, 0) != kept.count ||
        accepts(trial->parser, input) != (kept.count > 0)) {
        cr_assert_fail("method %d on '%s' gives\n%s\nnot\n%s\nin:%s", trial->method, input, found,
                       sorted_lines(kept), trial->text);
    }
    glr_forest_free(forest);
    if (kept.count == 0 && trees.count > 0 && !strstr(trial->text, "nonassoc") &&
        !strstr(trial->text, "%forbid")) {
        cr_assert_fail("'%s' is lost in:%s", input, trial->text);
    }
    if (kept.count < trees.count) {
        *(trial->tables->priorities.rules.count ? &coverage->with_filter
                                                : &coverage->without_filter) += 1;
        coverage->emptied += kept.count == 0;
    }
}

static Coverage try_grammars(uint64_t seed, ToyGrammar (*make_grammar)(Random *random)) {
    Random random = {seed};
    Coverage coverage = {0};
    for (uint32_t round = 0; round < ROUNDS; round++) {
        Trial trial = {.grammar = make_grammar(&random), .method = round % (GLR_METHOD_3NF + 1)};
        trial.text =
            toy_text(&trial.grammar, toy_priorities(&trial.grammar, &random, &trial.priorities));
        trial.tables = build_tables(trial.text, trial.method, 0);
        trial.parser = build_parser(trial.tables, 0);
        for (uint32_t i = 0; i < INPUTS_FOR_A_GRAMMAR; i++) {
            try_input(&trial, toy_input(&trial.grammar, &random).text, &coverage);
        }
        glr_parser_free(trial.parser);
        glr_tables_free(trial.tables);
    }
    return coverage;
}

Test(priorities, keep_the_trees_of_the_definition_among_operators) {
    Coverage coverage = try_grammars(1, operator_grammar);
    cr_assert(coverage.with_filter > 100 && coverage.without_filter > 100 && coverage.emptied > 25);
}

Test(priorities, keep_the_trees_of_the_definition_in_any_grammar) {
    Coverage coverage = try_grammars(2, toy_grammar);
    cr_assert(coverage.with_filter > 15 && coverage.without_filter > 15);
}
