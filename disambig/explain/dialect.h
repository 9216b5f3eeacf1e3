/* All that an explanation needs to know of the notation that the rules were written in: how to name
 * them, how to spell a fix, and how to parse again with it. Grammars have one dialect, and
 * signatures another. A callback that fails abandons the heap of its Text, or `trial`. */
#ifndef GLR_EXPLAIN_DIALECT_H
#define GLR_EXPLAIN_DIALECT_H

#include "engine/tables/tables.h"
#include "engine/text/text.h"

#include <glr/disambig.h>

typedef enum RemedyKind {
    REMEDY_LEFT,       /* `rule` groups to the left; so does `other`, at the same level */
    REMEDY_RIGHT,      /* likewise; `other` may be `rule` itself in both */
    REMEDY_ABOVE,      /* `rule` has priority over `other` */
    REMEDY_TOKEN_LEFT, /* as the three before, where `rule` and `other` are tokens */
    REMEDY_TOKEN_RIGHT,
    REMEDY_TOKEN_ABOVE,
    REMEDY_PREFER,  /* `rule` */
    REMEDY_AVOID,   /* `rule` */
    REMEDY_FORBID,  /* no `other` at `position`, from 0, in the right side of `rule` */
    REMEDY_LONGEST, /* `rule`, or all of its nonterminal if `other` is a different one */
    REMEDY_ORDERED
} RemedyKind;

/* One declaration that may select a reading. */
typedef struct Remedy {
    RemedyKind kind;
    RuleId rule;
    RuleId other;
    uint32_t position;
} Remedy;

/* A run of tokens on which declarations are tried. */
typedef struct Sample {
    const SymbolId *tokens;
    uint32_t count;
    bool is_sentence;
} Sample;

typedef struct Dialect {
    void *context;
    /* What the ambiguous text is called, or NULL to use the name of its symbol. */
    const char *phrase;
    void (*name_rule)(void *context, RuleId rule, Text *text);
    /* Adds the rule as it was written. Returns its source and sets its offset, or returns NULL. */
    const glr_source *(*describe_rule)(void *context, RuleId rule, Text *text, size_t *offset);
    /* NULL if there are no types to show. */
    void (*name_type)(void *context, glr_type type, Text *text);
    /* Adds one line with all the remedies, which are sorted and distinct. False if it cannot. */
    bool (*spell)(void *context, const Remedy *remedies, uint32_t count, Text *text);
    /* Parses the input again with a line from `spell` added, and with the same rule ids.
     * `trial` owns the forest, by heap_defer. */
    glr_status (*reparse)(void *context, Heap *trial, const char *declarations,
                          const glr_forest **forest);
    /* Parses each sample under the declarations of a forest that `reparse` gave, or if they are
     * NULL, as the input was. */
    void (*parse_samples)(void *context, Heap *trial, const char *declarations,
                          const glr_forest *forest, Sample *samples, uint32_t count);
    void (*spell_sample)(void *context, const Sample *sample, Text *text);
    /* The rest may be NULL. This names an alternative of an EBNF group, or returns false. */
    bool (*name_choice)(void *context, RuleId rule, Text *text);
    /* Whether some declaration gives the rule a priority or a precedence, and if asked, an
     * associativity. */
    bool (*is_ranked)(void *context, RuleId rule, bool with_itself);
} Dialect;

/* As glr_explain. Of the options it reads the flags and the limits. */
glr_status explain_in_dialect(const glr_forest *forest, const Dialect *dialect,
                              const glr_explain_options *options, glr_explanation **result);

/* Has the heap free it. */
void own_explanation(Heap *heap, glr_explanation *explanation);

#endif
