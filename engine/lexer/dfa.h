/* Steps in the lexer's DFA. */
#ifndef GLR_ENGINE_LEXER_DFA_H
#define GLR_ENGINE_LEXER_DFA_H

#include "engine/tables/tables.h"

enum {
    END_BYTE = 0xFF,      /* is never UTF-8, so it can stand for either end of the text */
    NOT_ASCII_BYTE = 0xC2 /* a look-around takes all such characters alike */
};

/* The first byte of a character like the one that ends with `last`. */
static inline unsigned char byte_for_character(unsigned char last) {
    return last >= 0x80 ? (unsigned char)NOT_ASCII_BYTE : last;
}

static inline DfaStateId dfa_next(const LexerTables *lexer, DfaStateId state, char byte) {
    return lexer->next
        .items[(size_t)state * lexer->class_count + lexer->byte_classes.items[(unsigned char)byte]];
}

/* What a state becomes when a byte of this class lies beside the token. */
static inline DfaStateId dfa_beside(const LexerTables *lexer, DfaStateId state,
                                    uint32_t byte_class) {
    DfaStateId found = lexer->lookahead_classes.count == 0
                           ? (DfaStateId)DFA_DEAD
                           : lexer->next.items[(size_t)state * lexer->class_count +
                                               lexer->lookahead_classes.items[byte_class]];
    return found == DFA_DEAD ? state : found;
}

/* The state that has the matches of `state` at a place in a text. */
static inline DfaStateId dfa_accepting(const LexerTables *lexer, DfaStateId state, const char *text,
                                       size_t at, size_t length) {
    unsigned char next = at < length ? (unsigned char)text[at] : (unsigned char)END_BYTE;
    return lexer->lookahead_classes.count == 0
               ? state
               : dfa_beside(lexer, state, lexer->byte_classes.items[next]);
}

/* What a mode's start is at a place in a text. */
static inline DfaStateId dfa_start(const LexerTables *lexer, DfaStateId start, const char *text,
                                   size_t at) {
    unsigned char last =
        at > 0 ? byte_for_character((unsigned char)text[at - 1]) : (unsigned char)END_BYTE;
    return lexer->lookahead_classes.count == 0
               ? start
               : dfa_beside(lexer, start, lexer->byte_classes.items[last]);
}

#endif
