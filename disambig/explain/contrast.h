/* The readings of one node, side by side.
 *
 * Each reading is the top of a tree, cut off at the nodes that all readings share. So its pieces
 * are exactly what is in dispute, and its leaves are the same as those of the others, but for words
 * that are read as different tokens. Pieces are stored in prefix order, a reading after another. */
#ifndef GLR_EXPLAIN_CONTRAST_H
#define GLR_EXPLAIN_CONTRAST_H

#include "disambig/explain/ambiguity_sites.h"
#include "engine/base/agenda.h"

enum {
    MOST_READINGS = 12
};

typedef uint32_t PieceId;
typedef uint32_t ReadingId;

#define NO_PIECE UINT32_MAX
#define NO_POSITION UINT32_MAX

typedef struct Piece {
    glr_node node;
    glr_span span;
    /* The rule that was reduced, which may be a helper's; GLR_NO_RULE for a leaf. */
    RuleId rule;
    bool is_written; /* it is no leaf, and its rule is one that the author wrote */
    PieceId parent;
    PieceId end;       /* the first piece that is not beneath it */
    uint32_t position; /* in the parent's rule; NO_POSITION where rules were bypassed */
    uint32_t child_count;
    uint32_t leaf_count; /* of those that are not empty */
} Piece;

typedef struct Reading {
    uint32_t alternative;
    PieceId root;
    PieceId head; /* the end of the chain of one-symbol rules that starts at the root */
    Range leaves; /* those that are not empty */
} Reading;

/* A piece while the readings grow. */
typedef struct Draft {
    glr_node node;
    ReadingId reading;
    uint32_t position;
    RuleId rule;
    Range children;
    PieceId parent;
} Draft;

/* Start one as `{.heap = heap, .forest = forest}`, and reuse it. */
typedef struct Contrast {
    Heap *heap;
    const glr_forest *forest;
    Site site;
    Array(Reading) readings;
    Array(Piece) pieces;
    Array(PieceId) leaves;
    uint32_t aligned; /* so many leaves, from the first, have the same spans in all readings */
    bool has_more_readings;
    bool is_cut_off; /* the readings differ in so much that some leaves are not shared */

    Array(Draft) drafts;
    uint32_t sizes[MOST_READINGS]; /* the drafts of each */
    Agenda unopened;
    Array(uint32_t) batch;
    Array(uint32_t) picks; /* an alternative for a node, and for each of its tails */
    Array(uint32_t) limits;
    NodeList children;
} Contrast;

/* Returns false, with no readings, if the site is not an innermost one: if there is another in
 * the part where its readings differ. */
bool contrast_make(Contrast *contrast, Site site);

static inline const Piece *contrast_piece(const Contrast *contrast, PieceId id) {
    return &contrast->pieces.items[id];
}

static inline const Piece *contrast_root(const Contrast *contrast, ReadingId reading) {
    return contrast_piece(contrast, contrast->readings.items[reading].root);
}

static inline const Piece *contrast_head(const Contrast *contrast, ReadingId reading) {
    return contrast_piece(contrast, contrast->readings.items[reading].head);
}

static inline const Piece *contrast_leaf(const Contrast *contrast, ReadingId reading,
                                         uint32_t index) {
    uint32_t first = contrast->readings.items[reading].leaves.first;
    return contrast_piece(contrast, contrast->leaves.items[first + index]);
}

/* NULL for a root. */
static inline const Piece *contrast_parent(const Contrast *contrast, const Piece *piece) {
    return piece->parent == NO_PIECE ? NULL : contrast_piece(contrast, piece->parent);
}

/* The lowest written piece that holds more than the leaf, else the head. */
const Piece *contrast_owner(const Contrast *contrast, ReadingId reading, uint32_t leaf);
/* The lowest written piece that holds the leaf and no more, or NULL. */
const Piece *contrast_role(const Contrast *contrast, ReadingId reading, uint32_t leaf);
/* The written rule that a piece is or stands in; GLR_NO_RULE for a leaf, or where there is none. */
RuleId contrast_written_rule(const Contrast *contrast, const Piece *piece);
/* The rule of a piece, or the only one of a leaf. GLR_NO_RULE if there is none. */
RuleId contrast_rule_of(const Contrast *contrast, const Piece *piece);
/* Whether some reading has the rule at its root. */
bool contrast_starts_with(const Contrast *contrast, RuleId rule);
bool contrast_uses(const Contrast *contrast, ReadingId reading, RuleId rule);
/* Whether `rule` is reduced anywhere beneath `piece`. */
bool contrast_has_below(const Contrast *contrast, const Piece *piece, RuleId rule);

/* The first or the last token of a node that is not empty. */
glr_node outer_token(Heap *heap, const glr_forest *forest, glr_node node, bool last);

static inline int spans_compare(glr_span a, glr_span b) {
    return a.start != b.start ? (a.start > b.start) - (a.start < b.start)
                              : (a.end > b.end) - (a.end < b.end);
}

static inline bool spans_are_equal(glr_span a, glr_span b) {
    return spans_compare(a, b) == 0;
}

#define FOR_EACH_PIECE(piece, contrast, reading)                                                   \
    for (const Piece *piece = contrast_root(contrast, reading),                                    \
                     *piece##_end = (contrast)->pieces.items + piece->end;                         \
         piece < piece##_end; piece++)

#endif
