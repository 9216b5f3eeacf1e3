/* The LR loop, the probe, what it remembers and chain skipping must change no result. A trace turns
 * them all off, which leaves the stack graph to compare with. */
#include "tests/oracles/priorities.h"
#include "tests/support/parsing.h"

#include <criterion/criterion.h>
#include <string.h>

static glr_status ignore_step(void *context, const glr_step *step) {
    (void)context;
    (void)step;
    return GLR_OK;
}

/* The status and the first message. A note on what is still open may be about any of the readings.
 */
static const char *outcome_of(glr_parser *parser, const char *input, bool builds, uint64_t *count) {
    glr_source source = source_of(input);
    glr_diagnostics *diagnostics = NULL;
    glr_forest *forest = NULL;
    cr_assert_eq(glr_diagnostics_new(NULL, &diagnostics), GLR_OK);
    glr_status status = glr_parse(parser, &source, diagnostics, builds ? &forest : NULL);
    const char *messages = messages_of(diagnostics);
    const char *outcome = formatted("%d %.*s", status, (int)strcspn(messages, "\n"), messages);
    *count = count_trees(forest, 0);
    glr_forest_free(forest);
    glr_diagnostics_free(diagnostics);
    return outcome;
}

static const char *long_input(const ToyGrammar *grammar, Random *random) {
    const char *text = "";
    for (uint32_t parts = 1 + random_below(random, 3); parts > 0; parts--) {
        text = formatted("%s%s", text, toy_input(grammar, random).text);
    }
    return text;
}

static uint64_t compare_parsers(const ToyGrammar *grammar, const char *text, Random *random,
                                uint64_t flags) {
    static const glr_method methods[] = {GLR_METHOD_LALR, GLR_METHOD_LR1, GLR_METHOD_LR0};
    glr_tables *tables = build_tables(text, RANDOM_ITEM(random, methods), 0);
    glr_parser *builder = build_parser(tables, flags);
    glr_parser *checker = build_parser(tables, flags);
    glr_parser *traced = NULL;
    glr_parser_options options = {sizeof options, .flags = flags, .trace = ignore_step};
    cr_assert_eq(glr_parser_new(tables, &options, &traced), GLR_OK);
    uint64_t settled = 0;
    for (uint32_t i = 0; i < 12; i++) {
        const char *input = long_input(grammar, random);
        uint64_t counts[3];
        const char *wanted = outcome_of(traced, input, true, &counts[0]);
        const char *built = outcome_of(builder, input, true, &counts[1]);
        const char *checked = outcome_of(checker, input, false, &counts[2]);
        if (strcmp(wanted, built) != 0 || strcmp(wanted, checked) != 0 || counts[0] != counts[1]) {
            cr_assert_fail("%s'%s'\n%s\n%s\n%s\n%zu %zu", text, input, wanted, built, checked,
                           (size_t)counts[0], (size_t)counts[1]);
        }
        settled += parser_counter(checker, "splits settled by looking ahead");
    }
    glr_parser_free(traced);
    glr_parser_free(checker);
    glr_parser_free(builder);
    glr_tables_free(tables);
    return settled;
}

Test(shortcuts, change_no_message_and_no_count) {
    Random random = {20};
    uint64_t settled = 0;
    for (uint32_t round = 0; round < 1200; round++) {
        ToyGrammar grammar = toy_grammar(&random);
        ToyPriorities meaning;
        const char *declarations = round % 2 ? toy_priorities(&grammar, &random, &meaning) : "";
        settled += compare_parsers(&grammar, toy_text(&grammar, declarations), &random,
                                   round % 15 ? 0 : GLR_RECOVER);
    }
    cr_expect_gt(settled, 500);
}
