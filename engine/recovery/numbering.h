/* Finds a token that was shifted by its number. The stack keeps no spans, as that would slow
 * correct input, so the text is scanned again, with the detours made so far. */
#ifndef GLR_RECOVERY_NUMBERING_H
#define GLR_RECOVERY_NUMBERING_H

#include "engine/parser/parser.h"

typedef struct Bookmark {
    Checkpoint checkpoint;
    uint32_t detours_passed;
} Bookmark;

/* Bookmarks at even distances, so that no text is scanned often. A zeroed numbering is ready. */
typedef Array(Bookmark) Numbering;

/* The span of the token of this number, from 1. */
glr_span numbering_find(Numbering *numbering, glr_parser *parser, uint32_t number);

#endif
