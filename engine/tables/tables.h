/* The one table format: what every method makes and the engine runs.
 *
 * Tables are plain and sparse. A state lists its transitions and reductions, and a conflict is
 * merely several of them on one token. Each parser derives its fast forms as it runs. Every array
 * holds 32-bit fields and refers to others by index, so that tables can be stored as they are. */
#ifndef GLR_TABLES_TABLES_H
#define GLR_TABLES_TABLES_H

#include "engine/base/array.h"
#include "engine/base/bitset.h"

typedef glr_symbol SymbolId;
typedef glr_rule RuleId;
typedef glr_state StateId;
typedef uint32_t ReductionId;
typedef uint32_t LexemeId;
typedef uint32_t DfaStateId;
typedef uint32_t ModeId;
typedef uint32_t StringId; /* an offset into `strings`, where a NUL ends the string */

#define NO_STATE UINT32_MAX
#define NO_STRING UINT32_MAX

enum {
    END_SYMBOL = GLR_END_OF_INPUT,
    ACCEPT_SYMBOL = 1,
    ACCEPT_RULE = 0, /* ACCEPT_SYMBOL : start. Reducing it at the end of input accepts. */
    START_STATE = 0,
    MAIN_MODE = 0
};

typedef enum SymbolFlag {
    SYMBOL_TOKEN = 1 << 0,
    SYMBOL_HELPER = 1 << 1,   /* made for EBNF or a mid-rule action: its children join its parent */
    SYMBOL_CYCLIC = 1 << 2,   /* derives itself */
    SYMBOL_STAND_IN = 1 << 3, /* the token for its `partner` in a sentential form */
    SYMBOL_IN_VARIANT = 1 << 4, /* may be a child of a variant reduction */
    SYMBOL_UNLISTED = 1 << 5,   /* Bison's `error`: never expected or inserted */
    SYMBOL_ORDERED = 1 << 6,    /* of the accepting symbol: the grammar is %ordered */
    SYMBOL_LAZY = 1 << 7,       /* a helper that %ordered would rather stop than go on with */
    SYMBOL_CONTEXTUAL = 1 << 8,
    SYMBOL_IMMEDIATE = 1 << 9,
    SYMBOL_BEFORE_IMMEDIATE = 1 << 10, /* an immediate token may follow it */
    SYMBOL_SUPPLIED = 1 << 11,         /* the token source may make it, with no text */
    SYMBOL_NEWLINE = 1 << 12,
    SYMBOL_INDENT = 1 << 13,
    SYMBOL_DEDENT = 1 << 14,
    SYMBOL_LINE_END = 1 << 15,  /* what %line-end supplies */
    SYMBOL_ENDS_LINE = 1 << 16, /* and what it does that after */
    SYMBOL_OPENS = 1 << 17,     /* %brackets */
    SYMBOL_CLOSES = 1 << 18,
    SYMBOL_AT_LINE_BREAK = 1 << 19, /* see RULE_CONDITION */
    SYMBOL_LAYOUT = SYMBOL_NEWLINE | SYMBOL_INDENT | SYMBOL_DEDENT | SYMBOL_LINE_END
} SymbolFlag;

typedef struct SymbolEntry {
    StringId name;
    StringId literal;
    uint32_t flags;
    /* Pairs a nonterminal with its stand-in, both ways, or is GLR_NO_SYMBOL. Stand-ins and their
     * rules `A : stand-in` come after the grammar's own symbols and rules. */
    SymbolId partner;
    Range chain_links;
} SymbolEntry;

typedef enum RuleFlag {
    RULE_SKIPPABLE = 1 << 0, /* see chains.h */
    RULE_PREFERRED = 1 << 1,
    RULE_AVOIDED = 1 << 2,
    RULE_MARKER = 1 << 3, /* the empty rule of a mid-rule action */
    RULE_LONGEST = 1 << 4,
    /* %ordered takes this left-recursive rule for a round of a loop, as it does a helper's. */
    RULE_ITERATES = 1 << 5,
    /* An empty rule that holds only where a line break lies before the next token, if its left side
     * is SYMBOL_AT_LINE_BREAK, and else only where none does. */
    RULE_CONDITION = 1 << 6,
    /* As in ANTLR, priorities see only the operands that stand at its very ends. */
    RULE_OPAQUE = 1 << 7,
    RULE_INSTANCE = 1 << 8 /* of a rule with parameters */
} RuleFlag;

