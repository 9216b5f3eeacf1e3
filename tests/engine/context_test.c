/* Contextual tokens, layout, modes, conditions on line breaks and the scanner callback. */
#include "tests/support/command.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

static const char *tree_of(const char *grammar, const char *input) {
    glr_forest *forest = parse_forest(test_parser(test_tables(grammar)), input);
    const char *trees = sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 4));
    glr_forest_free(forest);
    return trees;
}

static const char BLOCKS[] =
    "%token N /[a-z]+/\n%skip /[ \\t]+/ /#.*/ /\\\\\\n/\n%indent NL IN OUT\n%brackets '(' "
    "')'\n%%\nf : s* ;\ns : e+ NL | N ':' NL IN s+ OUT ;\ne : N | '(' e* ')' ;";

/* Writes random blocks, and beside them the tree that they must have. */
static void write_blocks(Random *random, const char *line_end, Text *input, Text *tree) {
    static const char *const noise[] = {"", "", "  # c", "\t"};
    uint32_t widths[40] = {0};
    uint32_t depth = 0;
    text_add(tree, "(f");
    for (uint32_t lines = 1 + random_below(random, 900); lines > 0 || depth > 0;
         lines -= lines > 0) {
        text_format(
            input, "%s%*s",
            random_one_in(random, 5) ? formatted("%s%s", RANDOM_ITEM(random, noise), line_end) : "",
            (int)widths[depth], "");
        if (lines > 1 && depth + 1 < COUNT_OF(widths) && random_one_in(random, 3)) {
            text_format(input, "b:%s%s", RANDOM_ITEM(random, noise), line_end);
            text_add(tree, " (s \"b\" \":\" \"\" \"\"");
            widths[depth + 1] = widths[depth] + 1 + random_below(random, 3);
            depth++;
            continue;
        }
        text_format(input, random_one_in(random, 2) ? "x (%s) y%s" : "x \\%s( ) y%s", line_end,
                    line_end);
        text_add(tree, " (s (e \"x\") (e \"(\" \")\") (e \"y\") \"\")");
        for (; depth > 0 && (lines <= 1 || random_one_in(random, 3)); depth--) {
            text_add(tree, " \"\")");
        }
    }
    text_add(tree, ")");
}

Test(context, layout_gives_the_blocks_that_were_written) {
    Random random = {1};
    for (uint32_t round = 0; round < 30; round++) {
        Text input = {.heap = test_heap()};
        Text tree = {.heap = test_heap()};
        write_blocks(&random, round % 2 ? "\r\n" : "\n", &input, &tree);
        cr_assert_str_eq(tree_of(BLOCKS, text_string(&input)), text_string(&tree));
    }
}

Test(context, tabs_may_not_matter) {
    cr_expect_neq(*tree_of(BLOCKS, "a:\n\tb\n\tc:\n\t  d\n"), '\0');
    cr_expect_str_empty(tree_of(BLOCKS, "a:\n\tb\n        c\n"));
    cr_expect_str_empty(tree_of(BLOCKS, "a:\n  b:\n\tc\n"));
}

Test(context, a_repair_closes_a_bracket_and_so_ends_the_line) {
    scratch_file("g.glr", BLOCKS);
    Outcome outcome = expect_message("printf 'a:\\n  b )\\nc (d' | glrparse g.glr --recover", 1,
                                     "3:3: note: this '(' is still open");
    expect_contains(outcome.out, "(e \"(\" (e \"d\") (<inserted> ')')) \"\")");
    cr_expect_eq(occurrences(outcome.err, "error:"), 2);
}

static const char SLASHES[] = "%token N /[a-z]+/\n%token R /\\/[^\\/\\n]+\\//\n%contextual "
                              "R\n%left '/'\n%%\ns : (e ';')* ;\ne : e '/' e | '(' e ')' | N | R ;";

