/* The priorities of a growing grammar: a partial order that is asked about one pair at a time, and
 * whose declarations can be taken back, last first.
 *
 * It orders ranks, and rules that share a rank share their priorities. One rank is above another
 * by a higher level, by a declared edge, or by a path of both. */
#ifndef GLR_GROWTH_RANKING_H
#define GLR_GROWTH_RANKING_H

#include "engine/tables/priority_relation.h"
#include "generator/grammar/grammar.h"

typedef Array(RankId) RankList;
typedef int32_t Level;

#define NO_LEVEL GLR_NO_LEVEL

typedef struct Rank {
    Level level;
    Associativity associativity; /* among the ranks of its level */
    RankList lower;              /* by an edge */
    uint32_t higher_count;
    Array(uint32_t) groups; /* rising */
    uint32_t company_count; /* of those, the ones that have other members */
    uint32_t bans_made;
    uint32_t bans_suffered;
    /* All that is below it, once asked for: the ranks in a bit set, and those of lower levels. */
    Array(BitWord) below;
    Level below_level;
    uint64_t below_version;
} Rank;

typedef enum RankingStepKind {
    ADDED_RANK,
    ADDED_LEVEL,
    ADDED_EDGE,
    ADDED_MEMBER,
    ADDED_COMPANY,
    ADDED_GROUP,
    ADDED_BAN
} RankingStepKind;

typedef struct RankingStep {
    RankingStepKind kind;
    uint32_t subject; /* a rank, or a ban */
} RankingStep;

/* Start one as `{.heap = heap}`. */
typedef struct Ranking {
    Heap *heap;
    Array(Rank) ranks;
    RankList edge_owners;        /* the ranks that have an edge down */
    Array(Associativity) groups; /* each relates its members to each other and to themselves */
    Interner bans;               /* a parent, a position and a child */
    Array(uint32_t) ban_counts;
    Array(RankingStep) steps;
    uint64_t version;
    RankList pending;
} Ranking;

RankId ranking_add_rank(Ranking *ranking);
/* These two return false, and do nothing, if they would make a cycle. So does a second level. */
bool ranking_set_fixity(Ranking *ranking, RankId rank, Associativity associativity, Level level);
bool ranking_add_edge(Ranking *ranking, RankId higher, RankId lower);
void ranking_add_group(Ranking *ranking, const RankList *members, Associativity associativity);
/* No `child` as the symbol at `position` of `parent`. */
void ranking_add_ban(Ranking *ranking, RankId parent, uint32_t position, RankId child);
/* Puts every one of `higher` above every one of `lower`. False if that makes a cycle, of which
 * some edges may then have been added. */
bool ranking_add_edges(Ranking *ranking, const RankList *higher, const RankList *lower);
/* Takes back all steps after the first `step_count`. */
void ranking_undo(Ranking *ranking, uint32_t step_count);

Standing ranking_compare(Ranking *ranking, RankId one, RankId other);
bool ranking_bans(const Ranking *ranking, RankId parent, uint32_t position, RankId child);

#endif
