/* The patterns that no DFA can match, run by PCRE2's JIT. */
#ifndef GLR_LEXER_PATTERNS_H
#define GLR_LEXER_PATTERNS_H

#include "engine/tables/tables.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* One thread's working memory for matching. */
typedef struct PatternMatcher PatternMatcher;

#define MATCH_GAVE_UP SIZE_MAX

/* Makes PCRE2 allocate as `heap` does. It is freed with the heap, after anything deferred later. */
pcre2_general_context *patterns_memory(Heap *heap);
/* Compiles those of the tables' hard patterns that are not compiled yet. */
void patterns_compile(glr_tables *tables);

/* Lives as long as `heap`. A `max_backtracking` of 0 means the default. */
PatternMatcher *pattern_matcher_new(Heap *heap, const glr_tables *tables,
                                    uint32_t max_backtracking);
/* The text must be well-formed UTF-8. */
void pattern_matcher_start(PatternMatcher *matcher, const char *text, size_t length);
/* Where hard pattern `index` ends when matched at `start` in the first `length` bytes: `start`
 * itself if it does not match. It is MATCH_GAVE_UP at PCRE2's limits, and once patterns have read
 * the text many times over. */
size_t pattern_match(PatternMatcher *matcher, uint32_t index, size_t start, size_t length);

#endif
