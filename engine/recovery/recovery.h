/* Recovery: reporting each syntax error, repairing it and going on.
 *
 * The search has a budget for each error. Part of that comes from a reserve, which text that parses
 * fills again, so a few errors get a thorough search and a file of garbage still takes linear time.
 * When the search fails, the stop sets say how far to skip. At the end of the text, the stack's
 * continuation closes all that is open. */
#ifndef GLR_RECOVERY_RECOVERY_H
#define GLR_RECOVERY_RECOVERY_H

#include "engine/parser/parser.h"

/* Takes over a parse whose next token has been refused, and returns once the repaired text is
 * accepted. Fails with GLR_REJECTED at an error that it cannot repair. */
void recover(glr_parser *parser);

#endif
