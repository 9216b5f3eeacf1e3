#include "disambig/explain/cause.h"

#include <string.h>

void number_list_include(Heap *heap, NumberList *list, uint32_t number) {
    uint32_t at = list->count;
    while (at > 0 && list->items[at - 1] > number) {
        at--;
    }
    if (at == 0 || list->items[at - 1] != number) {
        array_push(heap, list, number);
        memmove(list->items + at + 1, list->items + at, (list->count - 1 - at) * sizeof number);
        list->items[at] = number;
    }
}

/* Something that a reading says of a leaf, or SAYS_NOTHING. */
typedef uint64_t (*LeafView)(const Contrast *contrast, ReadingId reading, uint32_t leaf);

#define SAYS_NOTHING UINT64_MAX

static uint64_t view_token(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    glr_node node = contrast_leaf(contrast, reading, leaf)->node;
    return glr_node_kind_of(contrast->forest, node) == GLR_NODE_TOKEN ? node_id_symbol(node)
                                                                      : SAYS_NOTHING;
}

static uint64_t view_owner(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    return contrast_owner(contrast, reading, leaf)->rule;
}

static uint32_t count_uses(const Contrast *contrast, ReadingId reading, RuleId rule) {
    uint32_t count = 0;
    FOR_EACH_PIECE (piece, contrast, reading) {
        count += piece->rule == rule;
    }
    return count;
}

/* The owner, unless every reading uses its rule as often, if in other places. */
static uint64_t view_telling_owner(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    RuleId rule = contrast_owner(contrast, reading, leaf)->rule;
    for (ReadingId other = 0; other < contrast->readings.count; other++) {
        if (contrast_owner(contrast, other, leaf)->rule != rule &&
            count_uses(contrast, other, rule) != count_uses(contrast, reading, rule)) {
            return rule;
        }
    }
    return SAYS_NOTHING;
}

static uint64_t view_role(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    const Piece *role = contrast_role(contrast, reading, leaf);
    return role ? (uint64_t)glr_node_type(contrast->forest, role->node) << 32 | role->rule
                : SAYS_NOTHING;
}

/* The first leaf of which all readings say something, and not all the same. */
static uint32_t first_disputed(const Contrast *contrast, LeafView view) {
    for (uint32_t leaf = 0; leaf < contrast->aligned; leaf++) {
        uint64_t first = view(contrast, 0, leaf);
        bool all_speak = first != SAYS_NOTHING;
        bool differ = false;
        for (ReadingId reading = 1; all_speak && reading < contrast->readings.count; reading++) {
            uint64_t other = view(contrast, reading, leaf);
            all_speak = other != SAYS_NOTHING;
            differ |= other != first;
        }
        if (all_speak && differ) {
            return leaf;
        }
    }
    return NO_LEAF;
}

/* The conflict that the first reading has with each of the others, if it is always the same. */
static OperatorConflict sole_conflict(const Contrast *contrast) {
    OperatorConflict first = operator_conflict_between(contrast, 0, 1);
    for (ReadingId rival = 2; first.kind != CONFLICT_NONE && rival < contrast->readings.count;
         rival++) {
        OperatorConflict other = operator_conflict_between(contrast, 0, rival);
        if (other.kind != first.kind || other.first != first.first ||
            other.second != first.second) {
            return (OperatorConflict){0};
        }
    }
    return first;
}

bool symbol_is_repetition(const glr_tables *tables, SymbolId symbol) {
    const char *name = glr_symbol_name(tables, symbol);
    return glr_symbol_is_helper(tables, symbol) && strchr("*+", name[strlen(name) - 1]);
}

/* Whether the piece adds an item to a list, as `list : list item` or `list : item "," list` do. */
static bool extends_list(const Contrast *contrast, const Piece *piece) {
    const glr_tables *tables = contrast->forest->tapes.tables;
    SymbolId left = node_id_symbol(piece->node);
    if (!piece->is_written) {
        return piece->rule != GLR_NO_RULE && symbol_is_repetition(tables, left);
    }
    size_t length = glr_rule_length(tables, piece->rule);
    return (length == 2 || length == 3) &&
           (glr_rule_symbol(tables, piece->rule, 0) == left) !=
               (glr_rule_symbol(tables, piece->rule, length - 1) == left);
}

/* The node is itself a list, whose items are cut in several ways. */
static bool is_recut_list(const Contrast *contrast) {
    bool extends = false;
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        const Piece *root = contrast_root(contrast, reading);
        if (!extends_list(contrast, root) && root->child_count > 1) {
            return false;
        }
        extends |= extends_list(contrast, root);
    }
    return extends;
}

/* The node holds lists side by side, and only the borders between them move. */
static bool has_moving_border(const Contrast *contrast) {
    bool has_list = false;
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        if (contrast_root(contrast, reading)->rule != contrast_root(contrast, 0)->rule) {
            return false;
        }
        FOR_EACH_PIECE (piece, contrast, reading) {
            if (extends_list(contrast, piece)) {
                has_list = true;
            } else if (piece->parent != NO_PIECE && piece->is_written && piece->child_count > 1) {
                return false;
            }
        }
    }
    return has_list;
}

bool cause_shares_span(const Contrast *contrast, glr_span span) {
    bool is_shared = true;
    for (ReadingId reading = 0; is_shared && reading < contrast->readings.count; reading++) {
        const Piece *piece = contrast_root(contrast, reading);
        const Piece *end = contrast->pieces.items + piece->end;
        while (piece < end && !spans_are_equal(piece->span, span)) {
            bool encloses = piece->span.start <= span.start && span.end <= piece->span.end;
            piece = encloses ? piece + 1 : contrast->pieces.items + piece->end;
        }
        is_shared = piece < end;
    }
    return is_shared;
}

