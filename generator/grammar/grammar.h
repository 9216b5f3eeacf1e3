/* The grammar model: symbols and plain rules, with EBNF and mid-rule actions already turned into
 * helpers. It records what was declared. What follows from that, such as which symbols are useless,
 * depends on the start symbol and is worked out when tables are built.
 *
 * Symbol 0 is the end of input, symbol 1 and rule 0 are the accepting ones, and tokens and
 * nonterminals are mixed after them. Rules stand in Bison's order. Rules that spell the same EBNF
 * construct share its helper, whose host is the first of them.
 *
 * C code and its types are kept as spans of the sources. An empty span means that there is none. */
#ifndef GLR_GRAMMAR_GRAMMAR_H
#define GLR_GRAMMAR_GRAMMAR_H

#include "engine/base/interner.h"
#include "engine/tables/tables.h"
#include "engine/text/diagnostics.h"

#include <glr/generator.h>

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

/* %expect or %expect-rr. */
typedef struct Expectation {
    bool is_given;
    uint32_t count;
    glr_span span;
} Expectation;

typedef struct Symbol {
    const char *name;    /* as messages give it */
    const char *literal; /* the text that it matches, or NULL */
    uint32_t flags;      /* the SymbolFlag values that can be declared */
    bool is_fuzzy;
    PrecedenceLevel precedence;
    Associativity associativity;
    RuleList rules;
    glr_span span; /* its definition, else its first use; NO_SPAN if it was made by a call */
    glr_span type; /* between the angle brackets */
    glr_span destructor;
    glr_span printer;
    glr_span alias; /* as it is written, with its quotes and any _( ) */
    uint32_t code;  /* the number that %token gives it for yylex, or 0 */
    /* A rule with parameters has a symbol for each instance, such as list(ID, ","). Tables know
     * them all by this name, `list`, which finds the first. NULL for other symbols. */
    const char *node_name;
    bool is_argument; /* so it may be meant to have no rules */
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
    bool is_written_out; /* in a group whose tokens differ in precedence; finished tables bypass it
                          */
    bool is_choice;      /* one of several alternatives of a group */
    bool has_action;
    glr_span span;
    bool has_fixed_precedence; /* `precedence_token` is not the default */
    Expectation expected_shift_reduce;
    Expectation expected_reduce_reduce;
    RuleId user;     /* for a marker, the rule in whose right side it stands: maybe a helper's */
    glr_span action; /* with its braces, and the %? of a predicate */
    glr_span merge;  /* the function's name */
    Array(glr_span) names; /* in square brackets: the left side's, then the right side's; or none */

    /* Links the instances of one alternative, which share their number and label. 0 ends the list.
     */
    RuleId next_instance;
} Rule;

typedef enum PatternFlag {
    PATTERN_CASELESS = 1 << 0, /* i */
    PATTERN_DOT_ALL = 1 << 1,  /* s */
    PATTERN_EXTENDED = 1 << 2, /* x */
    PATTERN_UNICODE = 1 << 3,  /* u */
    PATTERN_LONGEST = 1 << 4,  /* l */
    PATTERN_LITERAL =
        1 << 5 /* the text of a literal that has a mode, commands or a place in the order */
} PatternFlag;

#define MAIN_MODE_NAME "main"

