#include "engine/tables/storage.h"
#include "tests/support/command.h"
#include "tests/support/grammars.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    AT_FORMAT = 1,
    FIRST_SECTION = 4
};

/* It needs the judge of priorities, PCRE2, fuzzy tokens, variants and chains. */
static const char rich_grammar[] =
    "%token N /\\d+(?=\\b)/ W /[a-z]+/\n%fuzzy W\n%bypass p\n%priority right(set)\n%%\n"
    "s : e '=' '?' | 'let' W ; e : e '=' e -> set | t ; t : N | p ; p : '(' e ')' ;";

static glr_tables *loaded(StoredWords words) {
    glr_tables *tables = NULL;
    cr_assert_eq(glr_tables_load(words.items, words.count, NULL, NULL, &tables), GLR_OK);
    return tables;
}

static const char *refusal_of(const uint32_t *words, size_t count) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_tables *tables = NULL;
    cr_assert_eq(glr_tables_load(words, count, NULL, diagnostics, &tables), GLR_BAD_GRAMMAR);
    return messages_of(diagnostics);
}

static const char *trees_of(const glr_tables *tables, const char *input) {
    glr_parser *parser = build_parser(tables, 0);
    glr_forest *forest = parse_forest(parser, input);
    const char *trees = sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 20));
    glr_forest_free(forest);
    glr_parser_free(parser);
    return trees;
}

/* A field that a section forgot would stay zero, so this fails when tables gain one. */
Test(stored_tables, have_a_section_for_every_field) {
    glr_tables full;
    const size_t first = offsetof(glr_tables, strings);
    const size_t end = offsetof(glr_tables, compiled_patterns);
    static const uint32_t zeros[64];
    const Array(const uint32_t) one = {zeros, 1, 1};
    memset(&full, 0, sizeof full);
    uint32_t fields = 2; /* the numbers before the first array */
    for (size_t at = first; at < end; fields++) {
        bool is_number = at == offsetof(glr_tables, lexer.class_count) ||
                         at == offsetof(glr_tables, error_token);
        memcpy((char *)&full + at, &one, is_number ? 0 : sizeof one);
        at += is_number ? sizeof(void *) : sizeof one;
    }
    StoredWords words = tables_store(test_heap(), &full);
    uint32_t sections = 0;
    for (uint32_t at = FIRST_SECTION; at < words.count; sections++) {
        at += 3 + (words.items[at + 1] ? words.items[at + 1] : 1);
    }
    cr_expect_eq(sections, fields);
}

Test(stored_tables, parse_as_the_originals_do) {
    const glr_tables *original = test_tables(rich_grammar);
    Text bytes = {.heap = test_heap()};
    glr_writer writer = writer_to(&bytes);
    cr_assert_eq(glr_tables_store(original, &writer), GLR_OK);
    glr_tables *copy = loaded((StoredWords){(void *)bytes.bytes.items, bytes.bytes.count / 4, 0});
    const char *const inputs[] = {"1 = (2) = 3 = ?", "let let"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        expect_contains(trees_of(copy, inputs[i]), "(s ");
        cr_expect_str_eq(trees_of(copy, inputs[i]), trees_of(original, inputs[i]));
    }
    glr_tables_free(copy);
}

Test(stored_tables, of_random_grammars_parse_as_the_originals_do) {
    Random random = {8};
    for (int round = 0; round < 100; round++) {
        ToyGrammar toy = toy_grammar(&random);
        glr_tables *original = build_tables(toy_text(&toy, ""), GLR_METHOD_LR1, 0);
        glr_tables *copy = loaded(tables_store(test_heap(), original));
        ToyInput input = toy_input(&toy, &random);
        input.text[5] = '\0';
        cr_assert_str_eq(trees_of(copy, input.text), trees_of(original, input.text));
        glr_tables_free(copy);
        glr_tables_free(original);
    }
}

Test(stored_tables, are_refused_if_cut_short_or_changed_anywhere) {
    StoredWords words = tables_store(test_heap(), test_tables("%%\ns : 'a' s | ;"));
    for (uint32_t at = 0; at < words.count; at++) {
        expect_contains(refusal_of(words.items, at), "stored tables");
        words.items[at] ^= 1U << at % 32;
        expect_contains(refusal_of(words.items, words.count), "stored tables");
        words.items[at] ^= 1U << at % 32;
    }
}

Test(stored_tables, from_a_later_release_are_refused_as_such) {
    StoredWords words = tables_store(test_heap(), test_tables("%%\ns : ;"));
    const uint32_t unknown_section[] = {1000, 1, 1, 0};
    array_append(test_heap(), &words, unknown_section, COUNT_OF(unknown_section));
    tables_seal(&words);
    expect_contains(refusal_of(words.items, words.count), "later release");
    words = tables_store(test_heap(), test_tables("%%\ns : ;"));
    words.items[AT_FORMAT]++;
    expect_contains(refusal_of(words.items, words.count), "later release");
    words.items[AT_FORMAT] = 1;
    glr_tables_free(loaded(words));
}

Test(stored_tables, with_short_records_get_zero_for_the_missing_fields) {
    StoredWords words = tables_store(test_heap(), test_tables("%%\ns : ;"));
    const uint32_t chain_links_of_one_field[] = {10, 1, 2, 7, 8};
    array_append(test_heap(), &words, chain_links_of_one_field, COUNT_OF(chain_links_of_one_field));
    tables_seal(&words);
    glr_tables *tables = loaded(words);
    cr_assert_eq(tables->chain_links.count, 2);
    cr_expect(tables->chain_links.items[1].descendant == 8 &&
              tables->chain_links.items[0].rule == 0);
    glr_tables_free(tables);
}
