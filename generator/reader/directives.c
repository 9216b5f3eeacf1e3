#include "generator/reader/declarations.h"

static const Directive directives[] = {
    {"%token", read_tokens, PHASE_TOKENS, true},
    {"%term", read_tokens, PHASE_TOKENS, true},
    {"%skip", read_skips, PHASE_TOKENS, true},
    {"%import", read_import, PHASE_IMPORTS, false},
    {"%pattern", read_piece, PHASE_TOKENS, true},
    {"%mode", read_mode, PHASE_OPTIONS, true},
    {"%token-order", read_token_order, PHASE_SYNTAX, false},
    {"%contextual", read_contextual, PHASE_ATTRIBUTES, true},
    {"%immediate", read_immediate, PHASE_ATTRIBUTES, true},
    {"%indent", read_indent, PHASE_TOKENS, true},
    {"%brackets", read_brackets, PHASE_ATTRIBUTES, true},
    {"%line-break", read_condition, PHASE_TOKENS, false},
    {"%no-line-break", read_condition, PHASE_TOKENS, false},
    {"%supply", read_supply, PHASE_PRECEDENCE, true},
    {"%line-end", read_line_end, PHASE_PRECEDENCE, true},
    {"%fuzzy", read_fuzzy, PHASE_ATTRIBUTES, true},
    {"%case-insensitive", read_case_insensitive, PHASE_OPTIONS, true},
    {"%left", read_precedence, PHASE_PRECEDENCE, true},
    {"%right", read_precedence, PHASE_PRECEDENCE, true},
    {"%nonassoc", read_precedence, PHASE_PRECEDENCE, true},
    {"%binary", read_precedence, PHASE_PRECEDENCE, true},
    {"%precedence", read_precedence, PHASE_PRECEDENCE, true},
    {"%default-prec", read_default_precedence, PHASE_OPTIONS, false},
    {"%no-default-prec", read_default_precedence, PHASE_OPTIONS, false},
    {"%nterm", read_nonterminals, PHASE_NONTERMINALS, false},
    {"%type", read_types, PHASE_ATTRIBUTES, false},
    {"%start", read_start, PHASE_ATTRIBUTES, true},
    {"%priority", read_priority, PHASE_RULE_NAMES, true},
    {"%forbid", read_forbid, PHASE_RULE_NAMES, true},
    {"%prefer", read_preference, PHASE_RULE_NAMES, true},
    {"%avoid", read_preference, PHASE_RULE_NAMES, true},
    {"%longest", read_longest, PHASE_RULE_NAMES, true},
    {"%ordered", read_ordered, PHASE_OPTIONS, true},
    {"%bypass", read_bypass, PHASE_RULE_NAMES, true},
    {"%expect", read_expect, PHASE_OPTIONS, true},
    {"%expect-rr", read_expect, PHASE_OPTIONS, true},
    {"%code", read_code, PHASE_ATTRIBUTES, false},
    {"%union", read_union, PHASE_ATTRIBUTES, false},
    {"%param", read_parameters, PHASE_ATTRIBUTES, false},
    {"%parse-param", read_parameters, PHASE_ATTRIBUTES, false},
    {"%initial-action", read_initial_action, PHASE_ATTRIBUTES, false},
    {"%destructor", read_symbol_code, PHASE_ATTRIBUTES, false},
    {"%define", read_define, PHASE_ATTRIBUTES, false},
    {"%printer", read_symbol_code, PHASE_ATTRIBUTES, true},
    {"%debug", read_yacc_directive, PHASE_OPTIONS, true},
    {"%defines", read_yacc_directive, PHASE_OPTIONS, true},
    {"%error-verbose", read_yacc_directive, PHASE_OPTIONS, true},
    {"%file-prefix", read_yacc_directive, PHASE_OPTIONS, true},
    {"%fixed-output-files", read_yacc_directive, PHASE_OPTIONS, true},
    {"%glr-parser", read_yacc_directive, PHASE_OPTIONS, true},
    {"%header", read_yacc_directive, PHASE_OPTIONS, true},
    {"%language", read_yacc_directive, PHASE_OPTIONS, true},
    {"%lex-param", read_parameters, PHASE_ATTRIBUTES, true},
    {"%locations", read_yacc_directive, PHASE_OPTIONS, true},
    {"%name-prefix", read_yacc_directive, PHASE_OPTIONS, true},
    {"%no-lines", read_yacc_directive, PHASE_OPTIONS, true},
    {"%nondeterministic-parser", read_yacc_directive, PHASE_OPTIONS, true},
    {"%output", read_yacc_directive, PHASE_OPTIONS, true},
    {"%pure-parser", read_yacc_directive, PHASE_OPTIONS, true},
    {"%require", read_yacc_directive, PHASE_OPTIONS, true},
    {"%skeleton", read_yacc_directive, PHASE_OPTIONS, true},
    {"%token-table", read_yacc_directive, PHASE_OPTIONS, true},
    {"%verbose", read_yacc_directive, PHASE_OPTIONS, true},
    {"%yacc", read_yacc_directive, PHASE_OPTIONS, true},
};

static const char *const rule_directives[] = {"%prec",  "%none",   "%empty",    "%dprec",
                                              "%merge", "%expect", "%expect-rr"};

bool is_rule_directive(const Word *word) {
    for (size_t i = 0; i < COUNT_OF(rule_directives); i++) {
        if (word_is(word, rule_directives[i])) {
            return true;
        }
    }
    return false;
}

static void refuse_directive(Reader *reader, const Word *word) {
    const char *name = word->text;
    if (is_rule_directive(word)) {
        reader_error(reader, "directive", word->span, "%s belongs inside a rule", name);
        return;
    }
    const char *names[COUNT_OF(directives) + COUNT_OF(rule_directives)];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        names[i] = i < COUNT_OF(directives) ? directives[i].name
                                            : rule_directives[i - COUNT_OF(directives)];
    }
    reader_error(reader, "directive", word->span, "unknown directive %s%s", name,
                 reader_suggest_among(reader, name, names, COUNT_OF(names)));
    reader->problems.has_lost_text = true; /* it may have been meant to declare tokens */
}

const Directive *find_directive(Reader *reader, const Word *word) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (word_is(word, directives[i].name)) {
            return &directives[i];
        }
    }
    refuse_directive(reader, word);
    return NULL;
}
