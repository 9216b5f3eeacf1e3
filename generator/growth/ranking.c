#include "generator/growth/ranking.h"

static Rank *rank_of(const Ranking *ranking, RankId rank) {
    return &ranking->ranks.items[rank];
}

static void record(Ranking *ranking, RankingStepKind kind, uint32_t subject) {
    array_push(ranking->heap, &ranking->steps, (RankingStep){kind, subject});
    ranking->version++;
}

static bool has_level_under(const Rank *rank, Level level) {
    return rank->level != NO_LEVEL && rank->level < level;
}

static bool is_marked_below(const Rank *top, RankId rank) {
    return rank / WORD_BITS < top->below.count && bitset_has(top->below.items, rank);
}

static void mark_below(Ranking *ranking, Rank *top, RankId rank) {
    if (!is_marked_below(top, rank)) {
        array_fill_to(ranking->heap, &top->below, bitset_words(rank + 1));
        bitset_add(top->below.items, rank);
        array_push(ranking->heap, &ranking->pending, rank);
    }
}

static void follow_edges(Ranking *ranking, Rank *top) {
    while (ranking->pending.count) {
        const Rank *reached = rank_of(ranking, array_pop(&ranking->pending));
        top->below_level = reached->level > top->below_level ? reached->level : top->below_level;
        for (uint32_t i = 0; i < reached->lower.count; i++) {
            mark_below(ranking, top, reached->lower.items[i]);
        }
    }
}

static void find_below(Ranking *ranking, RankId rank) {
    Rank *top = rank_of(ranking, rank);
    top->below.count = 0;
    top->below_level = NO_LEVEL;
    top->below_version = ranking->version;
    array_push(ranking->heap, &ranking->pending, rank);
    follow_edges(ranking, top);
    for (Level searched = NO_LEVEL; searched < top->below_level; follow_edges(ranking, top)) {
        searched = top->below_level;
        for (uint32_t i = 0; i < ranking->edge_owners.count; i++) {
            if (has_level_under(rank_of(ranking, ranking->edge_owners.items[i]), searched)) {
                mark_below(ranking, top, ranking->edge_owners.items[i]);
            }
        }
    }
}

static bool is_above(Ranking *ranking, RankId higher, RankId lower) {
    const Rank *top = rank_of(ranking, higher);
    const Rank *bottom = rank_of(ranking, lower);
    if (bottom->higher_count == 0 && bottom->level == NO_LEVEL) {
        return false;
    }
    if (top->level != NO_LEVEL && bottom->level != NO_LEVEL && top->level != bottom->level) {
        return top->level > bottom->level;
    }
    if (top->below_version != ranking->version) {
        find_below(ranking, higher);
    }
    return is_marked_below(top, lower) || has_level_under(bottom, top->below_level);
}

RankId ranking_add_rank(Ranking *ranking) {
    array_push(ranking->heap, &ranking->ranks, (Rank){.level = NO_LEVEL});
    record(ranking, ADDED_RANK, ranking->ranks.count - 1);
    return ranking->ranks.count - 1;
}

bool ranking_set_fixity(Ranking *ranking, RankId rank, Associativity associativity, Level level) {
    Rank *leveled = rank_of(ranking, rank);
    if (level == NO_LEVEL) {
        ranking_add_group(ranking, &(RankList){&rank, 1, 0}, associativity);
        return true;
    }
    if (leveled->level != NO_LEVEL) {
        return false;
    }
    leveled->level = level;
    leveled->associativity = associativity;
    record(ranking, ADDED_LEVEL, rank);
    if ((leveled->lower.count || leveled->higher_count) && is_above(ranking, rank, rank)) {
        ranking_undo(ranking, ranking->steps.count - 1);
        return false;
    }
    return true;
}

bool ranking_add_edge(Ranking *ranking, RankId higher, RankId lower) {
    if (higher == lower || is_above(ranking, lower, higher)) {
        return false;
    }
    if (rank_of(ranking, higher)->lower.count == 0) {
        array_push(ranking->heap, &ranking->edge_owners, higher);
    }
    array_push(ranking->heap, &rank_of(ranking, higher)->lower, lower);
    rank_of(ranking, lower)->higher_count++;
    record(ranking, ADDED_EDGE, higher);
    return true;
}

bool ranking_add_edges(Ranking *ranking, const RankList *higher, const RankList *lower) {
    /* A rank in between keeps the edges as few as the members. */
    RankId junction = ranking_add_rank(ranking);
    bool is_order = true;
    for (uint32_t i = 0; i < higher->count && is_order; i++) {
        is_order = ranking_add_edge(ranking, higher->items[i], junction);
    }
    for (uint32_t i = 0; i < lower->count && is_order; i++) {
        is_order = ranking_add_edge(ranking, junction, lower->items[i]);
    }
    return is_order;
}

