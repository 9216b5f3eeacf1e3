/* The words of a grammar file: its own tokens, called so to keep them apart from the tokens that
 * it declares. A word's kind never depends on where it stands, so the file is split once. */
#ifndef GLR_READER_WORDS_H
#define GLR_READER_WORDS_H

#include "generator/reader/problems.h"

typedef enum WordKind {
    WORD_END,
    WORD_INVALID, /* already reported */
    WORD_NAME,
    WORD_RULE_HEAD, /* a name before a colon, or before its parameters and a colon */
    WORD_NTH_RULE,  /* expr#3 */
    WORD_NUMBER,
    WORD_LITERAL, /* 'a', "a" or _("a") */
    WORD_PATTERN, /* with its flags */
    WORD_DIRECTIVE,
    WORD_TAG,       /* <type> */
    WORD_REFERENCE, /* [name] */
    WORD_CODE,      /* {...} */
    WORD_PREDICATE, /* %?{...} */
    WORD_PROLOGUE,  /* %{...%} */
    WORD_SEPARATOR, /* the first %% */
    WORD_EPILOGUE,  /* the second %% and all after it */
    WORD_ARROW,
    WORD_COLON,
    WORD_SEMICOLON,
    WORD_BAR,
    WORD_OPEN,
    WORD_CLOSE,
    WORD_QUESTION,
    WORD_STAR,
    WORD_PLUS,
    WORD_GREATER,
    WORD_EQUALS
} WordKind;

typedef struct Word {
    WordKind kind;
    glr_span span;
    glr_span content;  /* between its delimiters, if it has any */
    const char *text;  /* the content; for a literal, the UTF-8 text that it stands for */
    const char *flags; /* of a pattern */
    bool is_alias;     /* though it is in single quotes */
    bool is_lazy;      /* of ?, * and +: %ordered would rather stop */
                       /* A bad escape, which matters only if the literal is used as a token. */
    const char *fault;
    glr_span fault_span;
} Word;

typedef Array(Word) WordList;

/* Splits one file of `text`, which has a NUL after it. The last word is WORD_END. */
WordList words_split(Heap *heap, const char *text, glr_span file, Problems *problems);
/* Sets the text of a literal. Bytes that are not UTF-8 count as Latin-1. */
void words_decode_literal(Heap *heap, const char *source, Word *literal);

#endif
