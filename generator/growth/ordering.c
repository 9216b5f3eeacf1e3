#include "generator/growth/ordering.h"

#include "engine/base/assertion.h"

static Level *level_of(const Ordering *ordering, LevelId level) {
    return &ordering->levels.items[level];
}

static void record(Ordering *ordering, OrderingStepKind kind, uint32_t subject) {
    array_push(ordering->heap, &ordering->steps, (OrderingStep){kind, subject});
    ordering->version++;
}

static bool has_power_under(const Level *level, BindingPower power) {
    return level->power != NO_POWER && level->power < power;
}

static bool is_marked_below(const Level *top, LevelId level) {
    return level / WORD_BITS < top->below.count && bitset_has(top->below.items, level);
}

static void mark_below(Ordering *ordering, Level *top, LevelId level) {
    if (!is_marked_below(top, level)) {
        array_fill_to(ordering->heap, &top->below, bitset_words(level + 1));
        bitset_add(top->below.items, level);
        array_push(ordering->heap, &ordering->pending, level);
    }
}

static void follow_edges(Ordering *ordering, Level *top) {
    while (ordering->pending.count) {
        const Level *reached = level_of(ordering, array_pop(&ordering->pending));
        top->below_power = reached->power > top->below_power ? reached->power : top->below_power;
        for (uint32_t i = 0; i < reached->lower.count; i++) {
            mark_below(ordering, top, reached->lower.items[i]);
        }
    }
}

static void find_below(Ordering *ordering, LevelId level) {
    Level *top = level_of(ordering, level);
    top->below.count = 0;
    top->below_power = NO_POWER;
    top->below_version = ordering->version;
    array_push(ordering->heap, &ordering->pending, level);
    follow_edges(ordering, top);
    for (BindingPower searched = NO_POWER; searched < top->below_power;
         follow_edges(ordering, top)) {
        searched = top->below_power;
        for (uint32_t i = 0; i < ordering->edge_owners.count; i++) {
            if (has_power_under(level_of(ordering, ordering->edge_owners.items[i]), searched)) {
                mark_below(ordering, top, ordering->edge_owners.items[i]);
            }
        }
    }
}

static bool is_above(Ordering *ordering, LevelId higher, LevelId lower) {
    const Level *top = level_of(ordering, higher);
    const Level *bottom = level_of(ordering, lower);
    if (bottom->higher_count == 0 && bottom->power == NO_POWER) {
        return false;
    }
    if (top->power != NO_POWER && bottom->power != NO_POWER && top->power != bottom->power) {
        return top->power > bottom->power;
    }
    if (top->below_version != ordering->version) {
        find_below(ordering, higher);
    }
    return is_marked_below(top, lower) || has_power_under(bottom, top->below_power);
}

LevelId ordering_add_level(Ordering *ordering) {
    array_push(ordering->heap, &ordering->levels, (Level){.power = NO_POWER});
    record(ordering, ADDED_LEVEL, ordering->levels.count - 1);
    return ordering->levels.count - 1;
}

bool ordering_set_fixity(Ordering *ordering, LevelId level, Associativity associativity,
                         BindingPower power) {
    Level *fixed = level_of(ordering, level);
    if (power == NO_POWER) {
        ordering_add_group(ordering, &(LevelList){&level, 1, 0}, associativity);
        return true;
    }
    if (fixed->power != NO_POWER) {
        return false;
    }
    fixed->power = power;
    fixed->associativity = associativity;
    record(ordering, ADDED_POWER, level);
    if ((fixed->lower.count || fixed->higher_count) && is_above(ordering, level, level)) {
        ordering_undo(ordering, ordering->steps.count - 1);
        return false;
    }
    return true;
}

bool ordering_add_edge(Ordering *ordering, LevelId higher, LevelId lower) {
    if (higher == lower || is_above(ordering, lower, higher)) {
        return false;
    }
    if (level_of(ordering, higher)->lower.count == 0) {
        array_push(ordering->heap, &ordering->edge_owners, higher);
    }
    array_push(ordering->heap, &level_of(ordering, higher)->lower, lower);
    level_of(ordering, lower)->higher_count++;
    record(ordering, ADDED_EDGE, higher);
    return true;
}

bool ordering_add_edges(Ordering *ordering, const LevelList *higher, const LevelList *lower) {
    /* A level in between keeps the edges as few as the members. */
    LevelId junction = ordering_add_level(ordering);
    bool is_order = true;
    for (uint32_t i = 0; i < higher->count && is_order; i++) {
        is_order = ordering_add_edge(ordering, higher->items[i], junction);
    }
    for (uint32_t i = 0; i < lower->count && is_order; i++) {
        is_order = ordering_add_edge(ordering, junction, lower->items[i]);
    }
    return is_order;
}

