/* %longest and %ordered by their definitions, on whole trees in the style GLR_TREE_POSTFIX. */
#ifndef GLR_ORACLES_CHOICES_H
#define GLR_ORACLES_CHOICES_H

#include "tests/support/grammars.h"

/* Each is positive if the first tree wins, negative if the second does, and else 0. */
int order_by_choices(const ToyGrammar *grammar, const char *first, const char *second);
/* `marked` has a bit for each rule, from 0, that %longest names. */
int order_by_length(const ToyGrammar *grammar, uint32_t marked, const char *first,
                    const char *second);

#endif
