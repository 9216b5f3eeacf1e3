#include "disambig/fixes/remedies.h"

#include <string.h>

enum {
    MOST_PROHIBITIONS = 256 /* to consider, as a rule may be of any length */
};

static int compare_remedies(Remedy a, Remedy b) {
    const uint32_t left[] = {a.kind, a.rule, a.position, a.other};
    const uint32_t right[] = {b.kind, b.rule, b.position, b.other};
    for (size_t i = 0; i < COUNT_OF(left); i++) {
        if (left[i] != right[i]) {
            return left[i] < right[i] ? -1 : 1;
        }
    }
    return 0;
}

static void proposal_add(Heap *heap, Proposal *proposal, Remedy remedy) {
    uint32_t at = proposal->remedies.count;
    while (at > 0 && compare_remedies(proposal->remedies.items[at - 1], remedy) > 0) {
        at--;
    }
    if (at == 0 || compare_remedies(proposal->remedies.items[at - 1], remedy) != 0) {
        array_push(heap, &proposal->remedies, remedy);
        Remedy *items = proposal->remedies.items;
        memmove(items + at + 1, items + at, (proposal->remedies.count - 1 - at) * sizeof remedy);
        items[at] = remedy;
    }
}

bool proposal_may_reject(const Proposal *proposal) {
    bool may_reject = false;
    for (uint32_t i = 0; i < proposal->remedies.count; i++) {
        may_reject |= remedy_may_reject(proposal->remedies.items[i].kind);
    }
    return may_reject;
}

/* ---- For a reading ---- */

/* One reading against one rival. */
typedef struct Comparison {
    Heap *heap;
    const Dialect *dialect;
    const Contrast *contrast;
    const Cause *cause;
    const Group *group;
    ReadingId reading;
    ReadingId rival;
    Proposal *proposal;
} Comparison;

/* There are many ways for an ending not to go to the nearest rule. */
static void add_ranking(const Comparison *pair, OperatorConflict conflict, Remedy remedy) {
    proposal_add(pair->heap, pair->proposal, remedy);
    pair->proposal->is_sure &= conflict.kind == CONFLICT_OPERAND || !conflict.first_wins ||
                               pair->contrast->readings.count == 2;
}

/* Ranks two rules or two tokens. `kinds` are for left, right and above. */
static Remedy ranking(const RemedyKind kinds[3], uint32_t first, uint32_t second, bool first_wins) {
    if (first == second) {
        return (Remedy){kinds[!first_wins], first, first, 0};
    }
    return (Remedy){kinds[2], first_wins ? first : second, first_wins ? second : first, 0};
}

/* Priorities look through rules, so any nonterminal at the end may lead to the operand. */
static bool may_be_open(const glr_tables *tables, RuleId rule, bool at_end) {
    size_t length = glr_rule_length(tables, rule);
    return length > 0 &&
           !glr_symbol_is_token(tables, glr_rule_symbol(tables, rule, at_end ? length - 1 : 0));
}

static bool by_priority(const Comparison *pair) {
    static const RemedyKind kinds[] = {REMEDY_LEFT, REMEDY_RIGHT, REMEDY_ABOVE};
    OperatorConflict conflict =
        operator_conflict_between(pair->contrast, pair->reading, pair->rival);
    const glr_tables *tables = pair->contrast->forest->tapes.tables;
    bool applies = conflict.kind == CONFLICT_OPERAND
                       ? may_be_open(tables, conflict.first, true) &&
                             may_be_open(tables, conflict.second, false)
                       : conflict.first != conflict.second;
    if (conflict.kind == CONFLICT_NONE || !applies) {
        return false;
    }
    add_ranking(pair, conflict,
                ranking(kinds, conflict.first, conflict.second, conflict.first_wins));
    return true;
}

