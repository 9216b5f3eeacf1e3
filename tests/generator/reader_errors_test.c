#include "tests/generator/reading.h"

#include <criterion/criterion.h>

typedef struct Fault {
    const char *text;
    const char *messages;
} Fault;

/* Each fault gives one error, and no others follow from it. */
static const Fault faults[] = {
    {"", "1:1: the grammar has no rules; they go after a line with %%\n"},
    {"%token A\n%%\n", "2:1: the grammar has no rules; they go after a line with %%\n"},
    {"s : 'x' ;", "1:1: a line with %% must come before the first rule\n"},
    {"%%\ns : stmt stmt ; stmts : ;",
     "2:5: 'stmt' has no rules and is not declared as a token; did you mean 'stmts'?\n"},
    {"%tokn A\n%%\ns : A ;", "1:1: unknown directive %tokn; did you mean '%token'?\n"},
    {"%prec A\n%%\ns : ;", "1:1: %prec belongs inside a rule\n"},
    {"%token\n%%\ns : ;", "1:1: expected a symbol after '%token'\n"},
    {"%token A /a/q\n%%\ns : A ;",
     "1:13: unknown pattern flag 'q'; the flags are i, s, x, u and l\n"},
    {"%token A /a\n%token B /x/\n%%\ns : A ;", "1:10: this pattern is never closed\n"},
    {"%skip none\n%skip /a/\n%%\ns : ;", "2:8: a skip pattern contradicts %skip none\n"},
    {"%left 'a'\n%right 'a'\n%%\ns : ;", "2:8: 'a' already has a precedence\n"},
    {"%token <a> A\n%type <b> A\n%%\ns : ;", "2:11: A already has the type <a>\n"},
    {"%expect 99999999999\n%%\ns : ;", "1:9: '99999999999' is not a number from 0 to 2147483647\n"},
    {"%token A\n%start A\n%%\ns : ;",
     "2:8: the start symbol must be a nonterminal, and A is a token\n"},
    {"%token A\n%%\ns : A ; A : ;",
     "3:9: 'A' is a token, so it cannot have rules\n1:8: it is defined here\n"},
    {"%%\ns : t ;\nt = 'x' ;", "3:3: expected ':', not '='\n"},
    {"%%\ns ::= 'x' ;", "2:4: expected a symbol, an action, '|' or ';', not ':'\n"},
    {"%%\ns : t { ;\nt : ;", "2:7: this '{' is never closed\n"},
    {"%%\ns : t /* ;\nt : ;", "2:7: this comment is never closed\n"},
    {"%%\ns : 'x ;\nt : ;", "2:5: this literal is never closed\n"},
    {"%%\ns : ( 'x' ;", "2:5: this '(' is never closed\n"},
    {"%%\ns : 'x' ) ;", "2:9: this ')' closes nothing\n"},
    {"%%\ns : 'é\\q' ;", "2:7: unknown escape; write \\\\ for a backslash\n"},
    {"%%\ns : '\\0' ;", "2:6: this escape must give a byte from 1 to 255\n"},
    {"%%\ns : \"\xE0\" ;", "2:6: byte 0xE0 is not UTF-8\n"},
    {"%%\ns : \"\" ;", "2:5: an empty literal matches nothing; write %empty for no text\n"},
    {"%%\ns : %empty 'x' ;", "2:5: %empty stands in an alternative that is not empty\n"},
    {"%%\ns : /x/ ;", "2:5: a pattern cannot stand in a rule; name it with %token\n"},
    {"%%\ns : 'x' @@@ ;", "2:9: unexpected character '@'\n"},
    {"%%\ns : ('x' %dprec 1) ;",
     "2:10: this belongs to the whole rule, so it cannot stand in a group\n"},
    {"%%\ns : t -> t ; t : ;",
     "2:10: the label 't' is also the name of a symbol\n2:14: that symbol is here\n"},
    {"%%\ns : 'x' -> a | 'y' -> a ;",
     "2:23: the label 'a' is also that of another rule\n2:5: that rule is here\n"},
    {"%prefer ad\n%%\ns : 'x' -> add ;",
     "1:9: no label or nonterminal is named 'ad'; did you mean 'add'?\n"},
    {"%avoid s#2\n%%\ns : ;", "1:8: 's#2' names no rule: s has 1 rule\n"},
    {"%priority a b\n%%\ns : 'x' -> a | -> b ;", "1:13: expected '>', not 'b'\n"},
    {"%priority s < s\n%%\ns : ;",
     "1:13: unexpected '<'; priorities are written from high to low, with '>'\n"},
    {"%priority lfet(s)\n%%\ns : ;",
     "1:11: expected left, right or nonassoc before a group, not 'lfet'; did you mean 'left'?\n"},
    {"%forbid s 1 s\n%%\ns : 'x' s ;",
     "1:11: symbol 1 of 's : 'x' s' is a token, which no rule makes\n"},
    {"%forbid s 3 s\n%%\ns : 'x' s ;",
     "1:11: symbol 3 of 's : 'x' s' does not exist; symbols count from 1\n"},
    {"%prefer s %avoid s\n%%\ns : ;",
     "1:18: the rule 's : %empty' cannot be both preferred and avoided\n"},
    {"%bypass s\n%%\ns : 'x' { } 'y' ;",
     "1:9: the rule 's : 'x' 'y'' has an action, so it cannot be bypassed\n"},
};

Test(grammar_errors, each_has_its_place_and_cause) {
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *messages = errors_of(faults[i].text);
        cr_expect_str_eq(messages, faults[i].messages, "%s\ngave\n%s", faults[i].text, messages);
    }
}

Test(grammar_errors, come_several_at_a_time_in_the_order_of_the_file) {
    cr_expect_str_eq(errors_of("%prefer q\n%%\ns : x ) ;\n%left ;"),
                     "1:9: no label or nonterminal is named 'q'\n"
                     "3:5: 'x' has no rules and is not declared as a token\n"
                     "3:7: this ')' closes nothing\n"
                     "4:7: expected a symbol, not ';'\n");
}

Test(grammar_errors, a_class_left_open_does_not_swallow_later_lines) {
    const char *messages = errors_of("%token A /[0-9+/\n%token B /[a]/ C /x/\n%%\ns : A B C ;");
    cr_expect_eq(occurrences(messages, "\n"), 1, "%s", messages);
    expect_contains(messages, "1:16: bad pattern");
}

Test(grammar_errors, stop_at_a_hundred) {
    const char *messages = errors_of(formatted("%%%%\ns : %s", repeated(") ", 5000)));
    cr_expect_eq(occurrences(messages, "closes nothing"), 100);
    expect_contains(messages, "errors not shown: 4900");
}
