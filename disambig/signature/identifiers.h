/* Words that are not declared. One that some binder of the text may bind is typed by assumption
 * (assumptions.h). Any other is free, and has its type at once. */
#ifndef GLR_SIGNATURE_IDENTIFIERS_H
#define GLR_SIGNATURE_IDENTIFIERS_H

#include "disambig/signature/signature.h"

/* The rule that types an identifier's token: one that lets it be free, if there is one. GLR_NO_RULE
 * if the token is no identifier's. */
RuleId identifiers_rule(const glr_signature *signature, SymbolId token);
/* Call it before a text is parsed. */
void identifiers_start(glr_signature *signature, Heap *scratch, const char *text, size_t length);
/* The token's type: the identifier's number as a term. */
TermId identifiers_number(glr_signature *signature, const char *text, const glr_token *token);
/* What the rule makes of that. False if it leaves the identifier to another rule. */
bool identifiers_type(glr_signature *signature, RuleId rule, TermId number, TypedPhrase *phrase);
/* The type that it has where it is free, or NO_TERM. */
TermId identifiers_free_type(const glr_signature *signature, IdentifierId identifier);
/* The place of the first identifier of a forest that is neither bound nor free, or NO_SPAN. */
glr_span identifiers_find_unbound(glr_signature *signature, Heap *scratch,
                                  const glr_forest *forest);

#endif
