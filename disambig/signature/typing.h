/* A signature as one caller of the public resolver: it types a rule one operand at a time. */
#ifndef GLR_SIGNATURE_TYPING_H
#define GLR_SIGNATURE_TYPING_H

#include "disambig/signature/signature.h"

glr_typing typing_of(glr_signature *signature);
/* Before each parse: forgets what was worked out, unless it still holds. */
void typing_start(glr_signature *signature);

#endif