void ordering_add_group(Ordering *ordering, const LevelList *members, Associativity associativity) {
    array_push(ordering->heap, &ordering->groups, associativity);
    record(ordering, ADDED_GROUP, 0);
    for (uint32_t i = 0; i < members->count; i++) {
        array_push(ordering->heap, &level_of(ordering, members->items[i])->groups,
                   ordering->groups.count - 1);
        record(ordering, ADDED_MEMBER, members->items[i]);
        if (members->count > 1) {
            level_of(ordering, members->items[i])->company_count++;
            record(ordering, ADDED_COMPANY, members->items[i]);
        }
    }
}

void ordering_add_ban(Ordering *ordering, LevelId parent, uint32_t position, LevelId child) {
    uint32_t key[] = {parent, position, child};
    InternId ban = intern(ordering->heap, &ordering->bans, key, sizeof key, NULL);
    array_fill_to(ordering->heap, &ordering->ban_counts, ban + 1);
    ordering->ban_counts.items[ban]++;
    level_of(ordering, parent)->bans_made++;
    level_of(ordering, child)->bans_suffered++;
    record(ordering, ADDED_BAN, ban);
}

bool ordering_bans(const Ordering *ordering, LevelId parent, uint32_t position, LevelId child) {
    uint32_t key[] = {parent, position, child};
    InternId ban = interner_find(&ordering->bans, key, sizeof key);
    return ban != NOT_INTERNED && ordering->ban_counts.items[ban] > 0;
}

static void drop_level(Ordering *ordering) {
    Level *level = &array_pop(&ordering->levels);
    array_release(ordering->heap, &level->lower);
    array_release(ordering->heap, &level->groups);
    array_release(ordering->heap, &level->below);
}

static void drop_edge(Ordering *ordering, Level *higher) {
    level_of(ordering, array_pop(&higher->lower))->higher_count--;
    ASSERT(higher->lower.count > 0 ||
           level_of(ordering, array_last(&ordering->edge_owners)) == higher);
    ordering->edge_owners.count -= higher->lower.count == 0;
}

static void drop_ban(Ordering *ordering, InternId ban) {
    const uint32_t *key = interner_key(&ordering->bans, ban);
    ordering->ban_counts.items[ban]--;
    level_of(ordering, key[0])->bans_made--;
    level_of(ordering, key[2])->bans_suffered--;
}

void ordering_undo(Ordering *ordering, uint32_t step_count) {
    for (; ordering->steps.count > step_count; ordering->version++) {
        OrderingStep step = array_pop(&ordering->steps);
        switch (step.kind) {
        case ADDED_LEVEL:
            drop_level(ordering);
            break;
        case ADDED_POWER:
            level_of(ordering, step.subject)->power = NO_POWER;
            break;
        case ADDED_EDGE:
            drop_edge(ordering, level_of(ordering, step.subject));
            break;
        case ADDED_MEMBER:
            level_of(ordering, step.subject)->groups.count--;
            break;
        case ADDED_COMPANY:
            level_of(ordering, step.subject)->company_count--;
            break;
        case ADDED_GROUP:
            ordering->groups.count--;
            break;
        case ADDED_BAN:
            drop_ban(ordering, step.subject);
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

static Associativity associativity_of(const Ordering *ordering, const Level *one,
                                      const Level *other) {
    Associativity result = ASSOCIATIVITY_UNSET;
    if (one->power != NO_POWER && one->power == other->power) {
        result = combine(one->associativity, other->associativity);
    }
    for (uint32_t i = 0, j = 0; i < one->groups.count && j < other->groups.count;) {
        uint32_t group = one->groups.items[i];
        uint32_t other_group = other->groups.items[j];
        if (group == other_group) {
            result = combine(result, ordering->groups.items[group]);
        }
        i += group <= other_group;
        j += other_group <= group;
    }
    return result;
}

Standing ordering_compare(Ordering *ordering, LevelId one, LevelId other) {
    static const Standing among_equals[] = {[ASSOCIATIVITY_UNSET] = STANDS_APART,
                                            [ASSOCIATIVITY_LEFT] = STANDS_IN_LEFT_GROUP,
                                            [ASSOCIATIVITY_RIGHT] = STANDS_IN_RIGHT_GROUP,
                                            [ASSOCIATIVITY_NONE] = STANDS_IN_NONASSOC_GROUP};
    if (one != other && is_above(ordering, one, other)) {
        return STANDS_ABOVE;
    }
    if (one != other && is_above(ordering, other, one)) {
        return STANDS_BELOW;
    }
    return among_equals[associativity_of(ordering, level_of(ordering, one),
                                         level_of(ordering, other))];
}