/* The next piece of a reading that lies in no item of the list at its root, or NULL. */
static const Piece *next_cut(const Contrast *contrast, ReadingId reading, const Piece *piece) {
    const Piece *root = contrast_root(contrast, reading);
    bool is_opened =
        !piece->is_written || node_id_symbol(piece->node) == node_id_symbol(root->node);
    piece = is_opened ? piece + 1 : contrast_piece(contrast, piece->end);
    return piece < contrast_piece(contrast, root->end) ? piece : NULL;
}

/* Whether the items of a list lie elsewhere in some reading. If not, it is the items themselves
 * that are in dispute. */
static bool has_other_cut(const Contrast *contrast) {
    for (ReadingId reading = 1; reading < contrast->readings.count; reading++) {
        const Piece *one = contrast_root(contrast, 0);
        const Piece *other = contrast_root(contrast, reading);
        while (one && other && spans_are_equal(one->span, other->span)) {
            one = next_cut(contrast, 0, one);
            other = next_cut(contrast, reading, other);
        }
        if (one || other) {
            return true;
        }
    }
    return false;
}

static bool has_one_bracketing(const Contrast *contrast) {
    for (PieceId id = 0; id < contrast->pieces.count; id++) {
        const Piece *piece = contrast_piece(contrast, id);
        if (piece->leaf_count > 1 && !cause_shares_span(contrast, piece->span)) {
            return false;
        }
    }
    return true;
}

static glr_ambiguity_kind kind_of(const Contrast *contrast, const Cause *cause, bool has_types) {
    OperatorConflict conflict = cause->conflict;
    if (conflict.kind == CONFLICT_OPERAND) {
        return conflict.first == conflict.second ? GLR_AMBIGUITY_ASSOCIATIVITY
                                                 : GLR_AMBIGUITY_PRIORITY;
    }
    if (conflict.kind == CONFLICT_ENDING) {
        return GLR_AMBIGUITY_DANGLING;
    }
    if (has_types) {
        return has_one_bracketing(contrast) ? GLR_AMBIGUITY_OVERLOAD : GLR_AMBIGUITY_OTHER;
    }
    bool is_list =
        has_moving_border(contrast) || (cause->word == NO_LEAF && is_recut_list(contrast));
    return is_list && has_other_cut(contrast) ? GLR_AMBIGUITY_LIST : GLR_AMBIGUITY_OTHER;
}

Cause cause_find(const Contrast *contrast, bool has_types) {
    Cause cause = {.kind = GLR_AMBIGUITY_WORD,
                   .pivot = first_disputed(contrast, view_telling_owner),
                   .word = first_disputed(contrast, view_token)};
    if (cause.pivot == NO_LEAF) {
        cause.pivot = first_disputed(contrast, view_owner);
    }
    if (cause.word == NO_LEAF) {
        cause.word = first_disputed(contrast, view_role);
        cause.conflict = sole_conflict(contrast);
        cause.kind = kind_of(contrast, &cause, has_types);
    }
    return cause;
}

const Piece *cause_witness(const Contrast *contrast, const Cause *cause, ReadingId reading) {
    if (cause->kind == GLR_AMBIGUITY_WORD) {
        return contrast_leaf(contrast, reading, cause->word);
    }
    if (cause->pivot != NO_LEAF) {
        return contrast_owner(contrast, reading, cause->pivot);
    }
    return cause->word != NO_LEAF ? contrast_role(contrast, reading, cause->word)
                                  : contrast_root(contrast, reading);
}

uint32_t cause_side(const Contrast *contrast, const Cause *cause, ReadingId reading) {
    const Piece *witness = cause_witness(contrast, cause, reading);
    return cause->kind == GLR_AMBIGUITY_WORD ? node_id_symbol(witness->node) : witness->rule;
}

/* The overloads of an operator share a label, and one fix serves them all. The first stands for
 * the rest. */
static RuleId first_overload(const Contrast *contrast, Overloads *overloads, RuleId rule) {
    const glr_tables *tables = contrast->forest->tapes.tables;
    for (RuleId next = overloads->first.count; next <= rule; next++) {
        const char *label = glr_rule_label(tables, next);
        bool is_new = false;
        InternId id =
            label ? intern(contrast->heap, &overloads->labels, label, strlen(label), &is_new)
                  : NOT_INTERNED;
        if (is_new) {
            array_push(contrast->heap, &overloads->by_label, next);
        }
        array_push(contrast->heap, &overloads->first, label ? overloads->by_label.items[id] : next);
    }
    return overloads->first.items[rule];
}

void cause_key(const Contrast *contrast, const Cause *cause, Overloads *overloads,
               NumberList *key) {
    key->count = 0;
    if (cause->conflict.kind != CONFLICT_NONE) {
        number_list_include(contrast->heap, key,
                            first_overload(contrast, overloads, cause->conflict.first));
        number_list_include(contrast->heap, key,
                            first_overload(contrast, overloads, cause->conflict.second));
    } else if (cause->kind == GLR_AMBIGUITY_LIST) {
        array_push(contrast->heap, key, node_id_symbol(contrast->site.node));
    } else {
        for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
            number_list_include(contrast->heap, key, cause_side(contrast, cause, reading));
        }
    }
    array_push(contrast->heap, key, cause->kind);
}