typedef struct RuleEntry {
    SymbolId left;
    Range right; /* in `right_sides` */
    uint32_t number;
    StringId label;
    uint32_t flags;
    uint32_t dprec;         /* 0 if it has none */
    RuleId host;            /* for a helper's rule, the written rule it stands in; else itself */
    uint32_t host_position; /* for a marker, the symbols before it in the rule that uses it */
    Range positions;        /* in `fields`: the names of its own symbols */
    Range fields;           /* in `fields`: each name once, those within its EBNF too */
} RuleEntry;

typedef struct Field {
    StringId name; /* equal names have one id */
    union {
        uint32_t position;
        uint32_t most; /* children that it can have: 1, or 2 for more */
    };
} Field;

/* Reduction r is rule r as written. Those past the rules are variants: a rule with bypassed rules
 * unfolded in it, of which only the length is known. */
typedef struct Reduction {
    RuleId rule;
    uint32_t length;
} Reduction;

/* A shift or a goto. */
typedef struct Transition {
    SymbolId symbol;
    StateId target;
} Transition;

typedef struct ReduceAction {
    ReductionId reduction;
    Range lookaheads; /* a bit set of symbols, in `lookahead_words`; those past its end are out */
} ReduceAction;

/* States may share ranges. */
typedef struct StateEntry {
    Range transitions; /* by rising symbol */
    Range reduce_actions;
    /* Precedence or a priority took a lookahead from a reduction here. Otherwise a state whose only
     * action is one reduction may perform it before the next token is known. */
    uint32_t needs_lookahead;
} StateEntry;

/* What Yacc does in a state on a token that has no action there. The error is then found later, but
 * before the token is shifted. With `s : %empty | s "a" | s error ";"`, that is how a text that
 * starts with an error comes to a state that shifts `error`. */
typedef struct DefaultReduction {
    ReductionId reduction; /* ACCEPT_RULE if there is none */
    uint32_t is_immediate; /* no token has another action, so Yacc reads none */
    Range refused;         /* the tokens that precedence has made errors, in `lookahead_words` */
} DefaultReduction;

/* Says that skipped rules lead from its owner down to `descendant`, and that `rule` is the first.
 */
typedef struct ChainLink {
    SymbolId descendant;
    RuleId rule;
} ChainLink;

typedef Array(SymbolId) SymbolList;
typedef Array(RuleId) RuleList;

/* A literal, a pattern or a skip. On a tie the lower id wins. */
typedef struct Lexeme {
    SymbolId symbol; /* GLR_NO_SYMBOL for a skip */
    uint32_t is_fuzzy;
    ModeId mode;
    Range commands;
    uint32_t stops_before_crlf; /* it never ends between those two characters */
    /* One more than the index of its hard pattern, if the DFA only tells when that is worth trying.
     */
    uint32_t announces;
} Lexeme;

typedef enum CommandKind {
    COMMAND_PUSH,
    COMMAND_POP,
    COMMAND_SET,
    COMMAND_MORE /* the text joins the next token */
} CommandKind;

typedef struct ModeCommand {
    uint32_t kind;
    ModeId mode;
} ModeCommand;

typedef struct ModeEntry {
    DfaStateId start;
    DfaStateId immediate_start; /* the immediate tokens are matched apart */
} ModeEntry;

/* %supply: `token` is made before a token that cannot come, if that is `trigger`. The trigger may
 * also be a condition on line breaks, or GLR_NO_SYMBOL for any token. */
typedef struct Supply {
    SymbolId token;
    SymbolId trigger;
} Supply;

/* A lexeme that the DFA cannot match, and PCRE2 does. */
typedef struct HardPattern {
    LexemeId lexeme;
    StringId pattern;
    uint32_t pcre2_options;
    BitWord
        first_bytes[256 / WORD_BITS]; /* all that a match can start with; none if it is announced */
} HardPattern;

enum {
    DFA_DEAD = 0,
    DFA_START = 1 /* accepts nothing, and no byte leads back to it */
};

/* The longest match ends at the last accepting state before the DFA dies. It matches only
 * well-formed UTF-8. Tables with no lexer have no DFA states. */
