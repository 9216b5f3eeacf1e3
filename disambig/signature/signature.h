/* A signature: types and operators in nested scopes, over a grammar that grows with them.
 *
 * The grammar has one nonterminal, and one rule for each declaration, so a tree is a reading. The
 * overloads of a name share a level, which carries its fixity and priorities. Every change is noted
 * on a trail, so that a scope, or a file with errors in it, can be taken back. */
#ifndef GLR_SIGNATURE_SIGNATURE_H
#define GLR_SIGNATURE_SIGNATURE_H

#include "disambig/types/line.h"
#include "disambig/types/unify.h"
#include "generator/growth/growing.h"

#include <glr/disambig.h>

typedef InternId NameId;

#define NO_NAME NOT_INTERNED

/* What a name stands for now. A zeroed one is not in scope. */
typedef struct Operator {
    bool is_in_scope;
    LevelId level;
    RuleId last_overload; /* ACCEPT_RULE if there is none */
    Associativity associativity;
    BindingPower power;
} Operator;

typedef struct Declaration {
    NameId name; /* NO_NAME for a literal */
    TermId type;
    RuleId earlier;           /* overload of the same name */
    InternId key;             /* in `overloads` */
    const glr_source *source; /* NULL unless it stands in a file */
    size_t offset;
} Declaration;

typedef enum TrailKind {
    CHANGED_OPERATOR,
    DECLARED_TYPE,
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

enum {
    RECENT_APPLICATIONS = 64,
    MOST_RECENT_OPERANDS = 5 /* with the tokens */
};

/* A term applies the same few declarations to the same few types over and over. */
typedef struct RecentApplication {
    TermId declaration;
    TermId operands[MOST_RECENT_OPERANDS];
    TermId result;
} RecentApplication;

struct glr_signature {
    Heap *heap; /* that of `growing` */
    glr_growing *growing;
    SymbolId term; /* the nonterminal */
    Terms terms;
    Unifier unifier;
    Letters letters;
    Interner names;
    Array(Operator) operators;       /* by name */
    Array(Declaration) declarations; /* by rule */
    Interner overloads;              /* a name or a literal's token, and a type */
    RuleList overload_rules;         /* the last rule made for each, which may be gone */
    Interner files;                  /* a device and an inode */
    Array(FileProgress) file_progress;
    Array(Heap *) sources; /* each holds a copy of a file, for citing its declarations */
    Array(TrailEntry) trail;
    Array(SignatureMark) scopes;
    const char *encoding;
    SymbolList right; /* of the rule being made */

    glr_resolver *resolver;
    glr_parser *flat_parser; /* tells syntax errors from type clashes */
    bool has_bracketing;     /* by its verdict on the last input */
    TermId expected;
    TermList operands;
    TermId result; /* of the last application */
    RecentApplication recent[RECENT_APPLICATIONS];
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

#endif