/* GLR_NO_SYMBOL if the rule has no token. */
static SymbolId rule_token(const glr_tables *tables, RuleId rule, bool last) {
    SymbolId found = GLR_NO_SYMBOL;
    for (size_t i = 0; i < glr_rule_length(tables, rule) && (last || found == GLR_NO_SYMBOL); i++) {
        SymbolId symbol = glr_rule_symbol(tables, rule, i);
        found = glr_symbol_is_token(tables, symbol) ? symbol : found;
    }
    return found;
}

/* As Yacc sees it: the last token of the rule to reduce, against the token to shift. */
static bool by_tokens(const Comparison *pair) {
    static const RemedyKind kinds[] = {REMEDY_TOKEN_LEFT, REMEDY_TOKEN_RIGHT, REMEDY_TOKEN_ABOVE};
    const glr_tables *tables = pair->contrast->forest->tapes.tables;
    OperatorConflict conflict =
        operator_conflict_between(pair->contrast, pair->reading, pair->rival);
    if (conflict.kind == CONFLICT_NONE) {
        return false;
    }
    SymbolId reduced = rule_token(tables, conflict.first, true);
    SymbolId shifted =
        conflict.kind == CONFLICT_OPERAND
            ? rule_token(tables, conflict.second, false)
            : node_id_symbol(operator_conflict_ending(pair->contrast, pair->reading, pair->rival));
    if (reduced == GLR_NO_SYMBOL || shifted == GLR_NO_SYMBOL ||
        tables_symbol_is(tables, shifted, SYMBOL_STAND_IN)) {
        return false;
    }
    add_ranking(pair, conflict, ranking(kinds, reduced, shifted, conflict.first_wins));
    return true;
}

static bool serves_one_side(const Group *group, RootRule root_rule) {
    for (uint32_t i = 0; i < group->root_rules.count; i++) {
        if (group->root_rules.items[i].rule == root_rule.rule &&
            group->root_rules.items[i].side != root_rule.side) {
            return false;
        }
    }
    return true;
}

static bool has_name(const Comparison *pair, const Piece *piece) {
    const Dialect *dialect = pair->dialect;
    Text name = {.heap = pair->heap};
    bool found = piece->is_written || (dialect->name_choice &&
                                       dialect->name_choice(dialect->context, piece->rule, &name));
    array_release(pair->heap, &name.bytes);
    return found;
}

static bool by_preference(const Comparison *pair, RemedyKind kind, bool everywhere) {
    const Piece *own = contrast_root(pair->contrast, pair->reading);
    const Piece *other = contrast_root(pair->contrast, pair->rival);
    if (!has_name(pair, kind == REMEDY_PREFER ? own : other) || own->rule == other->rule) {
        return false;
    }
    ReadingId named = kind == REMEDY_PREFER ? pair->reading : pair->rival;
    proposal_add(pair->heap, pair->proposal,
                 (Remedy){kind, contrast_root(pair->contrast, named)->rule, GLR_NO_RULE, 0});
    /* A rule that starts a reading here is for the comparisons to name or not. */
    for (uint32_t i = 0; everywhere && i < pair->group->root_rules.count; i++) {
        RootRule root_rule = pair->group->root_rules.items[i];
        if (root_rule.side == cause_side(pair->contrast, pair->cause, named) &&
            serves_one_side(pair->group, root_rule) &&
            !contrast_starts_with(pair->contrast, root_rule.rule)) {
            proposal_add(pair->heap, pair->proposal,
                         (Remedy){kind, root_rule.rule, GLR_NO_RULE, 0});
        }
    }
    return true;
}

/* The prohibition that the piece would break. Its `rule` is GLR_NO_RULE if none can be written. */
static Remedy prohibition_of(const Contrast *contrast, const Piece *piece) {
    const Piece *parent = contrast_parent(contrast, piece);
    RuleId child = piece->is_written || piece->rule == GLR_NO_RULE
                       ? contrast_rule_of(contrast, piece)
                       : GLR_NO_RULE;
    bool can_be_written =
        parent && parent->is_written && piece->position != NO_POSITION && child != GLR_NO_RULE;
    return (Remedy){REMEDY_FORBID, can_be_written ? parent->rule : GLR_NO_RULE, child,
                    piece->position};
}

