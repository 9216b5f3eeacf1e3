/* Signature files as glrparse reads them, and what it says about terms. */
#include "tests/disambig/signatures.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>

static const char numbers[] = "type Int Text Bool\n"
                              "literal /[0-9]+/ : Int\n"
                              "op hello : Text\n"
                              "op none : Int\n"
                              "op none : Text\n"
                              "op _+_ : Int, Int -> Int\n"
                              "op _+_ : Text, Text -> Text\n"
                              "op _=_ : a, a -> Bool\n"
                              "op _*_ : Int, Text -> Text\n"
                              "infix 4 _=_\n";

static Outcome parse_numbers(const char *arguments, int status, const char *message) {
    scratch_file("n.sig", numbers);
    return expect_message(formatted("glrparse n.sig %s", arguments), status, message);
}

Test(signature_words, a_name_part_ends_with_its_word) {
    glr_signature *signature =
        test_signature("type T\nliteral /[0-9]+/ : T\nop x : T\nop λ : T\n"
                       "op not_ : T -> T\nop _² : T -> T\nop __ : T, T -> T\n"
                       "op _<_ : T, T -> T\nop _<x_ : T, T -> T\nop xx : T");
    expect_readings(signature, "notx", "");
    expect_readings(signature, "notλ", "");
    expect_readings(signature, "not(x)", "(not_ x) : T");
    expect_readings(signature, "2x", "(__ 2 x) : T");
    expect_readings(signature, "λ²", "(_² λ) : T");
    expect_readings(signature, "1<xx", "(_<_ 1 xx) : T");
}

Test(signature_words, a_word_gets_every_reading) {
    glr_signature *signature = test_signature("type A B C\nliteral /[a-z]+/ : A\nliteral /i./ : C\n"
                                              "op in : B\nop _in_ : a, B -> a");
    expect_readings(signature, "in in in", "(_in_ in in) : A\n(_in_ in in) : B\n(_in_ in in) : C");
}

Test(signature_files, names_may_have_any_punctuation) {
    glr_signature *signature =
        test_signature("infixl 2 _//_ // before its operator\n"
                       "priority left(_//_ _:_) > (_,_) > _>_\n"
                       "op _//_ : T, T -> T // a comment\nop _:_ : T, T -> T\nop _>_: T, T → T\n"
                       "op (_,_) : T, T -> T\nop t:T\nliteral /[/:]x/ : T // or /y/ : T\ntype T");
    expect_readings(signature, "(t // t : /x > t, t)", "((_,_) (_>_ (_:_ (_//_ t t) /x) t) t) : T");
}

Test(signature_files, each_faulty_line_gets_its_own_message) {
    scratch_file("bad.sig", "type Int List[a] small\n"
                            "op _+_ : Int -> Int\n"
                            "op x : Itn\n"
                            "op y : List\n"
                            "infixl 6 +\n"
                            "literal /(/ : Int\n"
                            "prority _+_ > x\n"
                            "priority _+_ > x > _+_\n"
                            "forbid _+_ 3 x\n"
                            "op z : (Int -> Int\n"
                            "op _ : Int -> Int\n"
                            "infixl _+_\ninfixr _+_\n");
    static const char *const messages[] = {
        "bad.sig:1:18: error: a type's name is capitalised",
        "bad.sig:2:4: error: _+_ has 2 holes, but its type has 1 operand",
        "bad.sig:3:8: error: unknown type Itn; did you mean Int?",
        "bad.sig:4:8: error: type List takes 1 argument, not 0",
        "bad.sig:5:10: error: unknown operator +; did you mean _+_?",
        "bad.sig:6:11: error: bad pattern",
        "bad.sig:7:1: error: unknown declaration prority; did you mean priority?",
        "bad.sig:8:20: error: this makes a cycle of priorities: _+_ is already above x",
        "bad.sig:9:12: error: _+_ has no hole 3",
        "bad.sig:10:19: error: expected \")\"",
        "bad.sig:11:4: error: an operator's name needs",
        "bad.sig:13:8: error: _+_ already has another fixity"};
    Outcome outcome = expect_message("glrparse bad.sig -e x", 2, messages[0]);
    for (size_t i = 1; i < COUNT_OF(messages); i++) {
        expect_contains(outcome.err, messages[i]);
    }
    cr_expect_eq(occurrences(outcome.err, "error:"), COUNT_OF(messages));
}

Test(signature_files, imports_are_relative_and_read_once) {
    run_command("mkdir lib");
    static const char utf16[] = "\xFF\xFEt\0y\0p\0e\0 \0T\0\r\0\n\0o\0p\0 \0x\0:\0T\0";
    scratch_bytes("lib/base.sig", utf16, sizeof utf16 - 1);
    scratch_file("lib/minus.sig", "\xEF\xBB\xBFimport \"base.sig\"\r\nop -_ : T -> T\r\n");
    scratch_file("main.sig", "import \"lib/minus.sig\"\nimport \"./lib/../lib/base.sig\"");
    Outcome outcome = expect_output("cd lib && glrparse ../main.sig -e -x", "(-_ x) : T\n");
    cr_expect_str_empty(outcome.err);
}

