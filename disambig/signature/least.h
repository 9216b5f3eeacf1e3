/* Declarations of one name whose types are connected by `subtype` are one operator, and of those
 * that apply to a phrase only the least results count. Where that depends on the types of
 * identifiers, it is put off in the phrase's `unless` until they are known. */
#ifndef GLR_SIGNATURE_LEAST_H
#define GLR_SIGNATURE_LEAST_H

#include "disambig/signature/signature.h"

/* Whether typing must keep every operand, to ask the other declarations about it. */
static inline bool least_needs_operands(const glr_signature *signature) {
    return subtypes_are_used(&signature->subtypes) || signature->has_traits;
}

/* Whether a result of the rule counts. It sets its `unless`. */
bool least_admits(glr_signature *signature, RuleId rule, const TermId *operands,
                  TypedPhrase *result);
/* Whether a whole input counts, now that its identifiers are free. */
bool least_admits_root(glr_signature *signature, TypedPhrase root);

#endif
