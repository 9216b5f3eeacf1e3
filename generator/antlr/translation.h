/* What the parts of the ANTLR reader share. */
#ifndef GLR_ANTLR_TRANSLATION_H
#define GLR_ANTLR_TRANSLATION_H

#include <string.h>

#include "engine/text/utf8.h"
#include "generator/antlr/antlr.h"

typedef enum G4Kind {
    G4_END,
    G4_NAME,
    G4_NUMBER,
    G4_STRING,
    G4_BRACKETS, /* a set of characters, or arguments in the target language */
    G4_ACTION,
    G4_MARK /* punctuation, and `options {` and its like, whose text is the keyword */
} G4Kind;

typedef struct G4Token {
    G4Kind kind;
    glr_span span;
    const char *text; /* without its delimiters */
} G4Token;

/* Splits a file. The last token is G4_END. */
const G4Token *g4_scan(Reader *reader, glr_span file);

static inline bool g4_is(const G4Token *token, const char *text) {
    return (token->kind == G4_MARK || token->kind == G4_NAME) && strcmp(token->text, text) == 0;
}

static inline bool g4_is_mark(const G4Token *token, const char *text) {
    return token->kind == G4_MARK && g4_is(token, text);
}

bool g4_names_token(Reader *reader, const char *name);

typedef struct G4Rule {
    const G4Token *name;
    const G4Token *body; /* up to its semicolon */
    const G4Token *end;
    const G4Token *mode; /* NULL for the default */
    bool is_lexical;
    bool is_fragment;
    bool is_caseless;
    bool is_known;        /* its file has been read before, so it is not written again */
    bool is_used;         /* by another rule of its kind */
    const G4Token *alias; /* the literal by which the parser may name it */
} G4Rule;

typedef struct Translation {
    Reader *reader;
    Heap *heap;
    Interner rule_names;
    Array(G4Rule) rules; /* beside `rule_names`; the first of a name overrides those it imports */
    Array(const G4Token *) declared_tokens;

    Array(const G4Token *)
        vocabulary; /* all that the wildcard matches: names, and literals with none */
    Interner in_vocabulary;
    bool is_caseless;

    const G4Token *first_code;
    WordList words;
} Translation;

/* NULL if there is none. */
G4Rule *g4_rule_named(const Translation *translation, const char *name);
void g4_note_code(Translation *translation, const G4Token *code);
/* Reports that `wanted` should stand in the token's place. */
void g4_refuse(Translation *translation, const G4Token *token, const char *wanted);
/* Steps over `<name=value, ...>`, if that is next. */
const G4Token *g4_skip_element_options(const G4Token *at);

/* Returns the word, which is valid until the next. */
Word *g4_emit(Translation *translation, WordKind kind, const char *text, glr_span span);
Word *g4_emit_literal(Translation *translation, const G4Token *string);

/* ---- Characters ---- */

/* Decodes the character or escape at `*at`, within `token`, and moves past it. */
CodePoint g4_take_character(Translation *translation, const G4Token *token, const char **at);
/* NULL if it is empty, or holds a NUL or half a surrogate pair. */
const char *g4_literal_text(Translation *translation, const G4Token *string);
/* Each adds to a pattern; the last two within its square brackets. */
void g4_add_string(Translation *translation, const G4Token *string, Text *pattern);
void g4_add_range(Text *pattern, CodePoint first, CodePoint last);
void g4_add_set(Translation *translation, const G4Token *set, Text *pattern);

/* ---- Rules ---- */

void g4_write_lexer_rules(Translation *translation);
void g4_write_parser_rules(Translation *translation, glr_span file);

#endif
