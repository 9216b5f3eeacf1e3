/* A deterministic automaton over classes of bytes, with DFA_DEAD and DFA_START as in the tables. */
#ifndef GLR_LEXER_DFA_H
#define GLR_LEXER_DFA_H

#include "generator/lexer/nfa.h"

enum {
    BYTE_COUNT = 256,
    MOST_CLASSES = 2 * BYTE_COUNT,
    ACCEPTS_NOTHING = 0
};

typedef struct Dfa {
    Heap *heap;
    uint32_t byte_classes[BYTE_COUNT];
    uint32_t class_count;
    Array(uint32_t) lookahead_classes; /* as in LexerTables */
    Array(DfaStateId) next;            /* [state * class_count + class] */
    Array(InternId) acceptances;       /* for each state, a list in `accepted` */
    Interner accepted;                 /* lists of lexemes, as in LexerTables */
    uint32_t start_count;              /* they are the states from DFA_START on */
    Array(LexemeId) beaten_by; /* one more than a lexeme that took a text from this one, or 0 */
} Dfa;

typedef struct Program {
    Range code; /* in the NFA's */
    LexemeId lexeme;
    uint32_t start; /* which of the start states it belongs to, from 0 */
    bool is_contextual;
} Program;

/* What goes into a DFA. */
typedef struct DfaRequest {
    const Nfa *nfa;
    const Lexeme *lexemes;
    const Program *programs; /* by rising lexeme */
    uint32_t program_count;
    uint32_t start_count;
    size_t most_states;
} DfaRequest;

/* The subset construction, into a child heap of `parent`. NULL if it would take too many states. */
Dfa *dfa_build(Heap *parent, const DfaRequest *request);

/* Merges the states, and then the byte classes, that no text tells apart. */
void dfa_minimize(Dfa *dfa);

#endif
