/* One declaration applied to its operands: Hindley-Milner inference, with subtypes and binders.
 *
 * Declarations are closed type schemes, so the least types of a node follow from those of its
 * operands alone. Each reading thus has one type, and counting nodes by type counts readings.
 *
 * Operands are phrases as terms, one for each hole. NO_TERM stands for one that is known to fit and
 * tells nothing more, or that has not been met yet. */
#ifndef GLR_SIGNATURE_APPLICATION_H
#define GLR_SIGNATURE_APPLICATION_H

#include "disambig/signature/signature.h"

/* Whether a phrase has the level and the form that a hole asks for. */
bool application_admits(const glr_signature *signature, RuleId rule, uint32_t hole,
                        TypedPhrase phrase);
bool application_is_solvable(glr_signature *signature, RuleId rule, const TermId *operands);
/* Sets the list to the least judgements of the whole. */
void application_solve(glr_signature *signature, RuleId rule, const TermId *operands,
                       TermList *judgements);
/* The type that a bind hole gives its identifier. */
TermId application_bound_type(glr_signature *signature, RuleId rule, const TermId *operands,
                              uint32_t hole);
/* The least type that a whole input has, if it is to fit `expected` and its identifiers are free.
 * NO_TERM if there is none. */
TermId application_as_root(glr_signature *signature, TypedPhrase phrase, TermId expected);

#endif
