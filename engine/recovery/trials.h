/* Trial parses, which leave the real one as it was.
 *
 * They run on the real stack graph and its frontier, but build no nodes, run no actions and only
 * ever add vertices. So any earlier trial can be taken up again, and splits, fuzzy tokens,
 * priorities and types work as they do in earnest. */
#ifndef GLR_RECOVERY_TRIALS_H
#define GLR_RECOVERY_TRIALS_H

#include "engine/parser/parser.h"

/* A count of tokens tried and reductions made. A reduction that fans out counts as several. */
typedef int64_t Fuel;

/* Numbers stacks by their states, tags and edges: those that share one have the same future. */
typedef uint32_t ShapeId;

/* All the stacks after some tokens, and the place in the text. */
typedef struct Trial {
    Range tops;
    ShapeId shape;
    uint32_t reductions; /* made since the real parse */
    Checkpoint at;
} Trial;

typedef enum Verdict {
    VERDICT_REFUSED,
    VERDICT_SHIFTED,
    VERDICT_ACCEPTED
} Verdict;

/* How much of the stack graph is in use. */
typedef struct StackMark {
    uint32_t vertices;
    uint32_t edges;
} StackMark;

typedef struct Trials {
    Heap *heap;
    glr_parser *parser;
    Fuel fuel;
    Fuel floor; /* at which the token in hand is given up */
    uint64_t edges_paid_for;
    bool must_shift;
    Stack real;
    Run real_run;
    Interner known_shapes;
    Array(ShapeId) shapes; /* of the vertices past the real ones */
    Array(uint64_t) key;
    Interner checkpoints;        /* that have been read from, as many trials read the same text */
    Array(Lookahead) lookaheads; /* beside them */
} Trials;

/* Gives the real parse as a trial. The parser can do nothing else until trials_end. */
Trial trials_begin(Trials *trials, Heap *heap, glr_parser *parser, Fuel fuel);
void trials_end(Trials *trials);

/* The next token of the text. */
Lookahead trials_read(Trials *trials, Trial trial);
/* Moves `trial` past a token, if that is shifted. A token that would burn more than half of the
 * fuel that is left counts as refused. */
Verdict trials_feed(Trials *trials, Trial *trial, Lookahead next);
/* The same, for a token that the text lacks. */
Verdict trials_insert(Trials *trials, Trial *trial, SymbolId symbol);

/* Shifts the end of input, even where it could be accepted. */
bool trials_shift_end(Trials *trials, Trial *trial, Token end);
StackMark trials_mark(const Trials *trials);
/* Forgets the trials that were made since. */
void trials_rewind(Trials *trials, StackMark mark);

#endif
