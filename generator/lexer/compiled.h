/* Patterns as PCRE2 compiles them. PCRE2 is the authority on what a pattern means. */
#ifndef GLR_LEXER_COMPILED_H
#define GLR_LEXER_COMPILED_H

#include "engine/lexer/patterns.h"
#include "generator/grammar/grammar.h"

/* The PCRE2 options for PatternFlag values. They do not anchor the pattern. */
uint32_t compiled_options(uint32_t flags);

/* Compiles a valid pattern, which `heap` then owns. */
pcre2_code *compiled_new(Heap *heap, const char *text, uint32_t options);
pcre2_match_data *compiled_match_data(Heap *heap, const pcre2_code *code);

/* Adds to an empty set every byte that a match may start with. */
void compiled_first_bytes(const pcre2_code *code, BitWord *bytes);

#endif
