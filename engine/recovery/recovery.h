/* Recovery: reporting each syntax error, repairing it and going on.
 *
 * The search has a budget for each error. Part of that comes from a reserve, which text that parses
 * fills again, so a few errors get a thorough search and a file of garbage still takes linear time.
 * When the search fails, the stop sets say how far to skip. At the end of the text, the stack's
 * continuation closes all that is open. */
#ifndef GLR_RECOVERY_RECOVERY_H
#define GLR_RECOVERY_RECOVERY_H

#include "engine/recovery/syntax_error.h"
#include "engine/recovery/trials.h"

typedef struct Recovery {
    glr_parser *parser;
    SyntaxErrors errors;
    Heap *heap;     /* lasts for one error */
    Fuel most;      /* that one search draws from the reserve */
    Fuel allowance; /* that it has besides; halved by each that has failed */
    Fuel reserve;
    uint64_t tokens_counted; /* towards the reserve */
    uint32_t failures;       /* of the search, in a row */
    uint32_t deletions;
    bool is_skipping;
    Offset edited_end; /* where an insertion goes, unless a token has been shifted since */
    Checkpoint last_error;
    uint32_t retries; /* that error rules still have there */
} Recovery;

/* Takes over a parse whose next token has been refused, and returns once the repaired text is
 * accepted. Fails with GLR_REJECTED at an error that it cannot repair. */
void recover(glr_parser *parser);

Token recovery_next_token(const Recovery *recovery);
void recovery_report(Recovery *recovery, Token token);
void recovery_record(Recovery *recovery, glr_repair repair);
void recovery_delete_next(Recovery *recovery);
void recovery_insert(Recovery *recovery, SymbolId symbol);

#endif
