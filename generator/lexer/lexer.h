/* The lexer generator: from a grammar's literals and patterns to the tables that the scanner runs.
 *
 * Each lexeme becomes a program whose choices are ordered (nfa.h), and the programs become one
 * minimal DFA (dfa.h). A pattern that this would get wrong, or that would make the DFA too large,
 * is left to PCRE2 as a HardPattern. */
#ifndef GLR_LEXER_GENERATOR_H
#define GLR_LEXER_GENERATOR_H

#include "engine/text/diagnostics.h"
#include "generator/grammar/grammar.h"

/* Has PCRE2 compile the pattern. If it will not, reports an error at the faulty place inside
 * `pattern->span` and returns false. */
bool pattern_validate(Reporter *reporter, const Pattern *pattern);

/* Adds to `flags` those that the letters, which may be NULL, stand for. False if one is unknown. */
bool pattern_read_flags(const char *letters, uint32_t *flags);

/* Fills `tables->lexer`, which must be empty. The grammar's patterns must be valid. */
void lexer_build(glr_tables *tables, const glr_grammar *grammar);

#endif