typedef struct Pattern {
    SymbolId symbol;  /* GLR_NO_SYMBOL for a skip */
    const char *text; /* exactly what stands between the slashes */
    uint32_t flags;
    glr_span span; /* of `text` */
    ModeId mode;
    Range commands;   /* in the grammar's */
    const char *name; /* of a piece */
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

typedef enum CodeKind {
    CODE_TOP,
    CODE_REQUIRES,
    CODE_PROVIDES,
    CODE_PLAIN, /* %code with no qualifier */
    CODE_PROLOGUE,
    CODE_EPILOGUE,
    CODE_UNION,
    CODE_PARAMETER,
    CODE_INITIAL_ACTION,
    CODE_DESTRUCTOR, /* for the symbols of the type `name`, which may be * or empty */
    CODE_PRINTER,    /* likewise */
    CODE_LEX_PARAMETER,
    CODE_DEFINITION /* %define name text; or a directive for Yacc's interface, and its argument */
} CodeKind;

/* Something that only generated C needs. Only actions, destructors and printers keep their braces.
 */
typedef struct Code {
    CodeKind kind;
    glr_span name;
    glr_span text;
} Code;

/* What a key of the grammar's `names` stands for: one of the two. */
typedef struct Meaning {
    SymbolId symbol;
    RuleId rule;
} Meaning;

struct glr_grammar {
    Heap *heap;        /* owns this struct and all that it points to */
    Sources sources;   /* what all spans index: its files, and its amendments */
    glr_source source; /* the first of them */
    bool is_bison_file;
    bool has_antlr_file; /* so white space is not skipped unasked, and any rule may be a start */
    SymbolId start;      /* also the right side of rule 0 */
    Array(Symbol) symbols;
    Array(Rule) rules;
    Array(Pattern) patterns;   /* in file order */
    Array(Pattern) pieces;     /* %pattern */
    Array(const char *) modes; /* empty unless there is a %mode */
    Array(ModeCommand) commands;
    Array(Supply) supplies;
    bool is_in_token_order;
    bool is_all_contextual;
    bool skips_nothing; /* %skip none */
    bool is_case_insensitive;
    Array(PriorityGroup) priorities;
    Array(Prohibition) prohibitions;
    Expectation expected_shift_reduce;
    Expectation expected_reduce_reduce;
    bool has_no_default_precedence;
    PrecedenceLevel precedence_count;
    uint32_t written_rule_count;
    Array(Code) code; /* in file order */
    Interner names;   /* of symbols and labels; a literal's text follows a quote */
    Array(Meaning) meanings;
    bool is_spoilt; /* memory ran out in the middle of a change */
};

/* A grammar with only the predefined symbols and rule, in a child heap of `parent`. Until it has a
 * start symbol, `start` is GLR_NO_SYMBOL and rule 0 is empty. */
glr_grammar *grammar_new(Heap *parent);
/* A copy that shares nothing, in a child heap of `parent`. */
glr_grammar *grammar_copy(Heap *parent, const glr_grammar *grammar);
/* Returns the span of the whole file. */
glr_span grammar_add_source(glr_grammar *grammar, const glr_source *source);
void grammar_set_start(glr_grammar *grammar, SymbolId start);

/* These copy their strings. A pointer into `symbols` or `rules` does not outlive them. */

/* Always a new symbol. Unless it is a helper or the name is taken, the name will find it. */
SymbolId grammar_add_symbol(glr_grammar *grammar, const char *name, uint32_t flags, glr_span span);
/* The token that matches `text`, which is added if there is none. */
SymbolId grammar_add_literal(glr_grammar *grammar, const char *text, glr_span span);
/* `symbol` is GLR_NO_SYMBOL for a skip. */
void grammar_add_pattern(glr_grammar *grammar, SymbolId symbol, const char *text, uint32_t flags,
                         glr_span span);
/* A rule that is its own host and has the default precedence. Unless `left` is a helper, the rule
 * gets the next number, and the first such rule gives the start symbol if there is none. */
RuleId grammar_add_rule(glr_grammar *grammar, SymbolId left, const SymbolId *right, size_t length,
                        glr_span span);
/* A new helper with one empty rule, which is returned. The caller puts it in a right side. */
RuleId grammar_add_marker(glr_grammar *grammar, glr_span span);
/* Returns false, and does nothing, if the name is taken. */
bool grammar_add_label(glr_grammar *grammar, RuleId rule, const char *label);
/* Makes `key` one more way to find `symbol`, unless it is taken. */
void grammar_add_key(glr_grammar *grammar, const char *key, SymbolId symbol);
/* Gives each rule its default precedence anew, after that of tokens has changed. */
void grammar_settle_precedence(glr_grammar *grammar);

/* Each field is GLR_NO_SYMBOL or GLR_NO_RULE unless the key stands for such a thing. */
Meaning grammar_look_up(const glr_grammar *grammar, const char *key, size_t length);
/* A token or nonterminal by its name, or GLR_NO_SYMBOL. */
SymbolId grammar_find_symbol(const glr_grammar *grammar, const char *name);
/* The rules that a label, `expr#3` or a nonterminal names, valid until the grammar changes. Of
 * several instances, only the first. */
const RuleId *grammar_named_rules(const glr_grammar *grammar, const char *name, uint32_t *count);
/* Appends them to a list, with all their instances. False if there are none. */
bool grammar_find_rules(const glr_grammar *grammar, const char *name, Heap *heap, RuleList *rules);
/* The first symbol with any of the SymbolFlag values, or GLR_NO_SYMBOL. */
SymbolId grammar_symbol_with(const glr_grammar *grammar, uint32_t flags);
bool grammar_has_conditions(const glr_grammar *grammar);
/* NULL if no %pattern has that name. */
const Pattern *grammar_find_piece(const glr_grammar *grammar, const char *name, size_t length);
/* The PatternFlag that a letter stands for, or 0. */
uint32_t grammar_pattern_flag(char letter);
/* The key of a literal, in `heap`. Only Bison files tell a single `quote` from a double one. */
char *grammar_literal_key(const glr_grammar *grammar, Heap *heap, char quote, const char *text);

/* The index in the right side of the symbol that has `written` symbols before it, markers not
 * counted. The length of the right side if there is none. */
uint32_t grammar_position_of(const glr_grammar *grammar, RuleId rule, uint32_t written);
/* Whether the rule has an action at its end or in its middle. */
bool grammar_has_any_action(const glr_grammar *grammar, RuleId rule);

/* The written rule that `rule` is or stands in, as `left : right side`, without markers. */
void grammar_describe_rule(const glr_grammar *grammar, RuleId rule, Text *text);
/* A name of that written rule: its label, else `expr#3`. */
void grammar_name_rule(const glr_grammar *grammar, RuleId rule, Text *text);
/* A name of one alternative of a group: its label, else `expr#3.2` for the second that is written
 * in the groups of that rule. False, with nothing added, if the rule is no such thing. */
bool grammar_name_choice(const glr_grammar *grammar, RuleId rule, Text *text);

static inline Reporter grammar_reporter(const glr_grammar *grammar, Heap *heap,
                                        glr_diagnostics *list) {
    return (Reporter){.heap = heap, .list = list, .sources = &grammar->sources};
}

/* Valid until the next source is added. */
static inline const char *grammar_text(const glr_grammar *grammar) {
    return grammar->sources.text.items;
}

static inline const char *symbol_node_name(const Symbol *symbol) {
    return symbol->node_name ? symbol->node_name : symbol->name;
}

static inline bool grammar_symbol_is(const glr_grammar *grammar, SymbolId symbol, SymbolFlag flag) {
    return (grammar->symbols.items[symbol].flags & flag) != 0;
}

/* Whether the symbol stands for a mid-rule action. */
static inline bool grammar_is_marker(const glr_grammar *grammar, SymbolId symbol) {
    const RuleList *rules = &grammar->symbols.items[symbol].rules;
    return rules->count > 0 && (grammar->rules.items[rules->items[0]].flags & RULE_MARKER) != 0;
}

static inline bool span_is_empty(glr_span span) {
    return span.start == span.end;
}

#endif
