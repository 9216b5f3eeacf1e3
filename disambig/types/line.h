/* A cursor over one line of a signature. */
#ifndef GLR_TYPES_LINE_H
#define GLR_TYPES_LINE_H

#include "engine/text/diagnostics.h"
#include "generator/lexer/properties.h"

/* What names of types are made of. Start one with letters_start. */
typedef struct Letters {
    CharacterTest any;
    CharacterTest lower_case;
} Letters;

typedef struct Line {
    Reporter *reporter; /* its source has the text */
    Letters *letters;
    size_t at;
    size_t end;
} Line;

void letters_start(Letters *letters, Heap *heap);

/* All of these first skip white space. */

/* Whether only a comment is left, or nothing. */
bool line_is_over(Line *line);
bool line_take(Line *line, const char *spelling);
/* Letters, digits, underscores and primes. The span is empty if there are none. */
glr_span line_take_identifier(Line *line);
/* Up to white space or a comment. `//` starts no comment in a word with a hole after it. */
glr_span line_take_word(Line *line);
/* Digits, perhaps after a minus sign. False, with nothing taken, unless they fit. */
bool line_take_integer(Line *line, int32_t *number);
/* Up to white space. */
glr_span line_take_run(Line *line);
/* Reports that `wanted` should stand at the cursor, and returns false. */
bool line_expected(Line *line, const char *wanted);

bool line_is_lower_case(const Line *line, glr_span identifier);
bool line_spells(const Line *line, glr_span span, const char *spelling);

static inline const char *line_text(const Line *line, glr_span span) {
    return line->reporter->source->text + span.start;
}

static inline size_t span_length(glr_span span) {
    return span.end - span.start;
}

/* The arguments for "%.*s". */
#define SPELLING(line, span) (int)span_length(span), line_text(line, span)

#endif
