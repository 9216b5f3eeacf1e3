#include "engine/tables/priority_relation.h"

#include <stdlib.h>

static RulePriority stored_description(const void *context, RuleId rule) {
    const PriorityTables *tables = (const PriorityTables *)context;
    return tables->rules.items[rule];
}

static bool has_level(const PriorityTables *tables, Range set, LevelId level) {
    return level / WORD_BITS < set.count &&
           bitset_has(tables->level_words.items + set.first, level);
}

static Standing stored_standing(const void *context, RuleId rule, RuleId other) {
    const PriorityTables *tables = (const PriorityTables *)context;
    LevelId level = tables->rules.items[rule].level;
    LevelId other_level = tables->rules.items[other].level;
    const LevelEntry *entry = &tables->levels.items[level];
    if (has_level(tables, entry->below, other_level)) {
        return STANDS_ABOVE;
    }
    if (has_level(tables, tables->levels.items[other_level].below, level)) {
        return STANDS_BELOW;
    }
    bool is_right = has_level(tables, entry->right_group, other_level);
    if (has_level(tables, entry->left_group, other_level)) {
        return is_right ? STANDS_IN_NONASSOC_GROUP : STANDS_IN_LEFT_GROUP;
    }
    return is_right ? STANDS_IN_RIGHT_GROUP : STANDS_APART;
}

int ban_compare(const void *left, const void *right) {
    const Ban *ban = (const Ban *)left;
    const Ban *other = (const Ban *)right;
    if (ban->position != other->position) {
        return ban->position < other->position ? -1 : 1;
    }
    if (ban->rule != other->rule) {
        return ban->rule < other->rule ? -1 : 1;
    }
    return (ban->reach > other->reach) - (ban->reach < other->reach);
}

static bool stored_ban(const void *context, RuleId parent, Ban ban) {
    const PriorityTables *tables = (const PriorityTables *)context;
    Range range = tables->rules.items[parent].bans;
    return range.count > 0 &&
           bsearch(&ban, tables->bans.items + range.first, range.count, sizeof ban, ban_compare);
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