static bool breaks(const Contrast *contrast, ReadingId reading, Remedy prohibition) {
    FOR_EACH_PIECE (piece, contrast, reading) {
        if (compare_remedies(prohibition_of(contrast, piece), prohibition) == 0) {
            return true;
        }
    }
    return false;
}

/* Forbids a parent and child that only the rival has, passing over the first `skipped`. */
static bool by_prohibition(const Comparison *pair, uint32_t skipped) {
    uint32_t candidates = 0;
    FOR_EACH_PIECE (piece, pair->contrast, pair->rival) {
        Remedy remedy = prohibition_of(pair->contrast, piece);
        if (remedy.rule != GLR_NO_RULE && candidates++ < MOST_PROHIBITIONS &&
            !breaks(pair->contrast, pair->reading, remedy) && skipped-- == 0) {
            proposal_add(pair->heap, pair->proposal, remedy);
            pair->proposal->is_sure = false;
            return true;
        }
    }
    return false;
}

/* The outermost piece of a reading that has the symbol and the start of `like`, or NULL. */
static const Piece *counterpart(const Contrast *contrast, ReadingId reading, const Piece *like) {
    FOR_EACH_PIECE (piece, contrast, reading) {
        if (piece->span.start == like->span.start &&
            node_id_symbol(piece->node) == node_id_symbol(like->node)) {
            return piece;
        }
    }
    return NULL;
}

/* Names a node that the rival ends sooner, passing over the first `skipped`. */
static bool by_length(const Comparison *pair, uint32_t skipped) {
    const Contrast *contrast = pair->contrast;
    FOR_EACH_PIECE (piece, contrast, pair->reading) {
        const Piece *shorter = piece->is_written ? counterpart(contrast, pair->rival, piece) : NULL;
        if (shorter && shorter->leaf_count > 0 && shorter->span.end < piece->span.end &&
            counterpart(contrast, pair->reading, piece) == piece && skipped-- == 0) {
            bool is_one_rule = contrast_rule_of(contrast, shorter) == piece->rule;
            proposal_add(
                pair->heap, pair->proposal,
                (Remedy){REMEDY_LONGEST, piece->rule, is_one_rule ? piece->rule : GLR_NO_RULE, 0});
            pair->proposal->is_sure &=
                piece->span.start == contrast_root(contrast, pair->reading)->span.start;
            return true;
        }
    }
    return false;
}

static bool beat(const Comparison *pair, Approach approach) {
    switch (approach) {
    case APPROACH_PRIORITY:
        return by_priority(pair);
    case APPROACH_TOKENS:
        return by_tokens(pair);
    case APPROACH_PREFER_EVERYWHERE:
    case APPROACH_PREFER:
        return by_preference(pair, REMEDY_PREFER, approach != APPROACH_PREFER);
    case APPROACH_AVOID_EVERYWHERE:
    case APPROACH_AVOID:
        return by_preference(pair, REMEDY_AVOID, approach != APPROACH_AVOID);
    case APPROACH_LONGEST:
    case APPROACH_LONGEST_OTHER:
        return by_length(pair, approach - APPROACH_LONGEST);
    default:
        return by_prohibition(pair, approach - APPROACH_FORBID);
    }
}

bool propose_for_reading(const Explainer *explainer, const Group *group, ReadingId reading,
                         Approach approach, Proposal *proposal) {
    static const Approach fallbacks[] = {APPROACH_PRIORITY, APPROACH_PREFER, APPROACH_LONGEST,
                                         APPROACH_FORBID};
    Comparison pair = {explainer->heap,
                       explainer->dialect,
                       &explainer->contrast,
                       &explainer->cause,
                       group,
                       reading,
                       0,
                       proposal};
    proposal->remedies.count = 0;
    proposal->is_sure = true;
    bool is_used = false;
    for (; pair.rival < pair.contrast->readings.count; pair.rival++) {
        bool is_beaten = pair.rival == reading;
        if (!is_beaten && beat(&pair, approach)) {
            is_used = is_beaten = true;
        }
        for (size_t i = 0; !is_beaten && i < COUNT_OF(fallbacks); i++) {
            is_beaten = beat(&pair, fallbacks[i]);
            proposal->is_sure = false; /* remedies of two kinds may work against each other */
        }
        if (!is_beaten) {
            return false;
        }
    }
    return is_used;
}

