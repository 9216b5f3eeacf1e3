/* The declarations of a signature, checked and made. Files and calls both come here.
 * After reporting an error, each returns false or the value that means none. */
#ifndef GLR_SIGNATURE_DECLARE_H
#define GLR_SIGNATURE_DECLARE_H

#include "disambig/signature/signature.h"

/* A name as it was given. It need not end in NUL, and its span may be NO_SPAN. */
typedef struct Mention {
    const char *text;
    size_t length;
    glr_span span;
} Mention;

typedef struct Declarer {
    glr_signature *signature;
    Reporter *reporter;
} Declarer;

/* What follows the colon of a declaration. */
typedef struct Scheme {
    TermId type; /* a DECLARATION_CONSTRUCTOR term; NO_TERM after an error */
    InternId traits;
} Scheme;

bool declare_type(Declarer declarer, Mention name, uint32_t arity);
bool declare_subtype(Declarer declarer, Mention lower, Mention higher);
/* Brings an operator's name into scope, so that its fixity may come before its first overload. */
NameId declare_name(Declarer declarer, Mention name);
/* Declaring the same again gives the same rule. */
RuleId declare_operator(Declarer declarer, Mention name, Scheme scheme);
RuleId declare_literal(Declarer declarer, const Pattern *pattern, Scheme scheme);
/* Its type is NO_TERM if it cannot be free. */
RuleId declare_identifier(Declarer declarer, const Pattern *pattern, TermId type);
/* Adds the rules of `_+_(a, b)` for the operators whose names a text has. So the others cost
 * nothing, and declarations keep their numbers. */
void declare_prefix_forms(Declarer declarer, const char *text, size_t length);
void declare_hidden(glr_signature *signature, NameId name);

/* A name that must be in scope. */
NameId find_operator(Declarer declarer, Mention name);
bool declare_fixity(Declarer declarer, Mention name, Associativity associativity,
                    BindingPower power);
/* `span` is that of the lower group. */
bool declare_priority(Declarer declarer, const LevelList *higher, const LevelList *lower,
                      glr_span span);
/* `hole` counts from 1. */
bool declare_ban(Declarer declarer, Mention parent, size_t hole, glr_span hole_span, Mention child);

#endif
