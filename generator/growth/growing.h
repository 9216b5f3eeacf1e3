/* A grammar that changes while it is in use, with tables that are never built in full.
 *
 * The parser asks for one cell at a time: the actions of one state on one symbol (cells.c). A state
 * is a set of prefixes, made when first reached, and it stays valid whatever rules come and go.
 * Only what it predicts is worked out again, and only if a change touched that. So neither adding
 * an operator nor parsing with it costs by the other operators in scope.
 *
 * The functions here fail the heap. The public ones wrap them in growing_run. */
#ifndef GLR_GROWTH_GROWING_H
#define GLR_GROWTH_GROWING_H

#include "generator/automata/precedence.h"
#include "generator/growth/follow.h"
#include "generator/growth/ordering.h"
#include "generator/growth/prefixes.h"
#include "generator/growth/vocabulary.h"

/* How much there was of everything that a scope takes back. */
typedef struct GrowthMark {
    uint32_t rules;
    uint32_t patterns;
    uint32_t hidden_rules;
    uint32_t ordering_steps;
} GrowthMark;

typedef struct GrownRule {
    LevelId level;
    bool is_hidden; /* it is never reduced */
    /* For the priority filter. */
    uint32_t roles;
    RuleId peer;
    Generation as_of;
} GrownRule;

typedef struct GrownState {
    SetId predicted;  /* nonterminals */
    Generation as_of; /* 0 until that is first needed */
} GrownState;

/* Beside `max(x, y)`, a comma may follow any term, so SLR would reduce all of `a , b , c` at each
 * one. In a signature a state therefore knows the prefixes that wait around its phrases, much as an
 * LR(1) state knows its lookaheads. */
typedef struct Enclosure {
    SetId of_operand; /* for the prefix that is just a term */
    SetId of_others;
} Enclosure;

typedef struct Cells {
    Interner kernels; /* rising prefixes and an Enclosure, by state */
    Array(GrownState) states;
    SetPool *sets;
    SymbolList predicted;
    Array(bool) is_predicted;
    PrefixList kernel;
    PrefixList target;
    Enclosure enclosure; /* of `kernel` */
    Enclosure target_enclosure;
    Conflict actions; /* of the cell being filled */
    ItemTable *items; /* item r is the complete item of rule r */
} Cells;

/* What the typing is sure to refuse, so that cells can leave it out as they do for priorities. The
 * two are asked as relation_may_end and relation_may_start_last are. */
typedef struct Foresight {
    void *context;
    bool (*may_end)(void *context, RuleId inner, RuleId parent, uint32_t position);
    bool (*may_start_last)(void *context, RuleId left_open, RuleId right_open);
} Foresight;

struct glr_growing {
    Heap *heap;         /* owns this struct and all that it points to */
    glr_status failure; /* once it is set, a change may be half made */
    glr_grammar *grammar;
    glr_tables *tables;
    uint64_t flags;              /* glr_tables_flag values */
    SymbolId first_added_symbol; /* literals before it are always in the DFA */
    Array(GrownRule) rules;
    RuleList hidden_rules;
    Array(GrowthMark) scopes;
    Interner labels;
    Array(StringId) label_strings;
    Array(bool) was_useful; /* by symbol, at the last analysis */
    bool needs_analysis;
    bool needs_lexer;
    /* Every operator then associates to the left with every other, and nothing is forbidden. That
     * tells cheaply whether a text has any bracketing at all. */
    bool is_flat;
    /* As in a signature: fuzzy patterns win ties with the others, and `s : s` is a conversion. */
    bool is_mixfix;
    Foresight foresight; /* zeroed if there is none */
    Prefixes prefixes;
    Follow follow;
    Vocabulary vocabulary;
    Ordering ordering;
    PriorityRelation relation;
    Interner peer_kinds;
    RuleList peers; /* by kind */
    Generation peers_as_of;
    Cells cells;
};

/* Takes over `grammar`, which is valid and lives in `heap` or a child of it. */
glr_growing *growing_new(Heap *heap, glr_grammar *grammar, uint64_t flags);
/* Runs a task that may fail the heap. After a lack of memory it runs no more. */
glr_status growing_run(glr_growing *growing, void (*task)(void *context), void *context);

/* Symbols stay for ever, and are found again by name. */
SymbolId growing_literal(glr_growing *growing, const char *text);
SymbolId growing_symbol(glr_growing *growing, const char *name, uint32_t flags);
/* The pattern must be valid. */
void growing_add_pattern(glr_growing *growing, SymbolId token, const char *text, uint32_t flags);
RuleId growing_add_rule(glr_growing *growing, SymbolId left, const SymbolList *right,
                        const char *label, LevelId level);
void growing_hide_rule(glr_growing *growing, RuleId rule);
/* The ordering, for a change that the tables are to follow. */
Ordering *growing_change_ordering(glr_growing *growing);
void growing_set_flat(glr_growing *growing, bool is_flat);

GrowthMark growing_mark(const glr_growing *growing);
void growing_go_back(glr_growing *growing, GrowthMark mark);

/* Makes the start state, and has the tables ask for their cells. */
void cells_start(glr_growing *growing);

#endif
