/* Where to resume when no cheap repair exists, after Pepper and Röhrich.
 *
 * Each point on the stack's continuation has a stop set: the tokens that can come there. Text is
 * skipped until some parses at such a point, and the continuation is inserted up to that point. */
#ifndef GLR_RECOVERY_STOP_SETS_H
#define GLR_RECOVERY_STOP_SETS_H

#include "engine/recovery/continuation.h"
#include "engine/recovery/trials.h"

enum {
    MOST_STOPS_TRIED = 4
};

/* The innermost points whose stop sets have a certain kind of token. */
typedef struct Stops {
    uint32_t count;
    uint32_t points[MOST_STOPS_TRIED];
} Stops;

typedef struct StopSets {
    Trials *trials;
    Array(Trial) points; /* point n is after n tokens of the continuation */
    Interner kinds;
    Array(Stops) stops; /* beside `kinds` */
} StopSets;

#define NO_POINT UINT32_MAX

/* Takes at most `most_points` along the continuation. */
StopSets stop_sets_along(Trials *trials, Trial start, const Continuation *continuation,
                         uint32_t most_points);
/* The point from which the coming tokens parse furthest, or NO_POINT unless `fewest` do. */
uint32_t stop_sets_find(StopSets *sets, uint32_t fewest);

#endif
