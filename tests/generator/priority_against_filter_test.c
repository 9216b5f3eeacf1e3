/* Priorities in the tables and the filter, beside a direct filter over all trees. */
#include "engine/tables/tables.h"
#include "tests/oracles/derivations.h"
#include "tests/oracles/priorities.h"
#include "tests/support/command.h"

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
    if (trial->tables->priorities.operands.count > 0) {
        /* The oracle sees only direct operands, so more may go, but not a sentence. */
        StringList fewer = list_trees(forest, GLR_TREE_POSTFIX, MOST_TREES);
        const char *allowed = formatted("\n%s\n", sorted_lines(kept));
        for (uint32_t i = 0; i < fewer.count; i++) {
            expect_contains(allowed, formatted("\n%s\n", fewer.items[i]));
        }
        kept = fewer;
    }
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

/* ---- Operands that are passed on ---- */

typedef enum Disguise {
    CHAIN = 1,
    NULLABLE_TAIL = 2,
    EMPTY_TAIL = 4,
    LAST_SYMBOL = 8,
    GROUP = 16,
    EMPTY_HEAD = 32
} Disguise;

/* The dangling else is told by right sides as they are written. */
static bool begins_another(const ToyGrammar *grammar) {
    bool found = false;
    for (uint32_t i = 0; i < grammar->rule_count * grammar->rule_count; i++) {
        const char *one = grammar->rules[i / grammar->rule_count].right;
        const char *other = grammar->rules[i % grammar->rule_count].right;
        found |= one != other && strncmp(one, other, strlen(one)) == 0;
    }
    return found;
}

/* Each bit is set one time in four. */
static size_t rare_bits(Random *random, size_t bound) {
    size_t first = random_below(random, bound);
    return first & random_below(random, bound);
}

/* The same language, with the same labels on nodes over the same tokens. */
static const char *disguised(const ToyGrammar *grammar, const char *declarations, Random *random) {
    Text text = {.heap = test_heap()};
    text_format(&text, "%s\n%%%%\nA : chain ;\nchain : \"z\" ;\nnothing : ;\n", declarations);
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        const char *right = grammar->rules[i].right;
        size_t length = strlen(right);
        size_t how = length > 1 ? rare_bits(random, 2UL * EMPTY_HEAD) : 0;
        size_t cut = how & (LAST_SYMBOL | GROUP) ? 1 + random_below(random, length - 1) : length;
        Text parts[2] = {{.heap = test_heap()}, {.heap = test_heap()}};
        for (size_t at = 0; at < length; at++) {
            text_format(&parts[at >= cut], toy_is_nonterminal(right[at]) ? " %c" : " \"%c\"",
                        right[at]);
        }
        bool has_last = (how & LAST_SYMBOL) && cut + 1 < length;
        const char *last = has_last      ? formatted(" last%u", i)
                           : how & GROUP ? formatted(" (%s | \"y\" \"y\")", text_string(&parts[1]))
                                         : text_string(&parts[1]);
        text_format(&text, "%s :%s%s%s%s%s -> r%u ;\n", how & CHAIN ? "chain" : "A",
                    how & EMPTY_HEAD ? " nothing" : "", text_string(&parts[0]), last,
                    how & EMPTY_TAIL ? " \"x\"?" : "", how & NULLABLE_TAIL ? " nothing" : "",
                    i + 1);
        text_add(&text, has_last ? formatted("last%u :%s ;\n", i, text_string(&parts[1])) : "");
    }
    return text_string(&text);
}

typedef struct Notes {
    const glr_forest *forest;
    Text text;
} Notes;

static glr_status note_labelled(void *context, glr_node node, glr_rule rule) {
    Notes *notes = context;
    const char *label = glr_rule_label(glr_forest_tables(notes->forest), rule);
    glr_span span = glr_node_span(notes->forest, node);
    text_add(&notes->text, label ? formatted("%s@%zu-%zu ", label, span.start, span.end) : "");
    return GLR_OK;
}

static const char *labelled_trees(glr_parser *parser, const char *input) {
    glr_forest *forest = parse_forest(parser, input);
    glr_trees *trees = NULL;
    StringList all = {0};
    for (bool found = forest && glr_trees_new(forest, glr_forest_root(forest), &trees) == GLR_OK;
         found;) {
        Notes notes = {forest, {.heap = test_heap()}};
        cr_assert_eq(glr_trees_visit(trees, &(glr_visitor){sizeof(glr_visitor), &notes,
                                                           note_labelled, NULL, NULL}),
                     GLR_OK);
        array_push(test_heap(), &all, text_string(&notes.text));
        cr_assert_eq(glr_trees_next(trees, &found), GLR_OK);
    }
    glr_trees_free(trees);
    glr_forest_free(forest);
    return sorted_lines(all);
}

Test(priorities, give_the_trees_of_the_grammar_with_all_written_out) {
    static const char *const shapes[] = {"AtA", "AtA", "tA", "At", "AA", "AtAtA", "tAtA", "tAt"};
    Random random = {3};
    uint32_t indirect = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        ToyGrammar grammar = {.nonterminal_count = 1, .token_count = 1};
        add_shape(&grammar, &random, 'A', "a");
        for (uint32_t count = 2 + random_below(&random, 3); count > 0; count--) {
            add_shape(&grammar, &random, 'A', RANDOM_ITEM(&random, shapes));
        }
        ToyPriorities priorities;
        const char *declarations = toy_priorities(&grammar, &random, &priorities);
        glr_tables *plain = build_tables(toy_text(&grammar, declarations), GLR_METHOD_LR1, 0);
        bool has_bans = strstr(declarations, "%forbid") || begins_another(&grammar);
        const char *text = disguised(&grammar, declarations, &random);
        glr_tables *other = has_bans ? NULL : build_tables(text, round % (GLR_METHOD_3NF + 1), 0);
        glr_parser *parsers[] = {build_parser(plain, 0), other ? build_parser(other, 0) : NULL};
        indirect += other && other->priorities.operands.count > 0;
        for (uint32_t i = 0; i < INPUTS_FOR_A_GRAMMAR && other; i++) {
            ToyInput input = toy_input(&grammar, &random);
            input.text[8] = '\0';
            cr_assert_str_eq(labelled_trees(parsers[1], input.text),
                             labelled_trees(parsers[0], input.text), "'%s' in %s", input.text,
                             text);
        }
        glr_parser_free(parsers[0]);
        glr_parser_free(parsers[1]);
        glr_tables_free(plain);
        glr_tables_free(other);
    }
    cr_assert_gt(indirect, 100);
}
