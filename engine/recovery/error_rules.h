/* Yacc's recovery. With `stmt : error ";"`, the parser pops until it can shift `error`, does so,
 * and deletes tokens until one can follow. It reports nothing more until it has shifted three.
 *
 * A forest shows the popped text as deleted, and `error` as inserted after it. */
#ifndef GLR_RECOVERY_ERROR_RULES_H
#define GLR_RECOVERY_ERROR_RULES_H

#include "engine/recovery/recovery.h"

/* Deals with the refused token, or with the error that an action has raised. Returns false if no
 * state on the stack shifts `error`, or the text ends before a token that can follow it. */
bool error_rules_apply(Recovery *recovery);
/* Parses on after that, as feed_all does. */
bool error_rules_resume(Recovery *recovery);

#endif
