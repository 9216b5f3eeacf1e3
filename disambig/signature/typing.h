/* A signature as one caller of the public resolver: it types a rule one operand at a time. */
#ifndef DISAMBIG_SIGNATURE_TYPING_H
#define DISAMBIG_SIGNATURE_TYPING_H

#include "disambig/signature/signature.h"

glr_typing typing_of(glr_signature *signature);
/* Forgets what was worked out, as the declarations may have changed since. */
void typing_start(glr_signature *signature);

#endif
