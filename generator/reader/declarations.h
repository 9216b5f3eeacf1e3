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
bool is_rule_directive(const Reader *reader, const Word *word);

/* About symbols. */
StatementReader read_end_token, read_tokens, read_skips, read_fuzzy, read_case_insensitive,
    read_precedence, read_default_precedence, read_nonterminals, read_types, read_start;
/* About rules and conflicts. */
StatementReader read_priority, read_forbid, read_preference, read_longest, read_ordered,
    read_bypass, read_expect;
/* About C. */
StatementReader read_verbatim, read_code, read_union, read_parameters, read_initial_action,
    read_destructor, read_define;

#endif