typedef struct LexerTables {
    Array(Lexeme) lexemes;
    Array(uint32_t) byte_classes; /* 256 of them */
    uint32_t class_count;
    /* By class, if a pattern looks around: a class that has no byte. A state whose matches depend
     * on the next byte leads by that to one that has them, and a start to the start after such a
     * byte. */
    Array(uint32_t) lookahead_classes;
    Array(DfaStateId) next;   /* [state * class_count + class] */
    Array(Range) acceptances; /* for each state, in `accepted` */
    Array(LexemeId)
        accepted; /* rising: up to the first that is always tried, then fuzzy and announced ones */
    Array(HardPattern) hard_patterns;
    Array(ModeEntry) modes; /* empty if DFA_START is the only start */
    Array(ModeCommand) commands;
    Array(Supply) supplies;
    uint32_t end_class; /* one more than the class that stands for the end of the text, or 0 */
} LexerTables;

typedef enum PriorityRole {
    ROLE_LEFT_OPEN = 1 << 0,     /* starts with its own left side */
    ROLE_RIGHT_OPEN = 1 << 1,    /* ends in it */
    ROLE_LOSES_AS_LEFT = 1 << 2, /* some right-open rule keeps it off its last child's left edge */
    ROLE_LOSES_AS_RIGHT =
        1 << 3,                /* some left-open rule keeps it off its first child's right edge */
    ROLE_TIED_WIDELY = 1 << 4, /* shares a group with a rule that may not be above all that it is */
    ROLE_BANS = 1 << 5,        /* is the parent in some Ban */
    ROLE_BANNED_AS_CHILD = 1 << 6,
    ROLE_BANNED_ON_SPINE = 1 << 7,
    ROLE_TRANSPARENT = 1 << 8 /* a conversion, which counts as its operand */
} PriorityRole;

typedef uint32_t
    LevelId; /* rules that %priority always names together; 0 for those it never does */

typedef struct RulePriority {
    uint32_t roles;
    SymbolId left;
    uint32_t length;
    RuleId peer; /* one rule for all those with its left side, open ends and level */
    LevelId level;
    Range bans;
    /* In a variant, so many symbols are found by counting from the left; the others from the right.
     */
    uint32_t steady_count;
} RulePriority;

/* Each a bit set of levels, in `level_words`. A nonassoc group counts as both left and right. */
typedef struct LevelEntry {
    Range below;
    Range left_group;
    Range right_group;
} LevelEntry;

typedef enum BanReach {
    BAN_CHILD, /* %forbid: the child itself */
    BAN_SPINE  /* a dangling else: the child, its last child, that one's last child, and so on */
} BanReach;

/* No node of `rule` at a position, from 0, of the rule that owns the ban. */
typedef struct Ban {
    uint32_t position;
    RuleId rule;
    uint32_t reach;
} Ban;

/* The operands that a rule may have at its ends, seen through all that only passes one on. Its left
 * side is that symbol, or lies below it on a chain. END_SYMBOL stands for none. */
typedef struct RuleOperands {
    SymbolId left;
    SymbolId right;
    uint32_t roles; /* ROLE_LOSES_AS_LEFT, ROLE_LOSES_AS_RIGHT and OperandRole values */
} RuleOperands;

typedef enum OperandRole {
    MAKES_OPERAND = 1 << 8,     /* its left side is the operand of some rule */
    BECOMES_OPERAND = 1 << 10,  /* each of its nodes becomes its operand, by a chain */
    BEARS_ON_OPERAND = 1 << 11, /* any of these, or what it is made of matters to such a rule */
    PASSES_OPERAND = 1 << 9     /* it may lie between a rule and that rule's operand */
} OperandRole;

typedef struct KernelItem {
    RuleId rule;
    uint32_t consumed;
    Range first; /* the tokens that it can go on with, in `lookahead_words` */
} KernelItem;

/* %priority and %forbid, for the priority filter. Empty where the states alone enforce them. */
typedef struct PriorityTables {
    Array(RulePriority) rules;
    Array(LevelEntry) levels;
    Array(BitWord) level_words;
    Array(Ban) bans;              /* each rule's in rising order of their fields */
    Array(RuleOperands) operands; /* empty unless a rule that %priority names has one indirectly */
    Array(Range)
        kernels; /* by state, in `kernel_items`; none where no item can object to a child */
    Array(KernelItem) kernel_items;
} PriorityTables;

typedef struct CompiledPatterns CompiledPatterns;
typedef struct PriorityRelation PriorityRelation;

/* Set for tables whose actions are found when first needed. Those change while they are used, so
 * they serve one thread, and the engine keeps no pointer into their arrays across a call. */
