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
 * `pattern->span` and returns false. `grammar` has the pieces, and may be NULL. */
bool pattern_validate(Reporter *reporter, const glr_grammar *grammar, const Pattern *pattern);
/* The same for the grammar's pieces and patterns from those on. */
void patterns_validate_from(Reporter *reporter, const glr_grammar *grammar, uint32_t first_piece,
                            uint32_t first_pattern);

/* Adds to `flags` those that the letters, which may be NULL, stand for. False if one is unknown. */
bool pattern_read_flags(const char *letters, uint32_t *flags);

/* A pattern that is left to PCRE2. */
typedef struct HardReason {
    const Pattern *pattern;
    const char *reason;
    bool is_announced;
} HardReason;

/* What building a lexer has to tell. Start one as `{.reporter = reporter}`. */
typedef struct LexerNotes {
    Reporter *reporter;     /* for tokens that can never win */
    Array(HardReason) hard; /* in the reporter's heap */
} LexerNotes;

/* Fills `tables->lexer`, which must be empty. The grammar's patterns must be valid. `notes` may be
 * NULL. */
void lexer_build(glr_tables *tables, const glr_grammar *grammar, LexerNotes *notes);
/* Sets SYMBOL_BEFORE_IMMEDIATE. */
void immediates_mark(glr_tables *tables, const bool *is_nullable);

#endif
