/* The streaming scanner against the matcher, which takes one token at a time by the plain rules. */
#include "engine/lexer/threshold.h"
#include "engine/lexer/token_source.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

static Token next_plain_token(Matcher *matcher, Offset *position) {
    while (*position < matcher->length) {
        Token token = matcher_next(matcher, *position);
        *position = token.end;
        if (token.kind != KIND_SKIPPED) {
            return token;
        }
    }
    return token_of_kind(END_SYMBOL, matcher->length, matcher->length);
}

static void expect_same_tokens(TokenSource *scanner, const Text *text) {
    /* An exact copy, so that the sanitizer sees any read past the end. */
    char *bytes = heap_copy(test_heap(), text->bytes.items, text->bytes.count, 1);
    source_start(scanner, bytes, text->bytes.count);
    cr_assert_not_null(scanner->stream);
    Offset position = 0;
    for (Token wanted = {.symbol = UNUSUAL_TOKEN}; wanted.symbol != END_SYMBOL;) {
        uint32_t count;
        const Token *batch = source_buffered(scanner, &count);
        source_pass(scanner, count);
        for (uint32_t i = 0; i < count; i++) {
            wanted = next_plain_token(&scanner->matcher, &position);
            if (memcmp(&wanted, &batch[i], sizeof wanted) != 0) {
                cr_assert_fail("the token at %u differs", wanted.start);
            }
        }
    }
    heap_release(test_heap(), bytes);
}

/* The first `common` pieces never trap. The others come at a rate that varies from text to text. */
static void check_random_texts(const char *grammar, const char *const *pieces, size_t count,
                               size_t common) {
    static const size_t odds[] = {3, 100, 3000, 1000000};
    Random random = {7};
    TokenSource scanner;
    source_init(&scanner, test_heap(), test_tables(grammar), &(glr_parser_options){0});
    for (uint32_t round = 0; round < 24; round++) {
        Text text = {.heap = test_heap()};
        for (uint32_t size = 4096 + random_below(&random, 30000); text.bytes.count < size;) {
            bool is_rare = random_one_in(&random, odds[round % COUNT_OF(odds)]);
            text_add(&text, pieces[random_below(&random, is_rare ? count : common)]);
        }
        expect_same_tokens(&scanner, &text);
    }
}

Test(scanner, streams_text_in_which_a_guess_can_land_inside_a_string) {
    const char *pieces[] = {
        "\"a, b\"", "\",\"",  ",",        ":",
        "[",        "{",      "\"\\\"\"", "true",
        "12,",      "\"é€\"", "\n  ",     "1.",
        "tru",      "\xFF",   "\"open\n", formatted("\"%s\"", repeated("long ", 2000))};
    check_random_texts(file_source(project_path("docs/examples/json.glr")).text, pieces,
                       COUNT_OF(pieces), 11);
}

Test(scanner, streams_text_that_needs_backing_up_hard_patterns_and_ties) {
    const char *grammar = "%token NAME /[a-z]+/\n%token SIZE /[0-9]+(?=px)/\n%token NUM /[0-9]+/\n"
                          "%fuzzy NAME\n%skip /[ \\t]+/ /\\/\\*.*?\\*\\//s\n%%\n"
                          "s : (NAME | SIZE | NUM | \"if\" | \".\" | \"...\" | \"/\" | \"\\n\")* ;";
    const char *pieces[] = {"if", "iff ", " ",  "\n", ". ",   "/* if\n. */", "x", "... ",
                            "..", "12px", "12", "/*", "\r\n", "\r",          "?"};
    check_random_texts(grammar, pieces, COUNT_OF(pieces), 8);
}

Test(scanner, streams_text_in_which_the_next_byte_decides) {
    const char *grammar = "%token CALL /[a-z]++(?=\\()/\n%token NAME /[a-z]\\w*+\\b/\n"
                          "%token NUM /[0-9]+(?![.a-z])/\n%token RANGE /[0-9]+\\.\\./\n%%\n"
                          "s : (CALL | NAME | NUM | RANGE | \"if\" | \"(\")* ;";
    const char *pieces[] = {"if ", "x1 ", "12 ", " (", "f(", "if(", "12..", "12.", "12x", "é", "y"};
    check_random_texts(grammar, pieces, COUNT_OF(pieces), 4);
}

static glr_status add_symbol(void *text, const glr_token *token) {
    text_format(text, "%u:%zu ", token->symbol, token->span.end);
    return GLR_OK;
}

static const char *tokens_of(glr_parser *parser, const char *input) {
    Text text = {.heap = test_heap()};
    glr_source source = source_of(input);
    cr_assert_eq(glr_lex(parser, &source, NULL, add_symbol, &text), GLR_OK);
    return text_string(&text);
}

