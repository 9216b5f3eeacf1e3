/* Reads what follows the colon of a declaration, to the end of the line:
 *
 *     bind a, b -> (a -> b) @ 9, 0 -> 0 cost 1 */
#ifndef GLR_SIGNATURE_SCHEMES_H
#define GLR_SIGNATURE_SCHEMES_H

#include "disambig/signature/declare.h"

/* Without operands, `a -> b` is one type, and not an operand and a result. */
Scheme read_scheme(glr_signature *signature, Line *line, bool has_operands);

#endif
