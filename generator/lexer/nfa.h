/* Lexemes as programs for a nondeterministic automaton whose choices are ordered, as PCRE2 would
 * try them. Each lexeme has one run of instructions, which ends in its only ACCEPT. Jumps are
 * relative, so a piece of a program may be moved or copied. */
#ifndef GLR_LEXER_NFA_H
#define GLR_LEXER_NFA_H

#include "engine/tables/tables.h"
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
    ACCEPT /* `lexeme` */
} Operation;

enum {
    DEEPEST_GROUP = 30 /* so that a word has a bit for each number of open rounds */
};

typedef struct Instruction {
    Operation operation;
    union {
        TrieId trie;
        int32_t offset;
        LexemeId lexeme;
    };
} Instruction;

/* Start one as `{.heap = heap, .atoms.heap = heap}`. */
typedef struct Nfa {
    Heap *heap;
    Array(Instruction) code;
    Atoms atoms;
} Nfa;

/* Each appends a lexeme's program, given PCRE2's options. They return false and append nothing
 * for a literal that is not UTF-8, and for a pattern that is not regular or is too large. */
bool nfa_add_literal(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t options);
bool nfa_add_pattern(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t options);

#endif