/* ---- For cycles ---- */

/* The rule of a step of a loop, if a declaration can name it. */
static RuleId nameable_rule(const glr_forest *forest, LoopStep step) {
    return glr_node_kind_of(forest, step.node) == GLR_NODE_SYMBOL
               ? glr_node_rule(forest, step.node, step.alternative)
               : GLR_NO_RULE;
}

/* A loop must leave some node by another alternative than its first, which is finite. */
static Remedy avoid_loop(const Loop *loop) {
    const glr_forest *forest = loop->forest;
    Remedy remedy = {REMEDY_AVOID, GLR_NO_RULE, GLR_NO_RULE, 0};
    for (uint32_t i = 0; remedy.rule == GLR_NO_RULE && i < loop->steps.count; i++) {
        LoopStep step = loop->steps.items[i];
        RuleId rule = nameable_rule(forest, step);
        remedy.rule = rule == glr_node_rule(forest, step.node, 0) ? GLR_NO_RULE : rule;
    }
    return remedy;
}

/* Forbids an empty sibling of a step if there is one, and else the next step itself. */
static Remedy forbid_loop(const Loop *loop, NodeList *children) {
    const glr_forest *forest = loop->forest;
    const glr_tables *tables = forest->tapes.tables;
    Remedy remedy = {REMEDY_FORBID, GLR_NO_RULE, GLR_NO_RULE, 0};
    for (uint32_t i = 0; i < loop->steps.count; i++) {
        LoopStep step = loop->steps.items[i];
        LoopStep next = loop->steps.items[(i + 1) % loop->steps.count];
        const Node *stored = forest_stored(forest, step.node);
        ReductionId reduction = forest_reduction(forest, step.node, step.alternative);
        if (tables_is_variant(tables, reduction) || glr_rule_number(tables, reduction) == 0) {
            continue;
        }
        uint32_t position = node_shape(stored) == SHAPE_TAIL ? node_payload(stored) : 0;
        children->count = 0;
        forest_add_raw_children(loop->heap, forest, step.node, step.alternative, children);
        bool has_passed_next = false;
        for (uint32_t j = 0; j < children->count; j++) {
            bool is_next = !has_passed_next && children->items[j] == next.node;
            RuleId rule = nameable_rule(forest, is_next ? next : (LoopStep){children->items[j], 0});
            has_passed_next |= is_next;
            if (rule != GLR_NO_RULE && !is_next) {
                return (Remedy){REMEDY_FORBID, reduction, rule, position + j};
            }
            if (rule != GLR_NO_RULE && (remedy.rule == GLR_NO_RULE || next.alternative > 0)) {
                remedy = (Remedy){REMEDY_FORBID, reduction, rule, position + j};
            }
        }
    }
    return remedy;
}

void propose_for_cycles(Heap *heap, const glr_forest *forest, const AmbiguitySites *sites,
                        RemedyKind kind, Proposal *proposal) {
    Loop loop = {.heap = heap_child(heap), .forest = forest};
    NodeList children = {0};
    for (uint32_t i = 0; i < sites->all.count; i++) {
        glr_node node = sites->all.items[i].node;
        if (!loop_has_passed(&loop, node) && loop_find(&loop, node)) {
            Remedy remedy =
                kind == REMEDY_AVOID ? avoid_loop(&loop) : forbid_loop(&loop, &children);
            if (remedy.rule != GLR_NO_RULE) {
                proposal_add(heap, proposal, remedy);
            }
        }
    }
    heap_free(loop.heap);
}
