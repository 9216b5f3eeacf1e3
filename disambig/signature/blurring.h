/* A second try, for a text in which some phrase has too many types.
 *
 * With three types for each literal, `1, 2, 3, 4, 5, 6, 7` has 3^7. But the expected type, or an
 * enclosing call, can only ask for one that the signature spells. So this keeps those, and blurs
 * every other to its constructor over new variables. That can only add readings. If none of those
 * left has a blurred type within it, they are exactly the true ones. */
#ifndef GLR_SIGNATURE_BLURRING_H
#define GLR_SIGNATURE_BLURRING_H

#include "disambig/signature/signature.h"

/* Lists the types to keep, which turns blurring on. To empty the list turns it off. */
void blurring_start(glr_signature *signature, Heap *scratch);
/* Blurs the result of a rule, as far as its operands or its type call for. */
void blurring_apply(glr_signature *signature, RuleId rule, const TermId *operands,
                    TypedPhrase *result);
bool blurring_left_exact(glr_signature *signature, Heap *scratch, const glr_forest *forest);

#endif
