/* The search for the cheapest repair, after Diekmann and Tratt's CPCT+.
 *
 * Inserting a token costs one, and so does deleting one. A repair succeeds once a few tokens of
 * the text parse after it. Of the cheapest that succeed, the one that parses furthest wins.
 * If even that soon fails again, it may have been wrong, and repairs that cost one more are tried.
 */
#ifndef GLR_RECOVERY_SEARCH_H
#define GLR_RECOVERY_SEARCH_H

#include "engine/recovery/trials.h"

enum {
    TOKENS_TO_SUCCEED = 3
};

typedef enum EditKind {
    EDIT_KEEP,
    EDIT_DELETE,
    EDIT_INSERT
} EditKind;

typedef struct Edit {
    EditKind kind;
    SymbolId symbol; /* to insert */
} Edit;

typedef Array(Edit) EditList;

/* Appends the best repair for the coming tokens, which is empty if they need none. Returns false
 * if the trials' fuel runs out before any is found. Only a thorough search tries dearer ones. */
bool search_repair(Trials *trials, Trial start, bool is_thorough, EditList *edits);

#endif
