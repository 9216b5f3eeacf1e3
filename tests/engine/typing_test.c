/* The engine's side of typing: what it asks, and what it does with the answers. */
#include "tests/oracles/derivations.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

typedef struct Typer {
    const glr_tables *tables;
    glr_type result;
    Text questions;
} Typer;

static glr_status type_by_letter(void *context, const char *text, const glr_token *token,
                                 glr_type *type) {
    (void)context;
    *type = (glr_type)text[token->span.start];
    return GLR_OK;
}

static glr_status note_question(void *context, const glr_application *application,
                                const glr_type **types, size_t *count) {
    static const glr_type both[] = {'X', 'Y'};
    Typer *typer = context;
    text_format(&typer->questions, "%zu-%zu:", application->span.start, application->span.end);
    for (size_t i = 0; i < application->count; i++) {
        text_format(&typer->questions, "%c", (int)application->operands[i]);
    }
    text_add(&typer->questions, " ");
    *types = both;
    *count = application->count > 3 ? 2 : 1;
    return GLR_OK;
}

static bool is_y(void *context, glr_type type) {
    (void)context;
    return type == 'Y';
}

Test(typing, operands_are_spliced_and_the_root_is_a_part_if_types_differ) {
    Typer typer = {.questions = {.heap = test_heap()}};
    glr_parser *parser =
        test_parser(test_tables("%%\ns : \"a\" (\"b\" | t)* \"c\"? ;\nt : \"d\" ;"));
    glr_typing typing = {sizeof typing, &typer, .apply = note_question, .token = type_by_letter};
    cr_assert_eq(glr_parser_set_typing(parser, &typing), GLR_OK);
    glr_forest *forest = parse_forest(parser, "a b d b");
    cr_expect_not_null(strstr(text_string(&typer.questions), "4-5:d 0-7:abXb "));
    cr_expect_eq(glr_node_kind_of(forest, glr_forest_root(forest)), GLR_NODE_PART);
    cr_expect_eq(count_trees(forest, 0), 2);
    glr_forest_free(forest);
    typing.accepts = is_y;
    cr_assert_eq(glr_parser_set_typing(parser, &typing), GLR_OK);
    forest = parse_forest(parser, "a b d b");
    cr_expect_eq(glr_node_type(forest, glr_forest_root(forest)), 'Y');
    cr_expect_not(accepts(parser, "a b"));
    glr_forest_free(forest);
}

/* A made-up type system: a number that depends on the whole subtree, and is never 4. */
static glr_type mix(size_t rule, const glr_type *operands, size_t count) {
    size_t type = rule;
    for (size_t i = 0; i < count; i++) {
        type = (type * 3 + operands[i]) % 5;
    }
    return (glr_type)(type % 5);
}

static glr_status apply_mix(void *context, const glr_application *application,
                            const glr_type **types, size_t *count) {
    Typer *typer = context;
    typer->result = mix(glr_rule_number(typer->tables, application->rule), application->operands,
                        application->count);
    *types = &typer->result;
    *count = typer->result != 4;
    return GLR_OK;
}

static bool is_well_typed(const ToyGrammar *grammar, const char *postfix) {
    glr_type stack[200] = {0};
    size_t depth = 0;
    for (char *at = (char *)postfix; *at; at += *at == ' ') {
        if (*at == '"') {
            stack[depth++] = (glr_type)at[1];
            at += 3;
            continue;
        }
        size_t rule = strtoul(at, &at, 10);
        size_t length = strlen(grammar->rules[rule - 1].right);
        depth -= length;
        stack[depth] = mix(rule, stack + depth, length);
        if (stack[depth++] == 4) {
            return false;
        }
    }
    return true;
}

Test(typing, the_forest_holds_exactly_the_well_typed_trees) {
    Random random = {31};
    uint32_t thinned = 0;
    for (uint32_t round = 0; round < 1500; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        ToyInput input = toy_input(&grammar, &random);
        Chart chart;
        chart_fill(&chart, &grammar, input.text);
        StringList all;
        if (chart_count(&chart) > 100 || !chart_trees(&chart, 101, &all)) {
            continue;
        }
        StringList wanted = {0};
        for (uint32_t i = 0; i < all.count; i++) {
            if (is_well_typed(&grammar, all.items[i])) {
                array_push(test_heap(), &wanted, all.items[i]);
            }
        }
        glr_tables *tables = build_tables(toy_text(&grammar, ""), GLR_METHOD_LALR, 0);
        glr_parser *parser = build_parser(tables, 0);
        Typer typer = {.tables = tables};
        glr_typing typing = {sizeof typing, &typer, .apply = apply_mix, .token = type_by_letter};
        (void)glr_parser_set_typing(parser, &typing);
        glr_forest *forest = parse_forest(parser, input.text);
        if (strcmp(sorted_lines(list_trees(forest, GLR_TREE_POSTFIX, 102)), sorted_lines(wanted)) !=
                0 ||
            accepts(parser, input.text) != (wanted.count > 0)) {
            cr_assert_fail("%s'%s'", toy_text(&grammar, ""), input.text);
        }
        thinned += wanted.count > 0 && wanted.count < all.count;
        glr_forest_free(forest);
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    cr_expect_gt(thinned, 40);
}
