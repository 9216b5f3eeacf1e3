#include "engine/tables/priority_relation.h"

static RulePriority stored_description(const void *context, RuleId rule) {
    const PriorityTables *tables = context;
    return tables->rules.items[rule];
}

static bool has_rank(const PriorityTables *tables, Range set, RankId rank) {
    return rank / WORD_BITS < set.count && bitset_has(tables->rank_words.items + set.first, rank);
}

static Standing stored_standing(const void *context, RuleId rule, RuleId other) {
    const PriorityTables *tables = context;
    RankId rank = tables->rules.items[rule].rank;
    RankId other_rank = tables->rules.items[other].rank;
    const RankEntry *entry = &tables->ranks.items[rank];
    if (has_rank(tables, entry->below, other_rank)) {
        return STANDS_ABOVE;
    }
    if (has_rank(tables, tables->ranks.items[other_rank].below, rank)) {
        return STANDS_BELOW;
    }
    bool is_right = has_rank(tables, entry->right_group, other_rank);
    if (has_rank(tables, entry->left_group, other_rank)) {
        return is_right ? STANDS_IN_NONASSOC_GROUP : STANDS_IN_LEFT_GROUP;
    }
    return is_right ? STANDS_IN_RIGHT_GROUP : STANDS_APART;
}

int ban_compare(const Ban *ban, const Ban *other) {
    if (ban->position != other->position) {
        return ban->position < other->position ? -1 : 1;
    }
    if (ban->rule != other->rule) {
        return ban->rule < other->rule ? -1 : 1;
    }
    return (ban->reach > other->reach) - (ban->reach < other->reach);
}

static bool stored_ban(const void *context, RuleId parent, Ban ban) {
    const PriorityTables *tables = context;
    Range range = tables->rules.items[parent].bans;
    for (uint32_t low = range.first, high = range.first + range.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        int order = ban_compare(&tables->bans.items[middle], &ban);
        if (order == 0) {
            return true;
        }
        if (order < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return false;
}

PriorityRelation priority_relation_of(const PriorityTables *tables) {
    return (PriorityRelation){tables, stored_description, stored_standing, stored_ban, NULL};
}

bool priority_allows_on_right_edge(const PriorityRelation *relation, RuleId left_open,
                                   RuleId right_open_inside) {
    Standing inner = relation->standing(relation->context, right_open_inside, left_open);
    return inner == STANDS_APART || inner == STANDS_ABOVE || inner == STANDS_IN_LEFT_GROUP;
}

bool priority_allows_on_left_edge(const PriorityRelation *relation, RuleId right_open,
                                  RuleId left_open_inside) {
    Standing inner = relation->standing(relation->context, left_open_inside, right_open);
    return inner == STANDS_APART || inner == STANDS_ABOVE || inner == STANDS_IN_RIGHT_GROUP;
}
