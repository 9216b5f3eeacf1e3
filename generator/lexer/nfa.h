/* Lexemes as programs for a nondeterministic automaton whose choices are ordered, as PCRE2 would
 * try them. Each lexeme has one run of instructions, which ends in its only ACCEPT or ANNOUNCE.
 * Jumps are relative, so a piece of a program may be moved or copied. */
#ifndef GLR_LEXER_NFA_H
#define GLR_LEXER_NFA_H

#include "engine/lexer/dfa.h"
#include "generator/grammar/grammar.h"
#include "generator/lexer/atoms.h"

typedef uint32_t InstructionId;

typedef enum Operation {
    CONSUME,     /* one character of `trie` */
    JUMP,        /* by `offset` */
    PREFER_NEXT, /* goes on, or failing that jumps */
    PREFER_JUMP, /* jumps, or failing that goes on */
    /* These two enclose the body of a loop that can match nothing. PCRE2 ends such a loop after a
     * round that consumed nothing, so END_ROUND then skips the choice that follows it. */
    BEGIN_ROUND,
    END_ROUND,
    /* A thread that has passed this is cut once an earlier thread of its lexeme accepts. PCRE2
     * cuts them all, and ANTLR only those that have come to a lazy repeat. */
    BECOME_CUTTABLE,
    TAKE_RETURN, /* a carriage return, of `trie`, or nothing; always nothing at the start of a token
                  */
    /* These look at the next character or the last, and `trie` is a set that one byte decides. */
    IF_BEFORE,
    UNLESS_BEFORE,
    IF_AFTER,
    UNLESS_AFTER,
    IF_BOUNDARY, /* just one of the two is in the set */
    UNLESS_BOUNDARY,
    ANNOUNCE, /* that PCRE2 may match `lexeme`; all its threads end */
    ACCEPT    /* `lexeme` */
} Operation;

enum {
    DEEPEST_ROUND = 30 /* so that a word has a bit for each number of open rounds */
};

typedef struct Instruction {
    Operation operation;
    union {
        TrieId trie;
        int32_t offset;
        LexemeId lexeme;
    };
} Instruction;

/* Start one as `{.heap = heap, .atoms.heap = heap, .grammar = grammar}`. */
typedef struct Nfa {
    Heap *heap;
    Array(Instruction) code;
    Atoms atoms;
    const glr_grammar *grammar; /* which has the pieces */
    bool matches_end;
} Nfa;

static inline bool looks_around(Instruction instruction) {
    return instruction.operation >= IF_BEFORE && instruction.operation <= UNLESS_BOUNDARY;
}

#define TOO_LARGE_FOR_DFA "too many states"

/* Appends a literal's program, given its PatternFlag values. False, with nothing appended, if it is
 * not UTF-8. */
bool nfa_add_literal(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t flags);
/* Appends a pattern's program and returns NULL, or else says why PCRE2 must match it. The program,
 * if there is one, then announces each text that the pattern may match, and more. */
const char *nfa_add_pattern(Nfa *nfa, LexemeId lexeme, const Pattern *pattern);

#endif
