/* Errors and their repairs against brute force, on random grammars. */
#include "tests/oracles/prefixes.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    METHOD_COUNT = GLR_METHOD_3NF + 1,
    LONGEST = 8,
    INPUTS = 4
};

/* A text that is no sentence, and the length of its longest start that some sentence has. */
typedef struct Broken {
    const ToyGrammar *grammar;
    const char *rules;
    const glr_tables *tables;
    const char *text;
    size_t good;
} Broken;

/* Returns how often `check` said that its case was a telling one. */
static uint32_t for_broken_texts(uint64_t seed, uint32_t rounds, bool (*check)(const Broken *)) {
    Random random = {seed};
    uint32_t telling = 0;
    for (uint32_t round = 0; round < rounds; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        const char *rules = toy_text(&grammar, "");
        glr_tables *tables = build_tables(rules, (glr_method)(round % METHOD_COUNT), 0);
        for (uint32_t i = 0; i < INPUTS; i++) {
            ToyInput input = toy_input(&grammar, &random);
            input.text[LONGEST] = '\0';
            size_t good = strlen(input.text);
            if (good > 0) {
                input.text[random_below(&random, good)] = (char)('a' + random_below(&random, 3));
            }
            while (!starts_a_sentence(&grammar, formatted("%.*s", (int)good, input.text))) {
                good--;
            }
            if (!is_sentence(&grammar, input.text)) {
                telling += check(&(Broken){&grammar, rules, tables, input.text, good});
            }
        }
        glr_tables_free(tables);
    }
    return telling;
}

static const char *expected_by_brute_force(const Broken *broken) {
    const char *start = formatted("%.*s", (int)broken->good, broken->text);
    Text letters = {.heap = test_heap()};
    text_add(&letters, is_sentence(broken->grammar, start) ? "$" : "");
    for (const char *letter = "abc"; *letter; letter++) {
        text_add_bytes(&letters, letter,
                       starts_a_sentence(broken->grammar, formatted("%s%c", start, *letter)));
    }
    return text_string(&letters);
}

static bool check_expected(const Broken *broken) {
    glr_parser *parser = build_parser(broken->tables, 0);
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of(broken->text);
    cr_assert_eq(glr_parse(parser, &source, diagnostics, NULL), GLR_REJECTED);
    const glr_symbol *tokens;
    size_t count;
    cr_assert_eq(glr_parser_expected(parser, &tokens, &count), GLR_OK);
    const char *wanted = expected_by_brute_force(broken);
    bool agrees =
        count == strlen(wanted) && glr_diagnostics_at(diagnostics, 0)->span.start == broken->good;
    for (size_t i = 0; i < count; i++) {
        const char *literal = glr_symbol_literal(broken->tables, tokens[i]);
        agrees &= strchr(wanted, literal ? *literal : '$') != NULL;
    }
    cr_assert(agrees, "%s'%s' wants '%s' at %zu: %s", broken->rules, broken->text, wanted,
              broken->good, messages_of(diagnostics));
    glr_parser_free(parser);
    return count > 1 && broken->good > 1;
}

Test(recovery_properties, the_place_and_the_expected_tokens_are_exact_under_every_method) {
    cr_expect_gt(for_broken_texts(1, 900, check_expected), 200);
}

static bool one_edit_mends(const Broken *broken) {
    int good = (int)broken->good;
    const char *rest = broken->text + good;
    bool mends =
        *rest && is_sentence(broken->grammar, formatted("%.*s%s", good, broken->text, rest + 1));
    for (const char *letter = "abc"; *letter && !mends; letter++) {
        mends =
            is_sentence(broken->grammar, formatted("%.*s%c%s", good, broken->text, *letter, rest));
    }
    return mends;
}

static const char *with_repairs_made(const glr_forest *forest, size_t *edits) {
    const char *text = glr_forest_source(forest)->text;
    Text result = {.heap = test_heap()};
    size_t at = 0;
    for (size_t i = 0; glr_forest_repair(forest, i); i++) {
        const glr_repair *repair = glr_forest_repair(forest, i);
        text_add_bytes(&result, text + at, repair->span.start - at);
        if (repair->kind == GLR_INSERTED) {
            text_add(&result, glr_symbol_literal(glr_forest_tables(forest), repair->symbol));
        }
        *edits += repair->kind == GLR_INSERTED ? 1 : repair->span.end - repair->span.start;
        at = repair->span.end;
    }
    text_add(&result, text + at);
    return text_string(&result);
}

static bool check_repair(const Broken *broken) {
    glr_parser *parser = build_parser(broken->tables, GLR_RECOVER);
    glr_source source = source_of(broken->text);
    glr_forest *forest = NULL;
    cr_assert_eq(glr_parse(parser, &source, NULL, &forest), GLR_REPAIRED, "%s'%s'", broken->rules,
                 broken->text);
    cr_assert_eq(glr_parse(parser, &source, NULL, NULL), GLR_REPAIRED);
    size_t edits = 0;
    const char *repaired = with_repairs_made(forest, &edits);
    if (strlen(repaired) <= TOY_LONGEST_INPUT) {
        Chart chart;
        chart_fill(&chart, broken->grammar, repaired);
        cr_assert_eq(count_trees(forest, 0), chart_count(&chart), "%s'%s' became '%s'",
                     broken->rules, broken->text, repaired);
    }
    bool is_slip = one_edit_mends(broken);
    cr_assert(!is_slip || edits == 1, "%s'%s' became '%s'", broken->rules, broken->text, repaired);
    glr_forest_free(forest);
    glr_parser_free(parser);
    return is_slip;
}

Test(recovery_properties, a_repair_has_the_forest_of_its_text_and_is_one_edit_where_that_will_do) {
    cr_expect_gt(for_broken_texts(2, 900, check_repair), 200);
}
