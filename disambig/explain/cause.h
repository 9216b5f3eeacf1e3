/* Why readings differ, in terms that do not depend on the place, so that repeats can be grouped. */
#ifndef GLR_EXPLAIN_CAUSE_H
#define GLR_EXPLAIN_CAUSE_H

#include "disambig/explain/operator_conflict.h"
#include "engine/base/interner.h"

#include <glr/disambig.h>

#define NO_LEAF UINT32_MAX

typedef Array(uint32_t) NumberList;

typedef struct Cause {
    glr_ambiguity_kind kind;
    OperatorConflict conflict; /* for associativity, priority and dangling else */
    uint32_t pivot;            /* a leaf that the readings give to different rules */
    uint32_t word;             /* the first leaf that they take for different things by itself */
} Cause;

Cause cause_find(const Contrast *contrast, bool has_types);
/* The piece that best tells one reading from the others. */
const Piece *cause_witness(const Contrast *contrast, const Cause *cause, ReadingId reading);
/* A number that a reading shares with its counterparts at the other places with this cause. */
uint32_t cause_side(const Contrast *contrast, const Cause *cause, ReadingId reading);
/* A cache, which starts zeroed. */
typedef struct Overloads {
    Interner labels;
    NumberList by_label;
    NumberList first; /* by rule */
} Overloads;

/* Sets `key` to numbers that are equal for places with one cause, in any input. */
void cause_key(const Contrast *contrast, const Cause *cause, Overloads *overloads, NumberList *key);
/* Whether every reading has a piece or a leaf with this span. */
bool cause_shares_span(const Contrast *contrast, glr_span span);

/* Keeps a short list sorted and without repeats. */
void number_list_include(Heap *heap, NumberList *list, uint32_t number);

/* Whether it is the helper of a * or a +. */
bool symbol_is_repetition(const glr_tables *tables, SymbolId symbol);

#endif
