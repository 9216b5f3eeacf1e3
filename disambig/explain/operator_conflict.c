#include "disambig/explain/operator_conflict.h"

#include <string.h>

typedef enum Side {
    SIDE_LEFT,
    SIDE_RIGHT
} Side;

/* NULL if it has none. */
static const Piece *outer_child(const Contrast *contrast, const Piece *piece, Side side,
                                bool may_be_empty) {
    const Piece *found = NULL;
    const Piece *child = piece + 1;
    for (uint32_t i = 0; i < piece->child_count && !(found && side == SIDE_LEFT); i++) {
        found = may_be_empty || child->leaf_count > 0 ? child : found;
        child = contrast->pieces.items + child->end;
    }
    return found;
}

static bool is_operator(const Piece *piece) {
    return piece->is_written && piece->child_count > 1;
}

/* Looks for `rule` along one edge of a reading, and gives the operator whose operand it is. */
static RuleId operator_above(const Contrast *contrast, ReadingId reading, Side side, RuleId rule) {
    const Piece *above = contrast_head(contrast, reading);
    for (const Piece *piece = above; (piece = outer_child(contrast, piece, side, false));) {
        if (piece->is_written &&
            tables_are_overloads(contrast->forest->tapes.tables, piece->rule, rule)) {
            return above->rule;
        }
        bool is_peer = node_id_symbol(piece->node) == node_id_symbol(above->node);
        above = is_operator(piece) && is_peer ? piece : above;
    }
    return GLR_NO_RULE;
}

/* One reading is a rotation of the other if each has the other's head on the proper edge. */
static OperatorConflict find_rotation(const Contrast *contrast, ReadingId leftward,
                                      ReadingId rightward) {
    const Piece *later = contrast_head(contrast, leftward);
    const Piece *earlier = contrast_head(contrast, rightward);
    if (!is_operator(later) || !is_operator(earlier)) {
        return (OperatorConflict){0};
    }
    RuleId first = operator_above(contrast, rightward, SIDE_RIGHT, later->rule);
    RuleId second = operator_above(contrast, leftward, SIDE_LEFT, earlier->rule);
    if (first == GLR_NO_RULE || second == GLR_NO_RULE) {
        return (OperatorConflict){0};
    }
    return (OperatorConflict){
        CONFLICT_OPERAND, first,
        tables_are_overloads(contrast->forest->tapes.tables, first, second) ? first : second, true};
}

/* The next symbol of a rule that is not a mid-rule action, or GLR_NO_SYMBOL. */
static SymbolId next_symbol(const glr_tables *tables, RuleId rule, uint32_t *position) {
    while (*position < glr_rule_length(tables, rule)) {
        SymbolId symbol = glr_rule_symbol(tables, rule, (*position)++);
        if (!glr_symbol_is_helper(tables, symbol) || glr_symbol_name(tables, symbol)[0] != '{') {
            return symbol;
        }
    }
    return GLR_NO_SYMBOL;
}

bool rule_is_left_open(const glr_tables *tables, RuleId rule) {
    return next_symbol(tables, rule, &(uint32_t){0}) == glr_rule_left(tables, rule);
}

bool rule_is_right_open(const glr_tables *tables, RuleId rule) {
    SymbolId last = GLR_NO_SYMBOL;
    uint32_t position = 0;
    for (SymbolId next = 0; (next = next_symbol(tables, rule, &position)) != GLR_NO_SYMBOL;) {
        last = next;
    }
    return last == glr_rule_left(tables, rule);
}

static bool is_proper_prefix(const glr_tables *tables, RuleId shorter, RuleId longer) {
    uint32_t positions[2] = {0};
    for (;;) {
        SymbolId symbol = next_symbol(tables, shorter, &positions[0]);
        if (symbol != next_symbol(tables, longer, &positions[1])) {
            return symbol == GLR_NO_SYMBOL && positions[0] > 1;
        }
        if (symbol == GLR_NO_SYMBOL) {
            return false;
        }
    }
}

static bool ends_early(const Contrast *contrast, ReadingId reading, RuleId rule) {
    FOR_EACH_PIECE (piece, contrast, reading) {
        if (piece->rule == rule && piece->span.end < contrast_root(contrast, reading)->span.end) {
            return true;
        }
    }
    return false;
}

static OperatorConflict find_two_endings(const Contrast *contrast, ReadingId reading,
                                         ReadingId rival) {
    const glr_tables *tables = contrast->forest->tapes.tables;
    for (uint32_t leaf = 0; leaf < contrast->aligned; leaf++) {
        const Piece *own = contrast_owner(contrast, reading, leaf);
        const Piece *other = contrast_owner(contrast, rival, leaf);
        if (own->rule == other->rule) {
            continue;
        }
        bool is_shorter = is_proper_prefix(tables, own->rule, other->rule);
        OperatorConflict found = {CONFLICT_ENDING, is_shorter ? own->rule : other->rule,
                                  is_shorter ? other->rule : own->rule, false};
        found.first_wins = ends_early(contrast, reading, found.first);
        bool nests = contrast_has_below(contrast, own, other->rule) ||
                     contrast_has_below(contrast, other, own->rule);
        bool holds = nests && is_operator(own) && is_operator(other) &&
                     node_id_symbol(own->node) == node_id_symbol(other->node) &&
                     is_proper_prefix(tables, found.first, found.second) &&
                     contrast_uses(contrast, is_shorter ? reading : rival, found.second) &&
                     contrast_uses(contrast, is_shorter ? rival : reading, found.first);
        return holds ? found : (OperatorConflict){0};
    }
    return (OperatorConflict){0};
}

static OperatorConflict find_optional_ending(const Contrast *contrast, ReadingId reading,
                                             ReadingId rival) {
    const Piece *own = contrast_head(contrast, reading);
    const Piece *other = contrast_head(contrast, rival);
    if (own->rule != other->rule || !is_operator(own) || own->child_count < 3 ||
        !contrast_has_below(contrast, own, own->rule) ||
        !contrast_has_below(contrast, other, own->rule)) {
        return (OperatorConflict){0};
    }
    bool has_ending = outer_child(contrast, own, SIDE_RIGHT, true)->leaf_count > 0;
    return has_ending == (outer_child(contrast, other, SIDE_RIGHT, true)->leaf_count > 0)
               ? (OperatorConflict){0}
               : (OperatorConflict){CONFLICT_ENDING, own->rule, own->rule, has_ending};
}

OperatorConflict operator_conflict_between(const Contrast *contrast, ReadingId reading,
                                           ReadingId rival) {
    OperatorConflict found = find_rotation(contrast, reading, rival);
    if (found.kind == CONFLICT_NONE) {
        found = find_rotation(contrast, rival, reading);
        found.first_wins = false;
    }
    if (found.kind == CONFLICT_NONE) {
        found = find_two_endings(contrast, reading, rival);
    }
    return found.kind == CONFLICT_NONE ? find_optional_ending(contrast, reading, rival) : found;
}

glr_node operator_conflict_ending(const Contrast *contrast, ReadingId reading, ReadingId rival) {
    uint32_t leaf = 0;
    while (leaf + 1 < contrast->aligned && contrast_owner(contrast, reading, leaf)->span.start ==
                                               contrast_owner(contrast, rival, leaf)->span.start) {
        leaf++;
    }
    return outer_token(contrast->heap, contrast->forest,
                       contrast_leaf(contrast, reading, leaf)->node, false);
}
