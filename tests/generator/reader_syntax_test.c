#include "tests/generator/reading.h"

#include <criterion/criterion.h>

static void expect_rules(const char *text, const char *wanted) {
    cr_expect_str_eq(rules_of(read_as("real.y", text)), wanted, "%s gave\n%s", text,
                     rules_of(read_as("real.y", text)));
}

static const char *precedence_of(const glr_grammar *grammar, const char *rule) {
    SymbolId token = grammar->rules.items[glr_grammar_find_rule(grammar, rule)].precedence_token;
    return token == GLR_NO_SYMBOL ? "none" : grammar->symbols.items[token].name;
}

Test(reader, semicolons_may_be_missing_doubled_or_before_a_bar) {
    expect_rules("%%\na : b 'x' ;; | b\nb[it] : ; | 'y'\nc : a", //
                 "a : b 'x'\na : b\nb :\nb : 'y'\nc : a\n");
}

Test(reader, declarations_may_stand_among_the_rules_and_after_their_use) {
    const char *text = "%%\na : \"plus\" B ;\n%token A \"plus\" B;\n%left A;\nc : a\n%start c;";
    expect_rules(text, "a : A B\nc : a\n");
    const glr_grammar *grammar = read_as("real.y", text);
    cr_expect_eq(grammar->start, grammar_find_symbol(grammar, "c"));
    cr_expect_eq(symbol_named(grammar, "A")->associativity, ASSOCIATIVITY_LEFT);
}

Test(reader, declarations_may_share_one_line) {
    const glr_grammar *grammar =
        read_as("g.glr", "%priority left(m) > a %forbid a 1 m %prefer m %token N /n/ %avoid e#1 %%"
                         "e : e '+' e -> a | e '*' e->m | N");
    cr_expect_eq(grammar->priorities.count, 2);
    cr_expect_eq(grammar->prohibitions.count, 1);
    cr_expect_eq(grammar->rules.items[1].flags, RULE_AVOIDED);
    cr_expect_eq(grammar->rules.items[2].flags, RULE_PREFERRED);
}

Test(reader, names_may_have_dots_dashes_and_accents) {
    expect_rules("%token .a-b é\n%%\nx.y-1[r] : .a-b[one] é [ two ] ;", "x.y-1 : .a-b é\n");
}

Test(reader, actions_in_mid_rule_become_markers_before_their_rule) {
    const char *text = "%%\na : 'x' <n>{ 1 }[m] { 2 } %prec 'y' 'z' { 3 } | { 4 } ;";
    expect_rules(text, "{...} :\n{...} :\na : 'x' {...} {...} 'z'\na :\n");
    const glr_grammar *grammar = read_as("real.y", text);
    cr_expect_eq(grammar->rules.items[2].host, 3);
    cr_expect_eq(grammar->rules.items[2].host_position, 2);
    cr_expect_eq(grammar->rules.items[3].number, 1);
    cr_expect_str_eq(precedence_of(grammar, "a#1"), "'y'");
}

Test(reader, c_code_may_hide_braces_and_quotes) {
    expect_rules("%{ /* %} */ char *s = \"%}\"; // don't\n%}\n%code requires { '}' }\n%%\n"
                 "a : 'x' { \"}\\\"\"; '\\''; '{'; /* } it's */ n = 1'000; // }\n } ;\f\n"
                 "/* caf\xE9 */ b : ;\n%%\n} ' \" %% \xFF",
                 "a : 'x'\nb :\n");
}

Test(reader, directives_about_bisons_output_are_accepted) {
    expect_rules("%require \"3.2\" %name-prefix=\"p\" %pure_parser %define api.pure\n"
                 "%define lr.type canonical-lr %define api.prefix {p} %define x \"y\" %locations\n"
                 "%param {int a} {int b} %lex-param {c} %union u { int n; } %glr-parser\n"
                 "%printer { } <*> <> A %initial-action { } %expect 0 %expect-rr 0x0;\n"
                 "%token <std::map<int, a->b>> A 300, B\n%nterm <n> a\n%%\n"
                 "a : A %dprec 1 %merge <f> %expect 1 | B %expect-rr 2 %?{ ok } ;",
                 "a : A\na : B\n");
}

Test(reader, aliases_may_be_translated_or_escaped) {
    const glr_grammar *grammar =
        read_as("real.y", "%token T _(\"t\\x41\\101\\u00e9\\n\") Q \"\\\"\"\n%%\n"
                          "a : \"tAAé\\12\" \"\\42\" '\\351' ;");
    cr_expect_str_eq(rules_of(grammar), "a : T Q '\\351'\n");
    cr_expect_str_eq(symbol_named(grammar, "T")->literal, "tAAé\n");
    cr_expect_str_eq(trees_by(grammar, "tAAé\n\"é"), "(a \"tAAé\\n\" \"\\\"\" \"é\")\n");
}

Test(reader, the_alias_of_a_token_with_a_pattern_only_describes_it) {
    const glr_grammar *grammar =
        read_as("g.glr", "%token N \"number\" /\\d+/\n%%\na : \"number\" ;");
    cr_expect_str_eq(trees_by(grammar, "12"), "(a \"12\")\n");
    cr_expect_str_eq(trees_by(grammar, "number"), "");
}

