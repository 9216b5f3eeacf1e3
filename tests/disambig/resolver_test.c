/* The resolver with a type system of the test's own, on tables that do not grow. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <glr/disambig.h>

/* A type is a matrix's two sizes, as the digits of a number; "x" is either 12 or 21. */
static const char grammar[] = "%token M /[1-9]{2}/\n%%\n"
                              "e : e \"*\" e -> product | M -> matrix | \"x\" -> either ;";

enum {
    PRODUCT = 1,
    MATRIX = 2
};

typedef struct Sizes {
    glr_type results[2];
    glr_type wanted;
} Sizes;

static glr_status type_of_token(void *context, const char *text, const glr_token *token,
                                glr_type *type) {
    (void)context;
    const char *digits = text + token->span.start;
    *type = token->span.end - token->span.start == 2
                ? (glr_type)(10 * (digits[0] - '0') + digits[1] - '0')
                : 0;
    return GLR_OK;
}

static glr_status apply(void *context, const glr_application *node, const glr_type **types,
                        size_t *count) {
    Sizes *sizes = context;
    const glr_type *operands = node->operands;
    *types = sizes->results;
    if (node->rule == PRODUCT) {
        sizes->results[0] = operands[0] / 10 * 10 + operands[2] % 10;
        *count = operands[0] % 10 == operands[2] / 10;
    } else {
        sizes->results[0] = node->rule == MATRIX ? operands[0] : 12;
        sizes->results[1] = 21;
        *count = node->rule == MATRIX ? 1 : 2;
    }
    return GLR_OK;
}

static bool is_wanted(void *context, glr_type type) {
    const Sizes *sizes = context;
    return !sizes->wanted || type == sizes->wanted;
}

static void release(void *resolver) {
    glr_resolver_free(resolver);
}

static glr_resolver *resolver_for(glr_type wanted, size_t max_types) {
    Sizes *sizes = NEW(test_heap(), Sizes);
    sizes->wanted = wanted;
    glr_typing typing = {sizeof typing, sizes, .apply = apply, .token = type_of_token,
                         .accepts = is_wanted};
    glr_resolver_options options = {sizeof options, .typing = &typing, .max_types = max_types};
    glr_resolver *resolver = NULL;
    cr_assert_eq(glr_resolver_new(test_tables(grammar), &options, &resolver), GLR_OK);
    heap_defer(test_heap(), release, resolver);
    return resolver;
}

static uint64_t readings(glr_resolver *resolver, const char *text, glr_diagnostics *diagnostics) {
    glr_source source = source_of(text);
    glr_forest *forest = NULL;
    glr_resolve(resolver, &source, NULL, diagnostics, &forest);
    uint64_t count = count_trees(forest, 0);
    glr_forest_free(forest);
    return count;
}

Test(resolver, keeps_the_well_typed_readings) {
    cr_expect_eq(readings(resolver_for(0, 0), "32 * x * 14", NULL), 2);
    cr_expect_eq(readings(resolver_for(0, 0), "x * x", NULL), 2);
    cr_expect_eq(readings(resolver_for(22, 0), "x * x", NULL), 1);
}

Test(resolver, gives_the_clash_as_data) {
    glr_resolver *resolver = resolver_for(0, 0);
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_expect_eq(readings(resolver, "12 * 23 * x", diagnostics), 0);
    const glr_clash *clash = glr_resolver_clash(resolver);
    cr_assert_not_null(clash);
    cr_expect(clash->span.start == 0 && clash->span.end == 11);
    cr_assert_eq(clash->attempt_count, 2);
    cr_expect(clash->attempts[0]->rule == PRODUCT && clash->attempts[0]->operands[0] == 13);
    expect_contains(messages_of(diagnostics), "tried e : e \"*\" e");
    cr_expect_eq(readings(resolver, "12", NULL), 1);
    cr_expect_null(glr_resolver_clash(resolver));
}

Test(resolver, tells_an_unwanted_type_from_bad_syntax) {
    glr_resolver *resolver = resolver_for(99, 0);
    cr_expect_eq(readings(resolver, "x", NULL), 0);
    cr_expect_eq(glr_resolver_clash(resolver)->type_count, 2);
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_expect_eq(readings(resolver, "12 * 34 *", diagnostics), 0);
    cr_expect_null(glr_resolver_clash(resolver));
    cr_expect_str_eq(glr_diagnostics_at(diagnostics, 0)->code, "syntax");
}

Test(resolver, repairs_syntax_by_the_types_but_never_a_clash) {
    Sizes sizes = {0};
    glr_parser_options parser = {.size = sizeof parser, .flags = GLR_RECOVER};
    glr_typing typing = {sizeof typing, &sizes, .apply = apply, .token = type_of_token};
    glr_resolver_options options = {sizeof options, &parser, .typing = &typing};
    glr_resolver *resolver = NULL;
    cr_assert_eq(glr_resolver_new(test_tables(grammar), &options, &resolver), GLR_OK);
    heap_defer(test_heap(), release, resolver);
    static const char *const texts[] = {"12 23", "12 34"};
    static const glr_repair_kind kinds[] = {GLR_INSERTED, GLR_DELETED};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        glr_source source = source_of(texts[i]);
        glr_forest *forest = NULL;
        cr_assert_eq(glr_resolve(resolver, &source, NULL, NULL, &forest), GLR_REPAIRED);
        cr_expect(glr_forest_repair(forest, 0)->kind == kinds[i] && !glr_forest_repair(forest, 1));
        glr_forest_free(forest);
    }
    cr_expect_eq(readings(resolver, "12 * 34", NULL), 0);
    cr_expect_not_null(glr_resolver_clash(resolver));
}

Test(resolver, limits_the_types_of_a_node) {
    glr_source source = source_of("x");
    cr_expect_eq(glr_resolve(resolver_for(0, 1), &source, NULL, NULL, NULL), GLR_LIMIT);
    cr_expect_eq(glr_resolve(resolver_for(0, 2), &source, NULL, NULL, NULL), GLR_OK);
}
