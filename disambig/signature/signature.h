/* A signature: types and operators in nested scopes, over a grammar that grows with them.
 *
 * The grammar has one nonterminal, and one rule for each declaration, so a tree is a reading. The
 * overloads of a name share a level, which carries its fixity and priorities. Every change is noted
 * on a trail, so that a scope, or a file with errors in it, can be taken back. */
#ifndef GLR_SIGNATURE_SIGNATURE_H
#define GLR_SIGNATURE_SIGNATURE_H

#include "disambig/signature/phrases.h"
#include "disambig/types/line.h"
#include "generator/growth/growing.h"

#include <glr/disambig.h>

typedef InternId NameId;

#define NO_NAME NOT_INTERNED

/* What a name stands for now. A zeroed one is not in scope. */
typedef struct Operator {
    bool is_in_scope;
    LevelId level;
    uint32_t overload_count;
    RuleId last_overload; /* ACCEPT_RULE if there is none */
    Associativity associativity;
    BindingPower power;
} Operator;

typedef struct Hole {
    PhraseLevel level;
    uint32_t binds;
} Hole;

/* What a declaration says besides its type. It is interned, and 0 says nothing. */
typedef struct Traits {
    uint32_t cost;
    uint32_t has_levels;
    PhraseLevel level;
    uint32_t has_binder;
    Hole holes[]; /* if it has levels or a binder */
} Traits;

typedef enum DeclarationKind {
    DECLARES_OPERATOR,
    DECLARES_LITERAL,
    DECLARES_IDENTIFIER,
    DECLARES_CONVERSION
} DeclarationKind;

typedef struct Declaration {
    DeclarationKind kind;
    InternId traits;
    RuleId original; /* for the rule of a prefix form, the declaration itself; else ACCEPT_RULE */
    RuleId prefix_form;       /* the other way; it may be gone */
    NameId name;              /* NO_NAME for a literal */
    TermId type;              /* NO_TERM for an identifier that must be bound */
    RuleId earlier;           /* overload of the same name */
    InternId key;             /* in `overloads` */
    const glr_source *source; /* NULL unless it stands in a file */
    size_t offset;
} Declaration;

typedef enum TrailKind {
    CHANGED_OPERATOR,
    DECLARED_TYPE,
    DECLARED_SUBTYPE,
    READ_FILE,
    KEPT_SOURCE
} TrailKind;

typedef struct TrailEntry {
    TrailKind kind;
    InternId subject;
    Operator earlier;
} TrailEntry;

typedef struct SignatureMark {
    GrowthMark growth;
    uint32_t trail;
} SignatureMark;

typedef enum FileProgress {
    FILE_UNREAD,
    FILE_BEING_READ,
    FILE_READ
} FileProgress;

/* What typing has worked out since the declarations last changed. */
typedef struct Inference {
    Generation as_of; /* 0 if it holds for one parse only */
    uint32_t nesting;
    Interner partials; /* each a hole, its operand, and the partial of the holes after it */
    Interner steps;
    Array(glr_partial) next_partials; /* beside `steps` */
    Interner applications;
    Array(Range) answers; /* beside `applications`, in `results` */
    Array(glr_result) results;
    TermList operands;
    TermList solutions;
    TermList rivals;
    TermList clauses;
    AssumptionList assumed;
    MeetingList meetings;
} Inference;

/* The words that are not declared. They keep their numbers, as a forest may outlast the next parse.
 */
typedef struct Identifiers {
    RuleList rules;    /* those that are gone are dropped when a parse starts */
    Interner names;    /* an IdentifierId is one more than an id here */
    SymbolList tokens; /* beside `names` */
    Interner bindable; /* those of this text that stand where a binder could bind them */
    bool are_all_bindable;
    bool may_stay_unbound; /* to find the one to blame */
} Identifiers;

/* A copy of a file, for citing its declarations. */
typedef struct KeptSource {
    Heap *heap;
    const glr_source *source;
} KeptSource;

struct glr_signature {
    Heap *heap; /* that of `growing` */
    glr_growing *growing;
    SymbolId term; /* the nonterminal */
    Terms terms;
    Subtypes subtypes;
    Letters letters;

    Interner names;
    Array(Operator) operators;       /* by name */
    Array(Declaration) declarations; /* by rule */
    Interner traits;
    bool has_traits;  /* some declaration ever had any */
    bool has_binders; /* likewise, as for the next two */
    bool has_many_overloads;
    Interner overloads;      /* a name or a literal's token, and a scheme */
    RuleList overload_rules; /* the last rule made for each, which may be gone */
    Interner files;          /* a device and an inode */
    Array(FileProgress) file_progress;
    Array(KeptSource) sources;
    Array(TrailEntry) trail;
    Array(SignatureMark) scopes;
    const char *encoding;
    SymbolList right; /* of the rule being made */

    Interner reaches; /* see levels.c */
    Array(PhraseLevel) reached_levels;
    Generation reaches_as_of;

    glr_resolver *resolver;
    glr_parser *flat_parser; /* tells syntax errors from type clashes */
    bool has_bracketing;     /* by its verdict on the last input */
    TermId expected;
    Solver solver;
    Phrases phrases;
    Inference inference;
    Identifiers identifiers;
    TermList spelled_types; /* see blurring.h; empty unless types are being blurred */
};

/* Runs a task with a scratch heap. If it fails, whatever it declared is taken back. */
glr_status signature_run(glr_signature *signature, void (*task)(Heap *scratch, void *context),
                         void *context);
void signature_note(glr_signature *signature, TrailKind kind, InternId subject);

/* NO_NAME unless it is in scope. */
NameId signature_find(const glr_signature *signature, const char *name, size_t length);
/* The name in scope that `word` may be a misspelling of, or NULL. */
const char *signature_nearest_name(const glr_signature *signature, Heap *heap, const char *word);

static inline const char *signature_name(const glr_signature *signature, NameId name) {
    return interner_key(&signature->names, name);
}

/* For messages: these cut a long type short. */
void signature_add_type_text(const glr_signature *signature, TermId type, Text *text);
void signature_add_rule_text(const glr_signature *signature, RuleId rule, Text *text);

/* In quotes if it has a space. */
void signature_add_name_text(const glr_signature *signature, NameId name, Text *text);

static inline const Declaration *signature_declaration(const glr_signature *signature,
                                                       RuleId rule) {
    return &signature->declarations.items[rule];
}

/* Valid until the next declaration. */
static inline const Traits *signature_traits(const glr_signature *signature, RuleId rule) {
    return interner_key(&signature->traits, signature_declaration(signature, rule)->traits);
}

/* `hole` counts from 0. */
Hole signature_hole(const glr_signature *signature, RuleId rule, uint32_t hole);
/* How many holes stand before a position of a rule. */
uint32_t signature_holes_before(const glr_signature *signature, RuleId rule, size_t position);

static inline uint32_t signature_hole_count(const glr_signature *signature, RuleId rule) {
    TermId type = signature_declaration(signature, rule)->type;
    return type == NO_TERM ? 0 : terms_get(&signature->terms, type).argument_count - 1;
}

/* Whether a text has a reading of any type. It says nothing, and repairs nothing. */
glr_status signature_check(glr_signature *signature, const glr_source *source);

#endif
