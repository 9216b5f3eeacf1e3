/* Counts of the work that is slower than the scanner and the LR loop, by what caused it. */
#ifndef GLR_BASE_PROFILE_H
#define GLR_BASE_PROFILE_H

#include "engine/base/hints.h"
#include "engine/base/interner.h"

typedef enum SlowWork {
    WORK_GRAPH,   /* a token; caused by a state and the kind of token on which the stack split */
    WORK_PROBE,   /* a choice; likewise */
    WORK_TAG,     /* a node; by a rule */
    WORK_MATCHER, /* a byte; by a lexeme */
    WORK_PCRE2,   /* a call; by a lexeme */
    WORK_COUNT
} SlowWork;

typedef struct Cause {
    uint32_t work;
    uint32_t id;
    uint32_t token;
} Cause;

typedef struct Profile {
    Heap *heap;
    Interner causes;
    Array(uint64_t) counts; /* beside those */
} Profile;

/* `profile` is NULL unless the caller has asked for one. */
static inline void profile_add(Profile *profile, Cause cause, uint64_t count) {
    if (!LIKELY(!profile)) {
        InternId id = intern(profile->heap, &profile->causes, &cause, sizeof cause, NULL);
        array_fill_to(profile->heap, &profile->counts, (size_t)id + 1);
        profile->counts.items[id] += count;
    }
}

#endif