Test(reader, token_zero_is_the_end_of_input) {
    const glr_grammar *grammar = read_as(
        "real.y", "%left END\n%token END 0 \"end of file\"\n%%\na : 'x' \"end of file\" | YYEOF ;");
    cr_expect_str_eq(rules_of(grammar), "a : 'x' END\na : END\n");
    cr_expect_eq(grammar_find_symbol(grammar, "END"), END_SYMBOL);
    cr_expect_null(symbol_named(grammar, "END")->literal);
}

Test(reader, error_is_predefined_unless_the_grammar_defines_it) {
    cr_expect_eq(symbol_named(read_as("real.y", "%%\na : error ;"), "error")->flags,
                 SYMBOL_TOKEN | SYMBOL_UNLISTED);
    cr_expect_eq(symbol_named(read_as("g.glr", "%%\na : error ; error : ;"), "error")->flags, 0);
    cr_expect_eq(
        symbol_named(read_as("g.glr", "%token error /e/\n%%\na : error ;"), "error")->flags,
        SYMBOL_TOKEN);
}

Test(reader, a_rule_has_the_precedence_of_its_last_token) {
    const char *rules = "%left '+'\n%%\ne : e '+' e | e '+' 'x' e | '+' %prec '+' | e e ;";
    const glr_grammar *grammar = read_as("real.y", rules);
    cr_expect_str_eq(precedence_of(grammar, "e#1"), "'+'");
    cr_expect_str_eq(precedence_of(grammar, "e#2"), "'x'");
    cr_expect_str_eq(precedence_of(grammar, "e#4"), "none");
    grammar = read_as("real.y", formatted("%%no-default-prec\n%s", rules));
    cr_expect_str_eq(precedence_of(grammar, "e#1"), "none");
    cr_expect_str_eq(precedence_of(grammar, "e#3"), "'+'");
}

Test(reader, the_two_quotes_differ_only_in_a_bison_file) {
    const char *text = "%token P \"+\"\n%%\na : '+' \"+\" ;";
    cr_expect_str_eq(rules_of(read_as("g.glr", text)), "a : P P\n");
    cr_expect_str_eq(rules_of(read_as("real.yy", text)), "a : '+' P\n");
    cr_expect_str_eq(trees_by(read_as("real.yy", text), "++"), "(a \"+\" \"+\")\n");
}

Test(reader, case_insensitive_literals_are_one_token_however_they_are_spelt) {
    const glr_grammar *grammar = read_as("g.glr", "%%\na : \"go\" \"GO\" ; %case-insensitive");
    cr_expect_str_eq(trees_by(grammar, "Go gO"), "(a \"Go\" \"gO\")\n");
}

Test(reader, a_pattern_ends_at_the_first_slash_outside_a_class) {
    const glr_grammar *grammar =
        read_as("g.glr", "%token A /[^/]\\/+/is /[]/][[:alpha:]/]/ // comment\n"
                         "%token B / a # first\n b /xu\n%skip /#[^\\n]*/ /\\s/\n%%\ns : A B ;");
    const char *const texts[] = {"[^/]\\/+", "[]/][[:alpha:]/]", " a # first\n b ", "#[^\\n]*",
                                 "\\s"};
    const uint32_t flags[] = {PATTERN_CASELESS | PATTERN_DOT_ALL, 0,
                              PATTERN_EXTENDED | PATTERN_UNICODE, 0, 0};
    cr_assert_eq(grammar->patterns.count, COUNT_OF(texts));
    for (uint32_t i = 0; i < COUNT_OF(texts); i++) {
        cr_expect_str_eq(grammar->patterns.items[i].text, texts[i]);
        cr_expect_eq(grammar->patterns.items[i].flags, flags[i]);
        cr_expect_eq(grammar->patterns.items[i].symbol == GLR_NO_SYMBOL, i >= 3);
    }
}

Test(reader, forbid_counts_symbols_and_not_actions) {
    const glr_grammar *grammar =
        read_as("g.glr", "%forbid neg 2 e\n%%\ne : \"-\" { x } e -> neg | \"n\" ;");
    cr_assert_eq(grammar->prohibitions.count, 2);
    cr_expect_eq(grammar->prohibitions.items[0].position, 2);
}

Test(reader, a_mark_and_crlf_change_nothing) {
    const char *clean = "%token A /a/ // c\n%%\ns : A { \"x\\\n\" }\n  | s \"b\" ;\n";
    const char *saved =
        "\xEF\xBB\xBF%token A /a/ // c\r\n%%\r\ns : A { \"x\\\r\n\" }\r\n  | s \"b\" ;";
    cr_expect_str_eq(rules_of(read_as("g.glr", saved)), rules_of(read_as("g.glr", clean)));
    expect_rules("// c\r%%\rs : ; // d\rt : ;", "s :\nt :\n");
    cr_expect_str_eq(errors_of("\xEF\xBB\xBF%left\r\n%%\r\ns : t"),
                     errors_of("%left\n%%\ns : t\n"));
}

Test(reader, a_hundred_thousand_rules_load) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\n");
    for (int i = 0; i < 100000; i++) {
        text_format(&text, "a%d : a%d -> r%d ;\n", i, i + 1, i);
    }
    text_add(&text, "a100000 : ;");
    cr_expect_eq(read_as("g.glr", text_string(&text))->written_rule_count, 100001);
}
