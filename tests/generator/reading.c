#include "tests/generator/reading.h"

#include <criterion/criterion.h>
#include <string.h>

static void release_grammar(void *grammar) {
    glr_grammar_free(grammar);
}

glr_grammar *read_as(const char *name, const char *text) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_grammar *grammar = NULL;
    glr_source source = {name, text, strlen(text)};
    cr_assert_eq(glr_grammar_read(&source, NULL, diagnostics, &grammar), GLR_OK, "%.2000s",
                 messages_of(diagnostics));
    heap_defer(test_heap(), release_grammar, grammar);
    return grammar;
}

const char *rules_of(const glr_grammar *grammar) {
    Text text = {.heap = test_heap()};
    for (RuleId id = ACCEPT_RULE + 1; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        text_format(&text, "%s :", grammar->symbols.items[rule->left].name);
        for (uint32_t i = 0; i < rule->right.count; i++) {
            text_format(&text, " %s", grammar->symbols.items[rule->right.items[i]].name);
        }
        text_add(&text, "\n");
    }
    return text_string(&text);
}

const Symbol *symbol_named(const glr_grammar *grammar, const char *name) {
    SymbolId symbol = grammar_find_symbol(grammar, name);
    cr_assert_neq(symbol, GLR_NO_SYMBOL, "no symbol %s", name);
    return &grammar->symbols.items[symbol];
}

const char *brief_messages(const glr_diagnostics *diagnostics) {
    Text text = {.heap = test_heap()};
    for (size_t i = 0; i < glr_diagnostics_count(diagnostics); i++) {
        const glr_diagnostic *message = glr_diagnostics_at(diagnostics, i);
        text_format(&text, "%zu:%zu: %s\n", message->line, message->column, message->message);
    }
    return text_string(&text);
}

const char *errors_of(const char *text) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_grammar *grammar = NULL;
    glr_source source = {"bad.glr", text, strlen(text)};
    cr_assert_eq(glr_grammar_read(&source, NULL, diagnostics, &grammar), GLR_BAD_GRAMMAR, "%s",
                 text);
    return brief_messages(diagnostics);
}

const char *trees_by(const glr_grammar *grammar, const char *input) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_tables *tables = NULL;
    cr_assert_eq(glr_tables_build(grammar, NULL, diagnostics, &tables), GLR_OK, "%s",
                 messages_of(diagnostics));
    glr_parser *parser = build_parser(tables, 0);
    glr_forest *forest = parse_forest(parser, input);
    const char *trees = sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 10));
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
    return *trees ? formatted("%s\n", trees) : "";
}