Test(signature_files, a_bad_import_is_an_error) {
    scratch_file("a.sig", "import \"b.sig\"");
    scratch_file("b.sig", "type T\nimport \"a.sig\"");
    expect_message("glrparse a.sig -e x", 2,
                   "b.sig:2:9: error: a cycle of imports: a.sig imports b.sig imports a.sig");
    scratch_file("c.sig", "import \"missing.sig\"");
    expect_message("glrparse c.sig -e x", 2, "c.sig:1:9: error: cannot read missing.sig");
    scratch_file("d.sig", "import \".\"");
    expect_message("glrparse d.sig -e x", 2, "d.sig:1:9: error: cannot read .");
}

Test(signature_terms, a_clash_is_placed_at_the_phrase_to_blame) {
    Outcome outcome = parse_numbers("-e '1 * 2 * (3 + hello) = none'", 1,
                                    ":1:10: error: type clash: _+_ cannot be applied to Int, Text");
    expect_contains(outcome.err, "tried op _+_ : Text, Text -> Text (n.sig:7)");
    expect_lacks(outcome.err, "syntax");
    parse_numbers("-e '1 * 2 * hello + 3'", 1,
                  ":1:1: error: type clash: _+_ cannot be applied to Text, Int");
}

Test(signature_terms, a_clash_is_found_where_only_forbidden_readings_have_types) {
    scratch_file("f.sig", "type A B\nop x : a\nop -_ : B -> B\nop _! : A -> B\nforbid -_ 1 -_");
    expect_message("glrparse f.sig -e '- - x !'", 1, "type clash: _! cannot be applied to B");
}

Test(signature_terms, other_errors_are_not_clashes) {
    parse_numbers("-e '1 + hello )'", 1, ":1:11: error: syntax error");
    parse_numbers("-e '1 + helo'", 1, ":1:5: error: unknown name helo; did you mean hello?");
    parse_numbers("-e '1 = 2 = 3'", 1, "add parentheses");
}

Test(signature_terms, are_repaired_so_that_they_have_a_type) {
    static const char *const repairs[][2] = {
        {"1 + + 2", "(_+_ 1 (<deleted> \"+\") 2) : Int\n"},
        {"hello +", "(_+_ hello (<inserted> \"hello\")) : Text\n"},
        {"1 hello", "(_*_ 1 (<inserted> \"*\") hello) : Text\n"},
        {"(1 + 2", "(_+_ 1 2) (<inserted> \")\") : Int\n"},
        {"@ 1 @", "(<deleted> \"@\") 1 (<deleted> \"@\") : Int\n"}};
    for (size_t i = 0; i < COUNT_OF(repairs); i++) {
        const char *arguments = formatted("--recover --trees 1 -e '%s'", repairs[i][0]);
        cr_expect_str_eq(parse_numbers(arguments, 1, "note: repaired by").out, repairs[i][1]);
    }
    expect_contains(parse_numbers("--recover --explain -e '1 + + 2 + 3'", 1, "repaired").out,
                    "fix: forbid _+_ 2 _+_\n");
    cr_expect_str_empty(parse_numbers("--recover -e '1 + hello'", 1, "type clash").out);
    cr_expect_str_empty(parse_numbers("--recover -e '1 + + 2 + hello'", 1, "well-typed").out);
}

Test(signature_terms, a_long_term_is_diagnosed_without_its_bracketings) {
    scratch_file("clash", formatted("%s1", repeated("1 * ", 5000)));
    scratch_file("typo", formatted("%shello )", repeated("1 * ", 5000)));
    parse_numbers("clash", 1, "type clash");
    parse_numbers("typo", 1, "syntax error");
}

Test(signature_terms, the_expected_type_chooses) {
    cr_expect_str_eq(parse_numbers("--expect Text -e 'none + none'", 0, "").out,
                     "(_+_ none none) : Text\n");
    parse_numbers("--expect Bool -e none", 1, "the expected type is Bool");
    parse_numbers("--expect Txet -e none", 2, "did you mean Text?");
    expect_message("glrparse --expect Int $EXAMPLES/json.glr -e 1", 2, "needs a signature");
}

Test(signature_terms, too_many_types_are_refused) {
    scratch_file("p.sig", "type A B P[a, b]\nop z : A\nop z : B\n"
                          "op _,_; : a, b -> P[a, b]");
    const char *term = formatted("z%s", repeated(", z;", 10));
    expect_message(formatted("glrparse --count p.sig -e '%s'", term), 3, "--max-types");
    expect_output(formatted("glrparse --count --max-types 2048 p.sig -e '%s'", term), "2048\n");
}
