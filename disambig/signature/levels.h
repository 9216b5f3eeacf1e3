/* Typing enforces the levels of holes, but only once a phrase is whole. So that `n + n + n` is not
 * first bracketed in every way, the tables leave out the moves that can only lead to a refusal. */
#ifndef GLR_SIGNATURE_LEVELS_H
#define GLR_SIGNATURE_LEVELS_H

#include "disambig/signature/signature.h"

void levels_guide_tables(glr_signature *signature);

/* The level of the rule's own phrases. */
static inline PhraseLevel levels_of_rule(const glr_signature *signature, RuleId rule) {
    return signature_declaration(signature, rule)->original == ACCEPT_RULE
               ? signature_traits(signature, rule)->level
               : FITS_ANY_HOLE;
}

#endif
