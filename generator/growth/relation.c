#include "generator/growth/relation.h"

#include <string.h>

/* The priority filter calls from within the parser, so what may fail here runs as a task of its
 * own. */
typedef struct Question {
    glr_growing *growing;
    RuleId rule;
    RuleId other;
    Standing standing;
} Question;

static const Rule *rule_of(const glr_growing *growing, RuleId rule) {
    return &growing->grammar->rules.items[rule];
}

static LevelId level_id_of(const glr_growing *growing, RuleId rule) {
    return growing->rules.items[rule].level;
}

static uint32_t open_ends(const Rule *rule) {
    return rule_open_ends(rule->left, rule->right.items, rule->right.count);
}

/* Whether its right side is a prefix of another rule's, or the reverse, as with a dangling else. */
static bool shares_its_start(const glr_growing *growing, const Rule *rule) {
    PrefixId id = prefixes_root(&growing->prefixes, rule->left);
    for (uint32_t i = 0; i < rule->right.count; i++) {
        id = prefixes_child(&growing->prefixes, id, rule->right.items[i]);
        const Prefix *prefix = &growing->prefixes.all.items[id];
        if (prefix->complete != NO_PASSAGE && prefix->continuing != NO_PASSAGE &&
            !symbol_is_token(growing->grammar, prefix->last)) {
            return true;
        }
    }
    return false;
}

static uint32_t roles_of(const glr_growing *growing, const Rule *rule, const Level *level) {
    uint32_t roles = open_ends(rule);
    if (growing->is_mixfix && rule->right.count == 1 && roles != 0) {
        return ROLE_TRANSPARENT;
    }
    bool has_rivals = level->power != NO_POWER || level->higher_count || level->groups.count;
    if (has_rivals) {
        roles |= roles & ROLE_LEFT_OPEN ? ROLE_LOSES_AS_LEFT : 0U;
        roles |= roles & ROLE_RIGHT_OPEN ? ROLE_LOSES_AS_RIGHT : 0U;
    }
    if (level->company_count || (level->power != NO_POWER && level->lower.count)) {
        roles |= ROLE_TIED_WIDELY;
    }
    if ((has_rivals || level->lower.count) && shares_its_start(growing, rule)) {
        roles |= ROLE_BANS | (has_rivals ? ROLE_BANNED_ON_SPINE : 0U);
    }
    return roles | (level->bans_made ? ROLE_BANS : 0U) |
           (level->bans_suffered ? ROLE_BANNED_AS_CHILD : 0U);
}

/* The first rule asked about, among those that priorities cannot tell from this one. */
static RuleId peer_of(glr_growing *growing, RuleId id, const Level *level) {
    bool has_only_power = !level->higher_count && !level->lower.count && !level->groups.count;
    const Rule *rule = rule_of(growing, id);
    uint32_t key[] = {rule->left, open_ends(rule), (uint32_t)level->power, level->associativity,
                      has_only_power ? UINT32_MAX : level_id_of(growing, id)};
    if (growing->peers_as_of != growing->tables->growth.generation) {
        growing->peers_as_of = growing->tables->growth.generation;
        growing->peers.count = 0;
        interner_clear(&growing->peer_kinds);
    }
    InternId kind = intern(growing->heap, &growing->peer_kinds, key, sizeof key, NULL);
    if (kind == growing->peers.count) {
        array_push(growing->heap, &growing->peers, id);
    }
    return growing->peers.items[kind];
}

static void find_roles(void *context) {
    const Question *question = context;
    glr_growing *growing = question->growing;
    GrownRule *grown = &growing->rules.items[question->rule];
    const Level *level = &growing->ordering.levels.items[grown->level];
    grown->peer = peer_of(growing, question->rule, level);
    grown->roles = roles_of(growing, rule_of(growing, question->rule), level);
    grown->as_of = growing->tables->growth.generation;
}

static RulePriority describe(const void *context, RuleId id) {
    glr_growing *growing = (glr_growing *)context;
    const GrownRule *grown = &growing->rules.items[id];
    if (grown->as_of != growing->tables->growth.generation) {
        growing_run(growing, find_roles, &(Question){.growing = growing, .rule = id});
    }
    const Rule *rule = rule_of(growing, id);
    return (RulePriority){.roles = grown->roles,
                          .left = rule->left,
                          .length = rule->right.count,
                          .peer = grown->peer,
                          .steady_count = rule->right.count};
}

static void compare(void *context) {
    Question *question = context;
    glr_growing *growing = question->growing;
    question->standing = ordering_compare(&growing->ordering, level_id_of(growing, question->rule),
                                          level_id_of(growing, question->other));
}

static Standing standing(const void *context, RuleId rule, RuleId other) {
    Question question = {(glr_growing *)context, rule, other, STANDS_IN_LEFT_GROUP};
    if (!question.growing->is_flat) {
        growing_run(question.growing, compare, &question);
    }
    return question.standing;
}

/* Whether one right side is a proper prefix of the other, and ends at `position`. */
static bool part_after(const Rule *one, const Rule *other, uint32_t position) {
    uint32_t shorter =
        one->right.count < other->right.count ? one->right.count : other->right.count;
    return one->left == other->left && one->right.count != other->right.count &&
           shorter == position + 1 &&
           memcmp(one->right.items, other->right.items, shorter * sizeof(SymbolId)) == 0;
}

static bool bans(const void *context, RuleId parent, Ban ban) {
    const glr_growing *growing = context;
    if (ban.reach == BAN_CHILD) {
        return ordering_bans(&growing->ordering, level_id_of(growing, parent), ban.position,
                             level_id_of(growing, ban.rule));
    }
    return part_after(rule_of(growing, parent), rule_of(growing, ban.rule), ban.position) &&
           standing(context, parent, ban.rule) == STANDS_ABOVE;
}

void relation_prepare(glr_growing *growing) {
    growing->relation = (PriorityRelation){growing, describe, standing, bans, &growing->failure};
    bool has_priorities = growing->ordering.steps.count > growing->ordering.levels.count;
    growing->tables->growth.priorities =
        has_priorities && !growing->is_flat ? &growing->relation : NULL;
}

bool relation_may_end(const glr_growing *growing, RuleId inner, RuleId parent, uint32_t position) {
    bool competes = position == 0 && (open_ends(rule_of(growing, parent)) & ROLE_LEFT_OPEN) &&
                    (open_ends(rule_of(growing, inner)) & ROLE_RIGHT_OPEN);
    return (!competes || priority_allows_on_right_edge(&growing->relation, parent, inner)) &&
           !bans(growing, parent, (Ban){position, inner, BAN_SPINE}) &&
           (growing->is_flat || !growing->foresight.may_end ||
            growing->foresight.may_end(growing->foresight.context, inner, parent, position));
}

bool relation_may_start_last(const glr_growing *growing, RuleId left_open, RuleId right_open) {
    return priority_allows_on_left_edge(&growing->relation, right_open, left_open) &&
           (growing->is_flat || !growing->foresight.may_start_last ||
            growing->foresight.may_start_last(growing->foresight.context, left_open, right_open));
}
