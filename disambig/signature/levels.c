#include "disambig/signature/levels.h"

/* The level of the hole at one end of a rule. False if a name part stands there. */
static bool find_open_hole(const glr_signature *signature, RuleId rule, bool is_last,
                           PhraseLevel *level) {
    const SymbolList *right = &signature->growing->grammar->rules.items[rule].right;
    if (right->count < 2 || right->items[is_last ? right->count - 1 : 0] != signature->term) {
        return false;
    }
    *level =
        signature_hole(signature, rule, is_last ? signature_hole_count(signature, rule) - 1 : 0)
            .level;
    return true;
}

/* Only the direct child counts, so a phrase may get into a hole within another: with
 * `_! @ 0 -> 9`, `a + b !` fits where `a + b` does not. This is the highest level that it can get
 * so. */
static PhraseLevel find_reach(const glr_signature *signature, PhraseLevel level, bool as_last) {
    for (bool has_risen = true; has_risen;) {
        has_risen = false;
        for (RuleId rule = GLR_PARENTHESES + 1; rule < signature->declarations.count; rule++) {
            PhraseLevel hole = 0;
            if (levels_of_rule(signature, rule) > level &&
                find_open_hole(signature, rule, as_last, &hole) && hole <= level) {
                level = levels_of_rule(signature, rule);
                has_risen = true;
            }
        }
    }
    return level;
}

static bool may_reach(glr_signature *signature, RuleId rule, bool as_last, PhraseLevel hole) {
    PhraseLevel level = levels_of_rule(signature, rule);
    if (level >= hole) {
        return true;
    }
    if (signature->reaches_as_of != signature->growing->tables->growth.generation) {
        signature->reaches_as_of = signature->growing->tables->growth.generation;
        signature->reached_levels.count = 0;
        interner_clear(&signature->reaches);
    }
    InternId id = intern(signature->heap, &signature->reaches, (PhraseLevel[]){level, as_last},
                         2 * sizeof level, NULL);
    if (id == signature->reached_levels.count) {
        array_push(signature->heap, &signature->reached_levels,
                   find_reach(signature, level, as_last));
    }
    return signature->reached_levels.items[id] >= hole;
}

static bool may_end(void *context, RuleId inner, RuleId parent, uint32_t position) {
    glr_signature *signature = context;
    return may_reach(
        signature, inner, true,
        signature_hole(signature, parent, signature_holes_before(signature, parent, position))
            .level);
}

static bool may_start_last(void *context, RuleId left_open, RuleId right_open) {
    PhraseLevel hole = 0;
    return !find_open_hole(context, right_open, true, &hole) ||
           may_reach(context, left_open, false, hole);
}

void levels_guide_tables(glr_signature *signature) {
    signature->growing->foresight = (Foresight){signature, may_end, may_start_last};
}
