/* The priorities of a growing grammar: a partial order that is asked about one pair at a time, and
 * whose declarations can be taken back, last first.
 *
 * It orders levels, and rules that share a level share their priorities. One level is above another
 * by a higher binding power (the number in `infixl 6`), by a declared edge, or by a path of both.
 */
#ifndef GLR_GROWTH_ORDERING_H
#define GLR_GROWTH_ORDERING_H

#include "engine/tables/priority_relation.h"
#include "generator/grammar/grammar.h"

typedef Array(LevelId) LevelList;
typedef int32_t BindingPower;

#define NO_POWER GLR_NO_LEVEL

typedef struct Level {
    BindingPower power;
    Associativity associativity; /* among the levels of its power */
    LevelList lower;             /* by an edge */
    uint32_t higher_count;
    Array(uint32_t) groups; /* rising */
    uint32_t company_count; /* of those, the ones that have other members */
    uint32_t bans_made;
    uint32_t bans_suffered;
    /* All that is below it, once asked for: the levels in a bit set, and those of lower powers. */
    Array(BitWord) below;
    BindingPower below_power;
    uint64_t below_version;
} Level;

typedef enum OrderingStepKind {
    ADDED_LEVEL,
    ADDED_POWER,
    ADDED_EDGE,
    ADDED_MEMBER,
    ADDED_COMPANY,
    ADDED_GROUP,
    ADDED_BAN
} OrderingStepKind;

typedef struct OrderingStep {
    OrderingStepKind kind;
    uint32_t subject; /* a level, or a ban */
} OrderingStep;

/* Start one as `{.heap = heap}`. */
typedef struct Ordering {
    Heap *heap;
    Array(Level) levels;
    LevelList edge_owners;       /* the levels that have an edge down */
    Array(Associativity) groups; /* each relates its members to each other and to themselves */
    Interner bans;               /* a parent, a position and a child */
    Array(uint32_t) ban_counts;
    Array(OrderingStep) steps;
    uint64_t version;
    LevelList pending;
} Ordering;

LevelId ordering_add_level(Ordering *ordering);
/* These two return false, and do nothing, if they would make a cycle. So does a second power. */
bool ordering_set_fixity(Ordering *ordering, LevelId level, Associativity associativity,
                         BindingPower power);
bool ordering_add_edge(Ordering *ordering, LevelId higher, LevelId lower);
void ordering_add_group(Ordering *ordering, const LevelList *members, Associativity associativity);
/* No `child` as the symbol at `position` of `parent`. */
void ordering_add_ban(Ordering *ordering, LevelId parent, uint32_t position, LevelId child);
/* Puts every one of `higher` above every one of `lower`. False if that makes a cycle, of which
 * some edges may then have been added. */
bool ordering_add_edges(Ordering *ordering, const LevelList *higher, const LevelList *lower);
/* Takes back all steps after the first `step_count`. */
void ordering_undo(Ordering *ordering, uint32_t step_count);

Standing ordering_compare(Ordering *ordering, LevelId one, LevelId other);
bool ordering_bans(const Ordering *ordering, LevelId parent, uint32_t position, LevelId child);

#endif
