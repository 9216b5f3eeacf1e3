/* The lines of a signature file, one at a time. */
#ifndef GLR_SIGNATURE_STATEMENTS_H
#define GLR_SIGNATURE_STATEMENTS_H

#include "disambig/signature/signature.h"

/* Brings into scope the types or the operator's name that the line declares, so that any line may
 * use them. The line's reporter should keep nothing, as statement_read reports the same. */
void statement_preview(glr_signature *signature, Line line);
/* Makes the line's declarations, or reports what is wrong. It skips an import. */
void statement_read(glr_signature *signature, Line line);
/* Whether the line is a well-formed import. `path` is what stands between its quotes. */
bool statement_is_import(Line line, glr_span *path);

#endif