typedef struct Growth {
    /* May be NULL. Called before each parse, to bring the rest of the tables up to date. */
    glr_status (*prepare)(void *context);
    /* Gives at least the actions of `state` on `symbol`, valid until the next call. It may add
     * states. */
    glr_status (*find_actions)(void *context, StateId state, SymbolId symbol, StateEntry *entry);
    /* May be NULL. Matches the longest literal that the DFA lacks, up to `last_end`; `*end` is
     * `start` if none does.
     */
    glr_status (*match_word)(void *context, const char *text, size_t length, size_t start,
                             size_t last_end, size_t *end, SymbolId *symbol);
    void *context;
    uint64_t generation;                /* changes, between parses, whenever the grammar does */
    const PriorityRelation *priorities; /* if set, the priority filter asks it and not the tables */
} Growth;

struct glr_tables {
    Heap *heap; /* owns this struct and all its arrays */
    SymbolId start;
    /* Precedence or priorities have removed actions, so what a symbol derives depends on the state
     * that it starts from and on the lookahead. Stacks that differ in either must not share nodes.
     */
    uint32_t settles_by_state;
    Array(char) strings;
    Array(SymbolEntry) symbols;
    Array(RuleEntry) rules;
    Array(SymbolId) right_sides;
    Array(Reduction) reductions;
    Array(StateEntry) states;
    Array(Transition) transitions;
    Array(ReduceAction) reduce_actions;
    Array(BitWord) lookahead_words;
    Array(ChainLink) chain_links;
    Array(Field) fields;
    Array(DefaultReduction) defaults; /* by state; only for error rules and for Yacc's interface */
    SymbolId error_token;             /* END_SYMBOL unless a state shifts Bison's `error` */
    PriorityTables priorities;
    LexerTables lexer;
    CompiledPatterns *compiled_patterns;
    Growth growth;
};

/* Empty tables in a child heap of `parent`. */
glr_tables *tables_new(Heap *parent);
StringId tables_add_string(glr_tables *tables, const char *string);

/* NULL for NO_STRING. */
const char *tables_string(const glr_tables *tables, StringId string);
/* An entry with at least the actions of `state` on `symbol`. A failure to grow fails `heap`. */
StateEntry tables_actions(Heap *heap, const glr_tables *tables, StateId state, SymbolId symbol);
/* The symbol that leads from one state to the other, or GLR_NO_SYMBOL. */
SymbolId tables_symbol_between(Heap *heap, const glr_tables *tables, StateId below, StateId above);
/* Searches a range of transitions by rising symbol. NO_STATE if none has this one. */
StateId transitions_target(const Transition *transitions, Range range, SymbolId symbol);

static inline StateId tables_target(const glr_tables *tables, StateEntry state, SymbolId symbol) {
    return transitions_target(tables->transitions.items, state.transitions, symbol);
}

static inline bool tables_symbol_is(const glr_tables *tables, SymbolId symbol, uint32_t flags) {
    return (tables->symbols.items[symbol].flags & flags) != 0;
}

static inline bool tables_set_has(const glr_tables *tables, Range set, SymbolId token) {
    return token / WORD_BITS < set.count &&
           bitset_has(tables->lookahead_words.items + set.first, token);
}

static inline bool tables_reduces_on(const glr_tables *tables, ReduceAction action,
                                     SymbolId token) {
    return tables_set_has(tables, action.lookaheads, token);
}

/* For a token that has no action in the state. ACCEPT_RULE if it is an error at once. */
static inline ReductionId tables_default(const glr_tables *tables, StateId state, SymbolId token) {
    DefaultReduction entry = tables->defaults.items[state];
    return tables_set_has(tables, entry.refused, token) ? (ReductionId)ACCEPT_RULE
                                                        : entry.reduction;
}

/* Where `error` leads from the state, or NO_STATE. */
static inline StateId tables_error_target(const glr_tables *tables, StateId state) {
    return tables->error_token == END_SYMBOL
               ? NO_STATE
               : tables_target(tables, tables->states.items[state], tables->error_token);
}

static inline bool tables_is_variant(const glr_tables *tables, ReductionId reduction) {
    return reduction >= tables->rules.count;
}

static inline const RuleEntry *tables_rule_of(const glr_tables *tables, ReductionId reduction) {
    return &tables->rules.items[tables->reductions.items[reduction].rule];
}

static inline bool rule_has_preference(const RuleEntry *rule) {
    return rule->dprec != 0 || (rule->flags & (RULE_PREFERRED | RULE_AVOIDED));
}

/* Whether the two are one rule, or have one label. */
bool tables_are_overloads(const glr_tables *tables, RuleId rule, RuleId other);

#endif
