/* The grammar model: symbols and plain rules, with EBNF and mid-rule actions already turned into
 * helpers. It records what was declared. What follows from that, such as which symbols are useless,
 * depends on the start symbol and is worked out when tables are built.
 *
 * Symbol 0 is the end of input, symbol 1 and rule 0 are the accepting ones, and tokens and
 * nonterminals are mixed after them. Rules stand in Bison's order. */
#ifndef GLR_GRAMMAR_GRAMMAR_H
#define GLR_GRAMMAR_GRAMMAR_H

#include "engine/base/interner.h"
#include "engine/tables/tables.h"

#include <glr/generator.h>

typedef Array(SymbolId) SymbolList;
typedef Array(RuleId) RuleList;

/* From 1; a higher level binds tighter. */
typedef uint32_t PrecedenceLevel;

enum {
    NO_PRECEDENCE = 0
};

typedef enum Associativity {
    ASSOCIATIVITY_UNSET, /* %precedence, or a plain group of %priority */
    ASSOCIATIVITY_LEFT,
    ASSOCIATIVITY_RIGHT,
    ASSOCIATIVITY_NONE /* %nonassoc */
} Associativity;

typedef struct Symbol {
    const char *name;    /* as glr_symbol_name gives it */
    const char *literal; /* the text that it matches, or NULL */
    uint32_t flags;      /* SYMBOL_TOKEN, SYMBOL_HELPER and SYMBOL_UNLISTED */
    bool is_fuzzy;
    PrecedenceLevel precedence;
    Associativity associativity;
    RuleList rules;
    glr_span span; /* its definition, else its first use; NO_SPAN if it was made by a call */
} Symbol;

typedef struct Rule {
    SymbolId left;
    SymbolList right;
    uint32_t number; /* from 1 for written rules, else 0 */
    const char *label;
    SymbolId precedence_token; /* by %prec or Bison's default, else GLR_NO_SYMBOL */
    uint32_t flags;            /* RULE_PREFERRED, RULE_AVOIDED and RULE_MARKER */
    uint32_t dprec;
    RuleId host; /* as in RuleEntry */
    uint32_t host_position;
    bool is_bypassed;
    bool has_action;
    glr_span span;
} Rule;

typedef enum PatternFlag {
    PATTERN_CASELESS = 1 << 0, /* i */
    PATTERN_DOT_ALL = 1 << 1,  /* s */
    PATTERN_EXTENDED = 1 << 2, /* x */
    PATTERN_UNICODE = 1 << 3   /* u */
} PatternFlag;

typedef struct Pattern {
    SymbolId symbol;  /* GLR_NO_SYMBOL for a skip */
    const char *text; /* exactly what stands between the slashes */
    uint32_t flags;
    glr_span span; /* of `text` */
} Pattern;

/* One term of a %priority line. */
typedef struct PriorityGroup {
    RuleList rules;
    Associativity associativity;
    bool is_below_previous; /* false for the first term of a line */
    glr_span span;
} PriorityGroup;

/* No `child` node as the symbol at `position`, from 0 and counting helpers, of a `parent` node. */
typedef struct Prohibition {
    RuleId parent;
    uint32_t position;
    RuleId child;
    glr_span span;
} Prohibition;

struct glr_grammar {
    Heap *heap; /* owns this struct and all that it points to */
    glr_source source;
    bool is_bison_file;
    SymbolId start; /* also the right side of rule 0 */
    Array(Symbol) symbols;
    Array(Rule) rules;
    Array(Pattern) patterns; /* in file order */
    bool skips_nothing;      /* %skip none */
    bool is_case_insensitive;
    Array(PriorityGroup) priorities;
    Array(Prohibition) prohibitions;
};

#endif
