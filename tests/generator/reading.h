/* Reading grammar text, and looking at what came of it. */
#ifndef GLR_TESTS_READER_READING_H
#define GLR_TESTS_READER_READING_H

#include "generator/grammar/grammar.h"
#include "tests/support/command.h"
#include "tests/support/parsing.h"

/* Fails the test if the text does not load. The grammar lasts as long as the test. */
glr_grammar *read_as(const char *name, const char *text);
/* All rules but the first, one a line, as `left : right`. */
const char *rules_of(const glr_grammar *grammar);
const Symbol *symbol_named(const glr_grammar *grammar, const char *name);
/* Each message as `LINE:COLUMN: message` on a line. */
const char *brief_messages(const glr_diagnostics *diagnostics);
/* Those of a text that must be refused. */
const char *errors_of(const char *text);
/* The trees of an input, sorted, one a line. */
const char *trees_by(const glr_grammar *grammar, const char *input);

#endif
