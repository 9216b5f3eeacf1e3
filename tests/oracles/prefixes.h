/* Whether some sentence starts with a text, by brute force over the rules. */
#ifndef GLR_TESTS_ORACLES_PREFIXES_H
#define GLR_TESTS_ORACLES_PREFIXES_H

#include "tests/oracles/derivations.h"

bool starts_a_sentence(const ToyGrammar *grammar, const char *text);
bool is_sentence(const ToyGrammar *grammar, const char *text);

#endif
