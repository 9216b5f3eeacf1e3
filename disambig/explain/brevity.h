/* How long a brief report is, be it of an input or of a grammar. */
#ifndef GLR_EXPLAIN_BREVITY_H
#define GLR_EXPLAIN_BREVITY_H

#include <glr/disambig.h>

enum {
    BRIEF_LINES = 120, /* past these, no further cause is explained */
    MOST_LISTED = 15   /* of the rest, on a line each */
};

/* About how many lines it takes. */
uint32_t finding_height(const glr_finding *finding);

#endif
