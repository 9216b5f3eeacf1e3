/* The compiler of the mixfix language. structure.c walks a program's coarse tree and keeps the
 * signature in step with its scopes; terms.c has that signature parse each expression. */
#ifndef MIXFIX_COMPILER_H
#define MIXFIX_COMPILER_H

#include "machine.h"

#include <glr/disambig.h>

typedef enum Role {
    AS_PARENTHESES,
    AS_NUMBER,
    AS_VARIABLE, /* `index` variables are outside it */
    AS_FUNCTION,
    AS_CONDITION,
    AS_APPLICATION
} Role;

/* What one of the signature's rules stands for. */
typedef struct Meaning {
    Role role;
    size_t index;
} Meaning;

typedef struct Compiler {
    glr_source source;
    glr_diagnostics *diagnostics;
    glr_signature *signature;
    Vector(Meaning) meanings; /* by rule */
    Program program;
    size_t depth; /* the variables in scope */
} Compiler;

/* Reports an error, and returns GLR_REJECTED. */
glr_status complain(Compiler *compiler, glr_span span, const char *message);

glr_status declare_built_ins(Compiler *compiler);
glr_status declare(Compiler *compiler, const char *name, const char *type, Meaning meaning);
/* Appends the code of an expression, which ends in RETURN. */
glr_status compile_term(Compiler *compiler, glr_span term, glr_type expected);

/* Compiles the source, and runs each `print` as it comes. */
glr_status compile_program(Compiler *compiler);

#endif