void ranking_add_group(Ranking *ranking, const RankList *members, Associativity associativity) {
    array_push(ranking->heap, &ranking->groups, associativity);
    record(ranking, ADDED_GROUP, 0);
    for (uint32_t i = 0; i < members->count; i++) {
        array_push(ranking->heap, &rank_of(ranking, members->items[i])->groups,
                   ranking->groups.count - 1);
        record(ranking, ADDED_MEMBER, members->items[i]);
        if (members->count > 1) {
            rank_of(ranking, members->items[i])->company_count++;
            record(ranking, ADDED_COMPANY, members->items[i]);
        }
    }
}

void ranking_add_ban(Ranking *ranking, RankId parent, uint32_t position, RankId child) {
    uint32_t key[] = {parent, position, child};
    InternId ban = intern(ranking->heap, &ranking->bans, key, sizeof key, NULL);
    array_fill_to(ranking->heap, &ranking->ban_counts, ban + 1);
    ranking->ban_counts.items[ban]++;
    rank_of(ranking, parent)->bans_made++;
    rank_of(ranking, child)->bans_suffered++;
    record(ranking, ADDED_BAN, ban);
}

bool ranking_bans(const Ranking *ranking, RankId parent, uint32_t position, RankId child) {
    uint32_t key[] = {parent, position, child};
    InternId ban = interner_find(&ranking->bans, key, sizeof key);
    return ban != NOT_INTERNED && ranking->ban_counts.items[ban] > 0;
}

static void drop_rank(Ranking *ranking) {
    Rank *rank = &array_pop(&ranking->ranks);
    array_release(ranking->heap, &rank->lower);
    array_release(ranking->heap, &rank->groups);
    array_release(ranking->heap, &rank->below);
}

static void drop_edge(Ranking *ranking, Rank *higher) {
    rank_of(ranking, array_pop(&higher->lower))->higher_count--;
    ranking->edge_owners.count -= higher->lower.count == 0;
}

static void drop_ban(Ranking *ranking, InternId ban) {
    const uint32_t *key = interner_key(&ranking->bans, ban);
    ranking->ban_counts.items[ban]--;
    rank_of(ranking, key[0])->bans_made--;
    rank_of(ranking, key[2])->bans_suffered--;
}

void ranking_undo(Ranking *ranking, uint32_t step_count) {
    for (; ranking->steps.count > step_count; ranking->version++) {
        RankingStep step = array_pop(&ranking->steps);
        switch (step.kind) {
        case ADDED_RANK:
            drop_rank(ranking);
            break;
        case ADDED_LEVEL:
            rank_of(ranking, step.subject)->level = NO_LEVEL;
            break;
        case ADDED_EDGE:
            drop_edge(ranking, rank_of(ranking, step.subject));
            break;
        case ADDED_MEMBER:
            rank_of(ranking, step.subject)->groups.count--;
            break;
        case ADDED_COMPANY:
            rank_of(ranking, step.subject)->company_count--;
            break;
        case ADDED_GROUP:
            ranking->groups.count--;
            break;
        case ADDED_BAN:
            drop_ban(ranking, step.subject);
            break;
        }
    }
}

/* Two ways to associate leave none. */
static Associativity combine(Associativity one, Associativity other) {
    if (one == ASSOCIATIVITY_UNSET || other == ASSOCIATIVITY_UNSET) {
        return one == ASSOCIATIVITY_UNSET ? other : one;
    }
    return one == other ? one : ASSOCIATIVITY_NONE;
}

static Associativity associativity_of(const Ranking *ranking, const Rank *one, const Rank *other) {
    Associativity result = ASSOCIATIVITY_UNSET;
    if (one->level != NO_LEVEL && one->level == other->level) {
        result = combine(one->associativity, other->associativity);
    }
    for (uint32_t i = 0, j = 0; i < one->groups.count && j < other->groups.count;) {
        uint32_t group = one->groups.items[i];
        uint32_t other_group = other->groups.items[j];
        if (group == other_group) {
            result = combine(result, ranking->groups.items[group]);
        }
        i += group <= other_group;
        j += other_group <= group;
    }
    return result;
}

Standing ranking_compare(Ranking *ranking, RankId one, RankId other) {
    static const Standing among_equals[] = {[ASSOCIATIVITY_UNSET] = STANDS_APART,
                                            [ASSOCIATIVITY_LEFT] = STANDS_IN_LEFT_GROUP,
                                            [ASSOCIATIVITY_RIGHT] = STANDS_IN_RIGHT_GROUP,
                                            [ASSOCIATIVITY_NONE] = STANDS_IN_NONASSOC_GROUP};
    if (one != other && is_above(ranking, one, other)) {
        return STANDS_ABOVE;
    }
    if (one != other && is_above(ranking, other, one)) {
        return STANDS_BELOW;
    }
    return among_equals[associativity_of(ranking, rank_of(ranking, one), rank_of(ranking, other))];
}
