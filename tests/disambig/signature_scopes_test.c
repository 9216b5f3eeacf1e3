/* Signatures through calls: scopes, shadowing, and failures that change nothing. */
#include "tests/disambig/signatures.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <string.h>

static void succeeds(glr_status status) {
    cr_assert_eq(status, GLR_OK, "%s", glr_status_text(status));
}

Test(signature_calls, declare_all_that_a_file_can) {
    glr_signature *signature = test_signature("");
    glr_rule minus = GLR_NO_RULE;
    succeeds(glr_signature_add_type(signature, "Int", 0, NULL));
    succeeds(glr_signature_add_literal(signature, "0x[0-9a-f]+", "i", "Int", NULL, NULL));
    succeeds(glr_signature_add_operator(signature, "_-_", "Int, Int -> Int", NULL, &minus));
    succeeds(glr_signature_add_operator(signature, "-_", "Int -> Int", NULL, NULL));
    succeeds(glr_signature_add_operator(signature, "__", "Int, Int -> Int", NULL, NULL));
    succeeds(glr_signature_set_fixity(signature, "_-_", GLR_LEFT, 6, NULL));
    succeeds(glr_signature_add_priority(signature, "-_", "_-_", NULL));
    succeeds(glr_signature_add_priority(signature, "__", "-_", NULL));
    succeeds(glr_signature_forbid(signature, "__", 2, "-_", NULL));
    expect_readings(signature, "-0x1 - 0xA - 0x3", "(_-_ (_-_ (-_ 0x1) 0xA) 0x3) : Int");
    Text text = {.heap = test_heap()};
    glr_writer writer = writer_to(&text);
    succeeds(glr_signature_write_rule(signature, minus, &writer));
    cr_expect_str_eq(text_string(&text), "op _-_ : Int, Int -> Int");
}

Test(signature_calls, an_inner_name_overloads_or_shadows) {
    glr_signature *signature = test_signature("type Int Str\nop x : Int");
    succeeds(glr_signature_open_scope(signature));
    succeeds(glr_signature_add_operator(signature, "x", "Str", NULL, NULL));
    expect_readings(signature, "x", "x : Int\nx : Str");
    succeeds(glr_signature_open_scope(signature));
    succeeds(glr_signature_hide(signature, "x"));
    expect_readings(signature, "x", "");
    succeeds(glr_signature_add_operator(signature, "x", "Str", NULL, NULL));
    expect_readings(signature, "x", "x : Str");
    succeeds(glr_signature_close_scope(signature));
    expect_readings(signature, "x", "x : Int\nx : Str");
    succeeds(glr_signature_close_scope(signature));
    expect_readings(signature, "x", "x : Int");
    cr_expect_eq(glr_signature_close_scope(signature), GLR_BAD_ARGUMENT);
}

Test(signature_calls, a_type_in_lower_case_is_no_variable_in_its_scope) {
    glr_signature *signature = test_signature("type Int\nop one : Int\nop pick : a, a -> (b -> a)");
    succeeds(glr_signature_open_scope(signature));
    succeeds(glr_signature_add_type(signature, "a", 0, NULL));
    succeeds(glr_signature_add_operator(signature, "x", "a", NULL, NULL));
    expect_readings(signature, "pick(x, x)", "(pick x x) : (a' -> a)");
    expect_readings(signature, "pick(x, one)", "");
    succeeds(glr_signature_close_scope(signature));
    succeeds(glr_signature_add_operator(signature, "x", "a", NULL, NULL));
    expect_readings(signature, "pick(x, one)", "(pick x one) : (a -> Int)");
}

Test(signature_calls, a_text_with_an_error_declares_nothing) {
    glr_signature *signature = test_signature("type Int\nop x : Int");
    glr_source bad = source_of("type Str\nop y : Int\nliteral /1/ : Int\nop z : Nope");
    cr_expect_eq(glr_signature_read(signature, &bad, NULL, NULL), GLR_BAD_GRAMMAR);
    expect_readings(signature, "y", "");
    expect_readings(signature, "1", "");
    cr_expect_eq(glr_signature_add_operator(signature, "s", "Str", NULL, NULL), GLR_BAD_GRAMMAR);
    expect_readings(signature, "x", "x : Int");
}

Test(signature_calls, a_part_of_a_text_keeps_its_places) {
    glr_signature *signature = test_signature("type Int Str\nop s : Str");
    glr_source source = {"program", "{ op -_ : Int -> Int }\nprint (- s);", 35};
    succeeds(glr_signature_read(signature, &source, &(glr_span){1, 21}, NULL));
    glr_diagnostics *diagnostics = test_diagnostics();
    cr_expect_eq(glr_signature_parse(signature, &source, &(glr_span){29, 34}, GLR_ANY_TYPE,
                                     diagnostics, NULL),
                 GLR_REJECTED);
    expect_contains(messages_of(diagnostics), "program:2:8: error: type clash");
    const glr_clash *clash = glr_resolver_clash(glr_signature_resolver(signature));
    cr_expect(clash->span.start == 30 && clash->span.end == 33);
}

Test(signature_types, the_occurs_check_holds) {
    glr_signature *signature = test_signature("type List[a]\nop wrap : (a -> List[a])\n"
                                              "op id : (a -> a)\nop fix : (a -> a) -> a");
    expect_readings(signature, "fix(id)", "(fix id) : a");
    expect_readings(signature, "fix(wrap)", "");
}

Test(signature_types, depth_costs_no_stack) {
    const size_t depth = 20000;
    const char *type = formatted("%sa%s", repeated("L[", depth), repeated("]", depth));
    glr_signature *signature = test_signature(formatted(
        "type L[a]\nop deep : %s\nop any : a\nop [_] : a -> L[a]\nop _=_ : a, a -> a", type));
    const char *term = formatted("deep = %sany%s", repeated("[", depth), repeated("]", depth));
    const char *found = readings_text(signature, term, NULL);
    cr_expect(strcmp(strstr(found, " : ") + 3, type) == 0);
}

Test(signature_types, shared_parts_are_unified_once) {
    glr_signature *signature = test_signature("type B P[a, b]\nop any : a\nop +_ : a -> P[a, a]\n"
                                              "op same : a, a -> B");
    const char *huge = formatted("%sany", repeated("+", 200));
    expect_contains(readings_text(signature, formatted("same(%s, %s)", huge, huge), NULL), ") : B");
}
