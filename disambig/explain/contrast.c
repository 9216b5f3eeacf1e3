#include "disambig/explain/contrast.h"

enum {
    /* A reading is cut off after about this many, which bounds the cost of each place. */
    MOST_PIECES = 256
};

_Static_assert(MOST_READINGS < 32, "sets of readings are words");

static bool is_tail(const glr_forest *forest, glr_node node) {
    return node_shape(forest_stored(forest, node)) == SHAPE_TAIL;
}

/* The tape is in postfix order, so this opens every node before any beneath it. */
static Cost turn_of(const glr_forest *forest, glr_node node) {
    return ~(node_id_ref(node) * 2 + (node != forest_node_at(forest, node_id_ref(node))));
}

/* Lists the children that `picks` leads to, with the tails spliced in. It extends `picks` with
 * zeros as needed, and sets `limits` to how many alternatives there are for each pick. */
static void list_children(Contrast *contrast, glr_node node) {
    contrast->children.count = contrast->limits.count = 0;
    for (;;) {
        uint32_t depth = contrast->limits.count;
        uint32_t limit = (uint32_t)glr_node_alternative_count(contrast->forest, node);
        array_push(contrast->heap, &contrast->limits, limit);
        array_fill_to(contrast->heap, &contrast->picks, depth + 1);
        forest_add_raw_children(contrast->heap, contrast->forest, node,
                                contrast->picks.items[depth], &contrast->children);
        if (contrast->children.count == 0 ||
            !is_tail(contrast->forest, array_last(&contrast->children))) {
            return;
        }
        node = array_pop(&contrast->children);
    }
}

/* Advances `picks` like an odometer. False after the last derivation. */
static bool pick_next(Contrast *contrast) {
    while (contrast->picks.count > 0) {
        if (++array_last(&contrast->picks) < contrast->limits.items[contrast->picks.count - 1]) {
            return true;
        }
        contrast->picks.count--;
    }
    return false;
}

static void open_draft(Contrast *contrast, uint32_t id) {
    const glr_forest *forest = contrast->forest;
    const glr_tables *tables = forest->tapes.tables;
    Draft draft = contrast->drafts.items[id];
    list_children(contrast, draft.node);
    ReductionId reduction = forest_reduction(forest, draft.node, contrast->picks.items[0]);
    draft.rule = tables->reductions.items[reduction].rule;
    draft.children = (Range){contrast->drafts.count, contrast->children.count};
    contrast->drafts.items[id] = draft;
    contrast->sizes[draft.reading] += draft.children.count;
    for (uint32_t i = 0; i < contrast->children.count; i++) {
        glr_node child = contrast->children.items[i];
        if (glr_node_kind_of(forest, child) != GLR_NODE_TOKEN) {
            agenda_add(contrast->heap, &contrast->unopened, turn_of(forest, child),
                       contrast->drafts.count);
        }
        uint32_t position = tables_is_variant(tables, reduction) ? NO_POSITION : i;
        array_push(contrast->heap, &contrast->drafts,
                   (Draft){child, draft.reading, position, .rule = GLR_NO_RULE});
    }
}

static void start_readings(Contrast *contrast) {
    contrast->picks.count = 0;
    do {
        Draft root = {contrast->site.node, contrast->readings.count, .parent = NO_PIECE};
        array_push(contrast->heap, &contrast->drafts, root);
        uint32_t id = contrast->drafts.count - 1;
        ASSERT(root.reading < MOST_READINGS);
        contrast->sizes[root.reading] = 0;
        open_draft(contrast, id);
        Reading reading = {.alternative = contrast->picks.items[0], .root = id};
        array_push(contrast->heap, &contrast->readings, reading);
        contrast->has_more_readings = pick_next(contrast);
    } while (contrast->has_more_readings && contrast->readings.count < MOST_READINGS);
}

static bool is_in_all_readings(const Contrast *contrast, glr_node node) {
    uint32_t readings = 0;
    for (uint32_t i = 0; i < contrast->batch.count; i++) {
        const Draft *draft = &contrast->drafts.items[contrast->batch.items[i]];
        readings |= draft->node == node ? 1U << draft->reading : 0;
    }
    return readings == (1U << contrast->readings.count) - 1;
}

/* Returns false if the draft turns out to be a site, or may hide one. */
static bool open_disputed(Contrast *contrast, uint32_t id) {
    if (contrast->sizes[contrast->drafts.items[id].reading] > MOST_PIECES) {
        contrast->is_cut_off = true;
        return !glr_node_has_ambiguity(contrast->forest, contrast->drafts.items[id].node);
    }
    contrast->picks.count = 0;
    open_draft(contrast, id);
    return !pick_next(contrast);
}

static bool grow_readings(Contrast *contrast) {
    Agenda *unopened = &contrast->unopened;
    while (unopened->count > 0) {
        Cost turn = unopened->items[0].cost;
        contrast->batch.count = 0;
        while (unopened->count > 0 && unopened->items[0].cost == turn) {
            uint32_t id = agenda_take(unopened).id;
            array_push(contrast->heap, &contrast->batch, id);
        }
        for (uint32_t i = 0; i < contrast->batch.count; i++) {
            uint32_t id = contrast->batch.items[i];
            if (!is_in_all_readings(contrast, contrast->drafts.items[id].node) &&
                !open_disputed(contrast, id)) {
                return false;
            }
        }
    }
    return true;
}

