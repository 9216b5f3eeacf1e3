#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

/* A passing assertion is a message to the runner, too slow to send for each of a million steps. */
static void require(glr_status status) {
    if (status != GLR_OK) {
        cr_assert_fail("%s", glr_status_text(status));
    }
}

glr_source source_of(const char *text) {
    return (glr_source){"text", text, strlen(text)};
}

glr_writer writer_to(Text *text) {
    return (glr_writer){text_write, text};
}

const char *messages_of(const glr_diagnostics *diagnostics) {
    Text text = {.heap = test_heap()};
    glr_writer writer = writer_to(&text);
    require(glr_diagnostics_write(diagnostics, false, &writer));
    return text_string(&text);
}

static void release_diagnostics(void *diagnostics) {
    glr_diagnostics_free(diagnostics);
}

glr_diagnostics *test_diagnostics(void) {
    glr_diagnostics *diagnostics = NULL;
    require(glr_diagnostics_new(NULL, &diagnostics));
    heap_defer(test_heap(), release_diagnostics, diagnostics);
    return diagnostics;
}

static glr_status try_to_build(const char *text, const glr_tables_options *options,
                               glr_diagnostics *diagnostics, glr_tables **tables) {
    glr_source source = source_of(text);
    glr_grammar *grammar = NULL;
    glr_status status = glr_grammar_read(&source, NULL, diagnostics, &grammar);
    if (status == GLR_OK) {
        status = glr_tables_build(grammar, options, diagnostics, tables);
    }
    glr_grammar_free(grammar);
    return status;
}

glr_tables *build_tables(const char *grammar, glr_method method, uint64_t flags) {
    glr_tables_options options = {.size = sizeof options, .flags = flags, .method = method};
    glr_tables *tables = NULL;
    if (try_to_build(grammar, &options, NULL, &tables) != GLR_OK) {
        glr_diagnostics *diagnostics = test_diagnostics();
        try_to_build(grammar, &options, diagnostics, &tables);
        cr_assert_fail("%s\n%s", grammar, messages_of(diagnostics));
    }
    return tables;
}

glr_parser *build_parser(const glr_tables *tables, uint64_t flags) {
    glr_parser_options options = {.size = sizeof options, .flags = flags};
    glr_parser *parser = NULL;
    require(glr_parser_new(tables, &options, &parser));
    return parser;
}

static void release_tables(void *tables) {
    glr_tables_free(tables);
}

const glr_tables *test_tables(const char *grammar) {
    glr_tables *tables = build_tables(grammar, GLR_METHOD_LR1, 0);
    heap_defer(test_heap(), release_tables, tables);
    return tables;
}

static void release_parser(void *parser) {
    glr_parser_free(parser);
}

glr_parser *test_parser(const glr_tables *tables) {
    glr_parser *parser = build_parser(tables, 0);
    heap_defer(test_heap(), release_parser, parser);
    return parser;
}

static bool parse(glr_parser *parser, const char *input, glr_forest **forest) {
    glr_source source = source_of(input);
    glr_status status = glr_parse(parser, &source, NULL, forest);
    require(status == GLR_REJECTED ? GLR_OK : status);
    return status == GLR_OK;
}

glr_forest *parse_forest(glr_parser *parser, const char *input) {
    glr_forest *forest = NULL;
    parse(parser, input, &forest);
    return forest;
}

bool accepts(glr_parser *parser, const char *input) {
    return parse(parser, input, NULL);
}

StringList list_trees(const glr_forest *forest, glr_tree_style style, uint32_t most) {
    StringList list = {0};
    glr_trees *trees = NULL;
    if (forest) {
        require(glr_trees_new(forest, glr_forest_root(forest), &trees));
    }
    for (bool found = forest != NULL; found && list.count < most;) {
        Text text = {.heap = test_heap()};
        glr_writer writer = writer_to(&text);
        require(glr_trees_write(trees, style, &writer));
        array_push(test_heap(), &list, text_string(&text));
        require(glr_trees_next(trees, &found));
    }
    glr_trees_free(trees);
    return list;
}

static int compare_strings(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *sorted_lines(StringList lines) {
    Text text = {.heap = test_heap()};
    if (lines.count > 1) {
        qsort(lines.items, lines.count, sizeof *lines.items, compare_strings);
    }
    for (uint32_t i = 0; i < lines.count; i++) {
        text_add(&text, i ? "\n" : "");
        text_add(&text, lines.items[i]);
    }
    return text_string(&text);
}

uint64_t parser_counter(const glr_parser *parser, const char *name) {
    uint64_t value = 0;
    for (size_t i = 0;; i++) {
        const char *found = glr_parser_counter(parser, i, &value);
        require(found ? GLR_OK : GLR_BAD_ARGUMENT);
        if (found && strcmp(found, name) == 0) {
            return value;
        }
    }
}

uint64_t forest_counter(const glr_forest *forest, const char *name) {
    uint64_t value = 0;
    for (size_t i = 0;; i++) {
        const char *found = glr_forest_counter(forest, i, &value);
        require(found ? GLR_OK : GLR_BAD_ARGUMENT);
        if (found && strcmp(found, name) == 0) {
            return value;
        }
    }
}