Test(context, what_can_be_taken_does_not_depend_on_the_method_or_the_length) {
    for (glr_method method = 0; method <= GLR_METHOD_3NF; method++) {
        glr_tables *tables = build_tables(SLASHES, method, 0);
        glr_parser *parser = build_parser(tables, 0);
        cr_expect(accepts(parser, repeated("(a / b) / /c;/ / d;", 1000)));
        cr_expect_eq(parser_counter(parser, "tokens"), 10 * 1000UL);
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
}

Test(context, an_open_bracket_is_found_after_contextual_tokens) {
    scratch_file("g.glr", SLASHES);
    expect_message("glrparse g.glr --check -e 'a / b / c; (a'", 1, "<text>:1:12: note: this '('");
    expect_message("glrparse g.glr --top-down -e a", 2, "need the default engine");
}

/* Reading to the end of the line for each token would take 10^10 steps. */
Test(context, a_long_token_that_cannot_come_is_not_read) {
    const char *grammar = "%token K /[a-z]/\n%token V /[^\\n]+/\n%contextual\n%%\ns : K+ '=' V ;";
    cr_expect(accepts(test_parser(test_tables(grammar)), formatted("%s=v", repeated("k", 200000))));
}

Test(context, an_immediate_token_never_follows_a_gap) {
    scratch_file("g.glr", "%token N /[a-z]/\n%immediate '!'\n%%\ns : (N '!'?)* ;");
    expect_output("glrparse g.glr -e 'a! b'", "(s \"a\" \"!\" \"b\")\n");
    expect_message("glrparse g.glr -e 'a !'", 1,
                   "unexpected '!', which cannot follow skipped text");
}

Test(context, modes_nest_and_more_joins_texts) {
    const char *grammar = "%token N /[a-z]+/\n%token '{' -> push(main)\n%token '}' -> pop\n%skip "
                          "/</ -> more push(quote)\n%skip / /\n%mode quote\n%skip /[^>]/ -> "
                          "more\n%token Q />/ -> pop\n%%\ns : (N | Q | '{' s '}')* ;";
    cr_expect_str_eq(tree_of(grammar, "a {<b {> c}"), "(s \"a\" \"{\" (s \"<b {>\" \"c\") \"}\")");
    cr_expect_str_empty(tree_of(grammar, "a <b"));
    cr_expect(accepts(test_parser(test_tables(grammar)), repeated("a {<b {> c} ", 2000)));
}

Test(context, a_line_ends_after_the_listed_tokens) {
    const char *grammar =
        "%token N /[a-z]/\n%line-end ';' N ')'\n%%\ns : (N ('+' N)* ('(' ')')? ';')* ;";
    cr_expect_str_eq(tree_of(grammar, "a +\nb\nc(\n)"),
                     "(s \"a\" \"+\" \"b\" \"\" \"c\" \"(\" \")\" \"\")");
    cr_expect_str_empty(tree_of(grammar, "a\n+ b"));
}

Test(context, stored_tables_keep_it_all) {
    glr_source source = file_source(project_path("docs/examples/javascript.glr"));
    Text stored = {.heap = test_heap()};
    glr_writer writer = writer_to(&stored);
    glr_tables *loaded = NULL;
    cr_assert_eq(glr_tables_store(test_tables(source.text), &writer), GLR_OK);
    cr_assert_eq(glr_tables_load((const uint32_t *)stored.bytes.items, stored.bytes.count / 4, NULL,
                                 NULL, &loaded),
                 GLR_OK);
    glr_parser *parser = build_parser(loaded, 0);
    cr_expect(accepts(parser, "a = `x ${b / 2} /` \n ++c; \n /[/]/.d"));
    cr_expect_not(accepts(parser, "throw \n a"));
    glr_parser_free(parser);
    glr_tables_free(loaded);
}

static glr_status count_call(const glr_call *call) {
    ++*(size_t *)call->context;
    return GLR_OK;
}

Test(context, actions_run_once_around_a_supplied_token) {
    const glr_tables *tables = test_tables("%token N /[a-z]/\n%line-break B\n%supply ';' B\n%%\ns "
                                           ": (e ';' | '(' e N ')')* ;\ne : N -> name ;");
    glr_parser *parser = test_parser(tables);
    size_t calls = 0;
    glr_source source = source_of(repeated("a\nb;(c\nd)", 1000));
    cr_assert_eq(glr_parser_set_actions(
                     parser, &(glr_actions){.size = sizeof(glr_actions), .context = &calls}),
                 GLR_OK);
    cr_assert_eq(glr_parser_on_rule(parser, glr_rule_find(tables, "name"), count_call), GLR_OK);
    cr_expect_eq(glr_evaluate(parser, &source, NULL, NULL), GLR_OK);
    cr_expect_eq(calls, 3000);
}

Test(context, a_crlf_file_gives_the_tokens_of_the_lf_file) {
    const char *grammar = "%token NOTE /#.*/\n%token REST /=[^\\n]+(?!x)/\n%token NL /\\n+/\n%skip "
                          "/ / /\\\\\\n/\n%%\ns : (NOTE | REST | '=' | 'a' | NL)* ;";
    glr_parser *parser = test_parser(test_tables(grammar));
    cr_expect(accepts(parser, repeated("a #b\r\n\r\n=c\r\na \\\r\n=\r\n", 500)));
    cr_expect_eq(parser_counter(parser, "tokens"), 8 * 500UL);
    cr_expect_str_eq(tree_of(grammar, "#b\r\n=c\r\n"), "(s \"#b\" \"\\n\" \"=c\" \"\\n\")");
    cr_expect_str_eq(tree_of("%token A /a\\r?/\n%%\ns : A ;", "a\r\n"), "(s \"a\\r\")");
}

Test(context, pieces_keep_their_own_groups_and_flags) {
    const char *grammar = "%pattern LONG /\\[(=*)\\[.*?\\]\\1\\]/s\n%pattern X /x/i\n%token T "
                          "/(a)(?&X)(?&LONG)\\1/\n%%\ns : T ;";
    cr_expect_neq(*tree_of(grammar, "aX[=[\n]]]=]a"), '\0');
    cr_expect_str_empty(tree_of(grammar, "AX[[]]A"));
    scratch_file("g.glr", grammar);
    expect_contains(run_command("glrgen g.glr --report").out, "it has a back-reference");
}

Test(context, the_longest_attempt_is_shown) {
    scratch_file("g.glr", "%token S /\"([a-z ]|\\\\n)*\"/\n%%\ns : S ;");
    expect_message("glrparse g.glr -e '\"one \\q\"'", 1,
                   "<text>:1:7: note: the longest attempt at a token fails here");
}