static void add_piece(Contrast *contrast, Draft draft) {
    const glr_forest *forest = contrast->forest;
    PieceId id = contrast->pieces.count;
    Piece piece = {.node = draft.node,
                   .span = glr_node_span(forest, draft.node),
                   .rule = draft.rule,
                   .is_written = draft.rule != GLR_NO_RULE &&
                                 glr_rule_number(forest->tapes.tables, draft.rule) > 0,
                   .parent = draft.parent,
                   .end = id + 1,
                   .position = draft.position,
                   .child_count = draft.children.count};
    if (draft.rule == GLR_NO_RULE && piece.span.start < piece.span.end) {
        piece.leaf_count = 1;
        array_push(contrast->heap, &contrast->leaves, id);
    }
    array_push(contrast->heap, &contrast->pieces, piece);
    for (uint32_t i = draft.children.count; i > 0; i--) {
        contrast->drafts.items[draft.children.first + i - 1].parent = id;
        array_push(contrast->heap, &contrast->batch, draft.children.first + i - 1);
    }
}

/* Turns a reading's drafts into pieces. */
static void lay_out(Contrast *contrast, Reading *reading) {
    contrast->batch.count = 0;
    array_push(contrast->heap, &contrast->batch, reading->root);
    reading->root = contrast->pieces.count;
    reading->leaves.first = contrast->leaves.count;
    while (contrast->batch.count > 0) {
        add_piece(contrast, contrast->drafts.items[array_pop(&contrast->batch)]);
    }
    reading->leaves.count = contrast->leaves.count - reading->leaves.first;
    Piece *pieces = contrast->pieces.items;
    for (PieceId id = contrast->pieces.count - 1; id > reading->root; id--) {
        Piece *parent = &pieces[pieces[id].parent];
        parent->leaf_count += pieces[id].leaf_count;
        parent->end = pieces[id].end > parent->end ? pieces[id].end : parent->end;
    }
    reading->head = reading->root;
    for (PieceId id = reading->root; pieces[id].child_count == 1; id++) {
        reading->head = pieces[id + 1].is_written ? id + 1 : reading->head;
    }
}

static bool leaves_align(const Contrast *contrast, uint32_t leaf) {
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        if (leaf >= contrast->readings.items[reading].leaves.count ||
            !spans_are_equal(contrast_leaf(contrast, reading, leaf)->span,
                             contrast_leaf(contrast, 0, leaf)->span)) {
            return false;
        }
    }
    return true;
}

bool contrast_make(Contrast *contrast, Site site) {
    contrast->site = site;
    contrast->is_cut_off = false;
    contrast->readings.count = contrast->pieces.count = contrast->leaves.count = 0;
    contrast->drafts.count = contrast->unopened.count = contrast->aligned = 0;
    start_readings(contrast);
    if (contrast->readings.count < 2 || !grow_readings(contrast)) {
        contrast->readings.count = 0;
        return false;
    }
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        lay_out(contrast, &contrast->readings.items[reading]);
    }
    while (leaves_align(contrast, contrast->aligned)) {
        contrast->aligned++;
    }
    return true;
}

const Piece *contrast_owner(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    const Piece *piece = contrast_leaf(contrast, reading, leaf);
    while (piece && (!piece->is_written || piece->leaf_count == 1)) {
        piece = contrast_parent(contrast, piece);
    }
    return piece ? piece : contrast_head(contrast, reading);
}

const Piece *contrast_role(const Contrast *contrast, ReadingId reading, uint32_t leaf) {
    const Piece *piece = contrast_leaf(contrast, reading, leaf);
    while (piece && !piece->is_written) {
        piece = contrast_parent(contrast, piece);
    }
    return piece && piece->leaf_count == 1 ? piece : NULL;
}

RuleId contrast_written_rule(const Contrast *contrast, const Piece *piece) {
    if (piece->rule == GLR_NO_RULE) {
        return GLR_NO_RULE;
    }
    while (piece && !piece->is_written) {
        piece = contrast_parent(contrast, piece);
    }
    return piece ? piece->rule : contrast->site.host;
}

RuleId contrast_rule_of(const Contrast *contrast, const Piece *piece) {
    const glr_forest *forest = contrast->forest;
    bool has_one = piece->rule == GLR_NO_RULE &&
                   glr_node_kind_of(forest, piece->node) == GLR_NODE_SYMBOL &&
                   glr_node_alternative_count(forest, piece->node) == 1;
    return has_one ? glr_node_rule(forest, piece->node, 0) : piece->rule;
}

bool contrast_has_below(const Contrast *contrast, const Piece *piece, RuleId rule) {
    for (const Piece *end = contrast_piece(contrast, 0) + piece->end; ++piece < end;) {
        if (piece->rule == rule) {
            return true;
        }
    }
    return false;
}

bool contrast_starts_with(const Contrast *contrast, RuleId rule) {
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        if (contrast_root(contrast, reading)->rule == rule) {
            return true;
        }
    }
    return false;
}

bool contrast_uses(const Contrast *contrast, ReadingId reading, RuleId rule) {
    const Piece *root = contrast_root(contrast, reading);
    return root->rule == rule || contrast_has_below(contrast, root, rule);
}

glr_node outer_token(Heap *heap, const glr_forest *forest, glr_node node, bool last) {
    NodeList children = {0};
    while (glr_node_kind_of(forest, node) != GLR_NODE_TOKEN) {
        children.count = 0;
        forest_add_raw_children(heap, forest, node, 0, &children);
        for (uint32_t i = 0; i < children.count; i++) {
            glr_node child = children.items[last ? i : children.count - 1 - i];
            glr_span span = glr_node_span(forest, child);
            node = span.start < span.end || i == 0 ? child : node;
        }
        if (children.count == 0) {
            break;
        }
    }
    array_release(heap, &children);
    return node;
}
