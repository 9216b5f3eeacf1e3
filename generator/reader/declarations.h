/* The directives that make a declaration: how each is spelt, when it is read, and by what. */
#ifndef GLR_READER_DECLARATIONS_H
#define GLR_READER_DECLARATIONS_H

#include "generator/reader/reader.h"

typedef struct Directive {
    const char *name;
    StatementReader *read;
    Phase phase;
    bool may_amend; /* its effect does not depend on being read with the rules or the C code */
} Directive;

/* NULL, with an error, if the word is no such directive. */
const Directive *find_directive(Reader *reader, const Word *word);
/* Whether the word is one of the directives that stand inside a rule. */
bool is_rule_directive(const Word *word);

/* About symbols. */
StatementReader read_end_token, read_tokens, read_skips, read_fuzzy, read_case_insensitive,
    read_precedence, read_default_precedence, read_nonterminals, read_types, read_start;
/* About tokens that depend on what surrounds them. */
StatementReader read_piece, read_mode, read_token_order, read_contextual, read_immediate,
    read_indent, read_brackets, read_condition, read_supply, read_line_end;
/* Adds what the %token or %skip being read has just said, in each mode of its section and with the
 * commands that follow. A NULL `pattern` stands for the literal of the token. */
void add_lexeme(Reader *reader, SymbolId symbol, const Word *word);
/* Once all tokens and rules are known. */
void finish_tokens(Reader *reader);

StatementReader read_import;

/* About rules and conflicts. */
StatementReader read_priority, read_forbid, read_preference, read_longest, read_ordered,
    read_bypass, read_expect;
/* About C. */
StatementReader read_verbatim, read_code, read_union, read_parameters, read_initial_action,
    read_symbol_code, read_yacc_directive, read_define;

#endif
