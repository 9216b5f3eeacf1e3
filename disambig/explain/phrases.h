/* What is said in words about the place in hand. */
#ifndef GLR_EXPLAIN_PHRASES_H
#define GLR_EXPLAIN_PHRASES_H

#include "disambig/explain/explanation.h"

/* What the ambiguous text is, such as "expr". */
void phrase_subject(const Explainer *explainer, Site site, Text *text);
/* Why, such as "the associativity of add is not declared". */
void phrase_diagnosis(const Explainer *explainer, Text *text);
/* What brackets cannot show of a reading, such as "as cast, with 'T' as type". It may be nothing.
 */
void phrase_gloss(const Explainer *explainer, ReadingId reading, Text *text);
/* For what declarations do badly, or cannot do at all; else "". */
const char *phrase_advice(const Explainer *explainer);

#endif
