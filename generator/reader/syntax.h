/* The syntax tree of rules, in which nothing has been looked up yet.
 *
 * An alternative is a tree kept in two arrays: a sequence is a run of terms, and a term that is a
 * group is a run of sequences. `x*` is a group around x. Lowering works on a copy, which gets the
 * symbols, so that one alternative can be lowered several times. */
#ifndef GLR_READER_SYNTAX_H
#define GLR_READER_SYNTAX_H

#include "generator/reader/reader.h"

typedef uint32_t TermId;
typedef uint32_t MentionId; /* from 1; 0 for none */

typedef struct Template Template;

enum {
    LONGEST_NAME = 72 /* of a helper or an instance; the rest is cut off */
};

/* A name or a literal. They are looked up in the order of the text, which numbers the symbols. A
 * use of a rule with parameters comes after its arguments. */
typedef struct Mention {
    const Word *word;
    bool is_after_prec;
    uint32_t parameter; /* from 1; 0 if it is none */
    Template *template; /* NULL unless it is a use */
} Mention;

typedef enum TermKind {
    TERM_SYMBOL,
    TERM_ACTION,
    TERM_GROUP
} TermKind;

typedef struct Term {
    TermKind kind;
    MentionId mention;
    glr_span span;
    glr_span name;
    glr_span type; /* of an action */
    Range sequences;
    bool is_optional;
    bool is_repeated;
    bool is_lazy;
    bool is_nullable; /* by its EBNF alone */
    /* Set by lowering. */
    bool starts_like_next;
    SymbolId symbol;
} Term;

typedef struct Sequence {
    Range terms;
    MentionId prec;
    glr_span action; /* at its end */
    const Word *label;
    glr_span span;
    SymbolId precedence_token; /* set by lowering: that of `prec`, else GLR_NO_SYMBOL */
} Sequence;

typedef Array(Term) TermList;
typedef Array(Sequence) SequenceList;

struct Alternative {
    Array(Mention) mentions;
    TermList terms; /* those of `top` are the last */
    SequenceList sequences;
    Sequence top;
    RuleId last_instance; /* that was lowered from it, or 0 */
    uint32_t number;      /* that all its instances have; 0 outside a rule with parameters */
    uint32_t dprec;
    glr_span merge;
    Expectation expected_shift_reduce;
    Expectation expected_reduce_reduce;
};

/* The rules under one left side. */
struct Definition {
    const Word *head;
    uint32_t parameter_count; /* their names follow the head and a parenthesis */

    SymbolId left;      /* once it is declared; GLR_NO_SYMBOL after an error */
    glr_span left_name; /* in square brackets */
    Array(Alternative) alternatives;
};

/* Whether it has no action at its end, no %prec and no label. */
bool sequence_is_plain(const Sequence *sequence);
bool sequence_is_nullable(const Alternative *alternative, const Sequence *sequence);

StatementReader parse_definition, declare_left_side, lower_definition;

/* Adds the helpers that an alternative needs, and then its own rule, which it returns. Its
 * mentions must have their symbols. It is spoilt afterwards. */
RuleId lower_alternative(Reader *reader, Alternative *alternative, SymbolId left,
                         glr_span left_name);

/* `arguments` are NULL unless the definition has parameters. */
void lower_rules(Reader *reader, Definition *definition, SymbolId left, const SymbolId *arguments);

/* ---- Rules with parameters ---- */

void template_add_definition(Reader *reader, Definition *definition);
/* NULL unless the name is defined with parameters. */
Template *template_find(const Reader *reader, const char *name);
uint32_t template_parameter_count(const Template *template);
/* Reports a definition that has other parameters than the first of its name. */
bool template_agrees(Reader *reader, const Definition *definition);
/* The nonterminal for these arguments. lower_instances gives it its rules. */
SymbolId template_instantiate(Reader *reader, Template *template, const SymbolId *arguments);
void lower_instances(Reader *reader);
/* Whether a rule's name, such as a label, lies in a rule with parameters that nothing uses. */
bool template_is_unused(const Reader *reader, const char *name);

void add_label(Reader *reader, RuleId rule, const Word *word);

#endif
