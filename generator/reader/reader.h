/* The state that the parts of the front end share.
 *
 * A file is read whole into a syntax tree (syntax.h): statements, each a declaration or the rules
 * under one left side. The tree is then lowered to the grammar phase by phase, not in file order.
 * So a name may be used before it is declared, and an error spoils one statement at most. */
#ifndef GLR_READER_READER_H
#define GLR_READER_READER_H

#include "engine/base/assertion.h"
#include "generator/grammar/grammar.h"
#include "generator/reader/words.h"

typedef enum Phase {
    PHASE_IMPORTS, /* read as each file is opened */
    PHASE_SYNTAX,  /* completes the tree with the right sides of rules */
    PHASE_OPTIONS,
    PHASE_TOKENS,
    PHASE_PRECEDENCE,
    PHASE_NONTERMINALS,
    PHASE_ATTRIBUTES, /* all symbols with names are known */
    PHASE_RULES,
    PHASE_INSTANCES,  /* of the rules with parameters */
    PHASE_RULE_NAMES, /* all rules and labels are known */
    PHASE_COUNT
} Phase;

typedef struct Reader Reader;
typedef struct Alternative Alternative;
typedef struct Definition Definition;
typedef struct File File;
typedef struct Templates Templates;

typedef uint32_t FileId; /* in the order in which they are met */
#define NO_FILE UINT32_MAX

/* Lowers the statement, reading what follows `head`. It leaves words that it has no use for. */
typedef void StatementReader(Reader *reader);

typedef struct Statement {
    StatementReader *read;
    Phase phase;
    const Word *head;
    const Word *end;
    Definition *definition; /* NULL for a declaration */
    const Word *section;    /* the last %mode before it in its file, or NULL */
} Statement;

typedef Array(Statement) StatementList;

struct Reader {
    Heap *heap;
    glr_grammar *grammar;
    bool is_amendment;
    Problems problems;
    glr_read_options options;
    StatementList statements;
    Array(File) files;
    Array(FileId) open_files; /* each imports the next */
    uint32_t start_order;     /* of the start symbol so far; the lowest counts */
    Templates *templates;     /* NULL if no rule has parameters */
    /* The statement being read, and the place in it. */
    const Word *head;
    const Word *next;
    const Word *end; /* the first word outside it */
    Definition *definition;
    const Word *section;
    const Word *last_fault;   /* the last word that was out of place */
    Alternative *alternative; /* the one being lowered */
    /* The EBNF helpers made so far, by their rules. */
    Interner shapes;
    SymbolList shape_symbols;
    Interner field_names;
};

#define reader_error(reader, ...) problems_add(&(reader)->problems, GLR_ERROR, __VA_ARGS__)
#define reader_warn(reader, ...) problems_add(&(reader)->problems, GLR_WARNING, __VA_ARGS__)

/* Adds the statements of one file. */
void split_statements(Reader *reader, const Word *words);
void read_statement(Reader *reader, const Statement *statement);
FileId reader_file_of(const Reader *reader, size_t offset);
bool reader_is_antlr(const Reader *reader, const Word *word);
/* Makes `symbol` the start symbol, unless there is one with a better claim. */
void reader_offer_start(Reader *reader, SymbolId symbol, const Word *word, bool is_declared);
/* The word as the whole grammar would spell it: `e#2` in an imported file counts only the rules
 * that this file sees. */
const char *reader_rule_name(Reader *reader, const Word *word);
/* Puts the cursor after the statement's head. */
void reader_enter(Reader *reader, const Statement *statement);

/* ---- Words ---- */

/* The kind of the next word; WORD_END at the end of the statement. */
WordKind reader_peek(const Reader *reader);
/* Takes the next word if it is of that kind; else NULL. */
const Word *reader_accept(Reader *reader, WordKind kind);
/* As reader_accept, but says that `wanted` is missing. */
const Word *reader_expect(Reader *reader, WordKind kind, const char *wanted);
/* Says that `wanted` should come next, unless that follows from the error before. */
void reader_refuse(Reader *reader, const char *wanted);
/* Takes a number, or says that it is missing. */
bool reader_expect_number(Reader *reader, uint32_t *number);
Expectation reader_expect_count(Reader *reader);

bool word_is(const Word *word, const char *text);
/* A copy of a span's text, in the reader's heap. */
const char *reader_string(Reader *reader, glr_span span);
/* The text of a literal, once any fault in it is reported. */
const char *reader_literal(Reader *reader, const Word *word);

/* ---- Symbols ---- */

typedef enum NameKind {
    NAMES_OF_TOKENS = 1 << 0,
    NAMES_OF_NONTERMINALS = 1 << 1,
    NAMES_OF_LABELS = 1 << 2,
    NAMES_OF_SYMBOLS = NAMES_OF_TOKENS | NAMES_OF_NONTERMINALS
} NameKind;

static inline Symbol *reader_symbol(const Reader *reader, SymbolId symbol) {
    return &reader->grammar->symbols.items[symbol];
}

/* Takes the next word if it is a name or a literal; else NULL. */
const Word *reader_accept_symbol(Reader *reader);
/* The symbol that a word names, or GLR_NO_SYMBOL. Literals and `error` exist once mentioned. */
SymbolId reader_find_symbol(Reader *reader, const Word *word);
/* These return GLR_NO_SYMBOL after an error. */
SymbolId reader_use_symbol(Reader *reader, const Word *word, glr_severity if_undefined);
SymbolId reader_declare_token(Reader *reader, const Word *word);
SymbolId reader_declare_nonterminal(Reader *reader, const Word *word);
/* "; did you mean 'NAME'?" with a name of those kinds, or "". */
const char *reader_suggest(Reader *reader, const char *name, uint32_t kinds);
const char *reader_suggest_among(Reader *reader, const char *name, const char *const *names,
                                 size_t count);

#endif