/* An atomic group changes nothing here, but leaves the pattern to PCRE2. */
Test(scanner, looks_behind_as_pcre2_does) {
    static const char *const patterns[] = {
        "\\bif\\b", "\\A#[a-z]*",  "(?<=[^a-z#])#", "(?<![0-9])[a-z]+",
        "'[^ ]*",   "\\B[a-z0-9]", "(?s)."};
    const char *pieces[] = {"if", " ", "x", "1", "#", "\n", "é", "'", "."};
    const char *grammars[] = {"", ""};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        grammars[0] = formatted("%s%%token T%zu /%s/\n", grammars[0], i, patterns[i]);
        grammars[1] = formatted("%s%%token T%zu /(?>%s)/\n", grammars[1], i, patterns[i]);
    }
    const char *rules = "%%\ns : (T0 | T1 | T2 | T3 | T4 | T5 | T6)* ;";
    check_random_texts(formatted("%s%s", grammars[0], rules), pieces, COUNT_OF(pieces), 6);
    Random random = {8};
    glr_parser *own = test_parser(test_tables(formatted("%s%s", grammars[0], rules)));
    glr_parser *peer = test_parser(test_tables(formatted("%s%s", grammars[1], rules)));
    for (uint32_t round = 0; round < 300; round++) {
        const char *text = "";
        for (uint32_t count = 0; count < 8; count++) {
            text = formatted("%s%s", text, RANDOM_ITEM(&random, pieces));
        }
        cr_assert_str_eq(tokens_of(own, text), tokens_of(peer, text), "%s", text);
    }
}

Test(scanner, the_vector_comparison_agrees_with_the_portable_one) {
    Random random = {8};
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t range = 2U << random_below(&random, 24);
        uint32_t numbers[THRESHOLD_WIDTH];
        for (size_t i = 0; i < THRESHOLD_WIDTH; i++) {
            numbers[i] = random_below(&random, range);
        }
        uint32_t threshold = 1 + random_below(&random, range);
        cr_assert_eq(bits_at_least(numbers, threshold), bits_at_least_portably(numbers, threshold));
    }
}

static const char *only_tree(const char *grammar, uint64_t flags, const char *input) {
    glr_tables *tables = build_tables(grammar, GLR_METHOD_LR1, flags ? GLR_SENTENTIAL_FORMS : 0);
    glr_parser *parser = build_parser(tables, flags);
    glr_forest *forest = parse_forest(parser, input);
    const char *trees = sorted_lines(list_trees(forest, GLR_TREE_ONE_LINE, 2));
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
    return trees;
}

Test(scanner, a_hard_pattern_competes_by_length_and_then_by_order) {
    const char *grammar =
        "%token EARLY /ab(?!x)/\n%token WORD /[a-z]+/\n%token LATE /cd(?!x)-?/\n"
        "%%\ns : (early | word | late)* ;\nearly : EARLY ; word : WORD ; late : LATE ;";
    cr_expect_str_eq(only_tree(grammar, 0, "ab abc cd cd-"),
                     "(s (early \"ab\") (word \"abc\") (word \"cd\") (late \"cd-\"))");
}

Test(scanner, token_names_may_be_quoted_and_may_hold_spaces) {
    const char *grammar = "%token NAME\n%%\ns : e \"end if\" '\"' ;\ne : NAME \"+\" '-' | \"e\" ;";
    cr_expect_str_eq(only_tree(grammar, GLR_TOKEN_NAMES, "NAME '+' - \"end if\" \""),
                     "(s (e \"NAME\" \"+\" \"-\") \"end if\" \"\\\"\")");
    cr_expect_str_eq(only_tree(grammar, GLR_TOKEN_NAMES, " e\n'end if' '\"'\n"),
                     "(s e \"end if\" \"\\\"\")");
    cr_expect_str_eq(only_tree(grammar, GLR_TOKEN_NAMES, "\"e\" 'end if' \""),
                     "(s (e \"e\") \"end if\" \"\\\"\")");
}

static glr_status check_text(const char *grammar, const char *text) {
    glr_source source = source_of(text);
    return glr_parse(test_parser(test_tables(grammar)), &source, NULL, NULL);
}

/* Each opener would read to the end: 10^11 steps, so the test could not finish. */
Test(scanner, comments_that_never_close_do_not_make_it_quadratic) {
    const char *text = repeated("/* ", 300000);
    cr_expect_eq(
        check_text("%skip /\\/\\*x*\\*\\// / / /\\/\\*[^!]*!/\n%%\ns : (\"/\" \"*\")* ;", text),
        GLR_OK);
    cr_expect_eq(check_text("%skip / / /(\\/)\\*[^!]*!\\1/\n%%\ns : (\"/\" \"*\")* ;", text),
                 GLR_OK); /* Here the DFA calls for PCRE2 before it can know. */
    cr_expect_eq(check_text("%skip / / /(\\/)\\1?\\*[^!]*!/\n%%\ns : (\"/\" \"*\")* ;", text),
                 GLR_LIMIT);
}

Test(scanner, a_hard_pattern_sees_all_the_text_that_it_needs) {
    const char *grammar = "%token QUOTED /(['\"]).*?\\1(?=!$)/\n%%\ns : QUOTED \"!\" ;";
    for (size_t length = 2040; length < 2050; length++) {
        cr_expect_eq(check_text(grammar, formatted("'%s'!", repeated("é", length))), GLR_OK);
        cr_expect_eq(check_text(grammar, formatted("'%s'! ", repeated("é", length))), GLR_REJECTED);
    }
    cr_expect_eq(check_text(grammar, formatted("'%s'!", repeated("€", 100000))), GLR_OK);
}
